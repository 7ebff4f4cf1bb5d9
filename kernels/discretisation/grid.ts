import { clamp, intervalOf } from "../numbers.ts";

/** Equal cells from −halfLength to halfLength, with a face at x = 0. */
export interface Mesh {
  halfLength: number;
  dx: number;
  cells: number;
}

/** Cells of any width, with a face at x = 0. They may reach far beyond the column. */
interface OwnCells {
  faces: Float64Array;
  cells: number;
}

export type Grid = Mesh | OwnCells;

/** The x of the face above a cell. */
export function faceOf(grid: Grid, cell: number): number {
  return "faces" in grid ? grid.faces[cell] : (cell - grid.cells / 2) * grid.dx;
}

export function facesOf(grid: Grid): Float64Array {
  return Float64Array.from({ length: grid.cells + 1 }, (_, i) => faceOf(grid, i));
}

export function centreOf(grid: Grid, cell: number): number {
  return "faces" in grid
    ? (grid.faces[cell] + grid.faces[cell + 1]) / 2
    : (cell + 0.5 - grid.cells / 2) * grid.dx;
}

export function centresOf(grid: Grid): Float64Array {
  return Float64Array.from({ length: grid.cells }, (_, i) => centreOf(grid, i));
}

export function widthOf(grid: Grid, cell: number): number {
  return "faces" in grid ? grid.faces[cell + 1] - grid.faces[cell] : grid.dx;
}

/** On a face, it is the cell below. */
export function cellAt(grid: Grid, x: number): number {
  return "faces" in grid
    ? intervalOf(grid.faces, x)
    : clamp(Math.floor(x / grid.dx + grid.cells / 2), 0, grid.cells - 1);
}

/** The lesser of two slopes, and 0 if they differ in sign: a line with it makes no new extreme. */
function minmod(a: number, b: number): number {
  return a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b;
}

/**
 * Van Leer's monotonised central slope in a cell of this width: central, but never so steep as to pass a neighbour's
 * value. `up` and `down` are the rises across its faces, and `span` twice the distance between its neighbours' centres.
 */
export function limitedSlope(up: number, down: number, span: number, width: number): number {
  return minmod((2 * (up + down)) / span, (2 * minmod(up, down)) / width);
}

/** The limited slope of a field within cell i. */
export function slopeIn(faces: Float64Array, values: ArrayLike<number>, cells: number, i: number): number {
  if (i === 0 || i === cells - 1) return 0;
  const span = faces[i + 2] + faces[i + 1] - faces[i] - faces[i - 1];
  return limitedSlope(values[i] - values[i - 1], values[i + 1] - values[i], span, faces[i + 1] - faces[i]);
}
