import * as v from "valibot";
import { showCount } from "../text.ts";
import { LIMITS } from "./limits.ts";

// The kinds of value that a scenario's fields take.

export const finite = v.pipe(v.number(), v.finite("must be a finite number"));
export const positive = v.pipe(finite, v.gtValue(0, "must be above 0"));
export const nonNegative = v.pipe(finite, v.minValue(0, "must be 0 or more"));
export const fraction = v.pipe(
  finite,
  v.minValue(0, "must be between 0 and 1"),
  v.maxValue(1, "must be between 0 and 1"),
);
export const openFraction = v.pipe(
  finite,
  v.gtValue(0, "must be above 0 and below 1"),
  v.ltValue(1, "must be above 0 and below 1"),
);
export const exponent = v.pipe(
  finite,
  v.minValue(1, "must be between 1 and 20"),
  v.maxValue(20, "must be between 1 and 20"),
);
export const formula = v.pipe(
  v.string(),
  v.maxLength(LIMITS.formulaLength, `is too long: a formula has at most ${LIMITS.formulaLength} characters`),
);
export const quantity = v.pipe(v.string(), v.maxLength(60, "is too long for a number and a unit"));
export const rows = <Item extends v.GenericSchema<number>>(item: Item): v.GenericSchema<number[]> =>
  v.pipe(
    v.array(item),
    v.minLength(2, "needs at least 2 rows"),
    v.maxLength(LIMITS.tableRows, `has more than ${showCount(LIMITS.tableRows)} rows`),
  );
export const described = <Value>(schema: v.GenericSchema<Value>, text: string): v.GenericSchema<Value> =>
  v.pipe(schema, v.description(text));
