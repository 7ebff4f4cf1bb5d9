import { planRun } from "../../kernels/discretisation/plan.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { Run, setUp } from "../../kernels/simulation/run.ts";
import { PivotingSolver } from "../../kernels/solvers/adaptive/pivoting.ts";
import { UniformSolver } from "../../kernels/solvers/uniform/solver.ts";
import { atDelta, example, simulateOnCpu } from "../support.ts";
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
  this.eliminate(step, 1, false);
}

export async function pivoting() {
  heading("The adaptive mesh with the active set of equal cells, over principal pivoting");
  const { prototype } = PivotingSolver;
  const own = prototype.updateBranches;
  for (const name of ["paper-close", "paper-far", "lenhard-parker"]) {
    const work = [];
    for (const update of [own, allAtOnce]) {
      prototype.updateBranches = update;
      work.push(
        await simulateOnCpu(atDelta(name, 1e-4)).then(
          (run) => run.work.cellSolves,
          () => Infinity,
        ),
      );
    }
    prototype.updateBranches = own;
    figure(`${name} at δ = 1e-4: cells solved`, work[1] / work[0], "×");
  }
}
