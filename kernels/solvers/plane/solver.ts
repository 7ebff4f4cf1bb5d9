import { ActiveSetIteration, type ActiveSetRules } from "../../discretisation/activeSetIteration.ts";
import { firstStep, saturationStepper, stepLimits } from "../../discretisation/equalCells.ts";
import { StepController } from "../../discretisation/stepControl.ts";
import { clamp } from "../../numbers.ts";
import { type Period, type Side, SIDES } from "../../physics/boundaryConditions.ts";
import { SCANNING } from "../../physics/hysteresis/law.ts";
import type { Setup } from "../../simulation/run.ts";
import { type Between, byRows, inSlices, type Sliced } from "../../slices.ts";
import { CpuSolver } from "../cpuSolver.ts";
import type { Readout } from "../solver.ts";
import { Assembly } from "./assembly.ts";
import { BoundaryRow } from "./boundaryRow.ts";
import { CAPACITY, CORRECTION, RECORD, RESIDUAL } from "./level.ts";
import { Potentials } from "./potentials.ts";
import type { Checkpoint, PlaneProblem } from "./problem.ts";
import { readoutOf } from "./readout.ts";
import { PLANE } from "./scheme.ts";
import { measureFlow } from "./speed.ts";
import { planeCells, type PlaneCells } from "./state.ts";
import { widenIfDisturbed } from "./window.ts";

const RULES: ActiveSetRules = {
  slack: PLANE.SLACK,
  tolerance: PLANE.TOLERANCE,
  releaseEvery: PLANE.RELEASE_EVERY,
  direct: false,
};

/** The semi-implicit scheme on a plane, in 64-bit floats. docs/plane.md derives it. */
export class PlaneSolver extends CpuSolver {
  override readonly work = { steps: 0, solves: 0, cycles: 0 };
  private readonly problem: PlaneProblem;
  private readonly cells: PlaneCells;
  private readonly iteration = new ActiveSetIteration(RULES);
  private readonly potentials: Potentials;
  private readonly assembly: Assembly;
  private readonly advanceSaturation: (from: number, to: number) => number;
  private boundaries: BoundaryRow[] = [];
  private period: Period;
  private speed = 1;
  /** Of the linear solves. */
  private tolerance: number = PLANE.TOLERANCE;

  constructor(
    private readonly setup: Setup<PlaneProblem>,
    start: Checkpoint,
  ) {
    super(new StepController(firstStep(setup.problem), start.t));
    const problem = (this.problem = setup.problem);
    this.cells = planeCells(problem, start);
    this.advanceSaturation = saturationStepper(this.cells, this.controller);
    this.potentials = new Potentials(problem.rows, problem.columns, problem.richards);
    this.assembly = new Assembly(problem, this.cells, this.controller, this.iteration, this.potentials.level);
    this.change((this.period = problem.periods.findLast(({ from }) => from <= start.t) as Period));
    Object.assign(this.admitted, start.admitted);
  }

  change(period: Period): void {
    this.period = period;
    this.boundaries = SIDES.map((side) => this.boundaryRow(side));
    this.controller.restart(firstStep(this.problem, this.controller.proposed));
  }

  read(between?: Between): Promise<Readout> {
    const { from, to } = this.cells.window;
    return inSlices(readoutOf(this.setup, { ...this.cells, from, to }, this.controller.dt || 0), between);
  }

  protected *step(landAt: number): Sliced {
    const { problem, cells, controller, boundaries } = this;
    const { window } = cells;
    const { columns } = problem;
    controller.begin(landAt);
    yield* this.assembly.assemble(this.period.gravity);
    for (const boundary of boundaries) boundary.assemble(this.assembly.activeSets, controller.k);
    while (this.iteration.repeats(yield* this.solveAndUpdate(), PLANE.MOST_SOLVES)) yield;
    for (const { side, inflow } of boundaries) this.admit(side, inflow);
    let error = 0;
    yield* byRows(window.from, window.to, columns, (row) => {
      this.carryResiduals(row);
      error = Math.max(error, this.advanceSaturation(row * columns, (row + 1) * columns));
    });
    if (this.work.steps % PLANE.MEASURE_EVERY === 1)
      this.speed = yield* measureFlow(
        problem,
        this.period.gravity,
        cells,
        this.potentials.level,
        controller.k,
      );
    this.tolerance = clamp(PLANE.SHARE_OF_ERROR * error, PLANE.TOLERANCE, PLANE.LOOSEST);
    controller.accept(error / problem.errorGoal, stepLimits(problem, this.speed));
    SIDES.forEach(
      (side, n) => widenIfDisturbed(problem, cells, side) && (boundaries[n] = this.boundaryRow(side)),
    );
  }

  private boundaryRow(side: Side): BoundaryRow {
    return new BoundaryRow(side, this.period, this.problem, this.cells, this.potentials.level);
  }

  private *solveAndUpdate(): Sliced<number> {
    const { from, to } = this.cells.window;
    let outcome = 0;
    const cycles = yield* this.potentials.solve(
      this.tolerance,
      (row) => (outcome |= this.correct(from + row)),
    );
    this.work.cycles += cycles;
    this.work.solves += (to - from) / this.problem.rows;
    for (const boundary of this.boundaries) outcome |= boundary.update(this.controller.k);
    return outcome;
  }

  /** Applies a row's corrections. Whatever a cell then stores more or less than the solve assumed is left in its residual. */
  private correct(row: number): number {
    const { activeSets } = this.assembly;
    const { releasing } = this.iteration;
    const { level } = this.potentials;
    const { rocks, rockOf, columns } = this.problem;
    const { p, psi, increment, capacity, window } = this.cells;
    const records = level.cells;
    let outcome = 0;
    for (
      let i = row * columns, end = i + columns, j = level.start(row - window.from);
      i < end;
      i++, j += RECORD
    ) {
      const psiRise = records[j + CORRECTION + 1];
      const rise = psiRise - records[j + CORRECTION];
      psi[i] += psiRise;
      p[i] += rise;
      const solved = (increment[i] -= capacity[i] * rise);
      const activeSet = activeSets[rockOf[i]];
      const idle = releasing && activeSet.isIdle(i);
      let unstored = -PLANE.LEAST_CAPACITY * rise;
      if (idle || activeSet.nextInDoubt(i, i + 1) === i) {
        const before = capacity[i];
        const { porosity } = rocks[rockOf[i]];
        outcome |= activeSet.update(i);
        if (idle) activeSet.place(i, SCANNING);
        unstored += porosity * (solved - increment[i]);
        records[j + CAPACITY] = Math.max(
          records[j + CAPACITY] + porosity * (capacity[i] - before),
          PLANE.LEAST_CAPACITY,
        );
      }
      records[j + RESIDUAL] += unstored;
      records[j + RESIDUAL + 1] -= unstored;
    }
    return outcome;
  }

  /** Carries what the solves left of a row's balances into the next step, so that no mass is lost. */
  private carryResiduals(row: number): void {
    const { carried, carriedChange, otherCarried, otherChange, window } = this.cells;
    const { level } = this.potentials;
    const { cells: records, columns, richards } = level;
    let j = level.start(row - window.from) + RESIDUAL;
    for (let i = row * columns, end = i + columns; i < end; i++, j += RECORD) {
      carriedChange[i] = records[j] - carried[i];
      carried[i] = records[j];
      if (richards) continue;
      otherChange[i] = records[j + 1] - otherCarried[i];
      otherCarried[i] = records[j + 1];
    }
  }
}
