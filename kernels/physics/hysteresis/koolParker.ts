import { bisect, clamp } from "../../numbers.ts";
import { maxSaturationAfter } from "../trapping.ts";
import { atCorner } from "./corner.ts";
import { defineLaw, DRYING, LEAST_SLOPE, WETTING, type Medium, type TabulatedCurve } from "./law.ts";

type Curves = Medium<TabulatedCurve, never>;

/** S must come back this far before a turn counts, so that rounding writes no history. */
const TURN = 1e-10;

// A cell's memory: `WETTING` or `DRYING`, the furthest S on that heading, the S at which it turned, the S at
// which the main curve of that heading has the pressure of the turn, and by how much p jumped there.
const [HEADING, EXTREME, TURNED_AT, ON_MAIN, JUMP] = [0, 1, 2, 3, 4];

/** How much of the main curve one unit of S covers, from a turn to the end of its scanning curve. */
function scalingOf(trapping: number, heading: number, turnedAt: number, onMain: number): number {
  if (heading === DRYING) return turnedAt > 0 ? onMain / turnedAt : 1;
  const entraps = onMain < 1 - trapping;
  const span = (entraps ? maxSaturationAfter(trapping, turnedAt) : 1) - turnedAt;
  return span > 0 ? ((entraps ? 1 - trapping : 1) - onMain) / span : 1;
}

const curveOf = (curves: Curves, heading: number): TabulatedCurve =>
  heading === WETTING ? curves.imbibition : curves.drainage;

/** What `follow` found: the pressure, and −dp/dS. */
const found = { pressure: NaN, slope: NaN };

/** Evaluates a scanning curve at S, kept between the main curves. */
function follow(curves: Curves, heading: number, turnedAt: number, onMain: number, S: number): void {
  const { imbibition, drainage, trapping } = curves;
  const scaling = scalingOf(trapping, heading, turnedAt, onMain);
  const at = clamp(onMain + scaling * (S - turnedAt), 0, 1);
  const p = curveOf(curves, heading).value(at);
  const kept = (found.pressure = clamp(p, imbibition.value(S), drainage.value(S)));
  const slope =
    kept === p ? scaling * curveOf(curves, heading).slope(at) : (kept > p ? imbibition : drainage).slope(S);
  found.slope = Math.max(-slope, LEAST_SLOPE);
}

/** What `turn` found: where on the new heading's main curve the cell starts, and the jump in p on the way there. */
const turned = { onMain: NaN, jump: NaN };

/**
 * Turns onto `heading` at (S, p). The pressure jumps where that main curve never reaches it, as below an entry
 * pressure. Each turn first undoes the whole jump of the one before, or the least ripple would move a cell to a distant curve.
 */
function turn(curves: Curves, heading: number, S: number, p: number, lastJump: number): void {
  const from = clamp(p - lastJump, curves.imbibition.value(S), curves.drainage.value(S));
  const onMain = (turned.onMain = curveOf(curves, heading).inverse(from));
  turned.jump = (onMain > 0 && onMain < 1 ? from : curveOf(curves, heading).value(onMain)) - p;
}

/**
 * Kool and Parker's (1987) scaling, as HYDRUS has it. From a turn at (S_Δ, p_Δ), a scanning curve is the main
 * curve of its direction, rescaled in S to run from there to that curve's end:
 *
 *     drying:  S/S_Δ = S_d(p)/S_d(p_Δ)        wetting:  (1 − S)/(1 − S_Δ) = (1 − S_i(p))/(1 − S_i(p_Δ)).
 *
 * With trapping, wetting ends where Land's rule says. Only the last turn is remembered, so loops do not close.
 */
export const koolParker = defineLaw({
  name: "kool-parker",
  title: "Kool–Parker",
  help: "Rescaled main curves from the last turn, as in HYDRUS.",
  parameters: {},
  freezes: false,
  pumps: true,
  scanningCurve({ imbibition, drainage, trapping }, start) {
    const wettingFrom = bisect(0, 1, (S) => imbibition(S) <= start.p);
    const dryingFrom = bisect(0, 1, (S) => drainage(S) < start.p);
    return (S) => {
      if (S === start.S) return start.p;
      const [heading, onMain, curve] =
        S > start.S ? [WETTING, wettingFrom, imbibition] : [DRYING, dryingFrom, drainage];
      return curve(clamp(onMain + scalingOf(trapping, heading, start.S, onMain) * (S - start.S), 0, 1));
    };
  },
  memory: 5,
  discrete: [HEADING],
  start(curves, { S, p }, branch, memory, at) {
    const heading = branch === DRYING ? DRYING : WETTING;
    memory.set([heading, S, S, curveOf(curves, heading).inverse(p), 0], at);
  },
  // Two lines leave the cell's base: onward along its scanning curve, and back along a new one.
  respond(curves, { saturation, base, relaxation }, response, memory, at) {
    const progress = memory[at + HEADING] * (memory[at + EXTREME] - saturation);
    if (progress < -TURN) {
      follow(
        curves,
        memory[at + HEADING],
        memory[at + TURNED_AT],
        memory[at + ON_MAIN],
        memory[at + EXTREME],
      );
      memory[at + HEADING] *= -1;
      memory[at + TURNED_AT] = memory[at + EXTREME];
      turn(curves, memory[at + HEADING], memory[at + EXTREME], found.pressure, memory[at + JUMP]);
      memory[at + ON_MAIN] = turned.onMain;
      memory[at + JUMP] = turned.jump;
    }
    if (progress < -TURN || progress > 0) memory[at + EXTREME] = saturation;

    const heading = memory[at + HEADING];
    follow(curves, heading, memory[at + TURNED_AT], memory[at + ON_MAIN], base);
    const { pressure: p, slope: onward } = found;
    const other = curveOf(curves, -heading);
    turn(curves, -heading, base, p, memory[at + JUMP]);
    const { onMain, jump } = turned;
    const back = Math.max(
      -scalingOf(curves.trapping, -heading, base, onMain) * other.slope(onMain),
      LEAST_SLOPE,
    );
    atCorner(response, heading === WETTING, p, jump, onward, back, relaxation);
  },
});
