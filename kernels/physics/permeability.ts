import { InputError } from "../errors.ts";
import { interpolate, intervalOf } from "../numbers.ts";
import { checkTable } from "../scenario/checks.ts";
import { parseFormula, type Differentiable } from "../scenario/formula.ts";
import type { FluxSpec } from "../scenario/schema.ts";
import { show } from "../text.ts";
import { TrappedFlux, type Mobilities } from "./mobility.ts";

type PermeabilitySpec = Exclude<FluxSpec, { type: "formula" }>;

/** A rock's own trapped flux, with the shares at which its `returning` has a kink. */
export type RockTrapping = TrappedFlux & { kinks: number[] };

/** Corey: k_w = S^nw, k_n = (1 − S)^nn. */
function corey(nw: number, nn: number): Differentiable[] {
  return [
    { value: (S) => S ** nw, slope: (S) => nw * S ** (nw - 1) },
    { value: (S) => (1 - S) ** nn, slope: (S) => -nn * (1 - S) ** (nn - 1) },
  ];
}

/**
 * Van Genuchten–Mualem, with v = 1 − S^(1/m): k_w = S^l (1 − v^m)², k_n = (1 − S)^l v^(2m). A negative l is
 * fitted to k_w alone, and would let k_n grow as its fluid leaves, so there k_n takes l = 0.
 */
function mualem(m: number, l: number): Differentiable[] {
  if (l <= -2 / m)
    throw new InputError(
      "flux.l",
      `is ${l}, but k_w vanishes at S = 0 only for l above −2/m = ${show(-2 / m, 4)}`,
    );
  // 1 − v^m, without the cancellation that S^l would magnify.
  const filled = (S: number): number => -Math.expm1(m * Math.log1p(-(S ** (1 / m))));
  const kw = (S: number): number => (filled(S) > 0 ? (S ** (l / 2) * filled(S)) ** 2 : 0);
  function slope(S: number): number {
    const y = S ** (1 / m);
    return filled(S) > 0 ? (kw(S) * (l + (2 * y * (1 - y) ** (m - 1)) / filled(S))) / S : 0;
  }
  return [{ value: kw, slope }, parseFormula(`(1-S)^${Math.max(l, 0)}*(1-S^(1/${m}))^(2*${m})`, "S", "flux")];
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

const ownOf = (spec: PermeabilitySpec): ReturnType<typeof ownImbibition> | null =>
  spec.type === "table" && spec.knImbibition ? ownImbibition(spec.S, spec.knImbibition, spec.trapping) : null;

export function mostTrapped(spec: PermeabilitySpec): number {
  return ownOf(spec)?.most ?? spec.trapping ?? 0;
}

export function trappingOf(spec: PermeabilitySpec, mobilities: Mobilities): RockTrapping | null {
  const own = ownOf(spec);
  const most = mostTrapped(spec);
  if (!own && most === 0) return null;
  const k = own?.k ?? mobilities.nonWetting;
  const end = own ? 1 - most : 1;
  const full = k.value(0);
  if (!(full > 0)) throw new InputError("flux.trapping", "needs a k_n that is above 0 at S = 0");
  const returning: Differentiable = {
    value: (share) => k.value(end * (1 - share)) / full,
    slope: (share) => (-end * k.slope(end * (1 - share))) / full,
  };
  const kinks = spec.type === "table" ? spec.S.map((S) => 1 - S / end).filter((share) => share > 0) : [];
  return Object.assign(new TrappedFlux(mobilities, returning, most), { kinks });
}
