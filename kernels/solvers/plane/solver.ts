import { SIDES, type Period } from "../../physics/boundaryConditions.ts";
import { DRYING } from "../../physics/hysteresis/law.ts";
import { LIMITS } from "../../scenario/limits.ts";
import { Meter } from "../../simulation/massBalance.ts";
import type { Setup } from "../../simulation/run.ts";
import { FAILURES, MOVED, SCHEME, type Readout, type Solver, type Work } from "../solver.ts";
import { Clock } from "../uniform/clock.ts";
import { Assembly } from "./assembly.ts";
import { Branches } from "./branches.ts";
import { EndRow } from "./ends.ts";
import { CAPACITY, CORRECTION, RECORD, RESIDUAL } from "./level.ts";
import { Potentials } from "./potentials.ts";
import type { Checkpoint, PlaneProblem } from "./problem.ts";
import { readoutOf } from "./readout.ts";
import { PLANE } from "./scheme.ts";
import { measureFlow } from "./speed.ts";
import { cellsFrom, type Cells } from "./state.ts";
import { widen } from "./window.ts";

/** Measuring the flow costs a fifth of a step. It is done on one step in this many. */
const MEASURE_EVERY = 4;

/** A plane in 64-bit floats. docs/plane.md derives the scheme. */
export class PlaneSolver implements Solver {
  readonly backend = "cpu";
  private readonly meter = new Meter();
  readonly admitted = this.meter.admitted;
  private readonly problem: PlaneProblem;
  private readonly cells: Cells;
  private readonly clock: Clock;
  private readonly branches: Branches;
  private readonly potentials: Potentials;
  private readonly assembly: Assembly;
  private readonly ends: EndRow[];
  private period: Period;
  private speed = 1;
  private steps = 0;
  private solves = 0;

  constructor(
    private readonly setup: Setup<PlaneProblem>,
    start: Checkpoint = setup.problem.start(),
  ) {
    const problem = (this.problem = setup.problem);
    const cells = (this.cells = cellsFrom(problem, start));
    const clock = (this.clock = new Clock(problem, start.t));
    this.branches = new Branches(problem, cells, clock);
    const { level } = (this.potentials = new Potentials(problem.rows, problem.columns, problem.richards));
    this.assembly = new Assembly(problem, cells, clock, this.branches, level);
    this.ends = SIDES.map((side) => new EndRow(side, problem, cells, clock, level));
    this.period = problem.periods.findLast(({ from }) => from <= start.t) as Period;
    for (const end of this.ends) end.change(this.period);
    Object.assign(this.admitted, start.admitted);
  }

  get t(): number {
    return this.clock.t;
  }

  get work(): Work {
    return { steps: this.steps, solves: this.solves, cycles: this.potentials.cycles };
  }

  advance(landAt: number, pauseAt: number, sliceMs: number): void {
    const deadline = performance.now() + sliceMs;
    do this.step(landAt);
    while (this.t < Math.min(landAt, pauseAt) && performance.now() < deadline);
  }

  change(period: Period): void {
    this.period = period;
    for (const end of this.ends) end.change(period);
    this.clock.restart();
  }

  read(): Readout {
    const { cells } = this;
    return readoutOf(this.setup, { ...cells, debt: cells.S.map((_, i) => cells.debt[2 * i]) }, this.clock.dt);
  }

  dispose(): void {
    // The garbage collector frees typed arrays.
  }

  private step(landAt: number): void {
    const { problem, cells, clock, ends } = this;
    if (++this.steps > LIMITS.steps) throw FAILURES.tooLong();
    clock.beginStep(landAt);
    this.assembly.assemble();
    for (const end of ends) end.assemble(this.branches);
    this.settleBranches();
    for (const { side, inflow } of ends) this.meter.record(side, clock, inflow);
    const error = this.commit();
    if (this.steps % MEASURE_EVERY === 1)
      this.speed = measureFlow(problem, cells, this.potentials.level, clock.k);
    clock.endStep(error, this.speed);
    for (const end of ends) if (widen(problem, cells, end.side)) end.change(this.period);
  }

