import { startOf } from "../../discretisation/meshUnits.ts";
import { CellProperties, readTangents, type RockTable } from "../../discretisation/rockTable.ts";
import { clamp } from "../../numbers.ts";
import {
  blankResponse,
  blankTangents,
  type Memory,
  type Response,
  type State,
  type Tangents,
  WETTING,
} from "../../physics/hysteresis/law.ts";
import type { Cell, Line } from "./mesh.ts";

// How the adaptive solver asks a law. A law with memory hears a cell's S through a play operator,
//
//     S̃ = clamp(S̃, S − backlash, S + backlash),
//
// so that the solver's own errors write no history. Within the backlash a cell retraces its curve, and past S̃ it
// reverses. S̃ is the last word of the cell's memory, after the law's own.

/** In S: a scanning branch shorter than this is rounding. */
const SHORTEST_BRANCH = 1e-9;

/** A law's response at one S, with the question that it answers. It is valid until the next question. */
type Answer = Response & { asked: Tangents };

const answer: Answer = { ...blankResponse(), asked: { ...blankTangents(), relaxation: 0 } };
let probe: CellProperties | undefined;
let scratch = new Float64Array(0);

/** Takes a memory to the S of these properties, and returns the law's response there. */
export function respond(cell: CellProperties, memory: Memory): Answer {
  readTangents(cell, (answer.asked.saturation = cell.S), answer.asked);
  cell.rock.law.respond(cell.rock, answer.asked, answer, memory, 0);
  return answer;
}

function probeAt(rock: RockTable, S: number): CellProperties {
  probe ??= new CellProperties(rock);
  probe.rock = rock;
  probe.S = probe.minSaturation = S;
  rock.evaluate(probe);
  return probe;
}

/** The response that a cell would have at S. It leaves no trace. */
export function responseAt(cell: Cell, S: number, memory = cell.memory): Answer {
  if (scratch.length < memory.length) scratch = new Float64Array(memory.length);
  for (let word = memory.length - 2; word >= 0; word--) scratch[word] = memory[word];
  return respond(probeAt(cell.rock, S), scratch);
}

/** Sets a line to the tangent that leads on from a response, on the side `WETTING` or `DRYING`. */
export function readTangent(
  { asked, pWet, pScan, pDry, scanningCapacity, wetSlope, drySlope }: Answer,
  side: number,
  line: Line,
): void {
  const wetting = side === WETTING;
  const corner = wetting ? pWet : pDry;
  line.S = asked.base;
  line.p = scanningCapacity > 0 ? pScan : corner;
  if (line.p === (wetting ? asked.imbibition : asked.drainage))
    line.slope = wetting ? asked.imbibitionSlope : asked.drainageSlope;
  else if (scanningCapacity * Math.abs(corner - pScan) > SHORTEST_BRANCH) line.slope = 1 / scanningCapacity;
  else line.slope = wetting ? wetSlope : drySlope;
}

/** S̃, past which a cell reverses. Its curve has a corner there. */
export const reversalIn = (memory: Memory): number => memory[memory.length - 1];

/** Notes that a cell's place has gone one way to S. */
export function record({ rock, memory }: Cell, S: number, backlash: number): void {
  const heard = reversalIn(memory);
  if (Math.abs(S - heard) > backlash)
    respond(probeAt(rock, (memory[memory.length - 1] = clamp(heard, S - backlash, S + backlash))), memory);
}

/** Starts a memory afresh at S, as near to the pressure asked for as the curves allow, and returns that pressure. */
export function startHistory(rock: RockTable, memory: Memory, S: number, asked: number): number {
  const start = startOf(rock, S, asked);
  if (rock.law.memory === 0) return start.p;
  rock.law.start?.(rock, start, start.branch, memory, 0);
  memory[memory.length - 1] = S;
  // An empty cell can only wet. Resting across a jump in p on the way, it would have no capacity and no conductance.
  const stuck =
    S === 0 && start.branch !== WETTING && respond(probeAt(rock, S), memory).scanningCapacity === 0;
  return stuck ? startHistory(rock, memory, S, -Infinity) : start.p;
}

/** The pressure nearest to a state's that a memory allows at its S. */
function pressureUnder(cell: Cell, memory: Memory, { S, p }: State): number {
  const { scanningCapacity, pWet, pScan, pDry } = responseAt(cell, S, memory);
  return scanningCapacity === 0 ? clamp(p, pWet, pDry) : pScan;
}

/** The history at the centre of an old cell. */
interface Sample {
  S: number;
  memory: Memory;
}

/**
 * Gives a cell the history of a place in the state `place`, which lies `weight` of the way from `near` to `far`.
 * Memories of one shape are interpolated, word by word. Otherwise a reversal or the close of a loop lies between the
 * two, and the place takes the memory that comes nearer to its pressure. A law that pumps would amplify the miss. It
 * keeps no loops, so it starts afresh, unless the rock traps: what is trapped depends on the last turn.
 */
export function interpolateHistory(
  cell: Cell,
  near: Sample,
  far: Sample,
  weight: number,
  place: State,
  backlash: number,
): void {
  const { rock, memory } = cell;
  const [a, b] = [near.memory, far.memory];
  if (!rock.law.discrete?.some((word) => a[word] !== b[word])) {
    // A weight that missed S would read as a move along a scanning curve, which can be steep.
    const rise = far.S - near.S;
    const share = Math.abs(rise) > backlash ? clamp((place.S - near.S) / rise, 0, 1) : weight;
    for (let word = 0; word < memory.length; word++) memory[word] = a[word] + share * (b[word] - a[word]);
    return;
  }
  const [own, other] = [pressureUnder(cell, a, place), pressureUnder(cell, b, place)];
  const p = clamp(place.p, Math.min(own, other), Math.max(own, other));
  if (rock.law.pumps && rock.trapping === 0 && p !== own && p !== other)
    startHistory(rock, memory, place.S, p);
  else memory.set(Math.abs(own - p) <= Math.abs(other - p) ? a : b);
}
