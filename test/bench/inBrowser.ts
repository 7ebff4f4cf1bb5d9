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
import { findAdapter } from "../../kernels/solvers/gpu/adapter.ts";
import { Gpu, openGpu } from "../../kernels/solvers/gpu/device.ts";
import { bytesMoved } from "../../kernels/solvers/gpu/plane/layout.ts";
import { GpuPlaneSolver } from "../../kernels/solvers/gpu/plane/solver.ts";
import { GpuSolver } from "../../kernels/solvers/gpu/solver.ts";
import { setUpPlane } from "../../kernels/solvers/plane/problem.ts";
import { Connection } from "../../workers/connection.ts";
import { RemoteRun } from "../../workers/remoteRun.ts";
import { survey, surveyOnCpu } from "../../workers/survey.ts";
import { planeDistance } from "../planes.ts";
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

/** To the end, or for so many `steps`, on a device with WebGPU's default limits. */
export async function planeOnBoth({ scenario, steps = 0 }) {
  const model = buildModel(scenario);
  const setup = atOnce(setUpPlane(model, planRun(model)));
  const { adapter, name, software } = await findAdapter();
  const gpu = new Gpu(await adapter.requestDevice(), name, software);
  const solver = await GpuPlaneSolver.create(gpu, setup);
  const timed = async (run) => {
    const start = performance.now();
    for (let taken = 0; steps > 0 ? taken < steps : !run.done;) {
      const before = run.t;
      await run.advance(steps > 0 ? before + 1e-9 : Infinity, 50);
      taken += Number(run.t > before);
    }
    const { S } = (await run.solution()).plane;
    return { S, t: run.t, seconds: (performance.now() - start) / 1000 };
  };
  const found = await timed(new Run(setup, solver));
  gpu.device.destroy();
  const expected = await timed(runOnCpu(model, setup.plan));
  return {
    seconds: found.seconds,
    cpuSeconds: expected.seconds,
    cells: found.S.length,
    times: found.t / expected.t,
    largest: largestDifference(found.S, expected.S),
    mean: planeDistance(found.S, expected.S, 1),
    bytes: bytesMoved(1, solver.work),
    ...solver.work,
  };
}

/** Runs in a worker until a step has ended, and cancels after `patience` ms more. It counts until the worker has let go. */
export async function responsiveness({ scenario, backend, patience, waits }) {
  const connection = new Connection();
  await connection.call((remote) => remote.ping());
  let [longest, listening] = [0, true];
  const pinging = (async () => {
    while (listening) {
      const asked = performance.now();
      await connection.call((remote) => remote.ping());
      longest = Math.max(longest, performance.now() - asked);
      await new Promise((resume) => setTimeout(resume, 10));
    }
  })();
  const [stepped, call] = [Promise.withResolvers(), connection.call.bind(connection)];
  const calls = [];
  const watched = { call: (use) => calls[calls.push(call(use)) - 1] };
  const run = new RemoteRun(watched, scenario, backend, ({ t }) => t > 0 && stepped.resolve());
  run.finished.catch(stepped.reject);
  if (waits) await stepped.promise;
  else stepped.promise.catch(() => undefined);
  await new Promise((resume) => setTimeout(resume, patience));
  const asked = performance.now();
  run.cancel();
  await Promise.allSettled(calls);
  const cancel = performance.now() - asked;
  listening = false;
  await pinging;
  connection.close();
  return { longest, cancel };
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