  /** Solves for the potentials and re-picks the branches, until no change of branch matters. */
  private settleBranches(): void {
    const { cells, problem } = this;
    for (let iteration = 1, outcome = 0; iteration <= PLANE.MOST_SOLVES; iteration++) {
      this.potentials.solve(PLANE.TOLERANCE);
      this.solves += (cells.to - cells.from) / problem.rows;
      const convexOnly = iteration > SCHEME.LAST_RELEASE && (outcome & MOVED) !== 0;
      outcome = 0;
      for (let row = cells.from; row < cells.to; row++) outcome |= this.correct(row, iteration, convexOnly);
      for (const end of this.ends) outcome |= end.repick();
      if (outcome === 0) return;
    }
    throw FAILURES.stalled();
  }

  /** Applies a row's corrections. Whatever a cell then stores more or less than the solve assumed is left in its balance. */
  private correct(row: number, iteration: number, convexOnly: boolean): number {
    const releasing = iteration % PLANE.RELEASE_EVERY === 0 && iteration <= SCHEME.LAST_RELEASE;
    const { branches } = this;
    const { level } = this.potentials;
    const { rocks, rockOf, columns } = this.problem;
    const { p, psi, pChange, psiChange, gain, g, pLow, pHigh, branch, from } = this.cells;
    const records = level.cells;
    let outcome = 0;
    for (let i = row * columns, end = i + columns, j = level.start(row - from); i < end; i++, j += RECORD) {
      const psiRise = records[j + CORRECTION + 1];
      const rise = psiRise - records[j + CORRECTION];
      psi[i] += psiRise;
      psiChange[i] += psiRise;
      pChange[i] += rise;
      const pressure = (p[i] += rise);
      const solved = (gain[i] -= g[i] * rise);
      let unstored = -PLANE.LEAST_CAPACITY * rise;
      // An idle cell on a main curve pins the pressure, and would let a half freeze only a few rows a solve.
      const idle = releasing && Math.abs(branch[i]) === DRYING && Math.abs(solved) <= PLANE.SLACK;
      if (idle || !(pressure >= pLow[i] && pressure <= pHigh[i])) {
        const rock = rocks[rockOf[i]];
        const before = g[i];
        outcome |= branches.move(i, rock, iteration > SCHEME.LAST_RELEASE, convexOnly);
        if (idle) branches.release(i);
        unstored += rock.porosity * (solved - gain[i]);
        records[j + CAPACITY] = Math.max(
          records[j + CAPACITY] + rock.porosity * (g[i] - before),
          PLANE.LEAST_CAPACITY,
        );
      }
      records[j + RESIDUAL] += unstored;
      records[j + RESIDUAL + 1] -= unstored;
    }
    return outcome;
  }

  /** Moves S on, and returns how far it ended from a straight extrapolation. */
  private commit(): number {
    const { S, change, bend, gain, debt, debtChange, minSaturation, from, to } = this.cells;
    const { carry, ratio } = this.clock;
    const { level } = this.potentials;
    const { cells: records, columns } = level;
    const phases = this.problem.richards ? 1 : 2;
    let error = 0;
    for (let row = from; row < to; row++) {
      for (let i = row * columns, end = i + columns, j = level.start(row - from); i < end; i++, j += RECORD) {
        const moved = carry * change[i] + gain[i];
        const off = Math.abs((bend[i] = moved - ratio * change[i]));
        if (off > error) error = off;
        S[i] += change[i] = moved;
        for (let phase = 0; phase < phases; phase++) {
          debtChange[2 * i + phase] = records[j + RESIDUAL + phase] - debt[2 * i + phase];
          debt[2 * i + phase] = records[j + RESIDUAL + phase];
        }
        if (minSaturation && S[i] < minSaturation[i]) minSaturation[i] = Math.max(S[i], 0);
      }
    }
    return error;
  }
}
