import { clamp } from "../../numbers.ts";
import { landTrapped } from "../trapping.ts";
import { defineLaw, DRYING, LEAST_SLOPE, SCANNING, WETTING, type Medium, type State } from "./law.ts";
import { alongLine } from "./scanningLine.ts";

type Shape = Pick<Medium<unknown, "curvature">, "trapping" | "parameters">;

// A cell's memory: the S_h at which it left a main curve, and that curve, as `DRYING` or `WETTING`.
const TURN = 0;
const ORIGIN = 1;

/** How far S goes from a turn until its scanning curve meets the other main curve. */
function spanOf(trapping: number, turn: number, origin: number): number {
  return origin === DRYING ? 1 - landTrapped(trapping, 1 - turn) - turn : turn;
}

/** Killough's f = g(u)/g(span), with g(u) = 1/(u + ε) − 1/ε and u the way gone from the turn. */
function crossed(
  { trapping, parameters: { curvature } }: Shape,
  turn: number,
  origin: number,
  S: number,
): number {
  const gone = origin * (S - turn);
  const span = spanOf(trapping, turn, origin);
  return gone <= 0 ? 0 : gone >= span ? 1 : (gone * (span + curvature)) / (span * (gone + curvature));
}

/** The turn whose scanning curve passes through a state. Unless that is `known`, it is on the nearer main curve. */
function turnOf(
  shape: Shape,
  { S, p }: State,
  low: number,
  high: number,
  known = 0,
): [turn: number, origin: number] {
  const share = (high - p) / (high - low);
  const origin = known || (share < 0.5 || (Number.isNaN(share) && S > 0.5) ? DRYING : WETTING);
  const wanted = origin === DRYING ? share : 1 - share;
  let [near, far] = [S, origin === DRYING ? 0 : 1];
  for (let i = 0; wanted > 0 && i < 50; i++) {
    const middle = (near + far) / 2;
    if (crossed(shape, middle, origin, S) < wanted) near = middle;
    else far = middle;
  }
  return [near, origin];
}

/**
 * Killough's (1976) hysteresis, as reservoir simulators have it. From a turn at S_h on p_d,
 *
 *     p = p_d + f (p_i − p_d),    f = g(S − S_h)/g(1 − N_t − S_h),
 *
 * and from one on p_i it is mirrored, towards S = 0. A second turn retraces the curve.
 */
export const killough = defineLaw({
  name: "killough",
  title: "Killough",
  help: "The reservoir simulators' curves, which a second turn retraces.",
  parameters: {
    curvature: {
      label: "ε",
      help: "Killough's curvature; small is play-type.",
      range: [0.005, 1],
      usual: 0.1,
    },
  },
  freezes: false,

  scanningCurve(medium, start) {
    const { imbibition, drainage } = medium;
    const [turn, origin] = turnOf(medium, start, imbibition(start.S), drainage(start.S));
    const [from, to] = origin === DRYING ? [drainage, imbibition] : [imbibition, drainage];
    return (S) => {
      const f = crossed(medium, turn, origin, S);
      return f === 0 ? from(S) : f === 1 ? to(S) : (1 - f) * from(S) + f * to(S);
    };
  },

  memory: 2,
  discrete: [ORIGIN],

  start(medium, state, branch, memory, at) {
    const { S } = state;
    const [low, high] = [medium.imbibition.value(S), medium.drainage.value(S)];
    memory.set(
      low < high || branch === SCANNING ? turnOf(medium, state, low, high, memory[at + ORIGIN]) : [S, branch],
      at,
    );
  },

  respond(medium, tangents, response, memory, at) {
    const { saturation, base, extrapolated, imbibition, drainage, imbibitionSlope, drainageSlope } = tangents;
    const origin = memory[at + ORIGIN];
    if (origin * (saturation - memory[at + TURN]) < 0) memory[at + TURN] = saturation;
    const turn = memory[at + TURN];

    // The scanning curve's tangent, taken no earlier than the turn.
    const { curvature } = medium.parameters;
    const span = Math.max(spanOf(medium.trapping, turn, origin), 1e-9);
    const gone = Math.max(origin * (extrapolated - turn), 0);
    const S = turn + origin * gone;
    const f = crossed(medium, turn, origin, S);
    const rate = gone < span ? (curvature * (span + curvature)) / (span * (gone + curvature) ** 2) : 0;
    const towardsImbibition = origin === DRYING ? f : 1 - f;
    const gap = Math.max(drainage - imbibition - (drainageSlope - imbibitionSlope) * (S - base), 0);
    const blended = drainageSlope + towardsImbibition * (imbibitionSlope - drainageSlope);
    const slope = Math.max(blended + rate * gap, LEAST_SLOPE);
    const p = drainage - drainageSlope * (S - base) - towardsImbibition * gap + slope * (S - base);
    alongLine(tangents, response, clamp(p, imbibition, drainage), slope);
  },
});
