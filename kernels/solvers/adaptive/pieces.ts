import { WETTING } from "../../physics/hysteresis/law.ts";

const STRIDE = 6;
const [AT, PRESSURE, SLOPE] = [0, 1, 2];

const indexOf = (i: number, side: number): number => STRIDE * i + (side === WETTING ? 0 : STRIDE / 2);

/** For each cell and each side, `WETTING` or `DRYING`: the tangent of the curve p(S) that the cell would follow. */
export class Pieces {
  private readonly values: Float64Array;

  constructor(capacity: number) {
    this.values = new Float64Array(STRIDE * capacity);
  }

  set(i: number, side: number, S: number, pressure: number, slope: number): void {
    const at = indexOf(i, side);
    this.values[at + AT] = S;
    this.values[at + PRESSURE] = pressure;
    this.values[at + SLOPE] = slope;
  }

  forget(i: number, side: number): void {
    this.values[indexOf(i, side) + AT] = NaN;
  }

  /** The S at which the tangent touches, or NaN if it is forgotten. */
  at(i: number, side: number): number {
    return this.values[indexOf(i, side) + AT];
  }

  /** −dp/dS */
  slope(i: number, side: number): number {
    return this.values[indexOf(i, side) + SLOPE];
  }

  pressure(i: number, side: number, S: number): number {
    const at = indexOf(i, side);
    return this.values[at + PRESSURE] - this.values[at + SLOPE] * (S - this.values[at + AT]);
  }
}
