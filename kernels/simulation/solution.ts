import {
  cellAt,
  centreOf,
  faceOf,
  facesOf,
  slopeIn,
  widthOf,
  type Grid,
  type Mesh,
} from "../discretisation/grid.ts";
import { rockAt, traps, type Model } from "../model/model.ts";
import { intervalOf } from "../numbers.ts";
import { trappedSaturation } from "../physics/mobility.ts";
import type { PlaneFields } from "../solvers/solver.ts";
import type { Passed } from "./massBalance.ts";

/** A long run's past is kept in 32 bits. */
type Field = Float64Array | Float32Array;

/** The column at one time on the solver's own cells, in the scenario's units and from the top down. */
export interface Solution {
  t: number;
  grid: Grid;
  S: Field;
  p: Field;
  /** Where a rock traps: the least S that each cell has had. */
  minSaturation?: Field;
  passed: Passed;
  /** On an adaptive mesh: what it held at the start. See `Readout`. */
  firstContent?: number;
  /** Of a plane, whose means across the width the fields above are. */
  plane?: PlaneFields;
}

/** The column at one time, in the scenario's units: a mean for each of the equal cells, from the top down. A plane's go row by row. */
export interface Snapshot {
  t: number;
  S: Float64Array;
  p: Float64Array;
  /** Where a rock traps: ∫ φ · trapped saturation dx, with φ = 1 in the scenario's own rock. */
  trapped?: number;
  /** If checked: the distance of S from the exact solution's means over the same cells, as estimated. */
  error?: number;
  /** If asked for: the solver's own cells, with one more face than cells. */
  cells?: { faces: Float64Array; S: Float64Array; p: Float64Array };
}

/** The field at x. An adaptive mesh's cells can be wide, so they are taken as sloped. */
export function fieldAt(grid: Grid, field: ArrayLike<number>, x: number, i = cellAt(grid, x)): number {
  return "faces" in grid
    ? field[i] + slopeIn(grid.faces, field, grid.cells, i) * (x - centreOf(grid, i))
    : field[i];
}

/** The saturation of trapped fluid in a cell, or its mean in a row of a plane. */
export function trappedIn(model: Model, { grid, S, minSaturation, plane }: Solution, i: number): number {
  if (plane?.trapped) {
    const columns = plane.S.length / S.length;
    return plane.trapped.subarray(i * columns, (i + 1) * columns).reduce((sum, each) => sum + each) / columns;
  }
  return minSaturation
    ? trappedSaturation(rockAt(model, centreOf(grid, i)).capillary.trapping, minSaturation[i], S[i])
    : 0;
}

export function trappedVolume(model: Model, solution: Solution): number {
  const { grid } = solution;
  let volume = solution.plane?.volumes.trapped ?? 0;
  for (let i = 0; solution.minSaturation && i < grid.cells; i++)
    volume += rockAt(model, centreOf(grid, i)).porosity * widthOf(grid, i) * trappedIn(model, solution, i);
  return volume;
}

/** Means over equal cells, weighted by the pores, so that they hold the mass that the solver's cells do. */
export function meansOn(model: Model, mesh: Mesh, grid: Grid, field: Field): Float64Array {
  if (!("faces" in grid) && grid.cells === mesh.cells && grid.dx === mesh.dx) return new Float64Array(field);
  const [faces, { cells }] = [facesOf(grid), grid];
  const means = new Float64Array(mesh.cells);
  const top = faceOf(mesh, 0);
  let [n, from, level, pores, excess] = [0, top, NaN, 0, 0];
  for (let i = intervalOf(faces, top); n < mesh.cells; i++) {
    const centre = (faces[i] + faces[i + 1]) / 2;
    const slope = slopeIn(faces, field, cells, i);
    const { porosity } = rockAt(model, centre);
    const bottom = i + 1 < cells ? faces[i + 1] : Infinity;
    while (from < bottom && n < mesh.cells) {
      const end = (n + 1 - mesh.cells / 2) * mesh.dx;
      const to = Math.min(bottom, end);
      // Sums are of the excess over one level, so that a uniform stretch comes out exact.
      if (pores === 0) level = field[i];
      pores += porosity * (to - from);
      excess += porosity * (to - from) * (field[i] - level + slope * ((from + to) / 2 - centre));
      from = to;
      if (to < end) break;
      means[n++] = level + excess / pores;
      pores = excess = 0;
    }
  }
  return means;
}

/** Equal cells, with how many lie across a plane. */
export type Output = Mesh & { columns?: number };

/** Of `to` equal cells, each one's shares of the `from` equal cells that span the same length. */
function overlaps(from: number, to: number): [cell: number, share: number][][] {
  return Array.from({ length: to }, (_, n) => {
    const [start, end] = [(n * from) / to, ((n + 1) * from) / to];
    return Array.from({ length: Math.ceil(end) - Math.floor(start) }, (__, k): [number, number] => {
      const cell = Math.floor(start) + k;
      return [cell, (Math.min(cell + 1, end) - Math.max(cell, start)) / (end - start)];
    });
  });
}

/** The means of a plane's field, which has this many rows, over other cells. */
export function planeMeansOn(
  { cells, columns = 1 }: Output,
  rows: number,
  field: Float64Array,
): Float64Array {
  const own = field.length / rows;
  if (rows === cells && own === columns) return new Float64Array(field);
  const [down, across] = [overlaps(rows, cells), overlaps(own, columns)];
  return new Float64Array(cells * columns).map((_, i) => {
    let mean = 0;
    for (const [row, height] of down[Math.floor(i / columns)])
      for (const [column, width] of across[i % columns]) mean += height * width * field[row * own + column];
    return mean;
  });
}

export function snapshotOf(
  { model, plan }: { model: Model; plan: Output },
  solution: Solution,
  ownCells = false,
): Snapshot {
  const { t, grid, S, p, plane } = solution;
  const onMesh = (key: "S" | "p"): Float64Array =>
    plane ? planeMeansOn(plan, grid.cells, plane[key]) : meansOn(model, plan, grid, solution[key]);
  return {
    t,
    S: onMesh("S"),
    p: onMesh("p"),
    ...(traps(model) && { trapped: trappedVolume(model, solution) }),
    ...(ownCells &&
      !solution.plane && { cells: { faces: facesOf(grid), S: new Float64Array(S), p: new Float64Array(p) } }),
  };
}

/** How much of the non-wetting fluid in a column with ends is trapped. */
export function trappedShare(model: Model, solution: Solution): number {
  const { grid, S } = solution;
  let volume = solution.plane?.volumes.other ?? 0;
  for (let i = 0; solution.minSaturation && i < grid.cells; i++)
    volume += rockAt(model, centreOf(grid, i)).porosity * widthOf(grid, i) * (1 - S[i]);
  return volume > 0 ? trappedVolume(model, solution) / volume : 0;
}
