import { InputError } from "../errors.ts";
import { bisect, clamp, extent, interpolate, intervalOf, linspace, type RealFunction } from "../numbers.ts";
import { show } from "../text.ts";
import { parseFormula, type Differentiable } from "./formula.ts";
import type { FluxSpec } from "./scenario.ts";
import { checkTable } from "./validate.ts";

/** The gravity flux h(S) of the wetting phase. */
export interface Flux {
  h: RealFunction;
  /** h′(S), the characteristic speed. */
  speed: RealFunction;
  /** Saturations where h′ is known to jump. */
  kinks: number[];
  /** S_M, where h is largest. */
  peak: number;
  /** h rises from 0 to one peak and falls to 0, which the paper's construction needs. */
  singlePeak: boolean;
  /** Below this S, h takes each of its values just once more, across the peak. It is S_M for a single peak. */
  shoulder: number;
}

type Permeabilities = [wetting: Differentiable, nonWetting: Differentiable];

const SAMPLES = 1024;
/** h′ is taken this far inside [0, 1], where formulas give 0 · ∞. */
const EDGE = 1e-12;

/** Corey: k_w = S^nw, k_n = (1 − S)^nn. */
function corey(nw: number, nn: number): Permeabilities {
  return [
    { value: (S) => S ** nw, slope: (S) => nw * S ** (nw - 1) },
    { value: (S) => (1 - S) ** nn, slope: (S) => -nn * (1 - S) ** (nn - 1) },
  ];
}

/** Van Genuchten–Mualem, with v = 1 − S^(1/m): k_w = S^l (1 − v^m)², k_n = (1 − S)^l v^(2m). */
function mualem(m: number, l: number): Permeabilities {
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

/** h = k_n k_w / (k_n + k_w / M). */
function fromPermeabilities([wetting, nonWetting]: Permeabilities, M: number): Differentiable {
  return {
    value: (S) => {
      const kw = wetting.value(S);
      const kn = nonWetting.value(S);
      return kw * kn === 0 ? 0 : (kn * kw) / (kn + kw / M);
    },
    slope: (S) => {
      const kw = wetting.value(S);
      const kn = nonWetting.value(S);
      const total = kn + kw / M;
      if (total === 0) return 0;
      return (kn / total) ** 2 * wetting.slope(S) + ((kw / total) ** 2 * nonWetting.slope(S)) / M;
    },
  };
}

function fromSpec(spec: FluxSpec, M: number): Differentiable {
  switch (spec.type) {
    case "corey":
      return fromPermeabilities(corey(spec.nw, spec.nn), M);
    case "mualem":
      return fromPermeabilities(mualem(spec.m, spec.l ?? 0.5), M);
    case "table":
      checkTable("flux", { S: spec.S, kw: spec.kw, kn: spec.kn });
      return fromPermeabilities([tabulated(spec.S, spec.kw), tabulated(spec.S, spec.kn)], M);
    case "formula":
      return parseFormula(spec.h, "S", "flux.h");
  }
}

/** `speedScale` turns the dimensionless h into the scenario's own length per time. */
export function buildFlux(spec: FluxSpec, M: number, speedScale: number): Flux {
  const { value, slope } = fromSpec(spec, M);
  const field = spec.type === "formula" ? "flux.h" : "flux";
  const kinks = spec.type === "table" ? spec.S : [];
  const h = (S: number): number => {
    const exact = value(S);
    return (
      speedScale * (Number.isNaN(exact) && (S === 0 || S === 1) ? value(clamp(S, EDGE, 1 - EDGE)) : exact)
    );
  };
  const speed = (S: number): number => speedScale * slope(clamp(S, EDGE, 1 - EDGE));

  const nodes = [...new Set([...linspace(0, 1, SAMPLES), ...kinks])].sort((a, b) => a - b);
  const values = nodes.map(h);
  const [, highest] = extent(values);
  const noise = 1e-12 * Math.abs(highest);
  nodes.forEach((S, i) => {
    if (!Number.isFinite(values[i])) throw new InputError(field, `is not a finite number at S = ${show(S)}`);
    if (values[i] < -noise) throw new InputError(field, `must not be negative, but is at S = ${show(S)}`);
  });
  if (!(highest > 0)) throw new InputError(field, "is 0 everywhere, so nothing can flow");

  const top = values.indexOf(highest);
  const around = (offset: number): number => nodes[clamp(top + offset, 0, nodes.length - 1)];
  const dips = values.filter((here, i) => i !== top && here < (values[i < top ? i - 1 : i + 1] ?? 0) - noise);
  const flatTop = values.filter((here) => here >= highest - noise).length > 2;
  const endsAtZero = Math.max(values[0], values[values.length - 1]) <= 1e-9 * highest;
  const peak = bisect(around(-1), around(1), (S) => speed(S) <= 0);
  const singlePeak = dips.length === 0 && endsAtZero && !flatTop;
  // A little under the deepest dip, whose bottom may lie between two nodes.
  const clear = endsAtZero ? 0.999 * extent([...dips, highest])[0] : 0;
  return {
    h,
    speed,
    kinks,
    peak,
    singlePeak,
    shoulder: singlePeak ? peak : bisect(0, peak, (S) => h(S) >= clear),
  };
}
