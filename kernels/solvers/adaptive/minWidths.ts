import type { Cell } from "./mesh.ts";
import type { AdaptiveProblem, Resolution } from "./problem.ts";

// The foot of a front can be infinitely sharp. On an expanding mesh, whose least width is next to nothing, it would
// cross any number of thin cells one by one. So that width rises about a cell that holds the steps back.

/** Each step, to this many times the least width or a third of the cell's own. */
const RISE = 1.03;
/** How much less it is for each unit of distance from that cell. */
const TAPER = 0.002;
/** It stays under this share of the distance from x = 0, and this share of how far capillarity has spread. */
const CEILING = { distance: 0.01, spread: 0.3 };

export function raiseMinWidths(
  { usualWidth, refinement }: AdaptiveProblem,
  cells: Cell[],
  about: Cell,
  t: number,
): void {
  const raised = Math.min(
    RISE * Math.max(about.minWidth, about.width / 3),
    (CEILING.spread * Math.sqrt(usualWidth * t)) / refinement,
  );
  for (const cell of cells) {
    const { x } = cell.top;
    const here = Math.min(
      raised - TAPER * Math.abs(x - about.top.x),
      (CEILING.distance * Math.abs(x)) / refinement,
    );
    if (here > cell.minWidth) cell.minWidth = here;
  }
}

/** Lets them sink back as 1/√t, while the time grows by the share `aged`. */
export function lowerMinWidths({ minWidth }: Resolution, cells: Cell[], aged: number): void {
  for (const cell of cells) cell.minWidth = Math.max(cell.minWidth * (1 - aged / 2), minWidth);
}
