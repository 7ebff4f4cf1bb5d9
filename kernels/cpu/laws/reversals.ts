import { MEMORY_DEPTH } from "../../model/laws/lenhardParker.ts";
import { clamp } from "../../numbers.ts";
import { DRYING, SCANNING, WETTING } from "../../run/problem.ts";
import { DRAINAGE, IMBIBITION, inverseAt, slopeAt, valueAt } from "../../run/table.ts";

/** S must come back this far before a turn counts, so that rounding writes no history. */
const TURN = 1e-10;

/** A point is its saturation, then the saturations at which p_i and p_d have its pressure. */
const POINT = 3;

/**
 * Each cell's stack of reversal points. The present scanning curve runs from the last point to the
 * one before it, or from the first point to the end of a main curve.
 */
export class Reversals {
  /** What `follow` or `turn` found: the pressure, and −dp/dS. */
  pressure = 0.5;
  slope = 0.5;
  /** `WETTING` or `DRYING`. */
  readonly heading: Int8Array;
  private readonly points: Float64Array;
  private readonly count: Uint8Array;
  /** The furthest that S has gone on this heading. */
  private readonly extreme: Float64Array;

  constructor(
    private readonly table: Float64Array,
    { S, p, branch }: { S: Float64Array; p: Float64Array; branch: Int8Array },
  ) {
    this.points = new Float64Array(S.length * MEMORY_DEPTH * POINT);
    this.count = new Uint8Array(S.length);
    this.extreme = S.slice();
    this.heading = branch.map((side) => (side === DRYING ? DRYING : WETTING));
    for (let i = 0; i < S.length; i++) {
      this.push(i, S[i], p[i]);
      // A cell on a main curve has come from that curve's start.
      if (branch[i] !== SCANNING)
        this.points.fill(branch[i] === DRYING ? 1 : 0, this.at(i, 0), this.at(i, 1));
    }
  }

  /** Notes that cell i is now at S: it may have turned, and it may have closed loops. */
  record(i: number, S: number): void {
    const progress = this.heading[i] * (this.extreme[i] - S);
    if (progress < -TURN) {
      this.follow(i, this.extreme[i]);
      if (this.count[i] === MEMORY_DEPTH) this.count[i] -= 2;
      this.push(i, this.extreme[i], this.pressure);
      this.heading[i] = -this.heading[i];
    } else if (progress <= 0) return;
    this.extreme[i] = S;
    while (this.count[i] > 1 && this.heading[i] * (this.points[this.at(i, this.count[i] - 2)] - S) >= 0) {
      this.count[i] = Math.max(this.count[i] - 2, 1);
    }
  }

  /** Evaluates cell i's present curve at S, kept between the main curves. */
  follow(i: number, S: number): void {
    const { points, table } = this;
    const wetting = this.heading[i] === WETTING;
    const slot = wetting ? 1 : 2;
    const from = this.at(i, this.count[i] - 1);
    const end = wetting ? 1 : 0;
    const span = (this.count[i] > 1 ? points[from - POINT] : end) - points[from];
    const mainSpan = (this.count[i] > 1 ? points[from - POINT + slot] : end) - points[from + slot];
    const stretch = span === 0 ? 1 : mainSpan / span;
    const onMain = clamp(points[from + slot] + stretch * (S - points[from]), 0, 1);
    const curve = wetting ? IMBIBITION : DRAINAGE;
    const p = valueAt(table, curve, onMain);
    this.pressure = clamp(p, valueAt(table, IMBIBITION, S), valueAt(table, DRAINAGE, S));
    this.slope =
      this.pressure === p
        ? -stretch * slopeAt(table, curve, onMain)
        : -slopeAt(table, this.pressure > p ? IMBIBITION : DRAINAGE, S);
  }

  /**
   * Evaluates the start of the curve that cell i would take if it turned at (S, p). Its pressure differs
   * from p only where the other main curve never reaches p, as below an entry pressure.
   */
  turn(i: number, S: number, p: number): void {
    const wetting = this.heading[i] !== WETTING;
    const curve = wetting ? IMBIBITION : DRAINAGE;
    const onMain = inverseAt(this.table, curve, p);
    const last = this.at(i, this.count[i] - 1);
    // A loop too small to matter closes at once, and the cell heads for the end of the main curve.
    const open = Math.abs(this.points[last] - S) > 10 * TURN;
    const end = wetting ? 1 : 0;
    const span = (open ? this.points[last] : end) - S;
    const mainSpan = (open ? this.points[last + (wetting ? 1 : 2)] : end) - onMain;
    this.pressure = onMain > 0 && onMain < 1 ? p : valueAt(this.table, curve, onMain);
    this.slope = -(span === 0 ? 1 : mainSpan / span) * slopeAt(this.table, curve, onMain);
  }

  private at(i: number, level: number): number {
    return (i * MEMORY_DEPTH + level) * POINT;
  }

  private push(i: number, S: number, p: number): void {
    const at = this.at(i, this.count[i]++);
    this.points[at] = S;
    this.points[at + 1] = inverseAt(this.table, IMBIBITION, p);
    this.points[at + 2] = inverseAt(this.table, DRAINAGE, p);
  }
}
