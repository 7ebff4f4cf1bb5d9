import type { Side } from "../physics/boundaryConditions.ts";

type Field = Float64Array | Int8Array;

/**
 * The rows `from` ≤ row < `to` of equal cells that are being solved. Ahead of the waves the rows are alike, and pass
 * the flux that they started with, so they are left out. A column's rows have one cell. WGSL version: wgsl/window.wgsl.
 */
export class CellWindow {
  constructor(
    public from: number,
    public to: number,
    private readonly rows: number,
    private readonly columns = 1,
  ) {}

  /** The outermost row on a side. */
  edge(side: Side): number {
    return side === "top" ? this.from : this.to - 1;
  }

  /** How many rows lie between that and the end. */
  rowsBeyond(side: Side): number {
    return side === "top" ? this.from : this.rows - this.to;
  }

  /** Copies the edge's values into this many rows beyond it. */
  extend(side: Side, field: Field, rows = this.rowsBeyond(side)): void {
    const { columns } = this;
    const edge = this.edge(side) * columns;
    const start = side === "top" ? edge - rows * columns : edge + columns;
    if (columns === 1) field.fill(field[edge], start, start + rows);
    else for (let n = 0; n < rows; n++) field.copyWithin(start + n * columns, edge, edge + columns);
  }

  /** Takes in up to this many more rows, with the edge's values of `fields`, and returns how many there were. */
  widen(side: Side, rows: number, fields: Field[]): number {
    const added = Math.min(rows, this.rowsBeyond(side));
    for (const field of fields) this.extend(side, field, added);
    if (side === "top") this.from -= added;
    else this.to += added;
    return added;
  }
}
