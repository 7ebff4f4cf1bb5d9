import { blankResponse, blankTangents, DRYING, SCANNING, WETTING } from "../laws/law.ts";
import { clamp } from "../numbers.ts";
import { startOf } from "../run/scaled.ts";
import type { Cells } from "./cells.ts";
import type { SmoothRock } from "./rock.ts";

// How the adaptive solver asks a law. Its own errors, and its splitting of cells, must write no history,
// so a law is told of S only once it has moved by more than a slack.

/** A cell's memory ends with these two floats: the S that its law was last told of, and the slack. */
export const OWN_WORDS = 2;

/** The last question and its answer. */
export const tangents = blankTangents();
export const response = blankResponse();

/** Takes cell i to S, which is in interval j, and asks for its response there. */
export function ask(
  { memory, words, noise }: Cells,
  i: number,
  rock: SmoothRock,
  S: number,
  j = rock.nodes.locate(S),
): void {
  const { imbibition, drainage, law } = rock;
  tangents.saturation = tangents.base = tangents.extrapolated = S;
  if (law.memory > 0) {
    const told = (i + 1) * words - OWN_WORDS;
    if (Math.abs(S - memory[told]) > noise + memory[told + 1]) {
      memory[told] = S;
      memory[told + 1] = 0;
    }
    tangents.saturation = memory[told];
  }
  tangents.imbibition = imbibition.value(S, j);
  tangents.drainage = Math.max(drainage.value(S, j), tangents.imbibition);
  tangents.imbibitionSlope = -imbibition.slopes[j];
  tangents.drainageSlope = -drainage.slopes[j];
  tangents.drag = 0;
  law.respond(rock, tangents, response, memory, i * words);
}

const kept: number[] = [];

/** Asks about a cell that may be going from `known` to its S, and leaves no trace. */
export function guess(cells: Cells, i: number, rock: SmoothRock, known: number, own: boolean): void {
  const { memory, words } = cells;
  const S = cells.S[i];
  for (let w = 0; w < words; w++) kept[w] = memory[i * words + w];
  // The response at `known` says nothing of an S far away. The cell is then taken there, and keeps the piece that leads on.
  const far = Math.abs(S - known) > (own ? 0.02 * Math.min(known, 1 - known) : 0) + 2 * cells.noise;
  ask(cells, i, rock, far ? S : known);
  for (let w = 0; w < words; w++) memory[i * words + w] = kept[w];
  if (!far) return;
  const wetting = S > known;
  const scanning =
    response.gScan * Math.abs((wetting ? response.pWet : response.pDry) - response.pScan) > 1e-9;
  let onward = scanning ? 1 / response.gScan : wetting ? response.wetSlope : response.drySlope;
  // A leap that a main curve has stopped would end on that curve from a little further too.
  if (response.pScan === (wetting ? tangents.imbibition : tangents.drainage))
    onward = wetting ? tangents.imbibitionSlope : tangents.drainageSlope;
  // Should the cell come back, a piece that leads the other way would only throw it here again.
  if (cells.branch[i] === (wetting ? DRYING : WETTING)) cells.branch[i] = SCANNING;
  response.pWet = response.pDry = response.pScan;
  response.wetSlope = response.drySlope = onward;
  response.gScan = 1 / onward;
}

/** Starts cell i afresh at its S, as near to the pressure asked for as its curves allow. */
export function startCell(
  cells: Cells,
  i: number,
  rock: SmoothRock,
  asked: number,
): ReturnType<typeof startOf> {
  const { memory, words } = cells;
  const start = startOf(rock, clamp(cells.S[i], 0, 1), asked);
  rock.law.start?.(rock, start, start.branch, memory, i * words);
  if (words > 0) memory.set([start.S, 0], (i + 1) * words - OWN_WORDS);
  return start;
}

/** Cell i was split from, or joined to, a cell at S, and has its memory. The difference is no move of its own. */
export function inherit({ memory, words, S: own }: Cells, i: number, S: number): void {
  if (words > 0) memory[(i + 1) * words - 1] += Math.abs(own[i] - S);
}
