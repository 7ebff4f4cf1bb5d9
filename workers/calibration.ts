import type { Watcher } from "../kernels/analysis/calibration/calibrate.ts";
import type { Outcome, Runner } from "../kernels/analysis/calibration/objective.ts";
import type { Problem } from "../kernels/analysis/calibration/problem.ts";
import { poolOf } from "../kernels/pool.ts";
import { calibrated } from "../presentation/calibration.ts";
import { Connection, workersToUse } from "./connection.ts";

/** A calibration whose runs go to a worker for each core. */
export async function calibrateOnWorkers(
  problem: Problem,
  laws: boolean,
  watch: Watcher,
  signal: AbortSignal,
): ReturnType<typeof calibrated> {
  const pool = poolOf(workersToUse(), () => new Connection());
  const close = (): void => pool.workers.forEach((connection) => connection.close());
  // A project's series carry their weights too, which no run needs.
  const series = problem.series.map(({ name, quantity, t, depths }) => ({
    name,
    quantity,
    t,
    depths,
    values: [],
  }));
  const run: Runner = (scenario) =>
    pool.lend((connection) => {
      signal.throwIfAborted();
      return connection.call<Outcome>((remote) => remote.outcome(scenario, series));
    });
  signal.addEventListener("abort", close);
  try {
    return await calibrated(problem, laws, run, watch);
  } finally {
    signal.removeEventListener("abort", close);
    close();
  }
}
