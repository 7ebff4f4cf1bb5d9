import { proxy } from "comlink";
import type { Throughput, Timing } from "../../kernels/analysis/studies/speed.ts";
import { timeEveryMesh } from "../../kernels/analysis/studies/speedSurvey.ts";
import { everyCellActive, everyCellOfPlane, throughputOf } from "../../kernels/analysis/studies/timedRuns.ts";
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

/** The Speed view's survey, in a worker of its own. */
export const surveySpeeds = (listener: Listener<Timing>, signal: AbortSignal): Promise<string> =>
  withWorker(signal, (worker) =>
    timeEveryMesh(
      (scenario, backend, hear, patienceMs) =>
        worker.call((remote) => remote.time(scenario, backend, proxy(hear), patienceMs)),
      listener,
      signal,
    ),
  );
