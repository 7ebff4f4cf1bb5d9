import { bisect, clamp } from "../../numbers.ts";
import { atCorner } from "./corner.ts";
import {
  defineLaw,
  DRYING,
  LEAST_SLOPE,
  SCANNING,
  WETTING,
  type Medium,
  type Memory,
  type TabulatedCurve,
} from "./law.ts";

type Curves = Medium<TabulatedCurve, never>;

/**
 * Reversal points that a cell remembers, its start included. With that many it retraces its innermost curve, and makes no
 * new one. Forgetting a loop instead would make p jump where that loop closes.
 */
const DEPTH = 8;
/** S must come back this far before a turn counts, so that rounding writes no history. */
const TURN = 1e-10;

// A cell's memory: `WETTING` or `DRYING`, the furthest S on that heading, a count, and that many points.
const HEADING = 0;
const EXTREME = 1;
const COUNT = 2;
/** A point is its saturation, then the saturations at which p_i and p_d have its pressure. */
const POINT = 3;

/** What `follow` or `turn` found: the pressure, and −dp/dS. */
const found = { pressure: NaN, slope: NaN };

const lastPoint = (memory: Memory, at: number): number => at + POINT * memory[at + COUNT];

function push({ imbibition, drainage }: Curves, memory: Memory, at: number, S: number, p: number): void {
  memory[at + COUNT]++;
  const point = lastPoint(memory, at);
  memory[point] = S;
  memory[point + 1] = imbibition.inverse(p);
  memory[point + 2] = drainage.inverse(p);
}

/** Evaluates the present curve at S. It runs from the last point to the one before, or to a main curve's end. */
function follow({ imbibition, drainage }: Curves, memory: Memory, at: number, S: number): void {
  const wetting = memory[at + HEADING] === WETTING;
  const slot = wetting ? 1 : 2;
  const from = lastPoint(memory, at);
  const looping = memory[at + COUNT] > 1;
  const end = wetting ? 1 : 0;
  const span = (looping ? memory[from - POINT] : end) - memory[from];
  const mainSpan = (looping ? memory[from - POINT + slot] : end) - memory[from + slot];
  const scaling = span === 0 ? 1 : mainSpan / span;
  const onMain = clamp(memory[from + slot] + scaling * (S - memory[from]), 0, 1);
  const curve = wetting ? imbibition : drainage;
  const p = curve.value(onMain);
  const kept = clamp(p, imbibition.value(S), drainage.value(S));
  found.pressure = kept;
  found.slope = kept === p ? -scaling * curve.slope(onMain) : -(kept > p ? imbibition : drainage).slope(S);
}

/**
 * Evaluates the start of the curve that the cell would take if it turned at (S, p). Its pressure differs
 * from p only where the other main curve never reaches p, as below an entry pressure.
 */
function turn({ imbibition, drainage }: Curves, memory: Memory, at: number, S: number, p: number): void {
  const wetting = memory[at + HEADING] !== WETTING;
  const curve = wetting ? imbibition : drainage;
  const onMain = curve.inverse(p);
  const last = lastPoint(memory, at);
  // A loop too small to matter closes at once, and the cell heads for the end of the main curve.
  const open = Math.abs(memory[last] - S) > 10 * TURN;
  const end = wetting ? 1 : 0;
  const span = (open ? memory[last] : end) - S;
  const mainSpan = (open ? memory[last + (wetting ? 1 : 2)] : end) - onMain;
  found.pressure = onMain > 0 && onMain < 1 ? p : curve.value(onMain);
  found.slope = -(span === 0 ? 1 : mainSpan / span) * curve.slope(onMain);
}

/** Notes that the cell is now at S: it may have turned, and it may have closed loops. */
function record(curves: Curves, memory: Memory, at: number, S: number): void {
  const extreme = memory[at + EXTREME];
  const progress = memory[at + HEADING] * (extreme - S);
  if (memory[at + COUNT] === DEPTH) {
    // Back past the last reversal, the cell is again on the curve that led to it.
    if (memory[at + HEADING] * (memory[lastPoint(memory, at)] - S) < -TURN) {
      memory[at + COUNT]--;
      memory[at + HEADING] *= -1;
    }
  } else if (progress < -TURN) {
    follow(curves, memory, at, extreme);
    push(curves, memory, at, extreme, found.pressure);
    memory[at + HEADING] *= -1;
  } else if (progress <= 0) return;
  memory[at + EXTREME] = S;
  while (memory[at + COUNT] > 1 && memory[at + HEADING] * (memory[lastPoint(memory, at) - POINT] - S) >= 0) {
    memory[at + COUNT] = Math.max(memory[at + COUNT] - 2, 1);
  }
}

/**
 * Lenhard–Parker hysteresis: a scanning curve is the main curve p_m of its direction, rescaled in S to
 * join the last two reversal points,
 *
 *     (S − S_1)/(S_2 − S_1) = (S_m(p) − S_m(p_1))/(S_m(p_2) − S_m(p_1)).
 *
 * Before any reversal the second point is the end of the main curve, S = 1 or 0.
 */
export const lenhardParker = defineLaw({
  name: "lenhard-parker",
  title: "Lenhard–Parker",
  help: "Rescaled main curves, whose loops close.",
  parameters: {},
  freezes: false,
  scanningCurve({ imbibition, drainage }, start) {
    const wettingFrom = bisect(0, 1, (S) => imbibition(S) <= start.p);
    const dryingFrom = bisect(0, 1, (S) => drainage(S) < start.p);
    return (S) => {
      if (S === start.S) return start.p;
      return S > start.S
        ? imbibition(1 - ((1 - wettingFrom) * (1 - S)) / (1 - start.S))
        : drainage((dryingFrom * S) / start.S);
    };
  },
  memory: POINT * (DEPTH + 1),
  discrete: [HEADING, COUNT],
  start(curves, { S, p }, branch, memory, at) {
    memory[at + HEADING] = branch === DRYING ? DRYING : WETTING;
    memory[at + EXTREME] = S;
    memory[at + COUNT] = 0;
    push(curves, memory, at, S, p);
    // A cell on a main curve has come from that curve's start.
    if (branch !== SCANNING) memory.fill(branch === DRYING ? 1 : 0, at + POINT, at + 2 * POINT);
  },
  // Two lines leave the cell's state: onward along its scanning curve, and back along a new one. They are
  // taken at the base. The extrapolated S can lie past a turn, on a far flatter curve, and that feeds ripples.
  respond(curves, { saturation, base, relaxation }, response, memory, at) {
    record(curves, memory, at, saturation);
    follow(curves, memory, at, base);
    const p = found.pressure;
    const onward = Math.max(found.slope, LEAST_SLOPE);
    if (memory[at + COUNT] < DEPTH) turn(curves, memory, at, base, p);
    const back = Math.max(found.slope, LEAST_SLOPE);
    const jump = found.pressure - p;
    const wetting = memory[at + HEADING] === WETTING;
    atCorner(response, wetting, p, jump, onward, back, relaxation);
  },
});
