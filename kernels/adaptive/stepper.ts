import { Stuck, type Fields, type Shortfall, type Work } from "../run/solver.ts";
import { keepWithinBounds } from "./bounds.ts";
import { Cells } from "./cells.ts";
import { Effort } from "./effort.ts";
import { Ledger } from "./ledger.ts";
import { iterate } from "./newton.ts";
import { inherit } from "./past.ts";
import type { AdaptiveProblem, Resolution } from "./problem.ts";
import { remesh, splitsNeeded } from "./remesh.ts";
import { startingCells } from "./start.ts";
import { Step } from "./step.ts";
import { lowerFloors, raiseFloor, wantedWidths } from "./widths.ts";

const GROWTH = 1.25;
/** The longest step, and the shortest that counts as keeping pace, as shares of the time so far. */
const LONGEST = 0.05;
const BRISK = 0.01;
/** A wild step is tried again down to this share of the shortest. */
const LAST_RESORT = 1e-5;

/** Implicit steps on cells that split, join and expand with the waves. docs/numerics.md derives it. */
export class Stepper {
  t = 0;
  /** Where the last step was hardest. */
  hardest = 0;
  shortfall: Shortfall | undefined;
  readonly effort: Effort;
  private readonly ledger: Ledger;
  private resolution: Resolution;
  private cells: Cells;
  private spare: Cells;
  private scratch: Step;
  private lastDt = 0;
  private overdue = false;
  private wanted: number;

  /** `landings` is how many times it must hit exactly. */
  constructor(
    private readonly problem: AdaptiveProblem,
    landings: number,
    private readonly work: Work,
  ) {
    this.effort = new Effort(problem, landings);
    this.resolution = problem.asked;
    this.cells = startingCells(problem);
    this.ledger = new Ledger(problem, this.cells);
    this.spare = new Cells(this.cells.capacity, this.cells.words, this.cells.noise);
    this.scratch = new Step(problem, this.cells, this.spare, this.cells.capacity);
    this.wanted = 0.1 * problem.asked.finest ** 2;
  }

  read(): Fields {
    const { count, faces, S, p, driest } = this.cells;
    return {
      faces: faces.slice(0, count + 1),
      ledger: this.ledger.content,
      S: S.slice(0, count),
      p: p.slice(0, count),
      driest: this.problem.traps ? driest.slice(0, count) : undefined,
    };
  }

  /** Takes one step towards `landAt`. */
  step(landAt: number): void {
    const { problem, cells } = this;
    const { tolerance, finest, stillness } = this.resolution;
    this.spare = this.spare.withRoom(cells.count);
    if (this.scratch.capacity < cells.count)
      this.scratch = new Step(problem, cells, this.spare, cells.capacity);
    const step = Object.assign(this.scratch, {
      now: cells,
      next: this.spare,
      tolerance,
      stillness,
    });
    cells.noise = step.next.noise = 0.2 * tolerance;
    const shortest = Math.max(1e-5 * finest ** 2, 1e-7 * this.t);
    let easy: boolean;
    for (;;) {
      const longest = this.lastDt > 0 ? Math.min(this.wanted, 1.5 * this.lastDt) : this.wanted;
      const steps = Math.max(Math.ceil((landAt - this.t) / longest - 1e-3), 1);
      const dt = (landAt - this.t) / steps;
      step.begin(this.t, dt, this.lastDt);
      const { iterations, excess, worst, wild } = iterate(step);
      const { cell, error } = step.miss();
      const hardest = excess <= 1 && error > 0.3 ? cell : worst;
      this.work.solves += iterations;
      this.effort.spent += iterations * cells.count * (1 + Math.sqrt(cells.words) / 3);
      if (this.effort.hopeless) throw new Stuck(cells.faces[hardest], "its steps stay too short");
      const least = wild ? LAST_RESORT * shortest : shortest;
      if (!(excess <= 1 && error <= 4) && this.wanted > least) {
        this.wanted = Math.max(dt / (excess > 1 ? 3 : 2), least);
        continue;
      }
      // The shortest step is taken as it is, and the next one mends it.
      if (!(excess < Infinity)) throw new Stuck(cells.faces[hardest], "Newton's method diverges");

      this.t = steps > 1 ? this.t + dt : landAt;
      this.lastDt = dt;
      const accurate = dt * Math.max(0.9 / Math.sqrt(error), 0.5);
      const age = this.t + Math.min(10 * problem.usualWidth, problem.endTime);
      this.wanted = Math.max(
        Math.min(accurate, this.wanted * (iterations > 7 ? 1.05 : GROWTH), LONGEST * age),
        shortest,
      );
      const heldBack = this.wanted < BRISK * this.t && steps > 1;
      easy = problem.expands && cells.words === 0 && !heldBack && iterations <= 3;
      if (heldBack) raiseFloor(problem, step.next, hardest, this.t);
      this.hardest = cells.faces[hardest];
      this.pace();
      lowerFloors(this.resolution, step.next, heldBack ? 0 : dt / this.t);
      break;
    }
    this.work.steps++;
    this.ledger.record(step);
    [this.cells, this.spare] = [step.next, cells];
    keepWithinBounds(problem, this.cells);
    // Cells that move with their waves change slowly, so after an easy step the mesh can wait one more.
    this.overdue = !this.overdue && easy;
    if (!this.overdue) this.adapt();
  }

  private pace(): void {
    const { tolerance: used } = (this.resolution = this.effort.pace(this.t));
    const asked = this.problem.asked.tolerance;
    if (used < 2 * asked) return;
    this.shortfall ??= { t: this.t, x: this.hardest, asked, used };
    this.shortfall.used = Math.max(this.shortfall.used, used);
  }

  private adapt(): void {
    const { problem, cells } = this;
    const wanted = this.scratch.dS;
    wantedWidths(problem, this.resolution, cells, wanted, this.t, this.scratch.fall);
    const splits = splitsNeeded(cells, wanted);
    if (splits < 0) return;
    const fresh = this.spare.withRoom(cells.count + splits);
    remesh(cells, wanted, fresh, (i, parent) => inherit(fresh, i, cells.S[parent]));
    [this.cells, this.spare] = [fresh, cells];
  }
}
