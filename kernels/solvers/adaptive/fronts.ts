import { uniformFlux } from "../../discretisation/faceFlux.ts";
import { CellProperties, propertiesAt } from "../../discretisation/rockTable.ts";
import { clamp } from "../../numbers.ts";
import type { Drive } from "../../physics/drive.ts";
import { type Cell, spacing } from "./mesh.ts";
import type { AdaptiveProblem, Resolution } from "./problem.ts";

// With relaxation, a front's inner structure chooses the state behind it. Drawn wider than it is, a non-classical
// front falls onto the classical one. So the least width of the cells must not apply within it.

/** In tolerances: a smaller bump does not end a front. */
const LEAST_BUMP = 10;
/** A smaller rise in S is a ripple behind a front, and may be drawn wide. */
const LEAST_RISE = 0.05;
/** A front has ended where its slope has fallen to this share of its steepest. */
const TAIL = 0.01;

/** Lowers `minWidth` to `frontWidth` within each stretch where S goes one way, if that holds a front that must be resolved. */
export function resolveFronts(
  { expands, tau }: AdaptiveProblem,
  { inFronts, tolerance }: Resolution,
  cells: Cell[],
  { total, gravity }: Drive,
): void {
  function mayBeNonClassical(from: number, to: number): boolean {
    if (Math.abs(cells[to].S - cells[from].S) <= LEAST_RISE) return false;
    const [above, below] = [cells[from], cells[to]].map(({ rock, S, minSaturation }) =>
      propertiesAt(rock, clamp(S, 0, 1), minSaturation),
    );
    const chord =
      (uniformFlux(below, total, gravity) - uniformFlux(above, total, gravity)) / (below.S - above.S);
    // Half-way up, relaxation must rival capillarity: τ c² > φ h p′², with c the chord of F.
    const middle = propertiesAt(cells[(from + to) >> 1].rock, (above.S + below.S) / 2, 1, tau);
    const slope = Math.min(middle.imbibitionSlope, middle.drainageSlope);
    if (middle.tau * chord ** 2 < middle.rock.porosity * middle.mobility * slope ** 2) return false;
    // An expanding mesh has resolved its fronts from the start, so it can tell an undercompressive one, through which
    // characteristics pass.
    const relative = (cell: CellProperties): number =>
      gravity * cell.mobilitySlope + total * cell.fractionSlope - chord;
    return !expands || relative(above) * relative(below) > 0;
  }

  /** A stretch may run on into a stationary shock, and the chord across both can pass for a Lax shock's. So its parts count too. */
  function holdsNonClassical(from: number, to: number): boolean {
    for (let i = from + 1, start = from, steepest = 0; i <= to; i++) {
      const slope = Math.abs(cells[i].S - cells[i - 1].S) / spacing(cells[i - 1], cells[i]);
      steepest = Math.max(steepest, slope);
      if (i < to && slope >= TAIL * steepest) continue;
      if (mayBeNonClassical(start, i)) return true;
      [start, steepest] = [i, 0];
    }
    return mayBeNonClassical(from, to);
  }

  for (let i = 1, from = 0, to = 0; i <= cells.length; i++) {
    const rise = cells[to].S - cells[from].S;
    const onward = i < cells.length ? cells[i].S - cells[to].S : NaN;
    if (rise * onward >= 0) to = i;
    else if (!(Math.abs(onward) <= Math.min(LEAST_BUMP * tolerance, Math.abs(rise)))) {
      if (holdsNonClassical(from, to))
        for (let j = from; j <= to; j++) cells[j].minWidth = Math.min(cells[j].minWidth, inFronts);
      [from, to] = [to, i];
    }
  }
}
