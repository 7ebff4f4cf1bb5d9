import { InputError } from "../errors.ts";
import { landTrapped } from "../laws/land.ts";
import { interpolate, intervalOf } from "../numbers.ts";
import { show } from "../text.ts";
import { parseFormula, type Differentiable } from "./formula.ts";
import type { FluxSpec } from "./scenario.ts";
import { checkTable } from "./validate.ts";

type PermeabilitySpec = Exclude<FluxSpec, { type: "formula" }>;

/** The mobilities k_w and M k_n as functions of S, times the rock's scale of flux. */
export interface Mobilities {
  wetting: Differentiable;
  nonWetting: Differentiable;
}

/**
 * Land's trapping with Killough's scanning permeability. With N = 1 − S, and N_h the most that a point has
 * held, k_n = k_n(N_h) · returning((N − N_t)/(N_h − N_t)) below N_h.
 */
export interface Trapping extends Mobilities {
  /** N_t at N_h = 1. */
  most: number;
  /** Rises from 0 at 0 to 1 at 1. */
  returning: Differentiable;
  /** Where `returning` has a kink. */
  kinks: number[];
}

/** How much of a point's non-wetting fluid is cut off by now: none at the turn, and N_t at the end. */
export function trappedSaturation(most: number, driest: number, S: number): number {
  const trapped = landTrapped(most, 1 - driest);
  return S > driest && trapped > 0 ? Math.min((trapped * (S - driest)) / (1 - driest - trapped), 1 - S) : 0;
}

/** Corey: k_w = S^nw, k_n = (1 − S)^nn. */
function corey(nw: number, nn: number): Differentiable[] {
  return [
    { value: (S) => S ** nw, slope: (S) => nw * S ** (nw - 1) },
    { value: (S) => (1 - S) ** nn, slope: (S) => -nn * (1 - S) ** (nn - 1) },
  ];
}

/** Van Genuchten–Mualem, with v = 1 − S^(1/m): k_w = S^l (1 − v^m)², k_n = (1 − S)^l v^(2m). */
function mualem(m: number, l: number): Differentiable[] {
  const v = `(1-S^(1/${m}))`;
  return [
    parseFormula(`S^${l}*(1-${v}^${m})^2`, "S", "flux"),
    parseFormula(`(1-S)^${l}*${v}^(2*${m})`, "S", "flux"),
  ];
}

function tabulated(nodes: number[], k: number[]): Differentiable {
  return {
    value: (S) => interpolate(nodes, k, S),
    slope: (S) => {
      if (S < nodes[0] || S > nodes[nodes.length - 1]) return 0;
      const i = intervalOf(nodes, S);
      return (k[i + 1] - k[i]) / (nodes[i + 1] - nodes[i]);
    },
  };
}

export function times(factor: number, f: Differentiable): Differentiable {
  return factor === 1 ? f : { value: (S) => factor * f.value(S), slope: (S) => factor * f.slope(S) };
}

export function mobilitiesOf(spec: PermeabilitySpec, M: number, scale: number): Mobilities {
  if (spec.type === "table") checkTable("flux", { S: spec.S, kw: spec.kw, kn: spec.kn });
  const [kw, kn] =
    spec.type === "corey"
      ? corey(spec.nw, spec.nn)
      : spec.type === "mualem"
        ? mualem(spec.m, spec.l ?? 0.5)
        : [tabulated(spec.S, spec.kw), tabulated(spec.S, spec.kn)];
  return { wetting: times(scale, kw), nonWetting: times(scale * M, kn) };
}

/** h = k_n k_w / (k_n + k_w / M), which is the two mobilities in series. */
export function inSeries({ wetting, nonWetting }: Mobilities): Differentiable {
  return {
    value: (S) => {
      const w = wetting.value(S);
      const n = nonWetting.value(S);
      return w * n === 0 ? 0 : (w * n) / (w + n);
    },
    slope: (S) => {
      const w = wetting.value(S);
      const n = nonWetting.value(S);
      if (w + n === 0) return 0;
      return (n / (w + n)) ** 2 * wetting.slope(S) + (w / (w + n)) ** 2 * nonWetting.slope(S);
    },
  };
}

/** A table's own k_n for imbibition, and the non-wetting saturation at which it stops flowing. */
function ownImbibition(S: number[], kn: number[], stated?: number): { k: Differentiable; most: number } {
  checkTable("flux", { S, knImbibition: kn });
  const end = kn.indexOf(0);
  if (end < 1 || kn.some((k, i) => i > 0 && k > kn[i - 1]))
    throw new InputError("flux.knImbibition", "must start above 0 and fall to 0, where the fluid is trapped");
  const most = 1 - S[end];
  if (stated !== undefined && Math.abs(stated - most) > 1e-3) {
    throw new InputError(
      "flux.trapping",
      `is ${show(stated)}, but knImbibition reaches 0 at 1 − S = ${show(most)}; leave it out`,
    );
  }
  return { k: tabulated(S, kn), most };
}

export function trappingOf(spec: PermeabilitySpec, mobilities: Mobilities): Trapping | null {
  const own =
    spec.type === "table" && spec.knImbibition
      ? ownImbibition(spec.S, spec.knImbibition, spec.trapping)
      : null;
  const most = own?.most ?? spec.trapping ?? 0;
  if (!own && most === 0) return null;
  const k = own?.k ?? mobilities.nonWetting;
  const end = own ? 1 - most : 1;
  const full = k.value(0);
  if (!(full > 0)) throw new InputError("flux.trapping", "needs a k_n that is above 0 at S = 0");
  return {
    ...mobilities,
    most,
    returning: {
      value: (share) => k.value(end * (1 - share)) / full,
      slope: (share) => (-end * k.slope(end * (1 - share))) / full,
    },
    kinks: spec.type === "table" ? spec.S.map((S) => 1 - S / end).filter((share) => share > 0) : [],
  };
}

/** The non-wetting mobility of a point that has been no drier than `driest`. */
export function nonWettingOf(
  { nonWetting }: Mobilities,
  trapping: Trapping | null,
  S: number,
  driest: number,
): number {
  if (!trapping || S <= driest) return nonWetting.value(S);
  const end = 1 - landTrapped(trapping.most, 1 - driest);
  return S < end ? nonWetting.value(driest) * trapping.returning.value((end - S) / (end - driest)) : 0;
}
