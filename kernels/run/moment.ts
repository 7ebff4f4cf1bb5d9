import { rockAt, traps, type Model } from "../model/model.ts";
import { trappedSaturation } from "../model/permeability.ts";
import { cellAt, centreOf, faceOf, slopeIn, widthOf, type Grid, type Mesh } from "./grid.ts";

/** The column at one time on the solver's own cells, in the scenario's units and from the top down. */
export interface Moment<Field = Float64Array> {
  t: number;
  grid: Grid;
  S: Field;
  p: Field;
  /** Where a rock traps: the least S that each cell has had. */
  driest?: Field;
  /** On an adaptive mesh: what the solver's ledger says that the column holds. See `Fields`. */
  ledger?: number;
}

/** A moment that is only read, and may be kept in 32 bits. */
export type Seen = Moment<ArrayLike<number>>;

/** The column at one time, in the scenario's units: a mean for each of the equal cells, from the top down. */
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

/** The saturation of trapped fluid in a cell. */
export function trappedIn(model: Model, { grid, S, driest }: Seen, i: number): number {
  return driest ? trappedSaturation(rockAt(model, centreOf(grid, i)).capillary.trapping, driest[i], S[i]) : 0;
}

export function trappedVolume(model: Model, moment: Seen): number {
  const { grid } = moment;
  let volume = 0;
  for (let i = 0; moment.driest && i < grid.cells; i++)
    volume += rockAt(model, centreOf(grid, i)).porosity * widthOf(grid, i) * trappedIn(model, moment, i);
  return volume;
}

/** Means over equal cells, weighted by the pores, so that they hold the mass that the solver's cells do. */
function meansOn(model: Model, mesh: Mesh, grid: Grid, field: Float64Array): Float64Array {
  const means = new Float64Array(mesh.cells);
  let i = cellAt(grid, faceOf(mesh, 0));
  for (let n = 0; n < mesh.cells; n++) {
    const [level, end] = [field[i], faceOf(mesh, n + 1)];
    let [pores, excess] = [0, 0];
    for (let from = faceOf(mesh, n); from < end;) {
      const to = i + 1 < grid.cells ? Math.min(faceOf(grid, i + 1), end) : end;
      const weight = rockAt(model, centreOf(grid, i)).porosity * (to - from);
      pores += weight;
      excess += weight * (fieldAt(grid, field, (from + to) / 2, i) - level);
      if (i + 1 < grid.cells && faceOf(grid, i + 1) <= end) i++;
      from = to;
    }
    means[n] = level + excess / pores;
  }
  return means;
}

export function snapshotOf(
  { model, plan }: { model: Model; plan: Mesh },
  moment: Moment,
  ownCells = false,
): Snapshot {
  const { t, grid, S, p } = moment;
  const onMesh = (field: Float64Array): Float64Array =>
    "faces" in grid ? meansOn(model, plan, grid, field) : field.slice();
  const faces = (): Float64Array => Float64Array.from({ length: grid.cells + 1 }, (_, i) => faceOf(grid, i));
  return {
    t,
    S: onMesh(S),
    p: onMesh(p),
    ...(traps(model) && { trapped: trappedVolume(model, moment) }),
    ...(ownCells && { cells: { faces: faces(), S, p } }),
  };
}
