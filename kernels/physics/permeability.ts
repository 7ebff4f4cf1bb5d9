import { InputError } from "../errors.ts";
import { interpolate, intervalOf } from "../numbers.ts";
import { checkTable } from "../scenario/checks.ts";
import { type Differentiable } from "../scenario/formula.ts";
import type { FluxSpec } from "../scenario/schema.ts";
import { show } from "../text.ts";
import { TrappedFlux, type Mobilities } from "./mobility.ts";
import { PERMEABILITIES } from "./retention/index.ts";

type PhasesSpec = Exclude<FluxSpec, { type: "formula" }>;

/** A rock's own trapped flux, with the shares at which its `returning` has a kink. */
export type RockTrapping = TrappedFlux & { kinks: number[] };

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

export function mobilitiesOf(spec: PhasesSpec, M: number, scale: number): Mobilities {
  if (spec.type === "table") checkTable("flux", { S: spec.S, kw: spec.kw, kn: spec.kn });
  const [kw, kn] =
    spec.type === "table"
      ? [tabulated(spec.S, spec.kw), tabulated(spec.S, spec.kn)]
      : PERMEABILITIES[spec.type].of(spec);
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

const ownOf = (spec: PhasesSpec): ReturnType<typeof ownImbibition> | null =>
  spec.type === "table" && spec.knImbibition ? ownImbibition(spec.S, spec.knImbibition, spec.trapping) : null;

export function mostTrapped(spec: PhasesSpec): number {
  return ownOf(spec)?.most ?? spec.trapping ?? 0;
}

export function trappingOf(spec: PhasesSpec, mobilities: Mobilities): RockTrapping | null {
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
