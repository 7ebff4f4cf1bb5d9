import { SCHEME } from "../../discretisation/equalCells.ts";
import { CellProperties } from "../../discretisation/rockTable.ts";
import { SHORTEST_SCANNING } from "../../discretisation/waveScales.ts";
import { clamp } from "../../numbers.ts";
import { byRows, type Sliced } from "../../slices.ts";
import { type Level, N_DOWN, N_RIGHT, RECORD, W_DOWN, W_RIGHT } from "./level.ts";
import type { PlaneProblem } from "./problem.ts";
import type { PlaneCells } from "./state.ts";

/** Gives each cell of a row the mean of the total flux through its faces. At an edge, the inner face counts alone. */
function findFlux(
  { columns }: PlaneProblem,
  gravity: number,
  cells: PlaneCells,
  level: Level,
  row: number,
  k: number,
): void {
  const { p, psi, fluxDown, fluxAcross } = cells;
  const { from, to } = cells.window;
  const { cells: records, pitch } = level;
  const [up, down] = [row > from ? columns : 0, row + 1 < to ? columns : 0];
  const [across, along] = [0.5 / k, (up && down ? 0.5 : 1) / k];
  let entering = 0;
  for (let i = row * columns, end = i + columns, j = level.start(row - from); i < end; i++, j += RECORD) {
    const right = i + 1 < end ? i + 1 : i;
    const above = psi[i - up] - psi[i];
    const below = psi[i] - psi[i + down];
    const beside = psi[i] - psi[right];
    const leaving = records[j + W_RIGHT] * (beside + p[right] - p[i]) + records[j + N_RIGHT] * beside;
    fluxAcross[i] = across * (entering + leaving);
    entering = leaving;
    fluxDown[i] =
      along *
      (records[j - pitch + W_DOWN] * (above + p[i] - p[i - up] + gravity) +
        records[j - pitch + N_DOWN] * above +
        records[j + W_DOWN] * (below + p[i + down] - p[i] + gravity) +
        records[j + N_DOWN] * below);
  }
}

/** Raises the two speeds to those of a row's waves. */
function findSpeeds(
  problem: PlaneProblem,
  gravity: number,
  cells: PlaneCells,
  row: number,
  fastest: Float64Array,
): void {
  const { rocks, rockOf, columns } = problem;
  const { S, p, minSaturation, fluxDown, fluxAcross } = cells;
  const { from, to } = cells.window;
  const [up, down] = [row > from ? columns : 0, row + 1 < to ? columns : 0];
  const along = up && down ? 0.5 : 1;
  const cell = new CellProperties(rocks[0]);
  for (let i = row * columns, first = i, end = i + columns; i < end; i++) {
    const rock = rocks[rockOf[i]];
    cell.S = clamp(S[i], 0, 1);
    cell.minSaturation = minSaturation ? minSaturation[i] : 0;
    rock.evaluate(cell);
    const { trapped, porosity } = rock;
    const { mobility, mobilitySlope: hSlope, fractionSlope: fSlope } = cell;
    if (
      trapped &&
      cell.S > cell.minSaturation &&
      trapped.end(cell.minSaturation) - cell.minSaturation < SHORTEST_SCANNING
    )
      continue;
    if (!(mobility > SCHEME.IMMOBILE)) continue;
    const fall = fSlope * fluxDown[i] + hSlope * gravity;
    const drift = fSlope * fluxAcross[i];
    const steady = Math.abs(fall) + Math.abs(drift);
    const present =
      Math.abs(fall + hSlope * along * (p[i + down] - p[i - up])) +
      Math.abs(drift + hSlope * 0.5 * (p[i + 1 < end ? i + 1 : i] - p[i > first ? i - 1 : i]));
    if (steady > porosity * fastest[0]) fastest[0] = steady / porosity;
    if (present > porosity * fastest[1]) fastest[1] = present / porosity;
  }
}

/**
 * Leaves each cell's flux after a step, and returns the speed of the fastest wave: |u f′ + g h′|/φ, summed over
 * the two directions. With g + ∇p for g that dies away as a plane comes to rest, and the lesser of the two counts.
 * wgsl/plane/speed.wgsl is the WGSL version.
 */
export function* measureFlow(
  problem: PlaneProblem,
  gravity: number,
  cells: PlaneCells,
  level: Level,
  k: number,
): Sliced<number> {
  const fastest = new Float64Array(2);
  yield* byRows(cells.window.from, cells.window.to, problem.columns, (row) => {
    findFlux(problem, gravity, cells, level, row, k);
    findSpeeds(problem, gravity, cells, row, fastest);
  });
  return Math.min(...fastest);
}
