import { BoundaryFace } from "../../discretisation/boundaryFace.ts";
import { StepController } from "../../discretisation/stepControl.ts";
import { clamp } from "../../numbers.ts";
import { type Period, SIDES } from "../../physics/boundaryConditions.ts";
import { CpuSolver } from "../cpuSolver.ts";
import { type Readout, type Shortfall, Stuck } from "../solver.ts";
import { keepWithinBounds } from "./bounds.ts";
import { Effort } from "./effort.ts";
import { lowerMinWidths, raiseMinWidths } from "./minWidths.ts";
import { record, reversalIn } from "./history.ts";
import { contentOf, initialMesh } from "./initialMesh.ts";
import type { Cell } from "./mesh.ts";
import { MeshMotion } from "./motion.ts";
import { Newton } from "./newton.ts";
import { Places } from "./places.ts";
import type { AdaptiveProblem } from "./problem.ts";
import { remesh } from "./remesh.ts";
import { RICHARDS } from "./richards.ts";
import { Step } from "./step.ts";
import { adaptiveLimits, AFTER_CHANGE, firstAdaptiveStep, shortestStep, STEP_ERROR } from "./stepSize.ts";
import { TWO_PHASE } from "./twoPhase.ts";
import { setWantedWidths } from "./widths.ts";

/** Steps shorter than this share of the time so far are being held back by some cell. */
const BRISK = 0.01;

/** Fully implicit steps on cells that split, join and move with thin fronts. docs/numerics.md derives it. */
export class AdaptiveSolver extends CpuSolver {
  override readonly work = { steps: 0, solves: 0, cellSolves: 0 };
  readonly effort: Effort;
  /** The volume that steps have left beyond the bounds of S so far. */
  clipped = 0;
  private period: Period;
  private readonly firstContent: number;
  private readonly newton: Newton;
  private readonly motion: MeshMotion;
  private cells: Cell[];
  /** The first of the shortest steps that Newton's method left unconverged, with the worst residual of any. */
  private unconverged: Shortfall | undefined;

  /** `landings` is how many times it must hit exactly. */
  constructor(
    private readonly problem: AdaptiveProblem,
    landings = 1,
  ) {
    super(new StepController(firstAdaptiveStep(problem)));
    this.effort = new Effort(problem, landings);
    this.newton = new Newton(problem.richards ? RICHARDS : TWO_PHASE);
    this.motion = new MeshMotion(problem);
    this.cells = initialMesh(problem);
    this.firstContent = contentOf(problem, this.cells);
    this.change((this.period = problem.periods[0]));
  }

  get shortfall(): Shortfall | undefined {
    return this.effort.shortfall ?? this.unconverged;
  }

  change(period: Period): void {
    const { controller, cells } = this;
    this.period = period;
    this.newton.boundaries = SIDES.map(
      (side, n) => new BoundaryFace(side, cells[n * (cells.length - 1)].rock, period[side], period),
    );
    if (controller.t > 0) controller.restart(AFTER_CHANGE * controller.proposed);
  }

  read(): Readout {
    const { cells, firstContent } = this;
    const field = (key: "S" | "p" | "minSaturation"): Float64Array =>
      new Float64Array(cells.map((cell) => cell[key]));
    const faces = new Float64Array([cells[0].top.x, ...cells.map(({ bottom }) => bottom.x)]);
    return {
      faces,
      firstContent,
      S: field("S"),
      p: field("p"),
      minSaturation: this.problem.traps ? field("minSaturation") : undefined,
    };
  }

  protected step(landAt: number): undefined {
    const { problem, cells, controller, newton, effort, period, t } = this;
    const unstrained = this.motion.setSpeeds(cells, t, t - period.from, controller.lastDt);
    const step = new Step(problem, cells, t, period, effort.resolution.tolerance);
    const hardest = this.solve(step, landAt, unstrained);

    for (const boundary of newton.boundaries) this.admit(boundary.side, newton.inflow(step, boundary));
    const { clipped, overflow } = keepWithinBounds(problem, cells);
    this.clipped += clipped;
    if (period.top.kind !== "neumann") this.turnAway("top", overflow);
    // The law hears the point of its curve that Newton's method reached. The cell's own S misses the curve by the
    // iteration's error, which on a steep scanning curve would be a long way in p.
    for (const cell of cells) if (cell.rock.law.memory > 0) record(cell, cell.nextS, problem.backlash);

    const heldBack =
      problem.expands && controller.proposed < (BRISK * this.t) / problem.refinement && this.t < landAt;
    if (heldBack) raiseMinWidths(problem, cells, hardest, this.t);
    lowerMinWidths(effort.resolution, cells, heldBack ? 0 : problem.expands ? controller.lastDt / this.t : 1);
    setWantedWidths(problem, effort.resolution, cells, this.t, period);
    this.cells = remesh(cells, problem.backlash);
  }

  /** Tries shorter and shorter steps towards `landAt` until one is accepted. Returns the cell that limited it. */
  private solve(step: Step, landAt: number, longest: number): Cell {
    const { problem, controller, effort } = this;
    const { cells, t } = step;
    const shortest = shortestStep(problem, t, t - this.period.from);
    const places = step.moves && problem.hasHistory ? new Places(step) : undefined;
    for (;;) {
      controller.begin(landAt, longest);
      step.begin(controller);
      places?.transport();
      for (let i = 0; problem.hasHistory && i < cells.length; i++) {
        const cell = cells[i];
        if (!places) cell.minSaturation = clamp(cell.last.S, 0, cell.minSaturation);
        if (cell.rock.law.memory > 0) cell.reversal = reversalIn(cell.memory);
      }
      const { iterations, residual, worst } = this.newton.solve(step);
      const { cell, error } = step.localError();
      const converged = residual <= 1;
      const hardest = cells[converged && error > STEP_ERROR.goal / 3 ? cell : worst];
      this.work.solves += iterations;
      this.work.cellSolves += iterations * cells.length;
      effort.spend(iterations * cells.length, t, hardest.top.lastX);
      if (
        !(converged && error <= STEP_ERROR.rejected) &&
        controller.proposed > shortest &&
        !effort.hopeless
      ) {
        // A first step's error goes as dt, for it has nothing to extrapolate.
        controller.reject(
          !converged ? 3 : Math.max(2, controller.lastDt > 0 ? 0 : error / STEP_ERROR.goal),
          shortest,
        );
        continue;
      }
      if (effort.hopeless || !(residual < Infinity)) {
        step.abandon();
        throw new Stuck(
          hardest.top.x,
          effort.hopeless ? "its steps stay too short" : "Newton's method diverges",
        );
      }
      if (!converged) {
        this.unconverged ??= { cause: "newton", t, x: hardest.top.x, asked: step.tolerance, used: 0 };
        this.unconverged.used = Math.max(this.unconverged.used, residual * step.tolerance);
      }
      controller.accept(
        error / STEP_ERROR.goal,
        adaptiveLimits(problem, t + controller.dt, iterations, shortest),
      );
      return hardest;
    }
  }
}
