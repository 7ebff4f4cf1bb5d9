import { InputError } from "../../kernels/errors.ts";
import { quote, readNumber } from "../../kernels/text.ts";
import {
  CONTENT_WORDS,
  fractionUnit,
  OTHER_PHASE,
  readHeader,
  SATURATION_WORDS,
  scaledUnit,
  vocabulary,
  type Scaled,
} from "../data/headers.ts";
import { isData, looksNumeric, wordsOf, type Sheet, type SheetRow } from "../data/sheet.ts";
import type { PositionKind } from "./positions.ts";
import { conversionNotes, type Context, type Quantity } from "./quantity.ts";

// Which column of a table of profiles is which, by their whole headers.

interface Column {
  column: number;
  unit?: Scaled;
  written: string;
}

export interface Layout {
  position: Column & { kind: PositionKind };
  width?: Column;
  time?: Column;
  /** One column, or one for each time. Their `unit` is that of the time. */
  values: (Column & { t?: number })[];
  quantity: Quantity;
}

const ROLES = {
  position: [
    /\b(x|y|z|depth|position|distance|height|elevation)\b/,
    "cell|node|points?|cent(er|re|roid)|coords?|below|above|from|surface|top|bottom|coordinate|vertical",
    "length",
  ],
  width: [/\b(width|dx|dz|thickness)\b/, "cell", "length"],
  time: [/\b(t|time)\b/, "elapsed", "time"],
} as const;

export function columnsFor(headers: string[], role: keyof typeof ROLES): (Column & { name: string })[] {
  const [key, more, dimension] = ROLES[role];
  const known = vocabulary(`${key.source.slice(3, -3)}|${more}`);
  return headers.flatMap((header, column) => {
    const read = readHeader(header, known, (text) => scaledUnit(text, dimension));
    return read && key.test(read.name) ? { column, ...read } : [];
  });
}

const VALUE = vocabulary(`${CONTENT_WORDS}|${SATURATION_WORDS}|${OTHER_PHASE}`);

export function quantityOf(header: string): Quantity | "unnamed" | undefined {
  const read = readHeader(header, VALUE, fractionUnit);
  if (!read || read.unit === "mass") return undefined;
  const has = (words: string): boolean => new RegExp(`\\b(${words})\\b`).test(read.name);
  const saturation =
    has("saturation|sat|s|sw|se|sr|sl|swat(er)?|swet|seff|sg|so|sn|snw|sgas") || header.trim() === "SOIL";
  if (has("theta|thetav|content|moisture|wc|vwc|swc|wassergehalt"))
    return saturation || has(OTHER_PHASE) ? undefined : "theta";
  if (!saturation) return read.name === "" ? "unnamed" : undefined;
  const effective = has("se|seff|e|eff|effective|normali[sz]ed");
  if (has(OTHER_PHASE) || header.trim() === "SOIL") return effective ? undefined : "Sn";
  return effective || !has("saturation|sat|sw|sr|sl|swat(er)?|swet|w|r|water|wetting|brine|liquid")
    ? "S"
    : "Sw";
}

/** A time within a header: "S (t = 4 h)", "theta_t1.5" or "10 min". */
const TIMED =
  /^(.*?)(?:(?<![\p{L}\d])(?:t|time)[\s_]*[=:]?[\s_]*|(?<![\p{L}\d^.,-]))(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)[\s_]*(\p{L}*)(.*)$/iu;

function valueColumn(
  header: string,
  column: number,
): (Layout["values"][number] & { quantity: Quantity | "unnamed" })[] {
  const [, before, number, word, after] = TIMED.exec(header) ?? [];
  const unit = word ? scaledUnit(word, "time") : undefined;
  // Without a t or a unit, a number beside a name is as likely a sample's.
  const isTime =
    number !== undefined &&
    (unit !== undefined || (!word && /(^|\P{L})(t|time)[\s_]*[=:]?[\s_]*\d/iu.test(header)));
  const quantity = quantityOf(isTime ? `${before} ${after}`.replace(/\bat\b/, "") : header);
  if (!quantity || (quantity === "unnamed" && !isTime)) return [];
  return [
    {
      column,
      quantity,
      written: isTime ? word : "",
      ...(isTime && { t: readNumber(number, number.includes(",") ? "," : "."), unit }),
    },
  ];
}

