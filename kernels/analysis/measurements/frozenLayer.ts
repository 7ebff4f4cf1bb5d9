import { centreOf, faceOf } from "../../discretisation/grid.ts";
import { junctionsOf } from "../../model/jumps.ts";
import { rockAt, rocksBeside, type Model } from "../../model/model.ts";
import type { Setup } from "../../simulation/run.ts";
import type { Solution } from "../../simulation/solution.ts";
import { forecastOf } from "../../theory/evolution.ts";
import { remembers } from "../../theory/halves.ts";
import type { Outline } from "../../theory/inTime.ts";
import { holdsShock } from "../../theory/limit.ts";
import { solveTheory } from "../../theory/theory.ts";
import { hasFrozenLayer, measureInterface } from "./measure.ts";

// Beside a junction, a layer of width O(δ) keeps what the start or a passing wave did to it. The theory
// knows only the states beyond that layer, so the two can pass different fluxes however small δ is.

/** A shift of a side that shows on a chart. */
const VISIBLE = 1e-3;
/** What capillarity and the mesh can move past a junction: this many fronts' widths, and this share of the column. */
const EXPLAINED = { fronts: 20, ofColumn: 1e-3 };

/** While one Riemann solution holds, the two sides of its shock tell. They are read at the last time. */
function shiftsShock(setup: Setup, solution: Solution): boolean {
  const { limit } = solveTheory(setup.model);
  if (solution.t < setup.model.endTime || !holdsShock(limit)) return false;
  const sides = measureInterface(setup, solution);
  const { above, below } = limit.interface;
  const shift = Math.max(Math.abs(sides.above - above), Math.abs(sides.below - below));
  return shift > VISIBLE && hasFrozenLayer(setup, solution, sides);
}

/** ∫ φ S dx of the limit, from the top to `end`. */
function volumeAbove(model: Model, { x, S }: Outline, top: number, end: number): number {
  let volume = 0;
  for (const layer of model.layers)
    for (let n = 1; n < x.length && x[n - 1] < Math.min(layer.to, end); n++) {
      const [from, to] = [Math.max(x[n - 1], layer.from, top), Math.min(x[n], layer.to, end)];
      const share = ((from + to) / 2 - x[n - 1]) / (x[n] - x[n - 1]);
      if (from < to) volume += layer.rock.porosity * (to - from) * (S[n - 1] + share * (S[n] - S[n - 1]));
    }
  return volume;
}

/** The junction past which the run has moved a volume that differs most from the limit's, if δ cannot explain that. */
export function findFrozenLayer(setup: Setup, solution: Solution): number | null {
  const { model, plan } = setup;
  const { t, grid, S } = solution;
  const { limit, riemannUntil } = forecastOf(model, plan);
  if (t <= riemannUntil) return shiftsShock(setup, solution) ? 0 : null;
  // No shock stands in a soil, and an end that gives way moves volumes of its own.
  const { runoff, unmet } = solution.passed;
  const { richards, periods } = model.flow;
  const held = periods.some(({ top, bottom }) => top.kind === "dirichlet" || bottom.kind === "dirichlet");
  if (richards || (model.flow.ends === "driven" && (held || runoff + unmet > 0))) return null;
  const outline = limit.outlineAt(t);
  const { halfLength, usualWidth } = plan;
  let greatest =
    EXPLAINED.fronts * Math.max(usualWidth, "faces" in grid ? 0 : grid.dx) + EXPLAINED.ofColumn * halfLength;
  let found: number | null = null;
  let [i, volume] = [0, 0];
  for (const x of outline ? junctionsOf(model, halfLength) : []) {
    for (; i < grid.cells && centreOf(grid, i) < x; i++)
      volume +=
        rockAt(model, centreOf(grid, i)).porosity *
        S[i] *
        Math.max(faceOf(grid, i + 1) - Math.max(faceOf(grid, i), -halfLength), 0);
    if (!outline || !Object.values(rocksBeside(model, x)).some(remembers)) continue;
    const excess = Math.abs(volume - volumeAbove(model, outline, -halfLength, faceOf(grid, i)));
    if (excess > greatest) [greatest, found] = [excess, x];
  }
  return found;
}
