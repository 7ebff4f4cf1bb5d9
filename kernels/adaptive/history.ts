import { blankResponse, blankTangents, WETTING, type State } from "../laws/law.ts";
import { clamp } from "../numbers.ts";
import { startOf } from "../run/scaled.ts";
import type { Cells } from "./cells.ts";
import type { SmoothRock } from "./rock.ts";

// How the adaptive solver asks a law. A law with memory is told only of reversals, so all the places that
// have gone one way from one state share a memory, and it can pass from cell to cell as the mesh moves.
// A reversal counts once S has come back by `backlash`, so that the solver's own errors write no history.

/** A cell's memory ends with the S that its law was last told of, +1, −1 or 0 as S has risen, fallen or stayed since, and how far it has come back. */
const [TOLD, HEADING, RETREAT] = [-3, -2, -1];
export const OWN_WORDS = 3;

/** The last question and its answer. */
const tangents = blankTangents();
export const response = blankResponse();
/** The tangent that `follow` last found: the pressure, and −dp/dS. */
export const tangent = { pressure: NaN, slope: NaN };

/** In S: a scanning piece shorter than this is rounding. */
const SHORTEST_PIECE = 1e-9;

let scratch = new Float64Array(0);

/** Takes a memory to S, which is in interval j of the tables, and asks for the response there. */
export function ask(
  rock: SmoothRock,
  S: number,
  memory: Float64Array,
  at: number,
  j = rock.nodes.locate(S),
): void {
  const { imbibition, drainage, law } = rock;
  tangents.saturation = tangents.base = tangents.extrapolated = S;
  tangents.imbibition = imbibition.value(S, j);
  tangents.drainage = Math.max(drainage.value(S, j), tangents.imbibition);
  tangents.imbibitionSlope = -imbibition.slopes[j];
  tangents.drainageSlope = -drainage.slopes[j];
  tangents.relaxation = 0;
  law.respond(rock, tangents, response, memory, at);
}

/** The S past which a cell that is at `S` reverses. Its curve has a corner there. */
export function reversalOf({ memory, words, backlash }: Cells, i: number, S: number): number {
  const end = (i + 1) * words;
  const heading = memory[end + HEADING];
  const told = memory[end + TOLD];
  return told + heading * Math.max(heading * (S - told) + memory[end + RETREAT] - backlash, 0);
}

/** Finds the `tangent` of the piece of the last response that leads on in this direction. */
export function leave(branch: number): void {
  const wetting = branch === WETTING;
  const corner = wetting ? response.pWet : response.pDry;
  const scans = response.gScan * Math.abs(corner - response.pScan) > SHORTEST_PIECE;
  tangent.pressure = response.gScan > 0 ? response.pScan : corner;
  if (tangent.pressure === (wetting ? tangents.imbibition : tangents.drainage))
    tangent.slope = wetting ? tangents.imbibitionSlope : tangents.drainageSlope;
  else tangent.slope = scans ? 1 / response.gScan : wetting ? response.wetSlope : response.drySlope;
}

/** Finds the `tangent` of cell i's curve at S, on this side of its `reversal`, and leaves no trace. */
export function follow(
  cells: Cells,
  i: number,
  rock: SmoothRock,
  reversal: number,
  S: number,
  branch: number,
): void {
  const { memory, words } = cells;
  if (scratch.length < words) scratch = new Float64Array(words);
  for (let w = rock.law.memory - 1; w >= 0; w--) scratch[w] = memory[i * words + w];
  if (memory[(i + 1) * words + HEADING] === branch && S !== reversal) ask(rock, reversal, scratch, 0);
  ask(rock, S, scratch, 0);
  leave(branch);
}

/** Notes that the place of cell i has gone from `from` to S. */
export function record(cells: Cells, i: number, rock: SmoothRock, from: number, S: number): void {
  const { memory, words, backlash } = cells;
  const end = (i + 1) * words;
  const tell = (state: number): void => ask(rock, (memory[end + TOLD] = state), memory, i * words);
  const reversal = reversalOf(cells, i, from);
  const heading = memory[end + HEADING];
  if (heading !== 0 && heading * (S - reversal) >= 0) {
    memory[end + RETREAT] = clamp(memory[end + RETREAT] - heading * (S - from), 0, backlash);
    return;
  }
  if (heading !== 0) tell(reversal);
  memory[end + RETREAT] = 0;
  memory[end + HEADING] = Math.abs(S - reversal) > backlash ? Math.sign(S - reversal) : 0;
  // Half a backlash on, the law knows the new direction, and need not work out the turn at every question.
  if (memory[end + HEADING] !== 0) tell(reversal + (memory[end + HEADING] * backlash) / 2);
}

/** Starts cell i afresh at S, as near to the pressure asked for as its curves allow. */
export function startHistory(
  cells: Cells,
  i: number,
  rock: SmoothRock,
  S: number,
  asked: number,
): ReturnType<typeof startOf> {
  const { memory, words } = cells;
  const start = startOf(rock, S, asked);
  rock.law.start?.(rock, start, start.branch, memory, i * words);
  if (words > 0) memory.set([S, 0, 0], (i + 1) * words - OWN_WORDS);
  if (S > 0 || rock.law.memory === 0 || start.branch === WETTING) return start;
  // An empty cell can only wet. Resting across a jump in p on the way, it would have no capacity and no conductance.
  ask(rock, S, memory, i * words);
  return response.gScan > 0 ? start : startHistory(cells, i, rock, S, -Infinity);
}

/** The pressure nearest to p that the history of cell j allows at S. It leaves the `tangent` there. */
function allowed(cells: Cells, j: number, rock: SmoothRock, S: number, p: number): number {
  const reversal = reversalOf(cells, j, S);
  follow(cells, j, rock, reversal, S, Math.sign(reversal - S));
  return response.gScan === 0 ? clamp(p, response.pWet, response.pDry) : tangent.pressure;
}

/**
 * Gives cell i of `to`, at (S, p), a history from the two cells of `from` between which it lies. Where theirs
 * both miss its pressure, either would move S and write false history. It then starts from its own state.
 */
export function inherit(
  to: Cells,
  i: number,
  from: Cells,
  near: number,
  far: number,
  rock: SmoothRock,
  { S, p }: State,
): void {
  const { memory, words, backlash } = from;
  const [a, b] = [(near + 1) * words, (far + 1) * words];
  to.recall(i, from, near);
  if (memory[a + TOLD] === memory[b + TOLD] && memory[a + HEADING] * memory[b + HEADING] >= 0) return;
  const other = allowed(from, far, rock, S, p);
  const own = allowed(from, near, rock, S, p);
  const between = clamp(p, Math.min(own, other), Math.max(own, other));
  if (Math.abs(own - between) <= backlash * tangent.slope) return;
  if (between === other) to.recall(i, from, far);
  else startHistory(to, i, rock, S, between);
}
