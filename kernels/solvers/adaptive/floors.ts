import type { Cells } from "./cells.ts";
import type { AdaptiveProblem, Resolution } from "./problem.ts";

// The foot of a front can be infinitely sharp. On an expanding mesh, which has next to no floor, it would
// cross any number of thin cells one by one. So the floor rises about a cell that holds the steps back.

/** Each step, to this many times the floor or a third of the cell's width. */
const RISE = 1.03;
/** How much lower it is for each unit of distance from that cell. */
const TAPER = 0.002;
/** It stays under this share of the distance from x = 0, and this share of how far capillarity has spread. */
const CEILING = { distance: 0.01, spread: 0.3 };

export function raiseFloor(
  { usualWidth, refinement }: AdaptiveProblem,
  cells: Cells,
  at: number,
  t: number,
): void {
  const { count, faces, floor } = cells;
  const raised = Math.min(
    RISE * Math.max(floor[at], (faces[at + 1] - faces[at]) / 3),
    (CEILING.spread * Math.sqrt(usualWidth * t)) / refinement,
  );
  for (let i = 0; i < count; i++) {
    const here = Math.min(
      raised - TAPER * Math.abs(faces[i] - faces[at]),
      (CEILING.distance * Math.abs(faces[i])) / refinement,
    );
    if (here > floor[i]) floor[i] = here;
  }
}

/** Lets the floors sink back as 1/√t, while the time grows by the share `aged`. */
export function lowerFloors({ floor: least }: Resolution, { count, floor }: Cells, aged: number): void {
  for (let i = 0; i < count; i++) floor[i] = Math.max(floor[i] * (1 - aged / 2), least);
}
