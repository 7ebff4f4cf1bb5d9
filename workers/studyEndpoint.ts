import { releaseProxy, type Remote } from "comlink";
import { CpuSolver } from "../kernels/cpu/solver.ts";
import { runOnCpu } from "../kernels/cpu/start.ts";
import { RunError } from "../kernels/errors.ts";
import { trustedGpu } from "../kernels/gpu/choose.ts";
import { GpuEnsemble } from "../kernels/gpu/ensemble.ts";
import { GpuSolver } from "../kernels/gpu/solver.ts";
import { buildModel } from "../kernels/model/model.ts";
import type { Scenario } from "../kernels/model/scenario.ts";
import { Run, setUp, toSnapshot, type Snapshot } from "../kernels/run/run.ts";
import type { Backend } from "../kernels/run/solver.ts";
import { deltaStudy, meshStudy, type DeltaRow, type MeshRow } from "../kernels/studies/convergence.ts";
import { SURVEY_RUNS, surveyModel, surveyResult, type SurveyResult } from "../kernels/studies/survey.ts";
import { regimePatches, type Patch } from "../kernels/theory/regimes.ts";

/** The page's ear for a study: the share that is done, and any new rows. Waiting for it is the back-pressure. */
export type Listener<Row> = (share: number, rows: Row[]) => void;

export interface Timing {
  backend: Backend;
  adapter: string;
  software: boolean;
  cells: number;
  steps: number;
  milliseconds: number;
}

async function reporting<Row>(
  listener: Listener<Row>,
  study: (report: Remote<Listener<Row>>) => Promise<void>,
): Promise<void> {
  const remote = listener as Remote<Listener<Row>>;
  try {
    await study(remote);
  } finally {
    remote[releaseProxy]();
  }
}

function relay<Row>(
  listener: Listener<Row>,
  study: (onProgress: (share: number) => Promise<void>) => AsyncGenerator<Row>,
): Promise<void> {
  return reporting(listener, async (report) => {
    let done = 0;
    for await (const row of study((share) => report((done = share), []))) await report(done, [row]);
  });
}

/** A run that fails is a result of the survey, not the end of it. */
async function orNull(snapshot: () => Promise<Snapshot | null> | Snapshot | null): Promise<Snapshot | null> {
  try {
    return await snapshot();
  } catch (error) {
    if (error instanceof RunError) return null;
    throw error;
  }
}

/** Work that takes a worker to itself. It is cancelled by ending the worker. */
export const studyEndpoint = {
  regimes: (scenario: Scenario): Patch[] => regimePatches(buildModel(scenario).fluids, 256),

  deltaStudy: (scenario: Scenario, deltas: number[], listener: Listener<DeltaRow>): Promise<void> =>
    relay(listener, (onProgress) => deltaStudy(buildModel(scenario), deltas, onProgress)),

  meshStudy: (scenario: Scenario, listener: Listener<MeshRow>): Promise<void> =>
    relay(listener, (onProgress) => meshStudy(buildModel(scenario), onProgress)),

  async surveyOnCpu(base: Scenario, indices: number[]): Promise<SurveyResult[]> {
    const results: SurveyResult[] = [];
    for (const index of indices) {
      const run = runOnCpu(surveyModel(base, index));
      results.push(surveyResult(index, run.setup, await orNull(async () => (await run.finish())[0])));
    }
    return results;
  },

  surveyOnGpu: (base: Scenario, request: "auto" | "gpu", listener: Listener<SurveyResult>): Promise<void> =>
    reporting(listener, async (report) => {
      const gpu = await trustedGpu(setUp(surveyModel(base, 0)), request);
      const setups = Array.from({ length: SURVEY_RUNS }, (_, index) => setUp(surveyModel(base, index)));
      const problems = setups.map(({ problem }) => problem);
      const [endTime] = base.times;
      const ensemble = await GpuEnsemble.create(
        gpu,
        problems,
        problems.map(({ timeUnit }) => endTime / timeUnit),
      );
      try {
        for (let share = 0; share < 1;) await report((share = await ensemble.advance()), []);
        for (const [index, fields] of (await ensemble.read()).entries()) {
          const snapshot = await orNull(() => fields && toSnapshot(fields, endTime, problems[index], "gpu"));
          await report(1, [surveyResult(index, setups[index], snapshot)]);
        }
      } finally {
        ensemble.dispose();
      }
    }),

  /** Times one kernel on a scenario, leaving out set-up and compilation. */
  time: (scenario: Scenario, backend: Backend, listener: Listener<Timing>): Promise<void> =>
    reporting(listener, async (report) => {
      const setup = setUp(buildModel(scenario));
      const gpu = backend === "gpu" ? await trustedGpu(setup, "gpu") : null;
      const solver = gpu ? await GpuSolver.create(gpu, setup.problem) : new CpuSolver(setup.problem);
      const start = performance.now();
      await new Run(setup, solver).finish((t) => report(t / setup.model.endTime, []));
      const milliseconds = performance.now() - start;
      const { steps } = solver.work;
      await report(1, [
        {
          backend,
          adapter: gpu?.name ?? "",
          software: gpu?.software ?? false,
          cells: setup.plan.cells,
          steps,
          milliseconds,
        },
      ]);
    }),
};
