import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { quote } from "../../kernels/text.ts";
import type { Scaled } from "../data/headers.ts";
import { asFractions, type Sheet, wordsOf } from "../data/sheet.ts";
import { columnsFor } from "../results/layout.ts";
import type { Column } from "./headers.ts";
import type { Reading } from "../results/open.ts";
import type { Dated } from "./dates.ts";
import { type Context, pressureSizeOf, QUANTITIES, sizeOf } from "../results/quantity.ts";

// The numbers of a log's columns, in the scenario's units.

/** `start` is the date at which the run starts, in a file of dates. */
export type LogContext = Reading & { start?: string };

/** What loggers write for a reading that failed. */
export const isGap = (value: number): boolean => /^-?[679]999+$|^-999(\.9+)?$/.test(String(value));

export const sizeIn = (
  { model }: Context,
  dimension: "length" | "time" | "pressure",
  own: Scaled | undefined,
): number =>
  own && model.scales.units
    ? own.factor *
      (dimension === "pressure" ? pressureSizeOf(model, own.unit) : sizeOf(model, dimension, own.unit))
    : 1;

export const numbersIn = (sheet: Sheet, column: number): number[] =>
  sheet.rows.map((row) => sheet.number(row, column) ?? NaN);

export interface Coordinate {
  column: number;
  meaning: string;
  written: string;
  values: number[];
}

export function timesIn(
  sheet: Sheet,
  dated: Dated | null,
  name: string,
  context: LogContext,
  notes: string[],
): Coordinate | undefined {
  const { model, start } = context;
  const { units } = model.scales;
  const stamped = sheet.headers.findIndex((header) =>
    /^(date|time|timestamp|datetime|clock|datum|zeit)\b/.test(wordsOf(header)),
  );
  if (dated && stamped >= 0) {
    if (!units)
      throw new InputError(
        name,
        "has dates, but the scenario has no physical block to give its unit of time",
      );
    const seconds = numbersIn(sheet, stamped);
    const first =
      start === undefined ? seconds.reduce((a, b) => (b < a ? b : a), Infinity) : dated.secondsAt(start);
    notes.push(
      ...dated.notes,
      ...(start === undefined ? ["Time counts from its first row, as no start was given."] : []),
    );
    if (seconds.some((own) => own < first)) notes.push("Rows from before the start were left out.");
    const values = seconds.map((own) =>
      own < first ? NaN : round((own - first) * sizeOf(model, "time", "s"), 12),
    );
    return { column: stamped, meaning: "date and time, from the start", written: units.time, values };
  }
  const [time] = columnsFor(sheet.headers, "time");
  if (!time) return undefined;
  if (units && !time.unit) notes.push(`The time has no unit, so it was read in ${units.time}.`);
  let last = NaN;
  // In a long table a blank continues the time above it, as merged cells are saved.
  const merged = columnsFor(sheet.headers, "position").length > 0;
  const values = numbersIn(sheet, time.column).map(
    (own) =>
      (last = Number.isNaN(own) && merged ? last : round(own * sizeIn(context, "time", time.unit), 12)),
  );
  return { ...time, meaning: "time", values };
}

/** HYDRUS and others write a depth as a height above the top. */
export function depthsIn(
  sheet: Sheet,
  name: string,
  context: Context,
  notes: string[],
): Coordinate | undefined {
  const found = columnsFor(sheet.headers, "position");
  const position = found.find((own) => /\bdepth\b/.test(own.name)) ?? found.at(0);
  if (!position) return undefined;
  const { units } = context.model.scales;
  if (units && !position.unit) notes.push(`The depth has no unit, so it was read in ${units.length}.`);
  const given = numbersIn(sheet, position.column).map((own) =>
    round(own * sizeIn(context, "length", position.unit), 12),
  );
  const below = given.every((own) => !(own > 0));
  if (!/\bdepth\b/.test(position.name) && !below)
    throw new InputError(
      "columns",
      `${name} has the position ${quote(sheet.given[position.column])}, which may not count down from the top; if it does, rename it to depth`,
    );
  return {
    ...position,
    meaning: below ? "height above the top" : "depth below the top",
    values: below ? given.map((own) => 0 - own) : given,
  };
}

export function valuesIn(
  sheet: Sheet,
  n: number,
  { quantity, unit }: Column,
  context: Context,
  notes: string[],
): number[] {
  const given = numbersIn(sheet, n);
  const gap = given.find(isGap);
  if (gap !== undefined) notes.push(`${gap} was taken for a gap.`);
  const numbers = given.map((own) => (isGap(own) ? NaN : own));
  const { units } = context.model.scales;
  if (!(quantity in QUANTITIES)) {
    const dimension = quantity === "head" || quantity === "suction" ? "pressure" : "length";
    if (units && !unit)
      notes.push(`${quote(sheet.given[n])} has no unit, so it was read in ${units[dimension]}.`);
    if (quantity === "head" && numbers.every((own) => !(own <= 0)))
      notes.push(
        `${quote(sheet.given[n])} is above 0 throughout, and so under water. If it is a suction, rename it.`,
      );
    return numbers.map((own) => (quantity === "suction" ? -1 : 1) * own * sizeIn(context, dimension, unit));
  }
  const fractions = asFractions(
    sheet,
    n,
    numbers.filter((own) => !Number.isNaN(own)),
    notes,
  ).values();
  return numbers.map((own, k) => {
    const fraction = Number.isNaN(own) ? own : (fractions.next().value as number);
    if (Math.abs(fraction - 0.5) > 0.7)
      throw new InputError(
        `line ${sheet.rows[k].line}`,
        `${own} under ${quote(sheet.given[n])} is no ${QUANTITIES[quantity as "S"]}`,
      );
    return fraction;
  });
}
