import { proxy } from "comlink";
import { SURVEY_RUNS, type SurveyResult } from "../kernels/analysis/studies/survey.ts";
import { messageOf, RunError } from "../kernels/errors.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { findAdapter } from "../kernels/solvers/gpu/adapter.ts";
import type { Backend, BackendRequest } from "../kernels/solvers/solver.ts";
import { type Connection, isCancellation, withWorker, workersToUse } from "./connection.ts";
import type { Listener } from "./listener.ts";

const RUNS_IN_CALL = 8;

/** A pool of workers, each taking the next few runs as it comes free. */
export async function surveyOnCpu(
  base: Scenario,
  listener: Listener<SurveyResult>,
  signal: AbortSignal,
  workers = workersToUse(),
): Promise<void> {
  let taken = 0;
  let done = 0;
  async function work(connection: Connection): Promise<void> {
    while (taken < SURVEY_RUNS && !signal.aborted) {
      const indices = Array.from({ length: RUNS_IN_CALL }, () => taken++);
      const results = await connection.call((remote) => remote.surveyOnCpu(base, indices));
      listener((done += results.length) / SURVEY_RUNS, results);
    }
  }
  // Two calls are out at a time, so that a worker never waits for the page to send its next.
  const keepBusy = (connection: Connection): Promise<unknown> =>
    Promise.all([work(connection), work(connection)]);
  await Promise.all(Array.from({ length: workers }, () => withWorker(signal, keepBusy)));
}

/** One batch on the GPU where it may be used, and the pool otherwise. Returns the kernel that ran. */
export async function survey(
  base: Scenario,
  request: BackendRequest,
  listener: Listener<SurveyResult>,
  signal: AbortSignal,
): Promise<Backend> {
  const found =
    request === "cpu"
      ? null
      : await findAdapter().catch((error: unknown) => {
          if (request === "gpu") throw new RunError(`The GPU kernel cannot run: ${messageOf(error)}.`);
        });
  if (found && (request === "gpu" || !found.software)) {
    try {
      await withWorker(signal, (connection) =>
        connection.call((remote) => remote.surveyOnGpu(base, proxy(listener))),
      );
      return "gpu";
    } catch (error) {
      if (isCancellation(error)) throw error;
    }
  }
  await surveyOnCpu(base, listener, signal);
  return "cpu";
}
