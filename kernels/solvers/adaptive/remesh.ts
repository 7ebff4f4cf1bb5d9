import { slopeIn } from "../../discretisation/grid.ts";
import type { Cells } from "./cells.ts";

/** A cell splits above this many times its wanted width, and two join if they are together below that many. */
const SPLIT = 1.5;
const JOIN = 1.1;

/** Rebuilding costs as much as a solve, so joins wait until this share of the cells could go. */
const WORTH_JOINING = 0.02;

/** Steps for which the halves of a cell with memory stay apart. Each change of history jolts S, which would split it again. */
const GRACE = 10;

function joins({ count, faces, segment, grace }: Cells, wanted: Float64Array, i: number): boolean {
  return (
    i + 1 < count &&
    grace[i] + grace[i + 1] === 0 &&
    segment[i] === segment[i + 1] &&
    faces[i + 2] - faces[i] < JOIN * Math.min(wanted[i], wanted[i + 1])
  );
}

function splits({ faces }: Cells, wanted: Float64Array, i: number): boolean {
  return faces[i + 1] - faces[i] > SPLIT * wanted[i];
}

/** How many cells would split, if the mesh is worth changing; otherwise −1. */
export function splitsNeeded(cells: Cells, wanted: Float64Array): number {
  let [splitting, joining] = [0, 0];
  for (let i = 0; i < cells.count; i++) {
    if (splits(cells, wanted, i)) splitting++;
    else if (joins(cells, wanted, i)) joining++;
  }
  return splitting > 0 || joining > WORTH_JOINING * cells.count ? splitting : -1;
}

/** Half of what a field rises across cell i. Beside a boundary it is taken as level. */
function quarterRise(from: Cells, faces: Float64Array, values: Float64Array, i: number): number {
  const inside = from.segment[i - 1] === from.segment[i] && from.segment[i + 1] === from.segment[i];
  return inside ? (slopeIn(faces, values, from.count, i) * (faces[i + 1] - faces[i])) / 4 : 0;
}

function meanOfPair(faces: Float64Array, values: Float64Array, i: number): number {
  return (
    values[i] + ((values[i + 1] - values[i]) * (faces[i + 2] - faces[i + 1])) / (faces[i + 2] - faces[i])
  );
}

/** Writes the split and joined cells into `to`. Mass is kept at both time levels. */
export function remesh(
  from: Cells,
  wanted: Float64Array,
  to: Cells,
  onChange?: (cell: number, near: number, far: number, weight: number) => void,
): void {
  const { faces, facesBefore } = from;
  let n = 0;
  function copy(i: number): void {
    to.faces[n] = faces[i];
    to.facesBefore[n] = facesBefore[i];
    to.S[n] = from.S[i];
    to.before[n] = from.before[i];
    to.p[n] = from.p[i];
    to.lag[n] = from.lag[i];
    to.minSaturation[n] = from.minSaturation[i];
    to.floor[n] = from.floor[i];
    to.grace[n] = from.grace[i];
    to.branch[n] = from.branch[i];
    to.segment[n] = from.segment[i];
    to.recall(n++, from, i);
  }
  const fields = [
    [faces, from.S, to.S],
    [facesBefore, from.before, to.before],
    [faces, from.p, to.p],
    [faces, from.lag, to.lag],
    [faces, from.minSaturation, to.minSaturation],
  ];
  for (let i = 0; i < from.count; i++) {
    copy(i);
    if (splits(from, wanted, i)) {
      copy(i);
      to.grace[n - 2] = to.grace[n - 1] = from.words > 0 ? GRACE : 0;
      to.faces[n - 1] = (faces[i] + faces[i + 1]) / 2;
      to.facesBefore[n - 1] = (facesBefore[i] + facesBefore[i + 1]) / 2;
      for (const [edges, old, fresh] of fields) {
        const rise = quarterRise(from, edges, old, i);
        fresh[n - 2] -= rise;
        fresh[n - 1] += rise;
      }
      onChange?.(n - 2, i, from.segment[i - 1] === from.segment[i] ? i - 1 : i, 0);
      onChange?.(n - 1, i, i + 1 < from.count && from.segment[i + 1] === from.segment[i] ? i + 1 : i, 0);
    } else if (joins(from, wanted, i)) {
      for (const [edges, old, fresh] of fields) fresh[n - 1] = meanOfPair(edges, old, i);
      onChange?.(n - 1, i, i + 1, (faces[i + 2] - faces[i + 1]) / (faces[i + 2] - faces[i]));
      i++;
    }
  }
  to.faces[n] = faces[from.count];
  to.facesBefore[n] = facesBefore[from.count];
  to.count = n;
}
