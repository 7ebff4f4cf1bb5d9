import { transfer } from "comlink";
import { runOnCpu } from "../kernels/cpu/start.ts";
import type { BackendRequest } from "../kernels/gpu/choose.ts";
import { buildModel } from "../kernels/model/model.ts";
import type { Scenario } from "../kernels/model/scenario.ts";
import { cellAt } from "../kernels/run/mesh.ts";
import type { Snapshot } from "../kernels/run/run.ts";
import {
  compare,
  compareFronts,
  type ComparisonRow,
  type FrontComparison,
} from "../kernels/studies/comparison.ts";
import { distanceFromProfile, type Profile } from "../kernels/studies/distance.ts";
import { reduce, type Reduced } from "../kernels/studies/reduce.ts";
import { solveTheory } from "../kernels/theory/limit.ts";
import { buffersOf, framer, type Frame } from "./frame.ts";
import { Stream, type Delivery } from "./stream.ts";

let current: { id: number; stream: Stream } | undefined;

function streamOf(id: number): Stream {
  if (current?.id !== id) throw new DOMException("A newer run has replaced this one.", "AbortError");
  return current.stream;
}

/** Lets the worker answer its heartbeat during a long call. */
const breathe = (): Promise<void> => new Promise((resume) => setTimeout(resume));

/** The calls that start a run, draw frames from it and ask about its past. A worker holds one run at a time. */
export const runEndpoint = {
  start(id: number, scenario: Scenario, backend: BackendRequest): void {
    current?.stream.close();
    current = undefined;
    current = { id, stream: new Stream(scenario, backend) };
  },

  async next(id: number): Promise<Delivery> {
    const delivery = await streamOf(id).next();
    return transfer(delivery, buffersOf(delivery.frames));
  },

  stop(id: number): void {
    if (current?.id !== id) return;
    current.stream.close();
    current = undefined;
  },

  /** A whole run's last frame, for previews and pins. */
  async lastFrame(scenario: Scenario): Promise<Frame> {
    const run = runOnCpu(buildModel(scenario));
    const snapshots = await run.finish(() => (run.done ? undefined : breathe()));
    const frame = framer(run.setup, solveTheory(run.setup.model))(snapshots[snapshots.length - 1], false);
    return transfer(frame, buffersOf([frame]));
  },

  snapshots(id: number): Snapshot[] {
    const copies = streamOf(id).history.requested.map(({ t, S, p }) => ({ t, S: S.slice(), p: p.slice() }));
    return transfer(copies, buffersOf(copies));
  },

  detail(id: number, t: number, range: [number, number]): Reduced {
    const { setup, history } = streamOf(id);
    const reduced = reduce(setup.plan, history.nearest(t), range);
    return transfer(reduced, buffersOf([reduced]));
  },

  /** The states that the cell at x has been through. */
  path(id: number, x: number): { t: number; S: number; p: number }[] {
    const { setup, history } = streamOf(id);
    const cell = cellAt(setup.plan, x);
    return history.moments.map(({ t, S, p }) => ({ t, S: S[cell], p: p[cell] }));
  },

  comparison(id: number, t: number): ComparisonRow[] {
    const { setup, theory, history } = streamOf(id);
    return compare(setup, theory, history.snapshotNear(0.8 * t), history.snapshotNear(t));
  },

  fronts(id: number, t: number): FrontComparison[] {
    const { setup, theory, history } = streamOf(id);
    return compareFronts(setup, theory, history.snapshotNear(t));
  },

  distanceFrom(id: number, t: number, profile: Profile): number | null {
    const { setup, history } = streamOf(id);
    return distanceFromProfile(setup.plan, history.nearest(t).S, profile);
  },
};
