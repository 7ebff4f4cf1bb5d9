import { proxy } from "comlink";
import type { Throughput, Timing } from "../../kernels/analysis/studies/speed.ts";
import {
  everyCellActive,
  everyCellOfPlane,
  leastTimeOf,
  throughputOf,
  TOO_LONG,
} from "../../kernels/analysis/studies/timedRuns.ts";
import { messageOf } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { showCount } from "../../kernels/text.ts";
import { withWorker } from "../../workers/connection.ts";
import type { Listener } from "../../workers/listener.ts";

/** What is timed: the CPU on the first mesh, and the GPU on the other two. */
const TIMED = {
  column: [20_000, 4000, 64_000].map(everyCellActive),
  plane: [16_000, 4000, 250_000].map(everyCellOfPlane),
};

/** Times the CPU and then, if it is to, the GPU. `onThroughput` hears what is known after each. */
export function timeKernels(
  kind: keyof typeof TIMED,
  withGpu: boolean,
  signal: AbortSignal,
  onThroughput: (throughput: Throughput) => void,
): Promise<void> {
  return withWorker(signal, async (worker) => {
    const timings: Timing[] = [];
    for (const [n, scenario] of TIMED[kind].slice(0, withGpu ? 3 : 1).entries()) {
      const listener = proxy((_: number, rows: Timing[]) => void timings.push(...rows));
      await worker.call((remote) => remote.time(scenario, n === 0 ? "cpu" : "gpu", listener));
      if (n !== 1) onThroughput(throughputOf(timings));
    }
  });
}

/** A timing that should take longer than this is skipped, and one that takes twice as long is given up. */
const LONGEST_TIMING_MS = 15_000;

/** Columns and planes in turn, from the smallest. */
const SURVEYED = [1000, 4000, 16_000, 64_000, 250_000, 1_000_000]
  .flatMap((cells) => [[cells, everyCellActive(cells)] as const, [cells, everyCellOfPlane(cells)] as const])
  .concat([[LIMITS.cells, everyCellActive(LIMITS.cells)]]);

/**
 * Both kernels on each mesh in turn, for the Speed view. A kernel leaves off where its next mesh would take too long, or
 * where it fails. Returns a sentence for each that did.
 */
export function surveySpeeds(listener: Listener<Timing>, signal: AbortSignal): Promise<string> {
  return withWorker(signal, async (worker) => {
    const remarks: string[] = [];
    /** For each kernel and kind: the last mesh's milliseconds for each cell, or null once it has left off. */
    const paces = new Map<string, number | null>();
    for (const [n, [cells, scenario]] of SURVEYED.entries())
      for (const backend of ["cpu", "gpu"] as const) {
        const subject = `The ${backend.toUpperCase()} was not timed on ${scenario.plane ? "planes" : "columns"}`;
        const pace = paces.get(subject);
        if (pace === null) continue;
        const hear = (share: number, rows: Timing[]): void => {
          for (const row of rows) paces.set(subject, leastTimeOf(row) / cells);
          listener((n + (backend === "gpu" ? 0.5 : 0) + share / 2) / SURVEYED.length, rows);
        };
        try {
          if (cells * (pace ?? 0) > LONGEST_TIMING_MS) throw new Error(TOO_LONG);
          await worker.call((remote) => remote.time(scenario, backend, proxy(hear), 2 * LONGEST_TIMING_MS));
        } catch (error) {
          signal.throwIfAborted();
          paces.set(subject, null);
          const from = pace === undefined ? "" : ` of ${showCount(cells)} cells or more`;
          remarks.push(`${subject}${from}: ${messageOf(error).replace(/\.$/, "")}.`);
        }
      }
    return remarks.join(" ");
  });
}
