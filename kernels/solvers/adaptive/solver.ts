import { bdf2Step } from "../../discretisation/stepControl.ts";
import { clamp } from "../../numbers.ts";
import type { Period } from "../../physics/boundaryConditions.ts";
import { Meter } from "../../simulation/massBalance.ts";
import { Stuck, type Readout, type Shortfall, type Solver } from "../solver.ts";
import { keepWithinBounds } from "./bounds.ts";
import { Cells } from "./cells.ts";
import { Effort } from "./effort.ts";
import { EndFace } from "./ends.ts";
import { lowerFloors, raiseFloor } from "./floors.ts";
import { resolveFronts } from "./fronts.ts";
import { interpolateHistory } from "./history.ts";
import { findSpeeds } from "./motion.ts";
import { iterate } from "./newton.ts";
import { Pace } from "./pace.ts";
import { readHistory, writeHistory } from "./places.ts";
import type { AdaptiveProblem } from "./problem.ts";
import { remesh, splitsNeeded } from "./remesh.ts";
import { contentOf, startingCells } from "./start.ts";
import { Step } from "./step.ts";
import { wantedWidths } from "./widths.ts";

/** Below this `error`, a step was limited by Newton's method and not by its accuracy. */
const ACCURATE = 0.3;
/** Cells that move with their waves change slowly, so after a step of this few iterations the mesh can wait one more. */
const EASY = 3;

/** Implicit steps on cells that split, join and move with the waves. docs/numerics.md derives it. */
export class AdaptiveSolver implements Solver {
  readonly backend = "cpu";
  readonly work = { steps: 0, solves: 0, cellSolves: 0 };
  readonly effort: Effort;
  t = 0;
  /** The volume that steps have left beyond the bounds of S so far. */
  clipped = 0;
  private readonly meter = new Meter();
  readonly admitted = this.meter.admitted;
  private period: Period;
  private readonly ends: EndFace[];
  private readonly firstContent: number;
  private readonly pace: Pace;
  private cells: Cells;
  private spare: Cells;
  private scratch: Step;
  private overdue = false;

  /** `landings` is how many times it must hit exactly. */
  constructor(
    private readonly problem: AdaptiveProblem,
    landings = 1,
  ) {
    this.effort = new Effort(problem, landings);
    this.pace = new Pace(problem);
    this.cells = startingCells(problem);
    this.firstContent = contentOf(problem, this.cells);
    const { periods, segments } = problem;
    this.period = periods[0];
    this.ends = [
      new EndFace("top", segments[0].rock),
      new EndFace("bottom", segments[segments.length - 1].rock),
    ];
    this.spare = new Cells(this.cells.capacity, this.cells.words, this.cells.backlash);
    this.scratch = new Step(problem, this.cells, this.spare, this.cells.capacity);
  }

  get shortfall(): Shortfall | undefined {
    return this.effort.shortfall;
  }

  advance(landAt: number, pauseAt: number, sliceMs: number): void {
    const deadline = performance.now() + sliceMs;
    do this.step(landAt);
    while (this.t < Math.min(landAt, pauseAt) && performance.now() < deadline);
  }

  change(period: Period): void {
    this.period = period;
    this.pace.restart(this.t);
  }

  read(): Readout {
    const { count, faces, S, p, minSaturation } = this.cells;
    return {
      faces: faces.slice(0, count + 1),
      firstContent: this.firstContent,
      S: S.slice(0, count),
      p: p.slice(0, count),
      minSaturation: this.problem.traps ? minSaturation.slice(0, count) : undefined,
    };
  }

  dispose(): void {
    // The garbage collector frees typed arrays.
  }

  private step(landAt: number): void {
    const { problem, cells, pace } = this;
    this.spare = this.spare.withRoom(cells.count);
    if (this.scratch.capacity < cells.count)
      this.scratch = new Step(problem, cells, this.spare, cells.capacity);
    const { tolerance } = this.effort.resolution;
    const step = Object.assign(this.scratch, {
      now: cells,
      next: this.spare,
      tolerance,
      period: this.period,
    });
    const { iterations, hardest } = this.solve(step, landAt);

    this.work.steps++;
    this.meter.record("top", step, step.topInflow());
    this.meter.record("bottom", step, step.bottomInflow());
    [this.cells, this.spare] = [step.next, cells];
    const { clipped, overflow } = keepWithinBounds(problem, this.cells);
    this.clipped += clipped;
    if (problem.richards && this.period.top.kind !== "neumann") this.meter.turnAway("top", overflow);
    if (cells.words > 0) writeHistory(step);

    const heldBack = problem.expands && pace.isHeldBack(this.t) && this.t < landAt;
    if (heldBack) raiseFloor(problem, this.cells, hardest, this.t);
    lowerFloors(
      this.effort.resolution,
      this.cells,
      heldBack ? 0 : problem.expands ? pace.lastDt / this.t : 1,
    );
    if (problem.overshoots) resolveFronts(problem, this.effort.resolution, this.cells, this.period.total);
    this.overdue = !this.overdue && problem.expands && cells.words === 0 && !heldBack && iterations <= EASY;
    if (!this.overdue) this.adapt();
  }

  /** Tries shorter and shorter steps towards `landAt` until one stands. */
  private solve(step: Step, landAt: number): { iterations: number; hardest: number } {
    const { problem, cells, pace, effort, t } = this;
    const unstrained = findSpeeds(problem, cells, { t, lastDt: pace.lastDt }, step.faceSpeed, step.dS);
    for (;;) {
      const bdf2 = bdf2Step(t, landAt, Math.min(pace.longest, unstrained), pace.afresh ? 0 : pace.lastDt);
      step.begin(t, bdf2);
      if (problem.traps || cells.words > 0) readHistory(step);
      const outcome = iterate(step, this.ends);
      const { iterations, excess } = outcome;
      const { cell, error } = step.localError();
      const hardest = excess <= 1 && error > ACCURATE ? cell : outcome.worst;
      this.work.solves += iterations;
      this.work.cellSolves += iterations * cells.count;
      effort.spend(iterations * cells.count, t, cells.faces[hardest]);
      if (effort.hopeless) throw new Stuck(cells.faces[hardest], "its steps stay too short");
      if (!pace.accepts(t, bdf2.dt, outcome, error)) continue;
      if (!(excess < Infinity)) throw new Stuck(cells.faces[hardest], "Newton's method diverges");
      this.t = bdf2.end;
      return { iterations, hardest };
    }
  }

  private adapt(): void {
    const { problem, cells } = this;
    const wanted = this.scratch.dS;
    wantedWidths(problem, this.effort.resolution, cells, wanted, this.t, this.scratch.capillarySlope);
    const splits = splitsNeeded(cells, wanted);
    if (splits < 0) return;
    const fresh = this.spare.withRoom(cells.count + splits);
    remesh(cells, wanted, fresh, (i, near, far, weight) => {
      const { rock } = problem.segments[fresh.segment[i]];
      if (rock.law.memory === 0) return;
      const [S, p] = [clamp(fresh.S[i], 0, 1), fresh.p[i] - fresh.lag[i]];
      interpolateHistory(fresh, i, cells, rock, { near, far, weight, S, p });
    });
    [this.cells, this.spare] = [fresh, cells];
  }
}
