import { InputError } from "../../kernels/errors.ts";
import { extent, round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { quote, show } from "../../kernels/text.ts";
import { rangeOf, type ReadLine } from "../data/account.ts";
import type { Scaled } from "../data/headers.ts";
import { asFractions, readSheet, rowsOf } from "../data/sheet.ts";
import { layoutOf, withTimesNamed } from "./layout.ts";
import { conversionNotes, QUANTITIES, sizeOf, snapped, toEffective, type Context } from "./quantity.ts";

/** S against ascending x, in the scenario's units. */
export interface Sampled {
  /** Undefined where the file gives none. */
  t: number | undefined;
  x: number[];
  S: number[];
  /** Of the cells, where the file gives them. */
  widths?: number[];
}

export interface Profiles {
  profiles: Sampled[];
  read: ReadLine[];
  notes: string[];
}

/** How far outside [0, 1] a measurement or a scheme may stray. */
const STRAY = 0.05;

/**
 * From a file's positions to x. They are x itself wherever they can be. But a driven column's depths, and any
 * positions that would not fit otherwise, count from the top, or from wherever a file that spans the column starts.
 */
function placing(
  { model, halfLength }: Context,
  kind: string,
  positions: number[],
): [(position: number) => number, string] {
  const [low, high] = extent(positions);
  const reach = halfLength * (1 + 1e-6);
  const asX: [(position: number) => number, string] = [(x) => x, "x, down from the middle"];
  const fits = low >= -reach && high <= reach;
  if (kind === "height")
    return high <= 0
      ? [(z) => -z - halfLength, "height above the top"]
      : low < 0
        ? [(z) => -z, "height above the middle"]
        : [(z) => halfLength - z, "height above the bottom"];
  if ((low < 0 && high > 0) || (fits && !(kind === "depth" && model.scenario.flow))) return asX;
  if (low >= 0 && high <= 2 * reach && (kind === "depth" || low < halfLength))
    return [(depth) => depth - halfLength, "depth below the top"];
  if (high <= 0 && low >= -2 * reach && kind === "depth")
    return [(z) => -z - halfLength, "height above the top"];
  const spans = kind === "depth" && high - low <= 2 * reach && high - low > 1.4 * halfLength;
  return spans && low > 0
    ? [(depth) => depth - (low + high) / 2, `depth, with the middle at ${show((low + high) / 2, 6)}`]
    : asX;
}

/** Reads a table of profiles: long, with a column of times, or with a column for each time. */
export function readProfiles(text: string, name: string, context: Context): Profiles {
  const { model } = context;
  const sheet = readSheet(withTimesNamed(rowsOf(text)), name, LIMITS.cells, [], context.columns);
  const { position, width, time, values, quantity } = layoutOf(sheet, name, context);
  const notes = conversionNotes(model.scenario, quantity);
  const { units } = model.scales;
  // A scenario without units takes a table's numbers as they stand.
  const size = (dimension: "length" | "time", own?: Scaled): number =>
    own && units ? own.factor * sizeOf(model, dimension, own.unit) : 1;
  if (units && !position.unit) notes.push(`x has no unit, so it was read in ${units.length}.`);
  if (units && (time ? !time.unit : values.some(({ t, unit }) => t !== undefined && !unit)))
    notes.push(`The time has no unit, so it was read in ${units.time}.`);

  const rows = sheet.rows.filter((row) => sheet.number(row, position.column) !== null);
  const numbers = (column: number): number[] => rows.map((row) => sheet.number(row, column) ?? NaN);
  const line = (column: number, meaning: string, unit: string): ReadLine => ({
    source: sheet.given[column] ?? `column ${column + 1}`,
    meaning,
    unit,
    range: rangeOf(numbers(column)),
    option: sheet.given[column] ? "columns" : undefined,
  });
  const positions = numbers(position.column).map((own) => own * size("length", position.unit));
  const [place, placed] = placing(context, position.kind, positions);
  const widths =
    width && numbers(width.column).map((own) => own * size("length", width.unit ?? position.unit));
  const times = time && numbers(time.column);
  const effective = toEffective(model.scenario, quantity, name);

  const byTime = new Map<number | undefined, Map<number, { S: Set<number>; width?: number }>>();
  let skipped = sheet.rows.length - rows.length;
  for (const { column, t: own, unit } of values) {
    const given = numbers(column);
    const present = rows.flatMap((_, n) => (Number.isNaN(given[n]) ? [] : n));
    skipped += rows.length - present.length;
    let t = own === undefined ? undefined : own * size("time", unit);
    asFractions(
      sheet,
      column,
      present.map((n) => given[n]),
      notes,
    ).forEach((fraction, k) => {
      const n = present[k];
      const where = `${name}, line ${rows[n].line}`;
      if (Math.abs(fraction - 0.5) > 0.5 + STRAY)
        throw new InputError(where, `${given[n]} is no saturation, which lies between 0 and 1`);
      // A blank continues the time above it, as merged cells are saved.
      if (times && !Number.isNaN(times[n])) t = times[n] * size("time", time.unit);
      if (times && !(t !== undefined && t >= 0)) throw new InputError(where, "needs a time of 0 or more");
      const x = round(place(positions[n]), 12);
      const points = byTime.get(t) ?? new Map();
      const point = points.get(x) ?? { S: new Set(), width: widths?.[n] };
      point.S.add(effective(fraction, x));
      byTime.set(t, points.set(x, point));
    });
  }
  if (skipped > 0) notes.push(`Rows skipped for a missing value: ${skipped}.`);
  const profiles = [...byTime]
    .sort(([a = 0], [b = 0]) => a - b)
    .map(([t, points]): Sampled => {
      const sorted = [...points].sort(([a], [b]) => a - b);
      if (sorted.length < 2)
        throw new InputError(
          name,
          `needs at least 2 different positions${t === undefined ? "" : ` at t = ${show(t)}`}`,
        );
      if (sorted.some(([, { S }]) => S.size > 1))
        notes.push("Different values at one position were averaged.");
      return {
        t: t === undefined ? t : snapped(model, round(t, 12)),
        x: sorted.map(([x]) => x),
        S: sorted.map(([, { S }]) => [...S].reduce((sum, each) => sum + each) / S.size),
        ...(widths && { widths: sorted.map(([, point]) => point.width ?? NaN) }),
      };
    });
  if (profiles.length === 0)
    throw new InputError(name, `has no number under ${quote(sheet.given[values[0].column] ?? "")}`);
  const read = [
    ...(time ? [line(time.column, "time", time.written)] : []),
    line(position.column, placed, position.written),
    ...(width ? [line(width.column, "width of the cell", width.written)] : []),
    ...values
      .slice(0, 12)
      .map(({ column, t, written }) =>
        line(column, `${QUANTITIES[quantity]}${t === undefined ? "" : ` at t = ${t}`}`, written),
      ),
  ];
  return { profiles, read, notes: [...new Set(notes)] };
}
