import { releaseProxy, type Remote } from "comlink";
import type { Series } from "../kernels/analysis/measurements/series.ts";
import { type Outcome, outcomeOf } from "../kernels/analysis/calibration/objective.ts";
import { distanceBetween } from "../kernels/analysis/distance.ts";
import {
  type DeltaRow,
  deltaStudy,
  type MeshRow,
  meshStudy,
} from "../kernels/analysis/studies/convergence.ts";
import type { Timing } from "../kernels/analysis/studies/speed.ts";
import {
  SURVEY_RUNS,
  surveyModel,
  surveyResult,
  type SurveyResult,
} from "../kernels/analysis/studies/survey.ts";
import { type ThawPoint, thawStudy } from "../kernels/analysis/studies/thawing.ts";
import { timeRun } from "../kernels/analysis/studies/timeRun.ts";
import type { Result } from "../kernels/analysis/verification/report.ts";
import { planRun } from "../kernels/discretisation/plan.ts";
import { RunError } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/build.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { runWithFallback } from "../kernels/simulation/fallback.ts";
import { setUp, toSolution } from "../kernels/simulation/run.ts";
import type { Solution } from "../kernels/simulation/solution.ts";
import { runOnCpu } from "../kernels/simulation/start.ts";
import { runOnGpu, trustedGpu } from "../kernels/simulation/startOnGpu.ts";
import { breathe } from "../kernels/slices.ts";
import { GpuEnsemble } from "../kernels/solvers/gpu/ensemble.ts";
import { BYTES_MOVED } from "../kernels/solvers/gpu/layout.ts";
import { bytesMoved } from "../kernels/solvers/gpu/plane/layout.ts";
import { featuresOf } from "../kernels/solvers/gpu/shader.ts";
import type { Backend } from "../kernels/solvers/solver.ts";
import { type Patch, regimePatches } from "../kernels/theory/regimes.ts";
import { type Verified, verify } from "../presentation/verification.ts";
import type { Listener } from "./listener.ts";

/** The distance between an adaptive run and a fine uniform one, and why the CPU took the latter, if it did. */
export interface CrossCheck {
  distance: number;
  fallback: string;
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
async function orNull(solution: () => Promise<Solution | null> | Solution | null): Promise<Solution | null> {
  try {
    return await solution();
  } catch (error) {
    if (error instanceof RunError) return null;
    throw error;
  }
}

/** Work that takes a worker to itself. It is cancelled by ending the worker. */
export const studyEndpoint = {
  regimes: (scenario: Scenario): Patch[] => regimePatches(buildModel(scenario).rock, 256),

  /** It pauses between slices, so that the heartbeat is answered. */
  outcome: (scenario: Scenario, series: Series[]): Promise<Outcome> => outcomeOf(scenario, series, breathe),

  deltaStudy: (scenario: Scenario, deltas: number[], listener: Listener<DeltaRow>): Promise<void> =>
    relay(listener, (onProgress) => deltaStudy(buildModel(scenario), deltas, onProgress)),

  meshStudy: (scenario: Scenario, listener: Listener<MeshRow>): Promise<void> =>
    relay(listener, (onProgress) => meshStudy(buildModel(scenario), onProgress)),

  thawStudy: (scenario: Scenario, listener: Listener<ThawPoint>): Promise<void> =>
    relay(listener, (onProgress) => thawStudy(buildModel(scenario), onProgress)),

  verify: (scenario: Scenario, results: Result[], listener: Listener<Verified>): Promise<void> =>
    reporting(listener, async (report) =>
      report(1, [await verify(buildModel(scenario), results, (share) => report(share, []))]),
    ),

  async surveyOnCpu(base: Scenario, indices: number[]): Promise<SurveyResult[]> {
    const results: SurveyResult[] = [];
    for (const index of indices) {
      const run = runOnCpu(surveyModel(base, index));
      results.push(surveyResult(index, run.setup, await orNull(async () => (await run.finish())[0])));
    }
    return results;
  },

  surveyOnGpu: (base: Scenario, listener: Listener<SurveyResult>): Promise<void> =>
    reporting(listener, async (report) => {
      const setups = Array.from({ length: SURVEY_RUNS }, (_, index) => setUp(surveyModel(base, index)));
      const { gpu } = await trustedGpu(setups[0].plan, featuresOf(setups[0].problem));
      const problems = setups.map(({ problem }) => problem);
      const [endTime] = base.times;
      const ensemble = await GpuEnsemble.create(
        gpu,
        problems,
        problems.map(({ units }) => endTime / units.time),
      );
      try {
        for (let share = 0; share < 1;) await report((share = await ensemble.advance()), []);
        for (const [index, fields] of (await ensemble.read()).entries()) {
          const solution = await orNull(() => fields && toSolution(setups[index], fields, endTime, "gpu"));
          await report(1, [surveyResult(index, setups[index], solution)]);
        }
      } finally {
        ensemble.dispose();
      }
    }),

  /** Times one kernel on a scenario, leaving out set-up and compilation. */
  time: (
    scenario: Scenario,
    backend: Backend,
    listener: Listener<Timing>,
    patienceMs = Infinity,
  ): Promise<void> =>
    reporting(listener, async (report) => {
      const model = buildModel(scenario);
      const plan = planRun(model, "gpu");
      const { run, gpu, selfCheck } =
        backend === "gpu"
          ? await runOnGpu(model, plan)
          : { run: runOnCpu(model, plan), gpu: null, selfCheck: undefined };
      const { work, milliseconds } = await timeRun(run, patienceMs, (t) => report(t / model.endTime, []));
      const { steps, solves, cycles, dispatches } = work;
      const cells = plan.cells * plan.columns;
      const bytes = gpu && (model.plane ? bytesMoved(cells, work) : solves * cells * BYTES_MOVED);
      await report(1, [
        {
          backend,
          adapter: gpu?.name ?? "",
          software: gpu?.software ?? false,
          cells,
          steps,
          milliseconds,
          bytes,
          selfCheck,
          cycles,
          dispatches,
        },
      ]);
    }),

  crossCheck: (adaptive: Scenario, fine: Scenario, listener: Listener<CrossCheck>): Promise<void> =>
    reporting(listener, async (report) => {
      const own = (await runOnCpu(buildModel(adaptive)).finish(() => report(0, []))).at(-1) as Solution;
      const model = buildModel(fine);
      const plan = planRun(model);
      const { run } = await runWithFallback(model, plan);
      for await (const solution of run.solutions((t) => report(t / model.endTime, [])))
        await report(1, [
          { distance: distanceBetween(plan, solution, own), fallback: run.solver.handover ?? "" },
        ]);
    }),
};
