import { recent } from "../../cache.ts";
import { clamp, intervalOf, linspace } from "../../numbers.ts";
import { SCANNING } from "../../physics/hysteresis/law.ts";
import { Cells } from "./cells.ts";
import { resolveFronts } from "./fronts.ts";
import { startHistory } from "./history.ts";
import type { AdaptiveProblem } from "./problem.ts";
import { remesh, splitsNeeded } from "./remesh.ts";
import { wantedWidths } from "./widths.ts";

/** A profile is first sampled this finely, so that a narrow feature is not stepped over. */
const FIRST_CELLS = 2048;
/** Enough halvings to come from the whole column to the finest cell, should the mesh never settle. */
const MOST_ROUNDS = 80;
/** In tolerances; see history.ts. */
const BACKLASH = 1;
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
export function startingCells(problem: AdaptiveProblem): Cells {
  const { segments, expands } = problem;
  const length = segments[segments.length - 1].to - segments[0].from;
  const words = Math.max(...segments.map(({ rock: { law } }) => law.memory && law.memory + 1));
  let cells = new Cells(FIRST_CELLS + 3 * segments.length, words, BACKLASH * problem.asked.tolerance);
  segments.forEach(({ from, to }, n) => {
    for (const x of linspace(
      from,
      to,
      expands ? 2 : 1 + Math.ceil((FIRST_CELLS * (to - from)) / length),
    ).slice(0, -1)) {
      cells.segment[cells.count] = n;
      cells.faces[cells.count++] = x;
    }
    cells.faces[cells.count] = to;
  });

  // Most cells outlast a round, and a start that is given by its pressure is dear to evaluate.
  const means = recent<number>(Infinity);
  for (let round = 0; ; round++) {
    const { count, faces, S } = cells;
    for (let i = 0; i < count; i++)
      S[i] = means(`${faces[i]} ${faces[i + 1]}`, () => meanBetween(problem, faces[i], faces[i + 1]));
    cells.facesBefore.set(faces);
    cells.grace.fill(0);
    cells.floor.fill(problem.asked.floor);
    if (problem.overshoots) resolveFronts(problem, problem.asked, cells, problem.periods[0].total);
    const wanted = new Float64Array(count);
    wantedWidths(problem, problem.asked, cells, wanted);
    const splits = splitsNeeded(cells, wanted);
    if (splits < 0 || round === MOST_ROUNDS) break;
    const finer = new Cells(count + splits, words, cells.backlash);
    remesh(cells, wanted, finer);
    cells = finer;
  }

  for (let i = 0; i < cells.count; i++) {
    const { rock, pressure } = segments[cells.segment[i]];
    const start = startHistory(cells, i, rock, clamp(cells.S[i], 0, 1), pressure);
    cells.before[i] = cells.minSaturation[i] = start.S;
    cells.p[i] = start.p;
    // A cell that idles on a main curve pins the pressure, so one that can rest starts at rest.
    cells.branch[i] = SCANNING;
  }
  return cells;
}

/** ∫ φ (S − S_end) dx, where S_end is the initial S at the end of each half. Ends that move leave it as it is. */
export function contentOf(
  { segments, beyond }: AdaptiveProblem,
  { count, faces, S, segment }: Cells,
): number {
  let content = 0;
  for (let i = 0; i < count; i++) {
    const { rock, from } = segments[segment[i]];
    content += rock.porosity * (faces[i + 1] - faces[i]) * (S[i] - beyond[from < 0 ? 0 : 1]);
  }
  return content;
}
