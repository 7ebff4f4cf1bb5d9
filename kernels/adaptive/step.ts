import { clamp } from "../numbers.ts";
import type { Cells } from "./cells.ts";
import type { AdaptiveProblem } from "./problem.ts";

/** In top wave speeds. Faster ends would only make cells so wide that their rounding showed in the mass. */
const FASTEST_FACE = 20;

/**
 * One step of BDF2 from `now` to `next`, with its scratch space. On faces that move, a cell gains at its
 * place the volume
 *
 *     V = width (S − S_now) − carried − [sweep (S_face − S_now)] = k · width · S_t,
 *
 * and conservation reads φ V + k [F] = 0.
 */
export class Step {
  k = NaN;
  carry = NaN;
  t = NaN;
  tolerance = NaN;
  stillness = 1;
  /** Beyond this |x|, the faces move. */
  expandingBeyond = Infinity;
  // For each face.
  /** k times its speed. */
  readonly sweep: Float64Array;
  /** The weight of the cell above in S_face. */
  readonly upperShare: Float64Array;
  /** Whether it takes Kirchhoff's mean. Once set, this stays, so that Newton's method has one equation to solve. */
  readonly steep: Uint8Array;
  /** The upwinding ν. */
  readonly viscosity: Float64Array;
  /** F, and its derivatives by S above, S below and the difference in p. */
  readonly flux: Float64Array;
  readonly byUpper: Float64Array;
  readonly byLower: Float64Array;
  readonly conductance: Float64Array;
  // For each cell.
  readonly carried: Float64Array;
  readonly predicted: Float64Array;
  /** How much an error in this cell counts: little in one so thin that its front is not resolved anyway. */
  readonly weight: Float64Array;
  /** The cell whose past this cell's place has. */
  readonly source: Int32Array;
  /** The last S that the cell's place is known to have had. A law with a past has a corner there. */
  readonly known: Float64Array;
  readonly h: Float64Array;
  readonly speed: Float64Array;
  /** The lesser −dp/dS of the main curves, and the interval of the tables. */
  readonly fall: Float64Array;
  readonly interval: Int32Array;
  /** The law's base and `Response`, seven floats to a cell. */
  readonly responses: Float64Array;
  /** The pressure and −dp/dS of the piece that the cell is on; the latter is 0 at rest. */
  readonly piecePressure: Float64Array;
  readonly pieceFall: Float64Array;
  /** Six floats to a cell for the elimination, and then the corrections. */
  readonly pivots: Float64Array;
  readonly dS: Float64Array;
  readonly dp: Float64Array;

  constructor(
    readonly problem: AdaptiveProblem,
    public now: Cells,
    public next: Cells,
    readonly capacity: number,
  ) {
    const field = (size = 1): Float64Array => new Float64Array(size * (capacity + 1));
    this.sweep = field();
    this.upperShare = field();
    this.steep = new Uint8Array(capacity + 1);
    this.viscosity = field();
    this.flux = field();
    this.byUpper = field();
    this.byLower = field();
    this.conductance = field();
    this.carried = field();
    this.predicted = field();
    this.weight = field();
    this.source = new Int32Array(capacity);
    this.known = field();
    this.h = field();
    this.speed = field();
    this.fall = field();
    this.interval = new Int32Array(capacity);
    this.responses = field(7);
    this.piecePressure = field();
    this.pieceFall = field();
    this.pivots = field(6);
    this.dS = field();
    this.dp = field();
  }

