import { cellAt, centreOf } from "../../discretisation/grid.ts";
import { periodAt } from "../../model/flow.ts";
import { rockAt, rocksBeside } from "../../model/model.ts";
import { fluxAfter } from "../../physics/drive.ts";
import type { Setup } from "../../simulation/run.ts";
import type { Solution } from "../../simulation/solution.ts";

// Everything here is read off the run. None of it may consult the theory, which it is compared with.

export interface MeasuredInterface {
  above: number;
  below: number;
  pressure: number;
  flux: number;
}

/** In front widths: how thick a layer beside x = 0 may be. */
const THICKEST_LAYER = 40;

/** The first cell below x = 0. */
export const middleOf = ({ grid }: Solution): number => ("faces" in grid ? cellAt(grid, 0) : grid.cells / 2);

/** The cells at which to look for the end of a layer, on the way out from x = 0. */
function lookouts({ model, plan }: Setup, solution: Solution, way: 1 | -1): number[] {
  const { grid, t } = solution;
  const first = middleOf(solution) + (way - 1) / 2;
  const { top, bottom } = rocksBeside(model);
  if (top === bottom && top.law.name === "none" && !top.trapping) return [first];
  if (!("faces" in grid)) {
    const thickest = Math.max(Math.ceil(Math.min(THICKEST_LAYER / plan.peclet, plan.cells / 20 - 2)), 0);
    return Array.from({ length: thickest + 2 }, (_, n) => first + way * n);
  }
  const furthest = Math.min(plan.speed * t, plan.halfLength) / 10;
  const cells = new Set<number>();
  for (let x = Math.min(plan.usualWidth, furthest / 10); x > 0 && x < furthest; x *= 1.3)
    cells.add(cellAt(grid, way * x));
  return cells.size > 0 ? [...cells] : [first];
}

/**
 * Hysteresis keeps what the start did to the cells beside x = 0, as a layer of width O(δ), and two rocks
 * meet through one. The state beyond it is where the profile stops flattening.
 */
function beyondLayer(setup: Setup, solution: Solution, way: 1 | -1): number {
  const { grid, S } = solution;
  const cells = lookouts(setup, solution, way);
  const change = (n: number): number => Math.abs(S[cells[n + 1]] - S[cells[n]]);
  let flattest = 0;
  for (let n = 1; n + 1 < cells.length; n++) {
    if (change(n) < change(flattest)) flattest = n;
    // An adaptive mesh sees the bumps within a layer, so there only a wave ends the search.
    else if (!("faces" in grid) || (change(flattest) < 2e-3 && change(n) > 20 * change(flattest))) break;
  }
  return S[cells[flattest]];
}

/** What passes from cell i to the one below it. */
function fluxBelow({ model }: Setup, { t, grid, S, p, minSaturation }: Solution, i: number): number {
  const gradient = (p[i + 1] - p[i]) / (centreOf(grid, i + 1) - centreOf(grid, i));
  const { total, gravity } = periodAt(model.flow, t);
  const drive = { total, gravity: model.scales.gravity * gravity + model.delta * gradient };
  const passed = (cell: number): number =>
    fluxAfter(rockAt(model, centreOf(grid, cell)), drive, minSaturation?.[cell]).value(S[cell]);
  return (passed(i) + passed(i + 1)) / 2;
}

/** The states on the two sides of x = 0, and what passes between the cells that meet there. */
export function measureInterface(setup: Setup, solution: Solution): MeasuredInterface {
  const below = middleOf(solution);
  const { top, bottom } = rocksBeside(setup.model);
  // Where the face at x = 0 has a rule of its own, the next one passes the same.
  const plain = top === bottom && !("faces" in solution.grid);
  return {
    above: beyondLayer(setup, solution, -1),
    below: beyondLayer(setup, solution, 1),
    pressure: (solution.p[below - 1] + solution.p[below]) / 2,
    flux: fluxBelow(setup, solution, plain ? below - 1 : below),
  };
}

/** Whether a cell's pressure lies well between the main curves. */
export function isUndetermined({ model }: Setup, { grid, S, p }: Solution, i: number): boolean {
  const { imbibition, drainage } = rockAt(model, centreOf(grid, i)).capillary;
  const share = (p[i] - imbibition(S[i])) / (drainage(S[i]) - imbibition(S[i]));
  return share > 0.01 && share < 0.99;
}

/** Whether cells beside x = 0 are held between the main curves, away from the state beyond them. */
export function hasFrozenLayer(
  setup: Setup,
  solution: Solution,
  { above, below }: MeasuredInterface,
): boolean {
  const middle = middleOf(solution);
  const held = (i: number, beyond: number): boolean =>
    isUndetermined(setup, solution, i) && Math.abs(solution.S[i] - beyond) > 2e-3;
  return held(middle - 2, above) || held(middle + 1, below);
}
