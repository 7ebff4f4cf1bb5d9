import type { Cells } from "./cells.ts";
import type { AdaptiveProblem, Resolution } from "./problem.ts";

// With relaxation, a front's inner structure chooses the state behind it. Drawn wider than it is, a non-classical
// front falls onto the classical one. So no floor on the cells may apply within it.

/** In tolerances: a smaller bump does not end a front. */
const LEAST_BUMP = 10;
/** A smaller rise in S is a ripple behind a front, and may be drawn as wide as the floor. */
const LEAST_RISE = 0.05;
/** A front has ended where its slope has fallen to this share of its steepest. */
const TAIL = 0.01;

/** F and F′ in a cell. */
function fluxIn(
  { segments, gravity }: AdaptiveProblem,
  cells: Cells,
  total: number,
  i: number,
): { flux: number; speed: number } {
  const { rock } = segments[cells.segment[i]];
  const sinking = gravity * rock.scanningFlux(cells.S[i], cells.minSaturation[i]);
  const speed = gravity * rock.slope;
  const carried = total && total * rock.fraction(cells.S[i], cells.minSaturation[i]);
  return { flux: sinking + carried, speed: speed + total * rock.slope };
}

/** Whether the front between two cells must be resolved. */
function mayBeNonClassical(
  problem: AdaptiveProblem,
  cells: Cells,
  total: number,
  from: number,
  to: number,
): boolean {
  const { S, segment } = cells;
  if (Math.abs(S[to] - S[from]) <= LEAST_RISE) return false;
  const [above, below] = [fluxIn(problem, cells, total, from), fluxIn(problem, cells, total, to)];
  const chord = (below.flux - above.flux) / (S[to] - S[from]);
  // Half-way up, relaxation must rival capillarity: τ c² > φ h p′², with c the chord of F.
  const { rock } = problem.segments[segment[(from + to) >> 1]];
  const middle = (S[from] + S[to]) / 2;
  const slope = Math.max(rock.imbibition.slope(middle), rock.drainage.slope(middle));
  if (problem.tau * chord ** 2 < rock.porosity * rock.flux.value(middle) * slope ** 2) return false;
  // An expanding mesh has resolved its fronts from the start, so it can tell an undercompressive one, through which
  // characteristics pass.
  return !problem.expands || (above.speed - chord) * (below.speed - chord) > 0;
}

/**
 * Whether a stretch over which S goes one way is such a front, or holds one. It may run on into a stationary shock,
 * and the chord across both can pass for a Lax shock's.
 */
function holdsNonClassical(
  problem: AdaptiveProblem,
  cells: Cells,
  total: number,
  from: number,
  to: number,
): boolean {
  const { S, faces } = cells;
  for (let i = from + 1, start = from, steepest = 0; i <= to; i++) {
    const slope = Math.abs(S[i] - S[i - 1]) / (faces[i + 1] - faces[i - 1]);
    steepest = Math.max(steepest, slope);
    if (i < to && slope >= TAIL * steepest) continue;
    if (mayBeNonClassical(problem, cells, total, start, i)) return true;
    [start, steepest] = [i, 0];
  }
  return mayBeNonClassical(problem, cells, total, from, to);
}

/** Lowers the floor to `frontFloor` within such stretches. */
export function resolveFronts(
  problem: AdaptiveProblem,
  { frontFloor, tolerance }: Resolution,
  cells: Cells,
  total: number,
): void {
  const { count, S, floor } = cells;
  for (let i = 1, from = 0, to = 0; i <= count; i++) {
    const rise = S[to] - S[from];
    if (i < count && rise * (S[i] - S[to]) >= 0) to = i;
    else if (i === count || Math.abs(S[i] - S[to]) > Math.min(LEAST_BUMP * tolerance, Math.abs(rise))) {
      const keptThin = holdsNonClassical(problem, cells, total, from, to);
      for (let j = from; keptThin && j <= to; j++) floor[j] = Math.min(floor[j], frontFloor);
      [from, to] = [to, i];
    }
  }
}
