import { slopeIn } from "../../discretisation/grid.ts";
import { clamp } from "../../numbers.ts";
import { interpolateHistory, record, reversalOf } from "./history.ts";
import type { Step } from "./step.ts";

// History belongs to places, which stand still. A cell that moves reads that of the place it has come to.

/** In tolerances: a smaller bump in S is the solver's own error, and leaves nothing behind as it passes. */
const LEAST_BUMP = 3;

/** The mean of one of the last step's fields over where cell i is now. The old cell `first` holds its top. */
function meanUnder({ now, next }: Step, field: Float64Array, i: number, first: number): number {
  const { faces, count } = now;
  const [top, bottom] = [next.faces[i], Math.min(next.faces[i + 1], faces[count])];
  let excess = 0;
  for (let j = first; j < count && faces[j] < bottom; j++) {
    const [from, to] = [Math.max(faces[j], top), Math.min(faces[j + 1], bottom)];
    const offCentre = (from + to - faces[j] - faces[j + 1]) / 2;
    excess += (to - from) * (field[j] - field[first] + slopeIn(faces, field, count, j) * offCentre);
  }
  return excess === 0 ? field[first] : field[first] + excess / (bottom - top);
}

function readPlaces(step: Step): void {
  const { now, next, placeS, problem } = step;
  const { count, faces } = now;
  for (let i = 0, first = 0; i < count; i++) {
    placeS[i] = clamp(now.S[i], 0, 1);
    if (next.faces[i] === faces[i] && next.faces[i + 1] === faces[i + 1]) continue;
    while (first + 1 < count && faces[first + 1] <= next.faces[i]) first++;
    const { rock } = problem.segments[next.segment[i]];
    placeS[i] = clamp(meanUnder(step, now.S, i, first), 0, 1);
    if (rock.trapping > 0) next.minSaturation[i] = meanUnder(step, now.minSaturation, i, first);
    if (rock.law.memory === 0) continue;

    const centre = (next.faces[i] + next.faces[i + 1]) / 2;
    let under = first;
    while (under + 1 < count && faces[under + 1] <= centre) under++;
    const beside = clamp(under + (2 * centre < faces[under] + faces[under + 1] ? -1 : 1), 0, count - 1);
    const [from, to] = [faces[under] + faces[under + 1], faces[beside] + faces[beside + 1]];
    interpolateHistory(next, i, now, rock, {
      near: under,
      far: beside,
      weight: beside === under ? 0 : (2 * centre - from) / (to - from),
      S: placeS[i],
      p: meanUnder(step, now.p, i, first) - meanUnder(step, now.lag, i, first),
    });
  }
}

/**
 * A crest or a trough of S that moves with cell j takes the places that it passes there and back within one step.
 * A law hears of that only for the tip of a front. Any other crest is broad, and cannot be told from one that stands.
 */
function passOver(step: Step, j: number): void {
  const { now, next, placeS, predicted, problem } = step;
  const centre = (faces: Float64Array, i: number): number => (faces[i] + faces[i + 1]) / 2;
  const [from, to] = [centre(now.faces, j), centre(next.faces, j)];
  const back = Math.sign(from - to);
  const { rock } = problem.segments[next.segment[j]];
  for (let i = j + back; back !== 0 && i >= 0 && i < next.count; i += back) {
    const share = (centre(next.faces, i) - from) / (to - from);
    if (share <= 0) return;
    const S = clamp(now.S[j] + share * (predicted[j] - now.S[j]), 0, 1);
    if (problem.overshoots && rock.law.memory > 0) record(next, i, rock, S);
    next.minSaturation[i] = Math.min(next.minSaturation[i], placeS[i]);
    placeS[i] = S;
  }
}

/** Whether the crest (`heading` 1) or trough in cell j came with it over the last step. One that history holds in place did not. */
function travels({ now: { faces, facesBefore, before, count } }: Step, j: number, heading: number): boolean {
  let was = j;
  for (const way of [1, -1])
    while (was + way >= 0 && was + way < count && heading * (before[was + way] - before[was]) > 0) was += way;
  const here = faces[j] + faces[j + 1];
  return (
    (here - facesBefore[was] - facesBefore[was + 1]) / (here - facesBefore[j] - facesBefore[j + 1]) > 1 / 2
  );
}

function passExtremes(step: Step): void {
  const { S, count } = step.now;
  const least = LEAST_BUMP * step.tolerance;
  for (let i = 1, extreme = 0, heading = 0; i < count; i++) {
    const change = S[i] - S[extreme];
    if (heading * change > 0) extreme = i;
    else if (Math.abs(change) > least) {
      if (heading !== 0 && travels(step, extreme, heading)) passOver(step, extreme);
      [extreme, heading] = [i, Math.sign(change)];
    }
  }
}

/** Gives each cell the history of its place: its S there, the least S so far, its law's memory and its reversal. */
export function readHistory(step: Step): void {
  const { problem, next, placeS, reversal } = step;
  readPlaces(step);
  passExtremes(step);
  for (let i = 0; i < next.count; i++) {
    next.minSaturation[i] = Math.min(next.minSaturation[i], placeS[i]);
    if (problem.segments[next.segment[i]].rock.law.memory > 0) reversal[i] = reversalOf(next, i);
  }
}

/**
 * Adds the step to the history of each cell's place. The law hears the point of its curve that Newton's method
 * reached, and not the cell's S. That misses the curve by the iteration's error, which on a steep scanning curve
 * would be a long way in p.
 */
export function writeHistory({ next, pieceAt, problem }: Step): void {
  for (let i = 0; i < next.count; i++) {
    const { rock } = problem.segments[next.segment[i]];
    if (rock.law.memory > 0) record(next, i, rock, pieceAt[i]);
  }
}
