import { clamp, intervalOf, linspace } from "../../numbers.ts";
import { startHistory } from "./history.ts";
import { Cell, Face } from "./mesh.ts";
import type { AdaptiveProblem } from "./problem.ts";
import { remesh } from "./remesh.ts";
import { setWantedWidths } from "./widths.ts";

/** A profile is first sampled this finely, so that a narrow feature is not stepped over. */
const FIRST_CELLS = 2048;
/** Enough halvings to come from the whole column to the finest cell, should the mesh never settle. */
const MOST_ROUNDS = 80;
const GAUSS = Math.sqrt(0.6) / 2;

/** The mean of the initial profile from a to b: three-point Gauss between its corners. */
function meanBetween({ saturation, kinks }: AdaptiveProblem, a: number, b: number): number {
  const atMiddle = saturation((a + b) / 2);
  let sum = 0;
  for (let from = a, next = kinks.length > 0 ? intervalOf(kinks, a) : 0; from < b; next++) {
    const to = Math.min(kinks[next] ?? Infinity, b);
    if (to <= from) continue;
    const excess = (offset: number): number => saturation(from + (0.5 + offset) * (to - from)) - atMiddle;
    sum += ((to - from) * (5 * excess(-GAUSS) + 8 * excess(0) + 5 * excess(GAUSS))) / 18;
    from = to;
  }
  return atMiddle + sum / (b - a);
}

/** The first mesh, refined on the initial profile until it stops changing, with every cell in its initial state. */
export function initialMesh(problem: AdaptiveProblem): Cell[] {
  const { segments, expands, length, asked, periods, tau } = problem;
  let face = new Face(segments[0].from);
  let cells = segments.flatMap((segment) => {
    const { from, to } = segment;
    const count = expands ? 2 : 1 + Math.ceil((FIRST_CELLS * (to - from)) / length);
    return linspace(from, to, count)
      .slice(1)
      .map((x) => new Cell(segment, face, (face = new Face(x)), tau));
  });

  // Most cells outlast a round, and a start that is given by its pressure is dear to evaluate.
  const sampled = new Set<Cell>();
  for (let round = 0, last: Cell[] = []; cells !== last; round++) {
    for (const cell of cells) {
      if (!sampled.has(cell))
        cell.S = cell.minSaturation = clamp(meanBetween(problem, cell.top.x, cell.bottom.x), 0, 1);
      sampled.add(cell);
      cell.grace = 0;
      cell.minWidth = asked.minWidth;
    }
    setWantedWidths(problem, asked, cells, 0, periods[0]);
    [last, cells] = [cells, round < MOST_ROUNDS ? remesh(cells) : cells];
  }

  // Each cell starts at rest if it can, because one that idles on a main curve pins the pressure.
  for (const cell of cells) {
    cell.p = startHistory(cell.rock, cell.memory, (cell.last.S = cell.S), cell.segment.pressure);
    cell.dynamicPressure = 0;
  }
  return cells;
}

/** ∫ φ (S − S_end) dx, where S_end is the initial S at the end of each half. Ends that move leave it as it is. */
export function contentOf({ beyond }: AdaptiveProblem, cells: Cell[]): number {
  let content = 0;
  for (const { rock, top, bottom, S, segment } of cells)
    content += rock.porosity * (bottom.x - top.x) * (S - beyond[segment.from < 0 ? 0 : 1]);
  return content;
}
