import { startOf } from "../../discretisation/meshUnits.ts";
import { clamp } from "../../numbers.ts";
import { blankResponse, blankTangents, WETTING, type State } from "../../physics/hysteresis/law.ts";
import type { Cells } from "./cells.ts";
import type { SmoothRock } from "./rock.ts";

// How the adaptive solver asks a law. A law with memory hears a cell's S through a play operator,
//
//     S̃ = clamp(S̃, S − backlash, S + backlash),
//
// so that the solver's own errors write no history. Within the backlash a cell retraces its curve, and past S̃ it
// reverses. S̃ is the last word of the cell's memory, after the law's own.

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

/** S̃, past which cell i reverses. Its curve has a corner there. */
export function reversalOf({ memory, words }: Cells, i: number): number {
  return memory[(i + 1) * words - 1];
}

/** Finds the `tangent` of the piece of the last response that leads on in this direction. */
export function leave(branch: number): void {
  const wetting = branch === WETTING;
  const corner = wetting ? response.pWet : response.pDry;
  const scans = response.scanningCapacity * Math.abs(corner - response.pScan) > SHORTEST_PIECE;
  tangent.pressure = response.scanningCapacity > 0 ? response.pScan : corner;
  if (tangent.pressure === (wetting ? tangents.imbibition : tangents.drainage))
    tangent.slope = wetting ? tangents.imbibitionSlope : tangents.drainageSlope;
  else
    tangent.slope = scans ? 1 / response.scanningCapacity : wetting ? response.wetSlope : response.drySlope;
}

/** Finds the `tangent` of cell i's curve at S, on the side `branch` of its reversal, and leaves no trace. */
export function follow(
  { memory, words }: Cells,
  i: number,
  rock: SmoothRock,
  S: number,
  branch: number,
): void {
  if (scratch.length < words) scratch = new Float64Array(words);
  for (let w = rock.law.memory - 1; w >= 0; w--) scratch[w] = memory[i * words + w];
  ask(rock, S, scratch, 0);
  leave(branch);
}

/** Notes that the place of cell i has gone one way to S. */
export function record(cells: Cells, i: number, rock: SmoothRock, S: number): void {
  const { memory, words, backlash } = cells;
  const heard = reversalOf(cells, i);
  if (Math.abs(S - heard) <= backlash) return;
  ask(rock, (memory[(i + 1) * words - 1] = clamp(heard, S - backlash, S + backlash)), memory, i * words);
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
  if (words > 0) memory[(i + 1) * words - 1] = S;
  if (S > 0 || rock.law.memory === 0 || start.branch === WETTING) return start;
  // An empty cell can only wet. Resting across a jump in p on the way, it would have no capacity and no conductance.
  ask(rock, S, memory, i * words);
  return response.scanningCapacity > 0 ? start : startHistory(cells, i, rock, S, -Infinity);
}

/** The pressure nearest to a state's that the history of cell j allows at its S. It leaves the `tangent` there. */
function pressureUnder(cells: Cells, j: number, rock: SmoothRock, { S, p }: State): number {
  follow(cells, j, rock, S, Math.sign(reversalOf(cells, j) - S));
  return response.scanningCapacity === 0 ? clamp(p, response.pWet, response.pDry) : tangent.pressure;
}

/** A place between two neighbouring cells, with its state. */
export interface Place extends State {
  near: number;
  far: number;
  /** How much of the way to `far` it lies. */
  weight: number;
}

/**
 * Gives cell i of `to` the history of a place on the mesh `from`. Memories of one shape are interpolated, word by
 * word. Otherwise a reversal or the close of a loop lies between the two cells, and the place takes the memory that
 * comes nearer to its pressure. A law that pumps would amplify the miss. It keeps no loops, so it starts afresh,
 * unless the rock traps: what is trapped depends on the last turn.
 */
export function interpolateHistory(to: Cells, i: number, from: Cells, rock: SmoothRock, place: Place): void {
  const { memory, words, S, backlash } = from;
  const { near, far } = place;
  const [a, b] = [near * words, far * words];
  if (!rock.law.discrete?.some((w) => memory[a + w] !== memory[b + w])) {
    // A weight that missed S would read as a move along a scanning curve, which can be steep.
    const rise = S[far] - S[near];
    const weight = Math.abs(rise) > backlash ? clamp((place.S - S[near]) / rise, 0, 1) : place.weight;
    for (let w = 0; w < words; w++)
      to.memory[i * words + w] = memory[a + w] + weight * (memory[b + w] - memory[a + w]);
    return;
  }
  const [own, other] = [pressureUnder(from, near, rock, place), pressureUnder(from, far, rock, place)];
  const p = clamp(place.p, Math.min(own, other), Math.max(own, other));
  if (rock.law.pumps && rock.trapping === 0 && p !== own && p !== other)
    startHistory(to, i, rock, place.S, p);
  else to.recall(i, from, Math.abs(own - p) <= Math.abs(other - p) ? near : far);
}
