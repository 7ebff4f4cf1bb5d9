import { deferredTheory } from "#deferredTheory";
import { transfer } from "comlink";
import type { ComparisonRow } from "../kernels/analysis/comparison.ts";
import {
  distanceFromProfile,
  type Distances,
  distancesOf,
  type Profile,
} from "../kernels/analysis/distance.ts";
import type { FrontComparison } from "../kernels/analysis/frontComparison.ts";
import { recentFor } from "../kernels/cache.ts";
import { cellAt } from "../kernels/discretisation/grid.ts";
import { modelOf, rockAt } from "../kernels/model/model.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import type { Setup } from "../kernels/simulation/run.ts";
import { fieldAt, snapshotOf, type Snapshot } from "../kernels/simulation/solution.ts";
import { breathe } from "../kernels/slices.ts";
import type { BackendRequest } from "../kernels/solvers/solver.ts";
import type { MeasuredFlux } from "../kernels/theory/theory.ts";
import type { TrackingRequest } from "../kernels/theory/tracking/column.ts";
import type { Packed } from "../kernels/theory/tracking/packing.ts";
import { reduce, type Reduced } from "../presentation/pixels/reduce.ts";
import { buffersOf, framer, prepareFrames, type Frame } from "./frame.ts";
import { Stream, type Delivery } from "./stream.ts";
import type { Trust } from "./trust.ts";

/** One place at one time. `kn` is NaN where the flux is a formula. */
export interface PathPoint {
  t: number;
  S: number;
  p: number;
  kn: number;
}

/** A slower preview would only keep the run itself, which is drawn as it comes, off the chart. */
const PREVIEW_PATIENCE_MS = 400;

const streams = new Map<number, Stream>();

function streamOf(id: number): Stream {
  const stream = streams.get(id);
  if (!stream) throw new DOMException("A newer run has replaced this one.", "AbortError");
  return stream;
}

const observedSetups = recentFor<Setup, Setup>(1);

/** A run's setup, with the observed limit for its theory. */
async function observedSetup(id: number, measured: MeasuredFlux | null): Promise<Setup> {
  await deferredTheory.load();
  const { setup } = streamOf(id);
  return observedSetups(setup)(measured?.flux ?? "derived", () => ({
    ...setup,
    model: deferredTheory.loaded?.observedModel(setup.model, measured) ?? setup.model,
  }));
}

/** The calls that start a run, draw frames from it and ask about its past. A worker holds each until it is stopped. */
export const runEndpoint = {
  start(id: number, scenario: Scenario, backend: BackendRequest): void {
    streams.set(id, new Stream(scenario, backend));
  },

  async next(id: number): Promise<Delivery> {
    const delivery = await streamOf(id).next();
    return transfer(delivery, buffersOf(delivery.frames));
  },

  stop(id: number): void {
    streams.get(id)?.close();
    streams.delete(id);
  },

  /** A whole run's last frame, for pins. */
  async lastFrame(scenario: Scenario): Promise<Frame> {
    const { runOnCpu } = await import("../kernels/simulation/start.ts");
    const run = runOnCpu(modelOf(scenario));
    const solutions = await run.finish(() => (run.done ? undefined : breathe()));
    await prepareFrames(run.setup.model);
    const frame = framer(run.setup)(solutions[solutions.length - 1], false);
    return transfer(frame, buffersOf(frame));
  },

  async preview(scenario: Scenario): Promise<Frame | null> {
    const { previewOf } = await import("../kernels/simulation/variants/previewRun.ts");
    const found = await previewOf(modelOf(scenario), breathe, PREVIEW_PATIENCE_MS);
    if (found) await prepareFrames(found.setup.model);
    const frame = found && framer(found.setup)(found.last, false);
    return frame && transfer(frame, buffersOf(frame));
  },

  /** The long run for the observed limit of the run in hand. A newer run stops it. */
  async measureFlux(id: number): Promise<MeasuredFlux | null> {
    const { measureFluxSlowly } = await import("../kernels/analysis/observe.ts");
    return measureFluxSlowly(streamOf(id).setup.model, () => breathe().then(() => void streamOf(id)));
  },

  /** Checks the run in hand, which has ended. A newer run stops it. */
  async check(id: number): Promise<Trust> {
    const { trustIn } = await import("./trust.ts");
    const { started, history } = streamOf(id);
    return trustIn(started, history.requested, () => breathe().then(() => void streamOf(id)));
  },

  async track(request: TrackingRequest): Promise<Packed | null | undefined> {
    await deferredTheory.load();
    return deferredTheory.loaded?.answerTracking(request);
  },

  snapshots(id: number): Snapshot[] {
    const { setup, history } = streamOf(id);
    const copies = history.requested.map((solution) => snapshotOf(setup, solution));
    return transfer(copies, buffersOf(copies));
  },

  detail(id: number, t: number, range: [number, number]): Reduced {
    const { setup, history } = streamOf(id);
    const reduced = reduce(setup.model, history.nearest(t), range);
    return transfer(reduced, buffersOf(reduced));
  },

  /** The states that the place x has been through. */
  path(id: number, x: number): PathPoint[] {
    const { setup, history } = streamOf(id);
    const { kn } = rockAt(setup.model, x);
    return history.solutions.map(({ t, grid, S, p, minSaturation }) => {
      const here = fieldAt(grid, S, x);
      return {
        t,
        S: here,
        p: fieldAt(grid, p, x),
        kn: kn?.(here, minSaturation?.[cellAt(grid, x)] ?? here) ?? NaN,
      };
    });
  },

  async comparison(id: number, t: number, measured: MeasuredFlux | null): Promise<ComparisonRow[]> {
    const { compare } = await import("../kernels/analysis/comparison.ts");
    const { history } = streamOf(id);
    return compare(await observedSetup(id, measured), history.nearest(0.8 * t), history.nearest(t));
  },

  async fronts(id: number, t: number, measured: MeasuredFlux | null): Promise<FrontComparison[]> {
    const { compareFronts } = await import("../kernels/analysis/frontComparison.ts");
    return compareFronts(await observedSetup(id, measured), streamOf(id).history.nearest(t));
  },

  distanceFrom(id: number, t: number, profile: Profile): number | null {
    const { setup, history } = streamOf(id);
    return distanceFromProfile(setup.plan, history.nearest(profile.t ?? t), profile);
  },

  /** A frame's own distances know nothing of the measured flux. */
  async distances(id: number, t: number, measured: MeasuredFlux): Promise<Distances> {
    return distancesOf(await observedSetup(id, measured), streamOf(id).history.nearest(t));
  },
};
