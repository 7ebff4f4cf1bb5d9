// One level of multigrid. Its unknowns are the corrections to the potentials of the two phases, a = ψ − p and ψ:
//
//     Σ W (a − a′) + G (a − ψ) = r_w        Σ N (ψ − ψ′) + G (ψ − a) = r_n,
//
// summed over a cell's four neighbours. Under Richards' equation ψ is 0, and the second equation goes.
// wgsl/plane/multigrid.wgsl is the WGSL version.

/** A cell's record: W and N through its lower face and through its right one, G, the inverse of its block, r, and the correction. */
export const [W_DOWN, N_DOWN, W_RIGHT, N_RIGHT, CAPACITY] = [0, 1, 2, 3, 4];
export const INVERSE = 5;
export const RESIDUAL = 8;
export const CORRECTION = 10;
export const RECORD = 12;

/** The colours of a chequerboard. A cell's neighbours are all of the other one. */
export const RED = 0;
export const BLACK = 1;

/** Records lie row by row in one array, within a border of zeros, so that no loop has a case for the walls. */
export class Level {
  /** How many are in use. It only ever grows, so those beyond are still zeros. */
  rows = 0;
  readonly pitch: number;
  readonly cells: Float64Array;
  /** Joins these cells two by two. */
  readonly coarser: Level | null;

  constructor(
    mostRows: number,
    readonly columns: number,
    readonly richards: boolean,
  ) {
    this.pitch = RECORD * (columns + 1);
    this.cells = new Float64Array((mostRows + 3) * this.pitch + RECORD);
    this.coarser =
      mostRows * columns > 1 ? new Level((mostRows + 1) >> 1, (columns + 1) >> 1, richards) : null;
  }

  /** Where a row's first record is. */
  start(row: number): number {
    return (row + 1) * this.pitch + RECORD;
  }

  /** Where a row's first record of a colour is. */
  first(row: number, colour: number): number {
    return this.start(row) + RECORD * ((row + colour) & 1);
  }

  /** Inverts the block of the cell at i. No term is subtracted, so it keeps its digits however small G is. */
  invert(i: number): void {
    const { cells, pitch } = this;
    const W =
      cells[i + W_DOWN] + cells[i + W_RIGHT] + cells[i - pitch + W_DOWN] + cells[i - RECORD + W_RIGHT];
    const N =
      cells[i + N_DOWN] + cells[i + N_RIGHT] + cells[i - pitch + N_DOWN] + cells[i - RECORD + N_RIGHT];
    const G = cells[i + CAPACITY];
    const determinant = W * N + G * (W + N);
    // A lone cell can find only a difference of the potentials, so there ψ stays as it is.
    const coupled = determinant > 0 && !this.richards;
    const scale = 1 / (coupled ? determinant : W + G);
    cells[i + INVERSE] = coupled ? (N + G) * scale : scale;
    cells[i + INVERSE + 1] = coupled ? G * scale : 0;
    cells[i + INVERSE + 2] = coupled ? (W + G) * scale : 0;
  }

  /** Solves each cell of a colour in a row as if its neighbours' corrections were 0. */
  guess(row: number, colour: number): void {
    const { cells } = this;
    for (let i = this.first(row, colour), end = this.start(row + 1) - RECORD; i < end; i += 2 * RECORD) {
      const wetting = cells[i + RESIDUAL];
      const other = cells[i + RESIDUAL + 1];
      cells[i + CORRECTION] = cells[i + INVERSE] * wetting + cells[i + INVERSE + 1] * other;
      cells[i + CORRECTION + 1] = cells[i + INVERSE + 1] * wetting + cells[i + INVERSE + 2] * other;
    }
  }

  /** Block Gauss–Seidel on the cells of a colour in a row, with `load` times their residuals. Returns Σ zᵀ D z. */
  relax(row: number, colour: number, load: number): number {
    const { cells, pitch } = this;
    let energy = 0;
    for (let i = this.first(row, colour), end = this.start(row + 1) - RECORD; i < end; i += 2 * RECORD) {
      const wetting = load * cells[i + RESIDUAL] + pull(cells, i, pitch);
      const other = load * cells[i + RESIDUAL + 1] + pull(cells, i + 1, pitch);
      const a = cells[i + INVERSE] * wetting + cells[i + INVERSE + 1] * other;
      const psi = cells[i + INVERSE + 1] * wetting + cells[i + INVERSE + 2] * other;
      cells[i + CORRECTION] = a;
      cells[i + CORRECTION + 1] = psi;
      energy += a * wetting + psi * other;
    }
    return energy;
  }
}

/** Σ W a′ over the neighbours of the record at i, or from i + 1, Σ N ψ′. */
export function pull(cells: Float64Array, i: number, pitch: number): number {
  return (
    cells[i + W_DOWN] * cells[i + pitch + CORRECTION] +
    cells[i + W_RIGHT] * cells[i + RECORD + CORRECTION] +
    cells[i - pitch + W_DOWN] * cells[i - pitch + CORRECTION] +
    cells[i - RECORD + W_RIGHT] * cells[i - RECORD + CORRECTION]
  );
}
