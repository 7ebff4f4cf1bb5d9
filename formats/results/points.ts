import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { quote, show } from "../../kernels/text.ts";
import type { Scaled } from "../data/headers.ts";
import { asFractions, type Sheet, type SheetRow } from "../data/sheet.ts";
import type { Layout } from "./layout.ts";
import { type Context, sizeOf, snapped } from "./quantity.ts";

// A table's rows as points of profiles, before anything is known of which way is up.

export interface Point {
  /** In the scenario's unit, if the file has one. */
  position: number;
  width: number | undefined;
  fraction: number;
}

/** How far outside [0, 1] a measurement or a scheme may stray. */
const STRAY = 0.05;

type Entry = Point & { row: SheetRow };

/** The header of a column that differs wherever rows share a place and a time. */
function distinguishing(sheet: Sheet, layout: Layout, repeats: Entry[][]): string | undefined {
  const used = [layout.position, layout.time, ...layout.values].map((own) => own?.column);
  const kinds = (column: number): number => new Set(sheet.rows.map(({ cells }) => cells[column])).size;
  const telling = sheet.given
    .map((_, column) => column)
    .filter((column) => !used.includes(column))
    .filter((column) => repeats.every((same) => new Set(same.map(({ row }) => row.cells[column])).size > 1));
  // Other results differ too, but a time or a coordinate has the fewest values.
  return sheet.given[telling.sort((a, b) => kinds(a) - kinds(b))[0]];
}

/** Throws unless the rows may be averaged: the user has said so, or they are the two sides of a few jumps. */
function noteOnRepeats(
  sheet: Sheet,
  layout: Layout,
  places: Entry[][],
  name: string,
  { average }: Context,
): string[] {
  const repeats = places.filter((same) => same.some(({ fraction }) => fraction !== same[0].fraction));
  if (repeats.length === 0) return [];
  const jumps =
    repeats.every((same) => same.length === 2) &&
    places.filter((same) => same.length > 1).length < places.length / 4;
  if (jumps) return ["Where a position has two values, as at a jump, their mean was taken."];
  const header = distinguishing(sheet, layout, repeats);
  if (average)
    return [`Different values at one position were averaged${header ? `, over ${quote(header)}` : ""}.`];
  const lines = repeats[0].slice(0, 2).map(({ row }) => row.line);
  throw new InputError(
    "average",
    `${name} has several values at one position and time, as on lines ${lines.join(" and ")}. ` +
      (header
        ? `${quote(header)} tells them apart: if that is the time, rename it to time`
        : "No column tells them apart: add one of times") +
      ", or else ask for their average",
  );
}

/** The points of each time, in ascending order of both. The time is undefined where the file gives none. */
export function pointsIn(
  sheet: Sheet,
  layout: Layout,
  name: string,
  context: Context,
  notes: string[],
): { t: number | undefined; points: Point[] }[] {
  const { model } = context;
  const { position, width, time, values } = layout;
  // A scenario without units takes a table's numbers as they stand.
  const size = (dimension: "length" | "time", own?: Scaled): number =>
    own && model.scales.units ? own.factor * sizeOf(model, dimension, own.unit) : 1;
  const rows = sheet.rows.filter((row) => sheet.number(row, position.column) !== null);
  const numbers = (column: number, factor = 1): number[] =>
    rows.map((row) => factor * (sheet.number(row, column) ?? NaN));
  const positions = numbers(position.column, size("length", position.unit));
  const widths = width && numbers(width.column, size("length", width.unit ?? position.unit));
  const times = time && numbers(time.column, size("time", time.unit));

  const byTime = new Map<number | undefined, Map<number, Entry[]>>();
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
      if (times && !Number.isNaN(times[n])) t = times[n];
      if (times && !(t !== undefined && t >= 0)) throw new InputError(where, "needs a time of 0 or more");
      const places = byTime.get(t) ?? new Map<number, Entry[]>();
      const same = places.get(positions[n]) ?? [];
      same.push({ position: positions[n], width: widths?.[n], fraction, row: rows[n] });
      byTime.set(t, places.set(positions[n], same));
    });
  }
  if (skipped > 0) notes.push(`Rows skipped for a missing value: ${skipped}.`);
  if (byTime.size === 0)
    throw new InputError(name, `has no number under ${quote(sheet.given[values[0].column] ?? "")}`);
  notes.push(
    ...noteOnRepeats(
      sheet,
      layout,
      [...byTime.values()].flatMap((places) => [...places.values()]),
      name,
      context,
    ),
  );
  return [...byTime]
    .sort(([a = 0], [b = 0]) => a - b)
    .map(([t, places]) => {
      if (places.size < 2)
        throw new InputError(
          name,
          `needs at least 2 different positions${t === undefined ? "" : ` at t = ${show(t)}`}`,
        );
      const points = [...places.values()].map((same) => ({
        ...same[0],
        fraction: same.every(({ fraction }) => fraction === same[0].fraction)
          ? same[0].fraction
          : same.reduce((sum, { fraction }) => sum + fraction, 0) / same.length,
      }));
      return {
        t: t === undefined ? t : snapped(model, round(t, 12)),
        points: points.sort((a, b) => a.position - b.position),
      };
    });
}
