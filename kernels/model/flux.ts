import { InputError } from "../errors.ts";
import { bisect, clamp, extent, linspace, type RealFunction } from "../numbers.ts";
import { show } from "../text.ts";
import type { Differentiable } from "./formula.ts";
import { EDGE } from "./mobility.ts";
import type { RockTrapping } from "./permeability.ts";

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

const SAMPLES = 1024;

/** Checks h and finds its landmarks. Errors name `field`. */
export function describeFlux({ value, slope }: Differentiable, kinks: number[], field: string): Flux {
  const h = (S: number): number => {
    const exact = value(S);
    return Number.isNaN(exact) && (S === 0 || S === 1) ? value(clamp(S, EDGE, 1 - EDGE)) : exact;
  };
  const speed = (S: number): number => slope(clamp(S, EDGE, 1 - EDGE));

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

/** The flux of a point that has been no drier than `driest`: the main one up to there, then its scanning curve. */
export function scanningFlux(main: Flux, trapping: RockTrapping, driest: number): Flux {
  const end = trapping.end(driest);
  const span = end - driest;
  if (!(span > 1e-12)) return main;
  const kinks = [...main.kinks, driest, end, ...trapping.kinks.map((at) => end - at * span)];
  return describeFlux(
    {
      value: (S) => (S <= driest ? main.h(S) : trapping.h(S, driest)),
      slope: (S) => (S <= driest ? main.speed(S) : trapping.speed(S, driest)),
    },
    kinks.sort((a, b) => a - b).filter((S, i) => i === 0 || S - kinks[i - 1] > 1e-7),
    "flux",
  );
}

/** h times a factor. Dividing by the porosity gives the flux whose slopes are the speeds of waves. */
export function scaledFlux(flux: Flux, factor: number): Flux {
  if (factor === 1) return flux;
  return { ...flux, h: (S) => factor * flux.h(S), speed: (S) => factor * flux.speed(S) };
}
