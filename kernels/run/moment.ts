import { rockAt, traps, type Model } from "../model/model.ts";
import { trappedSaturation } from "../model/mobility.ts";
import { intervalOf } from "../numbers.ts";
import { cellAt, centreOf, faceOf, slopeIn, widthOf, type Grid, type Mesh, type OwnCells } from "./grid.ts";
import type { Passed } from "./ledger.ts";
import type { PlaneFields } from "./solver.ts";

/** A long run's past is kept in 32 bits. */
type Field = Float64Array | Float32Array;

/** The column at one time on the solver's own cells, in the scenario's units and from the top down. */
export interface Moment {
  t: number;
  grid: Grid;
  S: Field;
  p: Field;
  /** Where a rock traps: the least S that each cell has had. */
  driest?: Field;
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
export function trappedIn(model: Model, { grid, S, driest, plane }: Moment, i: number): number {
  if (plane?.trapped) {
    const columns = plane.S.length / S.length;
    return plane.trapped.subarray(i * columns, (i + 1) * columns).reduce((sum, each) => sum + each) / columns;
  }
  return driest ? trappedSaturation(rockAt(model, centreOf(grid, i)).capillary.trapping, driest[i], S[i]) : 0;
}

export function trappedVolume(model: Model, moment: Moment): number {
  const { grid } = moment;
  let volume = moment.plane?.volumes.trapped ?? 0;
  for (let i = 0; moment.driest && i < grid.cells; i++)
    volume += rockAt(model, centreOf(grid, i)).porosity * widthOf(grid, i) * trappedIn(model, moment, i);
  return volume;
}

/** Means over equal cells, weighted by the pores, so that they hold the mass that the solver's cells do. */
function meansOn(model: Model, mesh: Mesh, { faces, cells }: OwnCells, field: Field): Float64Array {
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

export function snapshotOf(
  { model, plan }: { model: Model; plan: Mesh },
  moment: Moment,
  ownCells = false,
): Snapshot {
  const { t, grid, S, p } = moment;
  const onMesh = (field: Field): Float64Array =>
    "faces" in grid ? meansOn(model, plan, grid, field) : new Float64Array(field);
  const faces = (): Float64Array => Float64Array.from({ length: grid.cells + 1 }, (_, i) => faceOf(grid, i));
  return {
    t,
    S: onMesh(moment.plane?.S ?? S),
    p: onMesh(moment.plane?.p ?? p),
    ...(traps(model) && { trapped: trappedVolume(model, moment) }),
    ...(ownCells &&
      !moment.plane && { cells: { faces: faces(), S: new Float64Array(S), p: new Float64Array(p) } }),
  };
}

/** How much of the non-wetting fluid in a column with ends is trapped. */
export function trappedShare(model: Model, moment: Moment): number {
  const { grid, S } = moment;
  let volume = moment.plane?.volumes.other ?? 0;
  for (let i = 0; moment.driest && i < grid.cells; i++)
    volume += rockAt(model, centreOf(grid, i)).porosity * widthOf(grid, i) * (1 - S[i]);
  return volume > 0 ? trappedVolume(model, moment) / volume : 0;
}
