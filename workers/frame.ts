import type { Model } from "../kernels/model/model.ts";
import type { Setup, Snapshot } from "../kernels/run/run.ts";
import { distanceMeter, type Distances } from "../kernels/studies/distance.ts";
import { reachOf, reduce, type Reduced } from "../kernels/studies/reduce.ts";
import type { Theory } from "../kernels/theory/limit.ts";

/** What the page is sent of one moment: a few thousand points, however large the mesh. */
export interface Frame extends Reduced {
  distances: Distances;
  /** The worker holds this moment in full, and the scrubber can return to it. */
  kept: boolean;
}

export function framer(setup: Setup, theory: Theory): (snapshot: Snapshot, kept: boolean) => Frame {
  const reach = reachOf(setup.model, setup.plan, theory);
  const measure = distanceMeter(setup, theory);
  return (snapshot, kept) => ({
    ...reduce(setup.plan, snapshot, [-reach, reach]),
    distances: measure(snapshot),
    kept,
  });
}

export function buffersOf(
  items: { x?: Float64Array; S: Float64Array; p: Float64Array }[],
): ArrayBufferLike[] {
  return items.flatMap(({ x, S, p }) => [S.buffer, p.buffer, ...(x ? [x.buffer] : [])]);
}

/** A closed column does most of its moving early, so its timeline gives early times more room. */
const pace = ({ closed }: Model): number => (closed ? 2.5 : 1);

/** The time at a position from 0 to 1 along the scrubber. */
export function timeAt(model: Model, position: number): number {
  return model.endTime * position ** pace(model);
}

export function positionAt(model: Model, t: number): number {
  return (t / model.endTime) ** (1 / pace(model));
}
