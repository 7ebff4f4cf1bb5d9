import { nameOfSeries, type Series } from "../../kernels/analysis/measurements/series.ts";
import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { quote, show, showCount } from "../../kernels/text.ts";
import { rangeOf, type ReadLine } from "../data/account.ts";
import { headersIn, readSheet, rowsOf } from "../data/sheet.ts";
import type { Source } from "../data/source.ts";
import { textIn } from "../results/open.ts";
import { QUANTITIES, toEffective } from "../results/quantity.ts";
import {
  type Coordinate,
  depthsIn,
  isGap,
  type LogContext,
  numbersIn,
  sizeIn,
  timesIn,
  valuesIn,
} from "./columns.ts";
import { datesIn } from "./dates.ts";
import { columnOf } from "./headers.ts";

// Readings from a table: long, with a column for each probe, or with a column for each profile.

export interface Readings {
  series: Series[];
  read: ReadLine[];
  notes: string[];
}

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
