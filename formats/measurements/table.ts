import { nameOfSeries, type Series } from "../../kernels/analysis/measurements/series.ts";
import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { quote, show, showCount } from "../../kernels/text.ts";
import { rangeOf, type ReadLine } from "../data/account.ts";
import type { Scaled } from "../data/headers.ts";
import { asFractions, headersIn, readSheet, rowsOf, type Sheet, wordsOf } from "../data/sheet.ts";
import type { Source } from "../data/source.ts";
import { columnsFor } from "../results/layout.ts";
import { type Reading, textIn } from "../results/open.ts";
import { type Context, pressureSizeOf, QUANTITIES, sizeOf, toEffective } from "../results/quantity.ts";
import { type Dated, datesIn } from "./dates.ts";
import { type Column, columnOf } from "./headers.ts";

// Readings from a table: long, with a column for each probe, or with a column for each profile.

/** `start` is the date at which the run starts, in a file of dates. */
export type LogContext = Reading & { start?: string };

export interface Readings {
  series: Series[];
  read: ReadLine[];
  notes: string[];
}

/** What loggers write for a reading that failed. */
const isGap = (value: number): boolean => /^-?[679]999+$|^-999(\.9+)?$/.test(String(value));

/** Campbell Scientific's TOA5 has a line about the logger, then names, units, and how each value was formed. */
function withPlainHeader(text: string): string {
  if (!/^"?TOA5/.test(text)) return text;
  const [, names, units, , ...rows] = text.split("\n");
  const unitOf = units.split(",").map((cell) => cell.trim().replace(/"|\b(TS|RN)\b/g, ""));
  const header = names
    .split(",")
    .map((cell, n) => `${cell.trim().replaceAll('"', "")}${unitOf[n] ? ` (${unitOf[n]})` : ""}`);
  return ["", "", "", header.join(), ...rows].join("\n");
}

const sizeIn = (
  { model }: Context,
  dimension: "length" | "time" | "pressure",
  own: Scaled | undefined,
): number =>
  own && model.scales.units
    ? own.factor *
      (dimension === "pressure" ? pressureSizeOf(model, own.unit) : sizeOf(model, dimension, own.unit))
    : 1;

const numbersIn = (sheet: Sheet, column: number): number[] =>
  sheet.rows.map((row) => sheet.number(row, column) ?? NaN);

interface Coordinate {
  column: number;
  meaning: string;
  written: string;
  values: number[];
}

function timesIn(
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
  // A blank continues the time above it, as merged cells are saved.
  const values = numbersIn(sheet, time.column).map(
    (own) => (last = Number.isNaN(own) ? last : round(own * sizeIn(context, "time", time.unit), 12)),
  );
  return { ...time, meaning: "time", values };
}

/** HYDRUS and others write a depth as a height above the top. */
function depthsIn(sheet: Sheet, name: string, context: Context, notes: string[]): Coordinate | undefined {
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

function valuesIn(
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

const MEANINGS = {
  ...QUANTITIES,
  head: "head",
  suction: "suction",
  inflow: "volume in through the top",
  outflow: "volume out through the bottom",
};

export function readLog(text: string, name: string, context: LogContext): Readings {
  const { model, halfLength } = context;
  const plain = withPlainHeader(text);
  const dated = datesIn(plain, name);
  const sheet = readSheet(rowsOf(dated?.text ?? plain), name, LIMITS.readings, [], context.columns);
  const notes: string[] = [];
  const [time, depth] = [timesIn(sheet, dated, name, context, notes), depthsIn(sheet, name, context, notes)];
  const columns = sheet.headers.map((header, n) =>
    n === time?.column || n === depth?.column || header === ""
      ? undefined
      : columnOf(header, time ? "length" : "time"),
  );
  const ask = (problem: string): never => {
    throw new InputError("columns", `${name} ${problem}`);
  };
  if (!(time ?? depth) || !columns.some(Boolean))
    ask(
      `needs columns such as "time (h)", "depth (cm)" and "theta", or one for each probe such as "theta at 10 cm", but has ${sheet.headers.slice(0, 12).map(quote).join(", ")}`,
    );
  const bare = columns.flatMap((column) => (column?.at && !column.at.unit ? column.at.value : []));
  if (
    model.scales.units &&
    bare.length > 1 &&
    bare.every((value, n) => value === (n === 0 || value === 1 ? 1 : bare[n - 1] + 1))
  )
    ask(
      `numbers its columns 1, 2 and so on, which are no ${time ? "depths" : "times"}; rename each as in "theta at ${time ? "10 cm" : "2 h"}"`,
    );
  if (model.scales.units && bare.length > 0)
    notes.push(
      `The numbers in its headers have no unit, so they were read in ${model.scales.units[time ? "length" : "time"]}.`,
    );

  const read: ReadLine[] = [];
  const line = (n: number, meaning: string, unit: string, values: number[]): unknown =>
    read.push({ source: sheet.given[n], meaning, unit, range: rangeOf(values), option: "columns" });
  for (const own of [time, depth])
    if (own)
      line(
        own.column,
        own.meaning,
        own.written,
        own.column === time?.column && dated ? own.values : numbersIn(sheet, own.column),
      );
  const distinct = (own: Coordinate | undefined): number => new Set(own?.values).size;
  const series = new Map<string, Series>();
  let count = 0;
  columns.forEach((given, n) => {
    if (!given) return;
    const kind =
      given.quantity !== "unnamed"
        ? given.quantity
        : (context.quantity ?? (model.scenario.physical?.waterContent ? "theta" : "S"));
    if (given.quantity === "unnamed")
      notes.push(`Columns that name no quantity were read as ${MEANINGS[kind]}.`);
    const passes = kind === "inflow" || kind === "outflow";
    const at =
      given.at && round(given.at.value * sizeIn(context, time ? "length" : "time", given.at.unit), 12);
    if (at === undefined && (time ? !depth && !passes : true))
      ask(
        `does not say ${time ? "at what depth" : "when"} ${quote(sheet.given[n])} was read; rename it as in "theta at ${time ? "10 cm" : "2 h"}"`,
      );
    const values = valuesIn(sheet, n, { ...given, quantity: kind }, context, notes);
    const quantity = kind === "suction" ? "head" : kind === "Sw" || kind === "Sn" ? "S" : kind;
    const effective =
      kind === "Sw" || kind === "Sn"
        ? toEffective(model.scenario, kind, name)
        : (value: number): number => value;
    // A long table holds profiles if it has more depths than times.
    const profiles = !time || (at === undefined && distinct(depth) > distinct(time));
    const names = new Map<number, string>();
    values.forEach((value, k) => {
      const [t = NaN, z = NaN] = time
        ? [time.values[k], passes ? 0 : (at ?? depth?.values[k])]
        : [at, depth?.values[k]];
      if (Number.isNaN(value + t + z)) return;
      const key = passes ? 0 : profiles ? t : z;
      const label =
        names.get(key) ?? nameOfSeries(model, quantity, passes ? {} : profiles ? { t } : { depth: z });
      const own = series.get(label) ?? {
        name: label,
        quantity,
        t: [],
        values: [],
        ...(!passes && { depths: [] }),
      };
      // A long table repeats a volume for each depth.
      if (passes && own.t.at(-1) === t && own.values.at(-1) === value) return;
      if (++count > LIMITS.readings)
        throw new InputError(name, `has more than the limit of ${showCount(LIMITS.readings)} readings`);
      names.set(key, label);
      series.set(label, own);
      own.t.push(t);
      own.depths?.push(z);
      own.values.push(effective(value, z - halfLength));
    });
    const place = at === undefined ? "" : ` at ${time ? "a depth of" : "t ="} ${show(at, 6)}`;
    line(
      n,
      `${MEANINGS[kind]}${place}`,
      given.written,
      numbersIn(sheet, n).filter((own) => !isGap(own)),
    );
  });
  const unread = sheet.given.filter(
    (header, n) =>
      header &&
      !columns[n] &&
      n !== time?.column &&
      n !== depth?.column &&
      sheet.rows.some(({ cells }) => cells[n]),
  );
  const ignored = unread.map((source) => ({
    source,
    meaning: "nothing",
    unit: "",
    range: "",
    option: "columns",
  }));
  return { series: [...series.values()], read: [...read, ...ignored], notes: [...new Set(notes)] };
}

export async function openLog(source: Source, context: LogContext): Promise<Readings> {
  const { name, text } = await textIn(source, context);
  return readLog(text, name, context);
}

/** The headers of a log that could not be read, so that one can be renamed. */
export function logHeadersIn(text: string): string[] {
  const plain = withPlainHeader(text.slice(0, 50_000));
  try {
    return headersIn(datesIn(plain, "")?.text ?? plain);
  } catch {
    return headersIn(plain);
  }
}
