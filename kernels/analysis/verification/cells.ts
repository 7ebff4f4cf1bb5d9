import { facesOf, slopeIn } from "../../discretisation/grid.ts";
import { InputError } from "../../errors.ts";
import type { Model } from "../../model/model.ts";
import { clamp, intervalOf, linspace } from "../../numbers.ts";
import type { Solution } from "../../simulation/solution.ts";
import type { Outline } from "../../theory/inTime.ts";

// Another solver's cells, and the means of the lab's own profiles over them.

/** Where the rock or the start jumps, from the top down. */
export function junctionsOf({ scenario, initial }: Model): number[] {
  const level = initial.step && initial.step.top.S === initial.step.bottom.S;
  return [
    ...new Set([...(scenario.layers ?? []).map(({ from }) => from), ...(level ? [] : (initial.jumps ?? []))]),
  ].sort((a, b) => a - b);
}

/** The faces of `count` cells, as even as they can be with a face at every junction. */
export function columnFaces(model: Model, halfLength: number, count: number): number[] {
  const places = [...junctionsOf(model), halfLength];
  if (places.length > count)
    throw new InputError("cells", `${count} are too few for the column's ${places.length} stretches`);
  const faces = [-halfLength];
  places.forEach((to, n) => {
    const due = clamp(
      Math.round((count * (to + halfLength)) / (2 * halfLength)),
      faces.length,
      count - (places.length - 1 - n),
    );
    for (const face of linspace(faces[faces.length - 1], to, due + 1 - faces.length).slice(1))
      faces.push(face);
  });
  return faces;
}

/** The faces of cells with these centres, from the face `top` on. Null if that does not end at `bottom`. */
function facesFromCentres(x: number[], top: number, bottom: number): number[] | null {
  const faces = [top];
  for (const centre of x) faces.push(2 * centre - faces[faces.length - 1]);
  const ascends = x.every((centre, i) => centre > faces[i]);
  return ascends && Math.abs(faces[x.length] - bottom) < 0.02 * (bottom - x[x.length - 1]) ? faces : null;
}

/**
 * The cells that a file's points stand for, within the column. `first` is the point of the first. Nodes reach
 * the column's ends, and each stands for half the way to its neighbours.
 */
export function cellsAround(
  x: number[],
  widths: number[] | undefined,
  halfLength: number,
): { faces: Float64Array; first: number; spacing: number; kind: string } {
  const last = x.length - 1;
  const [above, below] = [x[1] - x[0], x[last] - x[last - 1]];
  const nodes = Math.abs(x[0] + halfLength) < above / 10 || Math.abs(x[last] - halfLength) < below / 10;
  const midway = [x[0] - above / 2, ...x.slice(1).map((own, i) => (own + x[i]) / 2), x[last] + below / 2];
  // Rounded centres of equal cells would give faces that zigzag.
  const even = x.every((own, i) => i === 0 || Math.abs((own - x[i - 1]) / above - 1) < 0.01);
  const all = widths?.every((width) => width > 0)
    ? [...x.map((centre, i) => centre - widths[i] / 2), x[last] + widths[last] / 2]
    : ((nodes || even ? null : facesFromCentres(x, -halfLength, halfLength)) ?? midway);
  const first = Math.max(
    all.findLastIndex((face) => face <= -halfLength),
    0,
  );
  const end = all.findIndex((face) => face >= halfLength);
  const faces = Float64Array.from(all.slice(first, end < 0 ? undefined : end + 1), (face) =>
    clamp(face, -halfLength, halfLength),
  );
  const cells = faces.length - (nodes && !widths ? 2 : 1);
  return {
    faces,
    first,
    spacing: (faces[faces.length - 1] - faces[0]) / Math.max(cells, 1),
    kind: nodes && !widths ? "nodes" : "the centres of cells",
  };
}

/** A run as a graph: straight within each cell. */
export function outlineOf({ grid, S }: Pick<Solution, "grid" | "S">): Outline {
  const faces = facesOf(grid);
  const outline: Outline = { x: [], S: [] };
  for (let i = 0; i < grid.cells; i++) {
    const rise = (slopeIn(faces, S, grid.cells, i) * (faces[i + 1] - faces[i])) / 2;
    outline.x.push(faces[i], faces[i + 1]);
    outline.S.push(S[i] - rise, S[i] + rise);
  }
  return outline;
}

/** The exact means of a graph over cells. It is level beyond its ends. */
export function meansOver(faces: Float64Array, { x, S }: Outline): Float64Array {
  let j = intervalOf(x, faces[0]);
  const at = (place: number): number =>
    x[j + 1] > x[j]
      ? S[j] + (S[j + 1] - S[j]) * clamp((place - x[j]) / (x[j + 1] - x[j]), 0, 1)
      : S[place < x[j] ? j : j + 1];
  return faces.slice(1).map((bottom, i) => {
    let sum = 0;
    for (let from = faces[i]; from < bottom;) {
      while (j + 2 < x.length && x[j + 1] <= from) j++;
      const to = Math.min(x[j] > from ? x[j] : x[j + 1] > from ? x[j + 1] : bottom, bottom);
      sum += (to - from) * at((from + to) / 2);
      from = to;
    }
    return bottom > faces[i] ? sum / (bottom - faces[i]) : at(bottom);
  });
}

/** Σ width · |a − b|. */
export function distanceOver(faces: Float64Array, a: Float64Array, b: Float64Array): number {
  return a.reduce((sum, S, i) => sum + (faces[i + 1] - faces[i]) * Math.abs(S - b[i]), 0);
}
