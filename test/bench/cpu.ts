import { buildModel } from "../../kernels/model/build.ts";
import { setUp } from "../../kernels/simulation/run.ts";
import { snapshotOf } from "../../kernels/simulation/solution.ts";
import { runOnCpu } from "../../kernels/simulation/start.ts";
import { previewScenario } from "../../kernels/simulation/variants/preview.ts";
import { previewOf } from "../../kernels/simulation/variants/previewRun.ts";
import { rippled } from "../scenarios.ts";
import { distanceFromReference, example, simulateOnCpu } from "../support.ts";
import { inTurns, command, figure, heading, median, spawn } from "./report.ts";

const baseline = (name) => JSON.parse(spawn(process.execPath, [".cache/bench/baselines.js", name]));

/** In a row, as under a slider. */
const PREVIEWS = 10;

export async function paper() {
  heading("The paper's run (close curves, 20,000 cells, t = 100) on the CPU");
  const scenario = example("paper-close");
  const setup = setUp(buildModel(scenario));
  const coarse = previewScenario(setup.model, setup.plan);
  const [explicit, plain] = [[], []];
  let full, preview;
  const [, , commandTime, kernelTime, previewsTime] = await inTurns(15, [
    () => explicit.push(baseline("explicit")),
    () => plain.push(baseline("plain")),
    () => command("run", "examples/paper-close.json"),
    async () => (full = await simulateOnCpu(scenario)),
    async () => {
      for (let n = 0; n < PREVIEWS; n++) preview = await previewOf(buildModel(coarse));
    },
  ]);
  const previewTime = previewsTime / PREVIEWS;
  const [explicitWhole, plainTime] = [explicit, plain].map((runs) =>
    median(runs.map(({ seconds }) => seconds)),
  );
  figure("explicit scheme, from 2,000 of its 1,000,000 steps", explicitWhole, "s");
  figure("plain full-mesh scheme", plainTime, "s");
  figure("  its distance from the reference", plain[0].distance);
  figure("kernel", kernelTime, "s");
  figure("  its distance from the reference", distanceFromReference("close", full.plan, full.last.S), "", [
    "<=",
    3e-3,
  ]);
  figure("  per cell solved", (1e9 * kernelTime) / (full.work.solves * full.plan.cells), "ns");
  figure("whole command, with start and output", commandTime, "s");
  figure("kernel against the explicit scheme", explicitWhole / kernelTime, "×", [">=", 150]);
  figure("kernel against the plain scheme", plainTime / kernelTime, "×");
  figure("command against the explicit scheme", explicitWhole / commandTime, "×", [">=", 1000]);
  figure("command against the plain scheme", plainTime / commandTime, "×", [">=", 5]);
  figure("preview", 1000 * previewTime, "ms");
  figure(
    "  its distance from the reference",
    distanceFromReference("close", preview.setup.plan, snapshotOf(preview.setup, preview.last).S),
    "",
    ["<=", 3e-2],
  );
  figure("preview against the kernel's full run", kernelTime / previewTime, "×", [">=", 15]);
}

export async function scale() {
  heading("100,000 to 1,000,000 cells, all active, on the CPU");
  const sizes = [1e5, 1e6];

  const solvers = sizes.map(
    (cells) => runOnCpu(buildModel(rippled(example("paper-close"), cells, 100))).solver,
  );
  const arrays = Object.values(solvers[1].column).filter(ArrayBuffer.isView);
  const bytes = arrays.reduce((sum, array) => sum + array.byteLength, 0) / sizes[1];
  const advance = (solver, steps) => () => {
    for (let n = 0; n < steps; n++) solver.advance(1e9, 0, 0);
  };
  // Past the short first steps, to where branches change as they do in a real run.
  for (const solver of solvers) advance(solver, 130)();
  const before = { ...solvers[1].work };
  const times = await inTurns(
    9,
    solvers.map((solver) => advance(solver, 6)),
  );
  sizes.forEach((cells, n) =>
    figure(`${cells} cells, per cell and step`, (1e9 * times[n]) / (6 * cells), "ns"),
  );
  const { solves, steps } = solvers[1].work;
  figure("solves a step", (solves - before.solves) / (steps - before.steps));
  figure("time a step, larger over smaller", times[1] / times[0], "×", ["<=", 12]);
  figure("memory a cell", bytes, "bytes", ["<=", 150]);

  heading("The first step of a frozen case, in full-mesh solves");
  for (const ends of ["open", "closed"]) {
    const { solver } = runOnCpu(buildModel(example("paper-far", { "column.ends": ends })));
    advance(solver, 1)();
    figure(`CPU, ${ends} ends`, solver.work.solves, "", ["<=", 30]);
  }
}
