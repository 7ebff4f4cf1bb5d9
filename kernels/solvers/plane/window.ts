import { INWARD, type Side } from "../../physics/boundaryConditions.ts";
import type { PlaneProblem } from "./problem.ts";
import { PLANE } from "./scheme.ts";
import type { Cells } from "./state.ts";

// Rows that no wave has reached are alike, and pass the flux that they started with. So only a window of rows is solved.

/** Widens the window if a wave, or the flow round one, has reached this edge. Says whether it did. */
export function widen({ rows, columns }: PlaneProblem, cells: Cells, side: Side): boolean {
  const { S, flux, p, psi, pChange, psiChange, branch, from, to } = cells;
  const edge = side === "top" ? from : to - 1;
  const first = edge * columns;
  const added = Math.min(PLANE.MARGIN + ((to - from) >> 3), side === "top" ? from : rows - to);
  const outward = -INWARD[side] * columns;
  let stirred = false;
  // A front into dry ground has no tail to warn of it, so the watch is kept inside the edge.
  for (let i = first; added > 0 && i < first + columns; i++) {
    const watched = i - (PLANE.MARGIN / 2) * outward;
    stirred ||=
      Math.abs(S[watched] - S[i + outward]) > PLANE.STIRRING || Math.abs(flux[2 * i + 1]) > PLANE.CROSS_FLOW;
  }
  if (!stirred) return false;

  // Beyond the edge p is level, and ψ goes on as it was going.
  for (let i = first; i < first + columns; i++) {
    for (let n = 1; n <= added; n++) {
      for (const field of [p, pChange, psiChange, branch]) field[i + n * outward] = field[i];
      psi[i + n * outward] = psi[i] + n * (psi[i] - psi[i - outward]);
    }
  }
  if (side === "top") cells.from -= added;
  else cells.to += added;
  return true;
}
