import { SIDES, type Period } from "../../physics/boundaryConditions.ts";
import { LIMITS } from "../../scenario/limits.ts";
import { Meter } from "../../simulation/massBalance.ts";
import { FAILURES, MOVED, SCHEME, type Readout, type Solver, type Work } from "../solver.ts";
import { activeSet, type Branches } from "./branches.ts";
import { findCarried } from "./carried.ts";
import { Clock } from "./clock.ts";
import { EndFace } from "./ends.ts";
import { pressureSolver } from "./pressure.ts";
import type { MeshLayer, Problem } from "./problem.ts";
import { Speedometer } from "./speed.ts";
import { extrapolate, startingColumn, type Column } from "./state.ts";
import { extendPressure, openWindow, widenWindow } from "./window.ts";

/** The uniform scheme in 64-bit floats. docs/numerics.md derives it. */
export class CpuSolver implements Solver {
  readonly backend = "cpu";
  readonly work: Work = { steps: 0, solves: 0 };
  private readonly meter = new Meter();
  readonly admitted = this.meter.admitted;
  private total: number;
  private readonly ends: EndFace[];
  private readonly column: Column;
  private readonly clock: Clock;
  private readonly layers: (MeshLayer & Branches)[];
  private readonly speedometer: Speedometer;
  private readonly solvePressure: () => void;

  constructor(private readonly problem: Problem) {
    this.column = startingColumn(problem);
    this.clock = new Clock(problem);
    this.layers = problem.layers.map((layer) => ({
      ...layer,
      ...activeSet(layer, problem.tau, this.column, this.clock),
    }));
    this.total = problem.periods[0].total;
    const [first] = problem.periods;
    this.ends = SIDES.map(
      (side, n) =>
        new EndFace(side, (this.layers.at(-n) as MeshLayer).rock, problem.gravity, first[side], first.total),
    );
    this.speedometer = new Speedometer(problem.layers, this.column, problem.gravity);
    this.solvePressure = pressureSolver(problem, this.column, this.clock, this.ends);
    if (problem.quietEnds) openWindow(this.column);
  }

  get t(): number {
    return this.clock.t;
  }

  advance(landAt: number, pauseAt: number, sliceMs: number): void {
    const deadline = performance.now() + sliceMs;
    do this.step(landAt);
    while (this.t < Math.min(landAt, pauseAt) && performance.now() < deadline);
  }

  change(period: Period): void {
    this.total = period.total;
    for (const end of this.ends) end.change(period[end.side], period.total);
    this.clock.restart();
  }

  read(): Readout {
    const p = this.column.p.slice();
    extendPressure(this.column, p, 0, p.length);
    return { S: this.column.S.slice(), p, minSaturation: this.column.minSaturation?.slice() };
  }

  dispose(): void {
    // The garbage collector frees typed arrays.
  }

  private step(landAt: number): void {
    const { column, problem, clock } = this;
    if (++this.work.steps > LIMITS.steps) throw FAILURES.tooLong();
    clock.beginStep(landAt);
    let widenings = 0;
    do {
      this.inWindow((layer, from, to) => layer.linearise(from, to));
      findCarried(problem.layers, column, clock, this.total);
      for (const end of this.ends) {
        const cell = this.beside(end);
        end.linearise(extrapolate(column, clock, cell), column.p[cell], column.minSaturation?.[cell] ?? 0);
      }
      this.settleBranches();
    } while (widenWindow(column, widenings++));
    for (const end of this.ends) this.meter.record(end.side, clock, end.inflow(column.p[this.beside(end)]));
    const speed = problem.settles && this.total === 0 ? this.speedometer.read() : 1;
    clock.endStep(this.commit(), speed);
  }

  private beside({ side }: EndFace): number {
    return side === "top" ? 0 : this.problem.cells - 1;
  }

  private inWindow(visit: (layer: Branches, from: number, to: number) => void): void {
    const { from, to } = this.column;
    for (const layer of this.layers) {
      if (layer.from < to && from < layer.to)
        visit(layer, Math.max(layer.from, from), Math.min(layer.to, to));
    }
  }

  /** Solves for the pressure and re-picks the branches, until none changes. Most steps take one solve. */
  private settleBranches(): void {
    const { column, problem } = this;
    const added = problem.quietEnds
      ? 0
      : Math.min(SCHEME.ITERATIONS_PER_CELL * problem.cells, SCHEME.MOST_ADDED);
    let outcome = 0;
    for (let iteration = 1; iteration <= SCHEME.MOST_ITERATIONS + added; iteration++) {
      this.solvePressure();
      this.work.solves += (column.to - column.from) / problem.cells;
      const convexOnly = iteration > SCHEME.LAST_RELEASE && (outcome & MOVED) !== 0;
      const endsMoved = this.ends[0].repick(column.p[0]) | this.ends[1].repick(column.p[problem.cells - 1]);
      outcome = endsMoved;
      this.inWindow((layer, from, to) => (outcome |= layer.repick(from, to, convexOnly)));
      // A full column has no pressure until an end gives way. The next solve keeps more digits from a moderate one.
      if (endsMoved) this.inWindow((layer, from, to) => layer.linearise(from, to));
      if (outcome === 0) return;
      if (iteration % SCHEME.RELEASE_EVERY === 0 && iteration <= SCHEME.LAST_RELEASE)
        this.inWindow((layer, from, to) => layer.releaseIdle(from, to));
    }
    throw FAILURES.stalled();
  }

  /** Moves S on, and returns how far it ended from a straight extrapolation. */
  private commit(): number {
    const { S, change, bend, gain, from, to } = this.column;
    const { carry, ratio } = this.clock;
    let error = 0;
    for (let i = from; i < to; i++) {
      const moved = carry * change[i] + gain[i];
      const off = moved - ratio * change[i];
      if (Math.abs(off) > error) error = Math.abs(off);
      bend[i] = off;
      change[i] = moved;
      S[i] += moved;
    }
    return error;
  }
}
