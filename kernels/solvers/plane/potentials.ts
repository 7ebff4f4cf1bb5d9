import { byRows, type Sliced } from "../../slices.ts";
import { FAILURES } from "../solver.ts";
import {
  BLACK,
  CAPACITY,
  CORRECTION,
  INVERSE,
  Level,
  pull,
  RECORD,
  RED,
  RESIDUAL,
  W_DOWN,
  W_RIGHT,
} from "./level.ts";
import { cycle, prepare, prolong, restrict } from "./multigrid.ts";
import { PLANE } from "./scheme.ts";

/** A black cell's vectors, of two floats each: the search direction, the matrix times that, and the solution so far. */
const [DIRECTION, IMAGE, SOLUTION, VECTORS] = [0, 2, 4, 6];

/** Σ W (a − a′) over the neighbours of the record at i, or from i + 1, Σ N (ψ − ψ′). */
function outflow(cells: Float64Array, i: number, pitch: number): number {
  const own = cells[i + CORRECTION];
  return (
    cells[i + W_DOWN] * (own - cells[i + pitch + CORRECTION]) +
    cells[i + W_RIGHT] * (own - cells[i + RECORD + CORRECTION]) +
    cells[i - pitch + W_DOWN] * (own - cells[i - pitch + CORRECTION]) +
    cells[i - RECORD + W_RIGHT] * (own - cells[i - RECORD + CORRECTION])
  );
}

/**
 * Conjugate gradients with one V-cycle as preconditioner. The red cells are eliminated exactly, so its vectors
 * live on the black ones alone. It is in Chronopoulos and Gear's form, whose two sums come out of one pass.
 */
export class Potentials {
  readonly level: Level;
  private readonly vectors: Float64Array;
  private readonly pitch: number;
  /** 0 under Richards' equation, where the other phase's balance does not count. */
  private readonly second: number;

  constructor(rows: number, columns: number, richards: boolean) {
    this.level = new Level(rows, columns, richards);
    this.pitch = VECTORS * ((columns + 1) >> 1);
    this.vectors = new Float64Array(rows * this.pitch);
    this.second = richards ? 0 : 1;
  }

  /**
   * Leaves each cell's correction, and the residual that remains, and tells `onRow` as each row has them. Returns how
   * many cycles that took. It takes at least one, because a smooth residual matters even where it is small in every cell.
   */
  *solve(tolerance: number, onRow: (row: number) => void): Sliced<number> {
    const { level } = this;
    const { rows, columns } = level;
    const coarser = level.coarser as Level;
    let [lastFit, alpha, worst, taken] = [Infinity, 1, 0, 0];
    do {
      if (taken === PLANE.MOST_CYCLES || Number.isNaN(worst)) throw FAILURES.stalled();
      const first = taken++ === 0;
      yield* byRows(0, rows + 2, columns, (row) => {
        if (first && row < rows) prepare(level, row);
        if (first && row < rows) level.guess(row, RED);
        if (first && row >= 1 && row <= rows) this.eliminate(row - 1);
        if (row >= 2) restrict(level, coarser, row - 2);
      });
      yield* cycle(coarser, first);
      // With z the preconditioned residual, these are r·z and z·Az.
      let [fit, energy] = [0, 0];
      yield* byRows(0, rows + 2, columns, (row) => {
        if (row < rows) prolong(level, coarser, row, 0);
        if (row >= 1 && row <= rows) {
          energy += level.relax(row - 1, BLACK, 1);
          fit += this.fit(row - 1);
        }
        if (row >= 2) energy -= level.relax(row - 2, RED, 0);
      });
      // Both are 0 where nothing is out of balance.
      const beta = fit / lastFit;
      alpha = fit === 0 ? 0 : fit / (energy - (beta * fit) / alpha);
      lastFit = fit;
      worst = 0;
      yield* byRows(0, rows, columns, (row) => (worst = Math.max(worst, this.descend(row, alpha, beta))));
    } while (!(worst <= tolerance));
    yield* byRows(0, rows + 1, columns, (row) => {
      if (row < rows) this.adopt(row);
      if (row === 0) return;
      this.substitute(row - 1);
      onRow(row - 1);
    });
    return taken;
  }

