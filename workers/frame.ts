import { tracking } from "#tracking";
import { cached } from "../kernels/cache.ts";
import type { Model } from "../kernels/model/model.ts";
import { trappedShare, trappedVolume, type Moment } from "../kernels/run/moment.ts";
import type { Setup } from "../kernels/run/run.ts";
import { balanceOf, type Balance } from "../kernels/studies/balance.ts";
import { distancesOf, type Distances } from "../kernels/studies/distance.ts";
import { reachOf, reduce, type Reduced } from "../kernels/studies/reduce.ts";
import { awaitsTracking } from "../kernels/theory/evolution.ts";
import { solveTheory } from "../kernels/theory/theory.ts";

/** What the page is sent of one moment: a few thousand points, however large the mesh. */
export interface Frame extends Reduced {
  distances: Distances;
  /** How many cells the solver has. */
  cells: number;
  trappedVolume: number;
  trappedShare: number;
  balance: Balance;
  /** The worker holds this moment in full, and the scrubber can return to it. */
  kept: boolean;
}

/** Loads what the distances of a model's frames will need. */
export async function prepareFrames(model: Model): Promise<void> {
  if (awaitsTracking(model)) await tracking.load();
}

export const framer = cached((setup: Setup): ((moment: Moment, kept: boolean) => Frame) => {
  const { model, plan } = setup;
  const reach = reachOf(model, plan, solveTheory(model));
  return (moment, kept) => ({
    ...reduce(model, moment, [-reach, reach]),
    distances: distancesOf(setup, moment),
    cells: moment.grid.cells,
    trappedVolume: trappedVolume(model, moment),
    trappedShare: trappedShare(model, moment),
    balance: balanceOf(setup, moment),
    kept,
  });
});

export function buffersOf(
  items: { x?: Float64Array; S: Float64Array; p: Float64Array }[],
): ArrayBufferLike[] {
  return items.flatMap(({ x, S, p }) => [S.buffer, p.buffer, ...(x ? [x.buffer] : [])]);
}