  /** Moves the faces on from t by dt, and starts `next` from a straight extrapolation. */
  begin(t: number, dt: number, lastDt: number): void {
    const { now, next, sweep, carried, predicted, weight, upperShare } = this;
    const { count } = now;
    const r = lastDt > 0 ? dt / lastDt : 0;
    const carry = (r * r) / (1 + 2 * r);
    this.carry = carry;
    this.t = t;
    this.k = (dt * (1 + r)) / (1 + 2 * r);

    // A step's waves stand still in x/t. The zone about x = 0 stays put, so that nothing frozen there is smeared.
    const { expands, usualWidth } = this.problem;
    const age = Math.max(t, 10 * usualWidth);
    const stillZone = 3 * this.stillness * usualWidth * (age / usualWidth) ** 0.25;
    this.expandingBeyond = expands ? stillZone : Infinity;
    for (let f = 0; f <= count; f++) {
      const x = now.faces[f];
      const ramp = expands ? clamp(Math.abs(x) / stillZone - 1, 0, 1) : 0;
      next.faces[f] = x + ramp * ramp * (3 - 2 * ramp) * clamp(x / age, -FASTEST_FACE, FASTEST_FACE) * dt;
      sweep[f] = next.faces[f] - x - carry * (x - now.facesBefore[f]);
    }
    for (let i = 0; i < count; i++) {
      const S = now.S[i];
      const change = S - now.before[i];
      const width = next.faces[i + 1] - next.faces[i];
      carried[i] = carry * change * (now.facesBefore[i + 1] - now.facesBefore[i]);
      predicted[i] = next.S[i] = towards(S, S + r * change);
      weight[i] = clamp((width / (6 * now.floor[i])) ** 2, 0.02, 1);
      if (i > 0) upperShare[i] = width / (next.faces[i + 1] - next.faces[i - 1]);
    }
    upperShare[0] = 1;
    upperShare[count] = 0;
    next.count = count;
    next.facesBefore.set(now.faces.subarray(0, count + 1));
    next.before.set(now.S.subarray(0, count));
    for (const key of ["p", "lag", "driest", "floor", "branch", "stretch"] as const)
      next[key].set(now[key].subarray(0, count));
    next.memory.set(now.memory.subarray(0, count * now.words));
    this.steep.fill(0, 0, count + 1);
    this.viscosity.fill(0, 0, count + 1);
  }

  /** The cell that ended furthest from its extrapolation, and how far over what the step aims at. */
  miss(): { cell: number; error: number } {
    let cell = 0;
    let gap = 0;
    for (let i = 0; i < this.next.count; i++) {
      const here = Math.abs(this.next.S[i] - this.predicted[i]) * this.weight[i];
      if (here > gap) {
        cell = i;
        gap = here;
      }
    }
    return { cell, error: gap / (5 * this.tolerance) };
  }

  /** k times the net flux through the ends, as the last solve took it. */
  admitted(): number {
    const { flux, byUpper, byLower, dS } = this;
    const { count } = this.next;
    return this.k * (flux[0] + byLower[0] * dS[0] - flux[count] - byUpper[count] * dS[count - 1]);
  }

  /** V for cell i. */
  gained(i: number): number {
    const { S, faces, count } = this.next;
    const { sweep, upperShare } = this;
    const was = this.now.S[i];
    let volume = (faces[i + 1] - faces[i]) * (S[i] - was) - this.carried[i];
    if (sweep[i] !== 0)
      volume +=
        sweep[i] * (S[i] - was + upperShare[i] * ((i > 0 ? S[i - 1] : this.problem.beyond[0]) - S[i]));
    if (sweep[i + 1] !== 0)
      volume -=
        sweep[i + 1] *
        (S[i] - was + (1 - upperShare[i + 1]) * ((i + 1 < count ? S[i + 1] : this.problem.beyond[1]) - S[i]));
    return volume;
  }

  /** V with S_face from upstream. It says which way a cell goes: at rest, it only takes what the mesh brings it. */
  upwindGained(i: number): number {
    const { S, faces, count } = this.next;
    const { sweep } = this;
    const was = this.now.S[i];
    const above = sweep[i] < 0 && i > 0 ? S[i - 1] : S[i];
    const below = sweep[i + 1] > 0 && i + 1 < count ? S[i + 1] : S[i];
    return (
      (faces[i + 1] - faces[i]) * (S[i] - was) -
      this.carried[i] +
      sweep[i] * (above - was) -
      sweep[i + 1] * (below - was)
    );
  }
}

/** A guess at S that goes at most nine tenths of the way to an end, where the curves are too steep to return from. */
export function towards(from: number, to: number): number {
  return clamp(clamp(to, 0.1 * from, 1 - 0.1 * (1 - from)), 0, 1);
}
