import { tracking } from "#tracking";
import { cached } from "../kernels/cache.ts";
import type { Model } from "../kernels/model/model.ts";
import { trappedShare, trappedVolume, type Moment } from "../kernels/run/moment.ts";
import type { Setup } from "../kernels/run/run.ts";
import { balanceOf, type Balance } from "../kernels/studies/balance.ts";
import { distancesOf, type Distances } from "../kernels/studies/distance.ts";
import type { Picture } from "../kernels/studies/picture.ts";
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
  /** Of a plane, whose means across the width the rest is. */
  picture?: Picture;
  /** The worker holds this moment in full, and the scrubber can return to it. */
  kept: boolean;
}

let pictures: typeof import("../kernels/studies/picture.ts") | undefined;

/** Loads what a model's frames will need. */
export async function prepareFrames(model: Model): Promise<void> {
  if (awaitsTracking(model)) await tracking.load();
  if (model.plane) pictures ??= await import("../kernels/studies/picture.ts");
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
    picture: moment.plane && pictures?.pictureOf(setup, moment.plane),
    kept,
  });
});

/** The buffers of the typed arrays within a message, to be transferred and not copied. */
export function buffersOf(message: unknown): ArrayBufferLike[] {
  if (ArrayBuffer.isView(message)) return [message.buffer];
  return typeof message === "object" && message !== null ? Object.values(message).flatMap(buffersOf) : [];
}
