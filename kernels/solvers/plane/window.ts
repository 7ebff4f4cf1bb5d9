import { INWARD, type Side } from "../../physics/boundaryConditions.ts";
import type { PlaneProblem } from "./problem.ts";
import { PLANE } from "./scheme.ts";
import type { PlaneCells } from "./state.ts";

/** Widens the window if a wave, or the flow round one, has reached this edge. Says whether it did. */
export function widenIfDisturbed({ columns }: PlaneProblem, cells: PlaneCells, side: Side): boolean {
  const { S, fluxAcross, p, psi, lastP, lastPsi, branch, window } = cells;
  const first = window.edge(side) * columns;
  const outward = -INWARD[side] * columns;
  let disturbed = false;
  // A front into dry ground has no tail to warn of it, so the watch is kept inside the edge.
  for (let i = first; window.rowsBeyond(side) > 0 && i < first + columns; i++) {
    const watched = i - (PLANE.MARGIN / 2) * outward;
    disturbed ||=
      Math.abs(S[watched] - S[i + outward]) > PLANE.DISTURBANCE || Math.abs(fluxAcross[i]) > PLANE.CROSS_FLOW;
  }
  if (!disturbed) return false;

  // Beyond the edge p is level, and ψ is extrapolated linearly.
  const added = window.widen(side, PLANE.MARGIN + ((window.to - window.from) >> 3), [p, lastP, branch]);
  for (let i = first; i < first + columns; i++)
    for (let n = 1; n <= added; n++) {
      const rise = n * (psi[i] - psi[i - outward]);
      psi[i + n * outward] = psi[i] + rise;
      lastPsi[i + n * outward] = lastPsi[i] + rise;
    }
  return true;
}
