import { deferredTheory } from "#deferredTheory";
import { distancesOf, type Distances } from "../kernels/analysis/distance.ts";
import { balanceOf, type Balance } from "../kernels/analysis/measurements/balance.ts";
import { cached } from "../kernels/cache.ts";
import type { Model } from "../kernels/model/model.ts";
import type { Setup } from "../kernels/simulation/run.ts";
import { trappedShare, trappedVolume, type Solution } from "../kernels/simulation/solution.ts";
import { awaitsTheory } from "../kernels/theory/evolution.ts";
import { solveTheory } from "../kernels/theory/theory.ts";
import type { Picture } from "../presentation/pixels/picture.ts";
import { reachOf, reduce, type Reduced } from "../presentation/pixels/reduce.ts";

/** What the page is sent of one solution: a few thousand points, however large the mesh. */
export interface Frame extends Reduced {
  distances: Distances;
  /** How many cells the solver has. */
  cells: number;
  trappedVolume: number;
  trappedShare: number;
  balance: Balance;
  /** Of a plane, whose means across the width the rest is. */
  picture?: Picture;
  /** The worker holds this solution in full, and the scrubber can return to it. */
  kept: boolean;
}

let pictures: typeof import("../presentation/pixels/picture.ts") | undefined;

/** Loads what a model's frames will need. */
export async function prepareFrames(model: Model): Promise<void> {
  if (awaitsTheory(model)) await deferredTheory.load();
  if (model.plane) pictures ??= await import("../presentation/pixels/picture.ts");
}

export const framer = cached((given: Setup): ((solution: Solution, kept: boolean) => Frame) => {
  // Where the rest of the theory has not been loaded, the derived limit is the paper's.
  const setup = { ...given, model: deferredTheory.loaded?.observedModel(given.model) ?? given.model };
  const { model, plan } = setup;
  const reach = reachOf(model, plan, solveTheory(model));
  return (solution, kept) => ({
    ...reduce(model, solution, [-reach, reach]),
    distances: distancesOf(setup, solution),
    cells: solution.grid.cells,
    trappedVolume: trappedVolume(model, solution),
    trappedShare: trappedShare(model, solution),
    balance: balanceOf(given, solution),
    picture: solution.plane && pictures?.pictureOf(given, solution.plane),
    kept,
  });
});

/** The buffers of the typed arrays within a message, to be transferred and not copied. */
export function buffersOf(message: unknown): ArrayBufferLike[] {
  if (ArrayBuffer.isView(message)) return [message.buffer];
  return typeof message === "object" && message !== null ? Object.values(message).flatMap(buffersOf) : [];
}
