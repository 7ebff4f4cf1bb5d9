import { InputError } from "../errors.ts";
import { bisect, clamp, extent, linspace, type RealFunction } from "../numbers.ts";
import type { Differentiable } from "../scenario/formula.ts";
import { show } from "../text.ts";
import { EDGE } from "./mobility.ts";

/** A flux of the wetting phase: the paper's h(S), or under flow the F = u f + g h that takes its place. */
export interface Flux {
  h: RealFunction;
  /** h′(S), the characteristic speed. */
  speed: RealFunction;
  /** Saturations where h′ is known to jump. */
  kinks: number[];
  /** S_M, where h is largest. */
  peak: number;
  /** The largest |h|. */
  height: number;
  /** h rises from 0 to one peak and falls to its pool's flux, which the paper's construction needs. */
  singlePeak: boolean;
  /** Below this S, h takes each of its values just once more, across the peak. It is S_M for a single peak. */
  shoulder: number;
}

const SAMPLES = 1024;

/** Finds a flux's landmarks. `pool` is what it should be at S = 1, and `check` sees each sample. */
export function describeFlux(
  { value, slope }: Differentiable,
  kinks: number[],
  pool = 0,
  check?: (nodes: number[], values: number[]) => void,
): Flux {
  const h = (S: number): number => {
    const exact = value(S);
    return Number.isNaN(exact) && (S === 0 || S === 1) ? value(clamp(S, EDGE, 1 - EDGE)) : exact;
  };
  const speed = (S: number): number => slope(clamp(S, EDGE, 1 - EDGE));

  const nodes = [...new Set([...linspace(0, 1, SAMPLES), ...kinks])].sort((a, b) => a - b);
  const values = nodes.map(h);
  check?.(nodes, values);
  const [lowest, highest] = extent(values);
  const height = Math.max(highest, -lowest);
  const noise = 1e-12 * height;

  const top = values.indexOf(highest);
  const around = (offset: number): number => nodes[clamp(top + offset, 0, nodes.length - 1)];
  const dips = values.filter(
    (here, i) => i !== top && here < (values[i < top ? i - 1 : i + 1] ?? here) - noise,
  );
  const flatTop =
    highest > Math.max(pool, 0) + noise && values.filter((here) => here >= highest - noise).length > 2;
  const endsInPools =
    Math.max(Math.abs(values[0]), Math.abs(values[values.length - 1] - pool)) <= 1e-9 * height;
  const peak = bisect(around(-1), around(1), (S) => speed(S) <= 0);
  const singlePeak = dips.length === 0 && endsInPools && !flatTop && height > 0;
  // A little under the deepest dip, whose bottom may lie between two nodes.
  const clear = endsInPools ? 0.999 * extent([...dips, highest])[0] : 0;
  return {
    h,
    speed,
    kinks,
    peak,
    height,
    singlePeak,
    shoulder: singlePeak ? peak : bisect(0, peak, (S) => h(S) >= clear),
  };
}

/** Checks a mobility h, and finds its landmarks. Errors name `field`. */
export function describeMobility(h: Differentiable, kinks: number[], field: string): Flux {
  return describeFlux(h, kinks, 0, (nodes, values) => {
    const [, highest] = extent(values);
    nodes.forEach((S, i) => {
      if (!Number.isFinite(values[i]))
        throw new InputError(field, `is not a finite number at S = ${show(S)}`);
      if (values[i] < -1e-12 * Math.abs(highest))
        throw new InputError(field, `must not be negative, but is at S = ${show(S)}`);
    });
    if (!(highest > 0)) throw new InputError(field, "is 0 everywhere, so nothing can flow");
  });
}

/** h times a factor. Dividing by the porosity gives the flux whose slopes are the speeds of waves. */
export function scaledFlux(flux: Flux, factor: number): Flux {
  if (factor === 1) return flux;
  return {
    ...flux,
    h: (S) => factor * flux.h(S),
    speed: (S) => factor * flux.speed(S),
    height: Math.abs(factor) * flux.height,
  };
}
