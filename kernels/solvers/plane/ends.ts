import { INWARD, type Period, type Side } from "../../physics/boundaryConditions.ts";
import { MOVED } from "../solver.ts";
import type { Clock } from "../uniform/clock.ts";
import { EndFace } from "../uniform/ends.ts";
import type { Branches } from "./branches.ts";
import { CAPACITY, RECORD, RESIDUAL, type Level } from "./level.ts";
import type { PlaneProblem } from "./problem.ts";
import { PLANE } from "./scheme.ts";
import type { Cells } from "./state.ts";

/**
 * The faces along the top or the bottom of the window, each as in a column. The total flux is the same through
 * all of them, so what one lets in of the wetting phase it keeps out of the other, as a cell's capacity does.
 */
export class EndRow {
  private faces: EndFace[] = [];
  private total = 0;

  constructor(
    readonly side: Side,
    private readonly problem: PlaneProblem,
    private readonly cells: Cells,
    private readonly clock: Clock,
    private readonly level: Level,
  ) {}

  /** The row of cells beside them. */
  get row(): number {
    return this.side === "top" ? this.cells.from : this.cells.to - 1;
  }

  /** Whether quiet rows lie beyond, and not the end itself. */
  get isEdge(): boolean {
    return this.row !== (this.side === "top" ? 0 : this.problem.rows - 1);
  }

  /** The mean across the width. */
  get inflow(): number {
    const first = this.row * this.problem.columns;
    return (
      this.faces.reduce((sum, face, column) => sum + face.inflow(this.cells.p[first + column]), 0) /
      this.faces.length
    );
  }

  change(period: Period): void {
    const { side, problem } = this;
    const { rocks, rockOf, columns, gravity } = problem;
    this.total = INWARD[side] * period.total;
    this.faces = problem
      .endsOf(period, side, this.isEdge)
      .map(
        (end, column) =>
          new EndFace(side, rocks[rockOf[this.row * columns + column]], gravity, end, period.total),
      );
  }

  assemble(branches: Branches): void {
    const { rocks, rockOf } = this.problem;
    const { p, minSaturation } = this.cells;
    this.each((face, i, j) => {
      branches.ask(i, rocks[rockOf[i]]);
      face.linearise(branches.tangents.extrapolated, p[i], minSaturation?.[i] ?? 0);
      this.admit(j, face.inflow(p[i]), face.conductance);
      this.level.cells[j + RESIDUAL + 1] += this.clock.k * this.total;
    });
  }

  repick(): number {
    const { p } = this.cells;
    let outcome = 0;
    this.each((face, i, j) => {
      const [inflow, { conductance }] = [face.inflow(p[i]), face];
      if (!face.repick(p[i])) return;
      const more = face.inflow(p[i]) - inflow;
      this.admit(j, more, face.conductance - conductance);
      if (this.clock.k * Math.abs(more) > PLANE.TOLERANCE) outcome = MOVED;
    });
    return outcome;
  }

  private admit(j: number, inflow: number, conductance: number): void {
    const { cells } = this.level;
    const { k } = this.clock;
    cells[j + RESIDUAL] += k * inflow;
    cells[j + RESIDUAL + 1] -= k * inflow;
    cells[j + CAPACITY] = Math.max(cells[j + CAPACITY] + k * conductance, PLANE.LEAST_CAPACITY);
  }

  /** Visits each face with its cell and that cell's record. */
  private each(visit: (face: EndFace, i: number, j: number) => void): void {
    const { row } = this;
    const start = this.level.start(row - this.cells.from);
    this.faces.forEach((face, column) =>
      visit(face, row * this.problem.columns + column, start + RECORD * column),
    );
  }
}
