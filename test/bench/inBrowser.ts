// The part of the benchmark that runs in Chromium.
import close from "../../examples/paper-close.json";
import far from "../../examples/paper-far.json";
import { agrees, SURVEY_RUNS, surveyScenario } from "../../kernels/analysis/studies/survey.ts";
import { planRun } from "../../kernels/discretisation/plan.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import { Run, setUp } from "../../kernels/simulation/run.ts";
import { runOnCpu } from "../../kernels/simulation/start.ts";
import { atOnce } from "../../kernels/slices.ts";
import { openGpu } from "../../kernels/solvers/gpu/device.ts";
import { bytesMoved } from "../../kernels/solvers/gpu/plane/layout.ts";
import { GpuPlaneSolver } from "../../kernels/solvers/gpu/plane/solver.ts";
import { GpuSolver } from "../../kernels/solvers/gpu/solver.ts";
import { setUpPlane } from "../../kernels/solvers/plane/problem.ts";
import { survey, surveyOnCpu } from "../../workers/survey.ts";
import { box } from "../planes.ts";
import { everything, largestDifference, rippled } from "../scenarios.ts";

const SCENARIOS = { close, far };

export async function adapter() {
  const { name, software } = await openGpu();
  return { name, software };
}

export const againstCpu = ({ name, fields = {}, cells = 0 }) =>
  compare(cells ? rippled(close, cells, 1) : withFields(SCENARIOS[name], fields));

/** One law in a window of the largest mesh, or every feature on all of its cells. */
export function largestMesh(name) {
  const column = { halfLength: 10_000, dx: 0.01 };
  if (name === "everything") return compare({ ...everything(column), times: [0.002] });
  return compare(
    withFields(far, { "capillary.hysteresis": name, "capillary.scanningSlope": 10, column, times: [20] }),
  );
}

export async function boxOnGpu({ columns, law }) {
  const model = buildModel(box(columns, law));
  const setup = atOnce(setUpPlane(model, planRun(model)));
  const solver = await GpuPlaneSolver.create(await openGpu(), setup);
  const start = performance.now();
  const [{ plane }] = await new Run(setup, solver).finish();
  const seconds = (performance.now() - start) / 1000;
  const [expected] = await runOnCpu(model).finish();
  const largest = largestDifference(plane.S, expected.plane.S);
  return {
    seconds,
    largest,
    bytes: bytesMoved(1, solver.work),
    ...solver.work,
  };
}

async function compare(scenario) {
  const setup = setUp(buildModel(scenario));
  const solver = await GpuSolver.create(await openGpu(), setup.problem);
  const start = performance.now();
  const { S } = (await new Run(setup, solver).finish()).at(-1);
  const seconds = (performance.now() - start) / 1000;
  const expected = (await runOnCpu(setup.model).finish()).at(-1).S;
  const l1 = setup.plan.dx * S.reduce((sum, value, i) => sum + Math.abs(value - expected[i]), 0);
  return {
    seconds,
    l1,
    largest: largestDifference(S, expected),
    cells: S.length,
    ...solver.work,
    ...solver.traffic,
  };
}

export async function firstStep() {
  const solver = await GpuSolver.create(await openGpu(), setUp(buildModel(far)).problem);
  await solver.advance(1e3, 1e-9);
  solver.dispose();
  return solver.traffic.rounds;
}

/** With no `workers`, on the GPU. `warmSeconds` leaves out the first quarter, when workers start and compile. */
export async function smallRuns({ name, workers = 0 }) {
  const base = surveyScenario(SCENARIOS[name]);
  const results = [];
  let warm = 0;
  const listener = (_, rows) => {
    if (results.push(...rows) <= SURVEY_RUNS / 4) warm = performance.now();
  };
  const { signal } = new AbortController();
  const start = performance.now();
  await (workers ? surveyOnCpu(base, listener, signal, workers) : survey(base, "gpu", listener, signal));
  return {
    seconds: (performance.now() - start) / 1000,
    warmSeconds: (performance.now() - warm) / 1000,
    agreeing: results.filter(agrees).length,
  };
}
