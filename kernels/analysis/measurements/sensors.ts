import { InputError } from "../../errors.ts";
import { rockAt, type Model } from "../../model/model.ts";
import { clamp, intervalOf } from "../../numbers.ts";
import type { State } from "../../physics/hysteresis/law.ts";
import { withUnit } from "../../scenario/scales.ts";

/** Depths are below the top of the column. */
export function checkDepths(
  { scales }: Model,
  halfLength: number,
  depths: readonly number[],
  field: string,
): void {
  const outside = depths.find((depth) => !(depth >= 0 && depth <= 2 * halfLength * (1 + 1e-12)));
  if (outside === undefined) return;
  const length = withUnit(2 * halfLength, scales.units?.length, 6);
  throw new InputError(field, `${outside} is outside the column, whose depths run from 0 to ${length}`);
}

/** S and p at a place, along the line through the two nearest cells of its own rock. */
export function sensorAt(model: Model, cells: Record<"x" | "S" | "p", ArrayLike<number>>, x: number): State {
  const rock = rockAt(model, x);
  const own = (i: number): boolean => i >= 0 && i < cells.x.length && rockAt(model, cells.x[i]) === rock;
  const near = intervalOf(cells.x, x);
  const i = [near, near - 1, near + 1].find((first) => own(first) && own(first + 1)) ?? near;
  const share = (x - cells.x[i]) / (cells.x[i + 1] - cells.x[i]);
  const along = (field: ArrayLike<number>): number => field[i] + share * (field[i + 1] - field[i]);
  return { S: clamp(along(cells.S), 0, 1), p: along(cells.p) };
}
