import { type ActiveSet, activeSetOf } from "../../discretisation/activeSet.ts";
import { ActiveSetIteration, type ActiveSetRules, MOVED } from "../../discretisation/activeSetIteration.ts";
import { besideEqualCell, BoundaryFace, INFLOW_TOLERANCE } from "../../discretisation/boundaryFace.ts";
import { firstStep, saturationStepper, stepLimits } from "../../discretisation/equalCells.ts";
import { StepController } from "../../discretisation/stepControl.ts";
import { CellWindow } from "../../discretisation/window.ts";
import { type Period, type Side, SIDES } from "../../physics/boundaryConditions.ts";
import type { Drive } from "../../physics/drive.ts";
import { SCANNING } from "../../physics/hysteresis/law.ts";
import { pulse } from "../../slices.ts";
import { CpuSolver } from "../cpuSolver.ts";
import type { Readout } from "../solver.ts";
import { type Column, fastestWave, keeperOf, startingColumn } from "./column.ts";
import { pressureSolver } from "./pressure.ts";
import { COLUMN, type MeshLayer, type Problem } from "./problem.ts";

const RULES: ActiveSetRules = {
  slack: 1e-10,
  tolerance: 1e-10,
  releaseEvery: COLUMN.RELEASE_EVERY,
  direct: true,
};
/** In cells, to each side of x = 0. */
const FIRST_WINDOW = 16;
/** A wave has reached an edge whose cell has this increment. It is below the tolerance, so that what the edge reflects costs no solve. */
const DISTURBANCE = 1e-11;

/** The semi-implicit scheme on the equal cells of a column, in 64-bit floats. docs/numerics.md derives it. */
export class UniformSolver extends CpuSolver {
  private readonly column: Column;
  private readonly window: CellWindow;
  private readonly iteration = new ActiveSetIteration(RULES);
  private readonly layers: (MeshLayer & { activeSet: ActiveSet })[];
  private readonly solvePressure: ReturnType<typeof pressureSolver>;
  private readonly advanceSaturation: (from: number, to: number) => number;
  private boundaries: BoundaryFace[] = [];
  /** Beside each boundary, at the start of the last step. */
  private readonly earlierP: Record<Side, number> = { top: 0, bottom: 0 };
  private drive: Drive = { total: 0, gravity: 1 };

  /** `fused` is there for the benchmark to turn off. */
  constructor(
    private readonly problem: Problem,
    fused = true,
  ) {
    super(new StepController(firstStep(problem)));
    const { cells, quietEnds, layers, tau } = problem;
    const half = quietEnds ? Math.min(FIRST_WINDOW, cells / 2) : cells / 2;
    this.column = startingColumn(problem);
    this.window = new CellWindow(cells / 2 - half, cells / 2 + half, cells);
    const keep = { ...keeperOf(this.column), ...(!fused && { mobility: undefined }) };
    this.layers = layers.map((layer) => ({
      ...layer,
      activeSet: activeSetOf(layer.rock, tau, this.column, this.controller, this.iteration, keep),
    }));
    this.solvePressure = pressureSolver(problem, this.column);
    this.advanceSaturation = saturationStepper(this.column, this.controller);
    this.change(problem.periods[0]);
  }

  change(period: Period): void {
    const { problem, controller } = this;
    this.drive = period;
    this.boundaries = SIDES.map(
      (side) => new BoundaryFace(side, this.layerBeside(side).rock, period[side], period),
    );
    controller.restart(firstStep(problem, controller.proposed));
  }

  read(): Readout {
    const { S, p, minSaturation } = this.column;
    const extended = p.slice();
    for (const side of SIDES) this.window.extend(side, extended);
    return { S: S.slice(), p: extended, minSaturation: minSaturation?.slice() };
  }

  protected step(landAt: number): undefined {
    const { problem, column, window, controller } = this;
    const added = problem.quietEnds ? 0 : Math.min(COLUMN.SOLVES_PER_CELL * problem.cells, COLUMN.MOST_ADDED);
    controller.begin(landAt);
    let widenings = 0;
    do {
      this.inWindow((activeSet, from, to) => activeSet.linearise(from, to));
      for (const face of this.boundaries) this.lineariseBoundary(face);
      while (this.iteration.repeats(this.solveAndUpdate(), COLUMN.MOST_SOLVES + added)) pulse.beat();
    } while (this.widen(widenings++));
    for (const face of this.boundaries)
      this.admit(face.side, face.inflow(column.p[window.edge(face.side)] - face.reference));
    const error = this.advanceSaturation(window.from, window.to);
    const speed = this.drive.total === 0 ? fastestWave(column, this.drive.gravity) : 1;
    controller.accept(error / problem.errorGoal, stepLimits(problem, speed));
  }

  /** About the extrapolated p, as the cell's properties are at the extrapolated S. About the last p it would be first order. */
  private lineariseBoundary(face: BoundaryFace): void {
    const { side } = face;
    const i = this.window.edge(side);
    const properties = this.layerBeside(side).activeSet.propertiesOf(i);
    const p = this.column.p[i];
    face.linearise(properties, besideEqualCell(p + this.controller.ratio * (p - this.earlierP[side])));
    this.earlierP[side] = p;
  }

  private solveAndUpdate(): number {
    const { window, column } = this;
    this.solvePressure(window, this.controller.k, this.drive, this.boundaries);
    this.work.solves += (window.to - window.from) / this.problem.cells;
    const moved = this.boundaries.filter((face) =>
      face.update(column.p[window.edge(face.side)] - face.reference, 0, INFLOW_TOLERANCE),
    );
    let outcome = moved.length > 0 ? MOVED : 0;
    this.inWindow(({ nextInDoubt, update }, from, to) => {
      for (let i = nextInDoubt(from, to); i < to; i = nextInDoubt(i + 1, to)) outcome |= update(i);
    });
    // A full column has no pressure until a boundary gives way, so its cells need moderate ones again.
    if (moved.length > 0) this.inWindow((activeSet, from, to) => activeSet.linearise(from, to));
    if (outcome !== 0 && this.iteration.releasing)
      this.inWindow(({ isIdle, place }, from, to) => {
        for (let i = from; i < to; i++) if (isIdle(i)) place(i, SCANNING);
      });
    return outcome;
  }

  /** Widens the window where a wave has reached its edge. The step must then be solved again, so repeats go twice as far. */
  private widen(widenings: number): boolean {
    const { window } = this;
    const { increment, p, branch } = this.column;
    const rows = (FIRST_WINDOW + 2 * ((window.to - window.from) >> 6)) * 2 ** Math.max(widenings - 1, 0);
    const disturbed = SIDES.filter((side) => Math.abs(increment[window.edge(side)]) > DISTURBANCE);
    return disturbed.filter((side) => window.widen(side, rows, [p, branch]) > 0).length > 0;
  }

  private layerBeside(side: Side): MeshLayer & { activeSet: ActiveSet } {
    return this.layers[side === "top" ? 0 : this.layers.length - 1];
  }

  private inWindow(visit: (activeSet: ActiveSet, from: number, to: number) => void): void {
    const { window } = this;
    for (const { activeSet, from, to } of this.layers)
      if (from < window.to && window.from < to)
        visit(activeSet, Math.max(from, window.from), Math.min(to, window.to));
  }
}
