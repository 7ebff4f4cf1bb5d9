import type { Cells } from "./cells.ts";
import type { AdaptiveProblem, Resolution } from "./problem.ts";

// With relaxation, a front's inner structure chooses the state behind it. Drawn wider than it is, a non-classical
// front falls onto the classical one. So no floor on the cells may apply within it.

/** In tolerances: a smaller bump does not end a front. */
const LEAST_BUMP = 10;
/** A smaller rise in S is a ripple behind a front, and may be drawn as wide as the floor. */
const LEAST_RISE = 0.05;

/** Whether characteristics pass through the front between two cells: F′ is on one side of its chord at both ends. */
function isUndercompressive(
  problem: AdaptiveProblem,
  cells: Cells,
  total: number,
  ends: [number, number],
): boolean {
  const [above, below] = ends.map((i) => {
    const { rock } = problem.segments[cells.segment[i]];
    const S = cells.S[i];
    const sinking = problem.gravity * rock.scanningFlux(S, cells.driest[i]);
    const speed = problem.gravity * rock.slope;
    const carried = total && total * rock.fraction(S, cells.driest[i]);
    return { S, flux: sinking + carried, speed: speed + total * rock.slope };
  });
  const chord = (below.flux - above.flux) / (below.S - above.S);
  return (above.speed - chord) * (below.speed - chord) > 0;
}

/**
 * Lowers the floor to `frontFloor` within each front, which is a stretch over which S goes one way. An expanding mesh
 * has resolved its fronts from the start, so it knows the classical ones, and need not keep them thin. A law with
 * memory records the inner structure of those too.
 */
export function resolveFronts(
  problem: AdaptiveProblem,
  { frontFloor, tolerance }: Resolution,
  cells: Cells,
  total: number,
): void {
  const { count, S, floor, words } = cells;
  for (let i = 1, from = 0, to = 0; i <= count; i++) {
    const rise = S[to] - S[from];
    if (i < count && rise * (S[i] - S[to]) >= 0) to = i;
    else if (i === count || Math.abs(S[i] - S[to]) > Math.min(LEAST_BUMP * tolerance, Math.abs(rise))) {
      const keptThin =
        Math.abs(rise) > LEAST_RISE &&
        (!problem.expands || words > 0 || isUndercompressive(problem, cells, total, [from, to]));
      for (let j = from; keptThin && j <= to; j++) floor[j] = Math.min(floor[j], frontFloor);
      [from, to] = [to, i];
    }
  }
}