/** A header row such as "x,1,2,4" would pass for data. */
export function withTimesNamed(rows: SheetRow[]): SheetRow[] {
  const first = rows.findIndex(({ cells }) => isData(cells));
  const [label, ...times] = rows[first]?.cells ?? [];
  if (
    columnsFor([label ?? ""], "position").length === 0 ||
    !times.every((cell) => cell === "" || looksNumeric(cell))
  )
    return rows;
  return rows.with(first, { ...rows[first], cells: [label, ...times.map((t) => t && `t = ${t}`)] });
}

/** Of several coordinates, the one that varies. A y beside another that does is across the column. */
function positionAmong({ headers, rows }: Sheet): ReturnType<typeof columnsFor> {
  const found = columnsFor(headers, "position");
  const varying = found.filter(({ column }) =>
    rows.some(({ cells }) => cells[column] !== rows[0].cells[column]),
  );
  const along = varying.filter(({ name }) => name !== "y");
  return along.length > 0 ? along : varying.length > 0 ? varying : found.slice(0, 1);
}

/** Two columns with no header may come either way round, and hold any of the quantities that differ in this scenario. */
function bareLayouts({ model: { scenario }, quantity }: Context): Layout[] {
  const differ = (["Sw", "theta"] as const).filter(
    (own) => scenario.physical && conversionNotes(scenario, own).length > 0,
  );
  return [0, 1].flatMap((column) =>
    (quantity ? [quantity] : (["S", ...differ] as const)).map((own) => ({
      position: { column, kind: "x", written: "" },
      values: [{ column: 1 - column, written: "" }],
      quantity: own,
    })),
  );
}

/** More than one only where there is no header. */
export function layoutsOf(sheet: Sheet, name: string, context: Context): Layout[] {
  const { headers, rows } = sheet;
  if (headers.length === 0 && rows[0].cells.length === 2) return bareLayouts(context);
  const all = headers.filter(Boolean).slice(0, 12).map(quote).join(", ");
  const [position, width, time] = (["position", "width", "time"] as const).map((role) => {
    const found = role === "position" ? positionAmong(sheet) : columnsFor(headers, role);
    if (found.length > 1)
      throw new InputError(
        "columns",
        `${name} has several columns that could be the ${role}, among ${all}; leave one out`,
      );
    return found.at(0);
  });
  const candidates = headers.flatMap(valueColumn);
  const kinds = [context.quantity, "S", "Sw", "theta", "Sn", "unnamed"] as const;
  const kind = kinds.find((wanted) => candidates.some(({ quantity }) => quantity === wanted));
  const values = candidates.filter(({ quantity }) => quantity === kind);
  if (!position || !kind)
    throw new InputError(
      "columns",
      `${name} needs columns named x (or depth) and S (or Sw, Sg, theta), each with a unit that the lab knows, but has ${all}`,
    );
  const strange = headers.find(
    (header, column) =>
      (/^(t|time)(\P{L}|$)/iu.test(header) || (!time && /\btime/.test(wordsOf(header)))) &&
      column !== time?.column &&
      !candidates.some((own) => own.column === column),
  );
  if (strange)
    throw new InputError(
      "columns",
      `${name} has a column ${quote(strange)}, which may be the time, but the lab does not know all of its name and unit; write it as in "time (h)", or leave it out`,
    );
  if (
    values.length > 1 &&
    (time ||
      new Set(values.map(({ t }) => t ?? NaN)).size < values.length ||
      values.some(({ t }) => t === undefined))
  )
    throw new InputError(
      "columns",
      `${name} has several columns that could be S, among ${all}; leave all but one out, or name each one's time`,
    );
  if (
    kind === "unnamed" &&
    !context.quantity &&
    (context.model.scenario.physical?.waterContent ||
      conversionNotes(context.model.scenario, "Sw").length > 0)
  )
    throw new InputError("quantity", `${name} does not say what its columns hold; choose S, Sw, Sn or theta`);
  const NAMED = { height: /\b(height|elevation)\b/, depth: /\bdepth\b/, z: /\bz\b/, x: /(?:)/ };
  const [place] = Object.entries(NAMED).find(([, words]) => words.test(position.name)) ?? [];
  const quantity = context.quantity ?? (kind === "unnamed" ? "S" : kind);
  return [{ position: { ...position, kind: place as PositionKind }, width, time, values, quantity }];
}
