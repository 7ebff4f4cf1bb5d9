import { InputError } from "../../kernels/errors.ts";
import { extent, round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { show } from "../../kernels/text.ts";
import { rangeOf, type ReadLine } from "../data/account.ts";
import { choose } from "../data/choice.ts";
import { readSheet, rowsOf, type Sheet } from "../data/sheet.ts";
import { type Layout, layoutsOf, withTimesNamed } from "./layout.ts";
import { pointsIn } from "./points.ts";
import { axesFor } from "./positions.ts";
import { conversionNotes, QUANTITIES, toEffective, type Context } from "./quantity.ts";
import { isTecplot, tecplotRows } from "./tecplot.ts";

/** S against ascending x, in the scenario's units. */
export interface Sampled {
  /** Undefined where the file gives none. */
  t: number | undefined;
  x: number[];
  S: number[];
  /** Of the cells, where the file gives them. */
  widths?: number[];
}

/** One way to read a file. */
interface Reading {
  meaning: string;
  conventional?: boolean;
  profiles: Sampled[];
}

export interface Profiles {
  /** All that the file and the column allow, the likeliest first. `read` tells of that one. */
  readings: Reading[];
  read: ReadLine[];
  notes: string[];
  warnings?: string[];
}

/** `named` says that the file has other layouts, from which this one's readings must be told. */
function readingsOf(
  sheet: Sheet,
  layout: Layout,
  named: boolean,
  name: string,
  context: Context,
): (Reading & { layout: Layout; notes: string[] })[] {
  const { model, halfLength } = context;
  const { position, width, quantity } = layout;
  const notes = conversionNotes(model.scenario, quantity);
  const byTime = pointsIn(sheet, layout, name, context, notes);
  const effective = toEffective(model.scenario, quantity, name);
  const positions = byTime.flatMap(({ points }) => points.map((point) => point.position));
  const axes = axesFor(context, position.kind, positions, !position.unit);
  if (axes.length === 0)
    throw new InputError(
      name,
      `has positions from ${extent(positions)
        .map((own) => show(own))
        .join(" to ")}, which do not fit a column of length ` +
        `${withUnit(2 * halfLength, model.scales.units?.length)} from its top, middle or bottom; check their unit and their origin`,
    );
  return axes.map(({ meaning, conventional, origin, scale }) => ({
    layout,
    notes,
    meaning: named ? `${meaning} in column ${position.column + 1}, and ${QUANTITIES[quantity]}` : meaning,
    conventional: conventional && (!named || (quantity === "S" && position.column === 0)),
    profiles: byTime.map(({ t, points }) => {
      const ordered = scale > 0 ? points : points.toReversed();
      const x = ordered.map((point) => round(origin + scale * point.position, 12));
      const S = ordered.map(({ fraction }, n) => effective(fraction, x[n]));
      return {
        t,
        x,
        S,
        ...(width && { widths: ordered.map((point) => Math.abs(scale) * (point.width ?? NaN)) }),
      };
    }),
  }));
}

function accountOf(
  sheet: Sheet,
  { time, position, width, values, quantity }: Layout,
  placed: string,
): ReadLine[] {
  const line = (column: number, meaning: string, unit: string): ReadLine => ({
    source: sheet.given[column] ?? `column ${column + 1}`,
    meaning,
    unit,
    range: rangeOf(sheet.rows.map((row) => sheet.number(row, column) ?? NaN)),
    option: sheet.given[column] ? "columns" : undefined,
  });
  return [
    ...(time ? [line(time.column, "time", time.written)] : []),
    line(position.column, placed, position.written),
    ...(width ? [line(width.column, "width of the cell", width.written)] : []),
    ...values
      .slice(0, 12)
      .map(({ column, t, written }) =>
        line(column, `${QUANTITIES[quantity]}${t === undefined ? "" : ` at t = ${t}`}`, written),
      ),
  ];
}

/** Reads a table of profiles: long, with a column of times, or with a column for each time. */
export function readProfiles(text: string, name: string, context: Context): Profiles {
  const rows = isTecplot(text) ? tecplotRows(text, name) : withTimesNamed(rowsOf(text));
  const sheet = readSheet(rows, name, LIMITS.cells, [], context.columns);
  const layouts = layoutsOf(sheet, name, context);
  const refusals: unknown[] = [];
  const all = layouts.flatMap((layout) => {
    try {
      return readingsOf(sheet, layout, layouts.length > 1, name, context);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (all.length === 0) throw refusals[0];
  const meanings = all.map(({ meaning }) => meaning);
  // An answer is for the files that leave the question open.
  const chosen =
    all.length > 1 && context.positions && choose("positions", context.positions, meanings, name, "reading");
  const readings = all.filter(({ meaning }) => !chosen || meaning === chosen);
  const [{ layout, notes, meaning }] = readings;
  const { position, time, values } = layout;
  const { units } = context.model.scales;
  if (units && !position.unit && !meanings.some((own) => /, in \w+/.test(own)))
    notes.push(`x has no unit, so it was read in ${units.length}.`);
  if (units && (time ? !time.unit : values.some(({ t, unit }) => t !== undefined && !unit)))
    notes.push(`The time has no unit, so it was read in ${units.time}.`);
  return { readings, read: accountOf(sheet, layout, meaning), notes: [...new Set(notes)] };
}