  /** Moves the red cells' residuals onto the black ones of a row, and begins the first cycle's sweep. */
  private eliminate(row: number): void {
    const { level } = this;
    const { cells, pitch } = level;
    for (let i = level.first(row, BLACK), end = level.start(row + 1) - RECORD; i < end; i += 2 * RECORD) {
      const wetting = (cells[i + RESIDUAL] += pull(cells, i, pitch));
      const other = (cells[i + RESIDUAL + 1] += pull(cells, i + 1, pitch));
      cells[i + CORRECTION] = cells[i + INVERSE] * wetting + cells[i + INVERSE + 1] * other;
      cells[i + CORRECTION + 1] = cells[i + INVERSE + 1] * wetting + cells[i + INVERSE + 2] * other;
    }
    this.vectors.fill(0, row * this.pitch, (row + 1) * this.pitch);
  }

  private fit(row: number): number {
    const { level } = this;
    const { cells } = level;
    let sum = 0;
    for (let i = level.first(row, BLACK), end = level.start(row + 1) - RECORD; i < end; i += 2 * RECORD)
      sum +=
        cells[i + RESIDUAL] * cells[i + CORRECTION] + cells[i + RESIDUAL + 1] * cells[i + CORRECTION + 1];
    return sum;
  }

  /** One step along the new direction. It begins the next cycle's sweep, and returns the row's largest residual. */
  private descend(row: number, alpha: number, beta: number): number {
    const { level, vectors, second } = this;
    const { cells, pitch } = level;
    let worst = 0;
    let v = row * this.pitch;
    for (
      let i = level.first(row, BLACK), end = level.start(row + 1) - RECORD;
      i < end;
      i += 2 * RECORD, v += VECTORS
    ) {
      const a = cells[i + CORRECTION];
      const psi = cells[i + CORRECTION + 1];
      const stored = cells[i + CAPACITY] * (a - psi);
      vectors[v + SOLUTION] += alpha * (vectors[v + DIRECTION] = a + beta * vectors[v + DIRECTION]);
      vectors[v + SOLUTION + 1] +=
        alpha * (vectors[v + DIRECTION + 1] = psi + beta * vectors[v + DIRECTION + 1]);
      const wettingImage = (vectors[v + IMAGE] =
        outflow(cells, i, pitch) + stored + beta * vectors[v + IMAGE]);
      const otherImage = (vectors[v + IMAGE + 1] =
        outflow(cells, i + 1, pitch) - stored + beta * vectors[v + IMAGE + 1]);
      const wetting = (cells[i + RESIDUAL] -= alpha * wettingImage);
      const other = (cells[i + RESIDUAL + 1] -= alpha * otherImage);
      cells[i + CORRECTION] = cells[i + INVERSE] * wetting + cells[i + INVERSE + 1] * other;
      cells[i + CORRECTION + 1] = cells[i + INVERSE + 1] * wetting + cells[i + INVERSE + 2] * other;
      const size = Math.abs(wetting) + second * Math.abs(other);
      if (!(size <= worst)) worst = size;
    }
    return worst;
  }

  private adopt(row: number): void {
    const { level, vectors } = this;
    const { cells } = level;
    let v = row * this.pitch + SOLUTION;
    for (
      let i = level.first(row, BLACK), end = level.start(row + 1) - RECORD;
      i < end;
      i += 2 * RECORD, v += VECTORS
    ) {
      cells[i + CORRECTION] = vectors[v];
      cells[i + CORRECTION + 1] = vectors[v + 1];
    }
  }

  private substitute(row: number): void {
    const { level } = this;
    const { cells } = level;
    level.relax(row, RED, 1);
    for (let i = level.first(row, RED), end = level.start(row + 1) - RECORD; i < end; i += 2 * RECORD)
      cells[i + RESIDUAL] = cells[i + RESIDUAL + 1] = 0;
  }
}
