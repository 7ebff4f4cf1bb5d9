import fc from "fast-check";
import { planRun } from "../../kernels/discretisation/plan.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { Run, setUp } from "../../kernels/simulation/run.ts";
import { assembleLaw, JACOBIAN_ROW } from "../../kernels/solvers/adaptive/jacobian.ts";
import { PivotingSolver } from "../../kernels/solvers/adaptive/pivoting.ts";
import { UniformSolver } from "../../kernels/solvers/uniform/solver.ts";
import { randomStorm } from "../soils.ts";
import { example, simulateOnCpu } from "../support.ts";
import { figure, heading, inTurns } from "./report.ts";

// The two places where a solver keeps code of its own, each against the code that it could share.

export async function sharing() {
  heading("The paper's run through the general evaluation of a cell, over the fused one");
  const model = buildModel(example("paper-close"));
  const run = (fused) => () => {
    const setup = setUp(model, planRun(model));
    return new Run(setup, new UniformSolver(setup.problem, fused)).finish();
  };
  // The engine compiles for what it has seen, so the fused path must be timed before the other has run.
  const [fused] = await inTurns(15, [run(true)]);
  const [general] = await inTurns(15, [run(false)]);
  figure("time", general / fused, "×", [">=", 1.1]);
}

/** Moves every cell on a wrong branch at once, as `ActiveSet` does. */
function allAtOnce(step) {
  step.cells
    .map((_, i) => this.branchAfterSolve(step, i))
    .forEach((branch, i) => (step.cells[i].branch = branch));
  step.cells.forEach((cell, i) => assembleLaw(this.jacobian, JACOBIAN_ROW * i, cell));
  this.eliminate(step, 1, false);
}

export async function pivoting() {
  heading("The adaptive mesh with its own active set, and with that of equal cells");
  const { prototype } = PivotingSolver;
  const own = prototype.updateBranches;
  const storms = fc.sample(randomStorm, { seed: 2020, numRuns: 30, unbiased: true });
  for (const [name, update] of Object.entries({ "principal pivoting": own, "all at once": allAtOnce })) {
    prototype.updateBranches = update;
    let failed = 0;
    for (const storm of storms) await simulateOnCpu(storm).catch(() => failed++);
    figure(`${name}: storms that could not be finished, of 30`, failed);
  }
  prototype.updateBranches = own;
}
