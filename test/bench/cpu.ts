import { runOnCpu } from "../../kernels/cpu/start.ts";
import { buildModel } from "../../kernels/model/model.ts";
import { setUp } from "../../kernels/run/run.ts";
import { previewScenario } from "../../kernels/studies/preview.ts";
import { rippled } from "../scenarios.ts";
import { distanceFromReference, example, simulateOnCpu } from "../support.ts";
import { explicitSteps, plainRun } from "./baselines.ts";
import { bestOf, command, figure, heading } from "./report.ts";

const EXPLICIT_STEPS = 2000;

export async function paper() {
  heading("The paper's run (close curves, 20,000 cells, t = 100) on the CPU");
  const scenario = example("paper-close");
  const setup = setUp(buildModel(scenario));
  const coarse = previewScenario(setup.model, setup.plan);
  let full, preview, plain;
  const [explicitTime, plainTime, commandTime, kernelTime, previewTime] = await bestOf(9, [
    () => explicitSteps(setup.problem, EXPLICIT_STEPS),
    () => (plain = plainRun(setup)),
    () => command("run", "examples/paper-close.json"),
    async () => (full = await simulateOnCpu(scenario)),
    async () => (preview = await simulateOnCpu(coarse)),
  ]);
  const explicitWhole = (explicitTime * 1e6) / EXPLICIT_STEPS;
  figure("explicit scheme, from 2,000 of its 1,000,000 steps", explicitWhole, "s");
  figure("plain full-mesh scheme", plainTime, "s");
  figure("  its distance from the reference", distanceFromReference("close", setup.plan, plain));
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
    distanceFromReference("close", preview.plan, preview.last.S),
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
  const times = await bestOf(
    5,
    solvers.map((solver) => advance(solver, 6)),
  );
  sizes.forEach((cells, n) =>
    figure(`${cells} cells, per cell and step`, (1e9 * times[n]) / (6 * cells), "ns"),
  );
  figure("time a step, larger over smaller", times[1] / times[0], "×", ["<=", 12]);
  figure("memory a cell", bytes, "bytes", ["<=", 150]);

  heading("The first step of a frozen case, in full-mesh solves");
  for (const ends of ["open", "closed"]) {
    const { solver } = runOnCpu(buildModel(example("paper-far", { "column.ends": ends })));
    advance(solver, 1)();
    figure(`CPU, ${ends} ends`, solver.work.solves, "", ["<=", 30]);
  }
}
