import type { ActiveSet } from "../../discretisation/activeSet.ts";
import { MOVED } from "../../discretisation/activeSetIteration.ts";
import { besideEqualCell, BoundaryFace, INFLOW_TOLERANCE } from "../../discretisation/boundaryFace.ts";
import { INWARD, type Period, type Side } from "../../physics/boundaryConditions.ts";
import { CAPACITY, type Level, RECORD, RESIDUAL } from "./level.ts";
import type { PlaneProblem } from "./problem.ts";
import { PLANE } from "./scheme.ts";
import type { PlaneCells } from "./state.ts";

/**
 * The boundary faces along the top or the bottom of the window. The total flux is the same through all of them, so
 * what one lets in of the wetting phase it keeps out of the other, as a cell's capacity does.
 */
export class BoundaryRow {
  private readonly faces: BoundaryFace[];
  /** The cell beside the first face. */
  private readonly first: number;

  constructor(
    readonly side: Side,
    private readonly period: Period,
    private readonly problem: PlaneProblem,
    private readonly cells: PlaneCells,
    private readonly level: Level,
  ) {
    const { rocks, rockOf, columns } = problem;
    const first = (this.first = cells.window.edge(side) * columns);
    this.faces = problem
      .boundariesOf(period, side, cells.window.rowsBeyond(side) > 0)
      .map((condition, column) => new BoundaryFace(side, rocks[rockOf[first + column]], condition, period));
  }

  /** The mean across the width. */
  get inflow(): number {
    let sum = 0;
    this.each((face, i) => (sum += face.inflow(this.cells.p[i] - face.reference)));
    return sum / this.faces.length;
  }

  assemble(activeSets: ActiveSet[], k: number): void {
    this.each((face, i, record) => {
      face.linearise(activeSets[this.problem.rockOf[i]].propertiesOf(i), besideEqualCell(this.cells.p[i]));
      this.add(record, k * face.active.value, k * face.active.byP);
      this.level.cells[record + RESIDUAL + 1] += k * INWARD[this.side] * this.period.total;
    });
  }

  update(k: number): number {
    let outcome = 0;
    this.each((face, i, record) => {
      const dp = this.cells.p[i] - face.reference;
      const [inflow, conductance] = [face.inflow(dp), face.active.byP];
      if (!face.update(dp, 0, INFLOW_TOLERANCE)) return;
      const more = k * (face.inflow(dp) - inflow);
      this.add(record, more, k * (face.active.byP - conductance));
      if (Math.abs(more) > PLANE.TOLERANCE) outcome = MOVED;
    });
    return outcome;
  }

  private add(record: number, volume: number, capacity: number): void {
    const { cells } = this.level;
    cells[record + RESIDUAL] += volume;
    cells[record + RESIDUAL + 1] -= volume;
    cells[record + CAPACITY] = Math.max(cells[record + CAPACITY] + capacity, PLANE.LEAST_CAPACITY);
  }

  /** Visits each face with its cell and that cell's record. */
  private each(visit: (face: BoundaryFace, i: number, record: number) => unknown): void {
    const { window } = this.cells;
    const start = this.level.start(window.edge(this.side) - window.from);
    this.faces.forEach((face, column) => visit(face, this.first + column, start + RECORD * column));
  }
}
