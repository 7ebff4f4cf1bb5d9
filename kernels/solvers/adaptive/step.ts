import type { Bdf2Step } from "../../discretisation/stepControl.ts";
import { clamp } from "../../numbers.ts";
import type { Period } from "../../physics/boundaryConditions.ts";
import { SCANNING } from "../../physics/hysteresis/law.ts";
import type { Cells } from "./cells.ts";
import { ROW } from "./jacobian.ts";
import { Pieces } from "./pieces.ts";
import type { AdaptiveProblem } from "./problem.ts";

/** A gain below this is rounding, and an error below the second is not worth a change of piece. */
export const IDLE = 1e-11;
export const HARMLESS = 1e-9;
/** In tolerances: how far from its extrapolation a step aims to end. */
const STEP_ERROR = 5;
/** An error counts in full in a cell this many floors wide, and never less than this in a thinner one. */
const RESOLVED = 6;
const LEAST_WEIGHT = 0.02;
/** The share of the way to S = 0 or 1 that a guess must leave. */
const MARGIN = 0.1;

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
  /** τ/k: relaxation acts as this much more slope. */
  relaxation = NaN;
  tolerance = NaN;
  period: Period;
  // For each face.
  readonly faceSpeed: Float64Array;
  /** k times its speed. */
  readonly sweep: Float64Array;
  /** The weight of the cell above in linear interpolation. */
  readonly upperShare: Float64Array;
  /** And in S_face. Beside a frozen cell that is upwind, for V = 0 only carries a profile across the mesh. */
  readonly sweptShare: Float64Array;
  /** Whether it takes Kirchhoff's mean. Once set, this stays, so that Newton's method has one equation to solve. */
  readonly steep: Uint8Array;
  /** The upwinding ν. */
  readonly viscosity: Float64Array;
  /** Under Richards' equation: how much more weight the cell above has in gravity's h. */
  readonly lean: Float64Array;
  /** F, and its derivatives by S above, S below, p below and −p above. Only saturation sets the last two apart. */
  readonly flux: Float64Array;
  readonly byUpper: Float64Array;
  readonly byLower: Float64Array;
  readonly conductance: Float64Array;
  readonly upperConductance: Float64Array;
  // For each cell.
  readonly carried: Float64Array;
  readonly predicted: Float64Array;
  /** How much an error in this cell counts: little in one so thin that its front is not resolved anyway. */
  readonly weight: Float64Array;
  /** The last S that the cell's place is known to have had, and the S at which it reverses. */
  readonly placeS: Float64Array;
  readonly reversal: Float64Array;
  /**
   * Whether a cell under play moves, and so rests where V = 0. One that holds still rests at its last S instead: with
   * V = 0, BDF2 would carry it on past a sudden stop, and play would keep that overshoot for good.
   */
  readonly restsAtZeroGain: Uint8Array;
  readonly h: Float64Array;
  readonly speed: Float64Array;
  /** f and f′, while a total flux passes. */
  readonly fraction: Float64Array;
  readonly fractionSlope: Float64Array;
  /** Under Richards' equation: the S from which Newton's method goes on. */
  readonly onward: Float64Array;
  /** The S at which the cell is full. With two phases, whose mobility keeps it from filling, there is none. */
  readonly full: Float64Array;
  /** The lesser −dp/dS of the main curves, and the interval of the tables. */
  readonly capillarySlope: Float64Array;
  readonly interval: Int32Array;
  readonly pieces: Pieces;
  /** −dp/dS of the piece that the cell was linearised on, which is 0 at rest. */
  readonly pieceSlope: Float64Array;
  /** Under a law with memory: the S of the guess, which lies on the cell's curve. */
  readonly pieceAt: Float64Array;
  /** See jacobian.ts, and activeSet.ts for the factors of its elimination each way. */
  readonly jacobian: Float64Array;
  readonly downward: Float64Array;
  readonly upward: Float64Array;
  /** The corrections. */
  readonly dS: Float64Array;
  readonly dp: Float64Array;

  constructor(
    readonly problem: AdaptiveProblem,
    public now: Cells,
    public next: Cells,
    readonly capacity: number,
  ) {
    const field = (size = 1): Float64Array => new Float64Array(size * (capacity + 2));
    this.faceSpeed = field();
    this.sweep = field();
    this.upperShare = field();
    this.sweptShare = field();
    this.steep = new Uint8Array(capacity + 1);
    this.viscosity = field();
    this.lean = field();
    this.flux = field();
    this.byUpper = field();
    this.byLower = field();
    this.conductance = field();
    this.upperConductance = problem.richards ? field() : this.conductance;
    this.period = problem.periods[0];
    this.fraction = field();
    this.fractionSlope = field();
    this.onward = field();
    this.full = field().fill(Infinity);
    this.carried = field();
    this.predicted = field();
    this.weight = field();
    this.placeS = field();
    this.reversal = field();
    this.restsAtZeroGain = new Uint8Array(capacity);
    this.pieceAt = field();
    this.h = field();
    this.speed = field();
    this.capillarySlope = field();
    this.interval = new Int32Array(capacity);
    this.pieces = new Pieces(capacity);
    this.pieceSlope = field();
    this.jacobian = field(ROW);
    this.downward = field(6);
    this.upward = field(6);
    this.dS = field();
    this.dp = field();
  }

  /** Moves the faces on from t by dt, and starts `next` from a straight extrapolation. */
  begin(t: number, { dt, ratio: r, carry, k }: Bdf2Step): void {
    const { now, next, sweep, carried, predicted, weight, upperShare, sweptShare } = this;
    const { count } = now;
    this.carry = carry;
    this.t = t;
    this.k = k;
    this.relaxation = this.problem.tau / k;
    for (let f = 0; f <= count; f++) {
      const x = now.faces[f];
      next.faces[f] = x + this.faceSpeed[f] * dt;
      sweep[f] = next.faces[f] - x - carry * (x - now.facesBefore[f]);
    }
    for (let i = 0; i < count; i++) {
      const S = now.S[i];
      const change = S - now.before[i];
      const width = next.faces[i + 1] - next.faces[i];
      carried[i] = carry * change * (now.facesBefore[i + 1] - now.facesBefore[i]);
      predicted[i] = next.S[i] = towards(S, S + r * change);
      this.reversal[i] = S;
      this.restsAtZeroGain[i] = Number((sweep[i] !== 0 || sweep[i + 1] !== 0) && this.freezes(i));
      next.grace[i] = Math.max(now.grace[i] - 1, 0);
      weight[i] = clamp((width / (RESOLVED * now.floor[i])) ** 2, LEAST_WEIGHT, 1);
      if (i > 0) upperShare[i] = width / (next.faces[i + 1] - next.faces[i - 1]);
    }
    upperShare[0] = 1;
    upperShare[count] = 0;
    sweptShare.set(upperShare.subarray(0, count + 1));
    for (let i = 0; i < count; i++) {
      if (!this.restsAtZeroGain[i] || now.branch[i] !== SCANNING) continue;
      if (i > 0) sweptShare[i] = Number(sweep[i] < 0);
      if (i + 1 < count) sweptShare[i + 1] = Number(sweep[i + 1] < 0);
    }
    next.count = count;
    next.facesBefore.set(now.faces.subarray(0, count + 1));
    next.before.set(now.S.subarray(0, count));
    for (const key of ["p", "lag", "minSaturation", "floor", "branch", "segment"] as const)
      next[key].set(now[key].subarray(0, count));
    next.memory.set(now.memory.subarray(0, count * now.words));
    this.pieceAt.fill(NaN, 0, count);
    this.steep.fill(0, 0, count + 1);
    this.forgetUpwinding();
  }

  forgetUpwinding(): void {
    this.viscosity.fill(0, 0, this.next.count + 1);
    if (this.problem.richards) this.lean.fill(0, 0, this.next.count + 1);
  }

  /** The cell that ended furthest from its extrapolation, and how far over what the step aims at. */
  localError(): { cell: number; error: number } {
    let cell = 0;
    let gap = 0;
    for (let i = 0; i < this.next.count; i++) {
      const here = Math.abs(this.next.S[i] - this.predicted[i]) * this.weight[i];
      if (here > gap) {
        cell = i;
        gap = here;
      }
    }
    return { cell, error: gap / (STEP_ERROR * this.tolerance) };
  }

  /** What comes in through the top, as the last solve took it. */
  topInflow(): number {
    return this.flux[0] + this.byLower[0] * this.dS[0] + this.conductance[0] * this.dp[0];
  }

  bottomInflow(): number {
    const { count } = this.next;
    const { dS, dp } = this;
    return (
      this.upperConductance[count] * dp[count - 1] - this.flux[count] - this.byUpper[count] * dS[count - 1]
    );
  }

  /** The S from which Newton's method goes on in cell i, whose last guess was `from`. */
  nextGuess(i: number, from: number): number {
    return this.problem.richards ? this.onward[i] : towards(from, this.next.S[i]);
  }

  /** V for cell i. */
  gained(i: number): number {
    const { S, faces, count } = this.next;
    const { sweep, sweptShare } = this;
    const was = this.now.S[i];
    let volume = (faces[i + 1] - faces[i]) * (S[i] - was) - this.carried[i];
    if (sweep[i] !== 0)
      volume +=
        sweep[i] * (S[i] - was + sweptShare[i] * ((i > 0 ? S[i - 1] : this.problem.beyond[0]) - S[i]));
    if (sweep[i + 1] !== 0)
      volume -=
        sweep[i + 1] *
        (S[i] - was + (1 - sweptShare[i + 1]) * ((i + 1 < count ? S[i + 1] : this.problem.beyond[1]) - S[i]));
    return volume;
  }

  private freezes(i: number): boolean {
    return this.problem.segments[this.now.segment[i]].rock.law.freezes;
  }
}

/** A guess at S that stops short of an end, where the curves are too steep to return from. */
export function towards(from: number, to: number): number {
  return clamp(clamp(to, MARGIN * from, 1 - MARGIN * (1 - from)), 0, 1);
}
