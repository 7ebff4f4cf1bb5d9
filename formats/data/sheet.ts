import Papa from "papaparse";
import { InputError } from "../../kernels/errors.ts";
import { findUnit } from "../../kernels/scenario/units.ts";
import { readNumber, showCount, whyNotNumber } from "../../kernels/text.ts";

export interface SheetRow {
  line: number;
  cells: string[];
}

/** A table as people save it, with its title rows and empty rows gone. */
export interface Sheet {
  /** Each column's name, with the units row joined on if there is one. Empty if there is no header. */
  headers: string[];
  /** The same as the file has them, before the user renamed any. */
  given: string[];
  /** The lines above the header. */
  titles: string[];
  rows: SheetRow[];
  /** A cell's value, or null if it is blank or marked as missing. Throws if it is anything else. */
  number(row: SheetRow, column: number): number | null;
}

export const MISSING = /^(|-+|—|n\/?a|#n\/a|nan|null|none|\?)$/i;

/** A spreadsheet's errors, such as #N/A and #DIV/0!, start as comments do. */
const COMMENT = /^(#(?![Nn]\/[Aa]|[A-Z/0]+[!?])|\/\/)/;

const bare = (cell: string): string => cell.replace(/^'|\s*%$/g, "");
export const looksNumeric = (cell: string): boolean =>
  Number.isFinite(readNumber(bare(cell), ".")) || Number.isFinite(readNumber(bare(cell), ","));
export const isData = (cells: string[]): boolean => cells.filter(looksNumeric).length >= 2;

/** A quoted cell may hold line breaks. But one that holds a row of numbers was never closed, and ends with its line. */
function delimited(text: string, delimiter: string): string[][] {
  const parse = (part: string): string[][] => Papa.parse<string[]>(part, { delimiter, newline: "\n" }).data;
  const rows = parse(text);
  const swallows = (cell: string): boolean =>
    cell.includes("\n") &&
    cell
      .split("\n")
      .slice(1)
      .some((line) => isData(line.split(delimiter)));
  return rows.some((cells) => cells.some(swallows))
    ? text.split("\n").map((line) => parse(line)[0] ?? [])
    : rows;
}

function split(text: string, delimiter: string): string[][] {
  const rows =
    delimiter === " "
      ? text.split("\n").map((line) => line.trim().split(/\s+(?![([])/))
      : delimited(text, delimiter);
  return rows.map((cells) => cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")));
}

/** The delimiter that gives the most rows of numbers. The comma comes late, as it may be a decimal mark. */
function findDelimiter(text: string): string {
  const sample = text.slice(0, 50_000);
  const candidates = ["\t", ";", "|", ",", " "];
  const scores = candidates.map((delimiter) => split(sample, delimiter).filter(isData).length);
  const best = candidates[scores.findIndex((score) => score >= 0.6 * Math.max(...scores))];
  const spacedDecimals = /^\s*-?\d+(,\d+)?[ ]+-?\d+,\d+\s*$/m.test(sample);
  return best === "," && spacedDecimals ? " " : best;
}

/** The decimal mark that some cell leaves in no doubt, if all such cells agree. */
function findDecimalMark(rows: SheetRow[]): "." | "," | undefined {
  const numbers = rows.slice(0, 2000).flatMap(({ cells }) => cells.filter(looksNumeric).map(bare));
  const marks = ([".", ","] as const).filter((mark) => {
    const grouped = new RegExp(`^\\D?[1-9]\\d{0,2}(\\${mark}\\d{3})+(\\D.*)?$`);
    return numbers.some((cell) => cell.includes(mark) && !grouped.test(cell));
  });
  return marks.length === 1 ? marks[0] : undefined;
}

/**
 * The first and last row of data. One at either end with a damaged or missing number still counts, so
 * that it is reported and not passed over as a header or a footer.
 */
function findData(all: SheetRow[], name: string): [first: number, last: number] {
  const isWhole = ({ cells }: SheetRow): boolean => isData(cells) && !COMMENT.test(cells[0]);
  let [first, last] = [all.findIndex(isWhole), all.findLastIndex(isWhole)];
  if (first < 0) throw new InputError(name, "has no row with two numbers in it; units belong in the header");
  const columns = all[first].cells.flatMap((cell, i) => (looksNumeric(cell) ? [i] : []));
  const isDamaged = (row?: SheetRow): boolean =>
    row !== undefined &&
    columns.some((i) => looksNumeric(row.cells[i] ?? "")) &&
    columns.every((i) => MISSING.test(row.cells[i] ?? "") || /\p{Nd}|^#|^[+-]?inf/iu.test(row.cells[i]));
  while (isDamaged(all[first - 1])) first--;
  while (isDamaged(all[last + 1])) last++;
  return [first, last];
}

/** A note such as "Depth = 30 - 60 cm", whose numbers are no data. */
const SETTING = /^[^\d\t;,|]*\p{L}[^\d\t;,|]*[=:]/u;

/** The rows of CSV, TSV or pasted cells that are not empty. */
export function rowsOf(text: string): SheetRow[] {
  const delimiter = findDelimiter(text);
  return split(text, delimiter)
    .map((cells, i) => ({
      line: i + 1,
      cells: delimiter === " " && SETTING.test(cells.join(" ")) ? [cells.join(" ")] : cells,
    }))
    .filter(({ cells }) => cells.some((cell) => cell !== ""));
}

/** A header with its cell of the row of units, unless it already ends in that. */
function withUnitOf(header: string, unit: string): string {
  const repeats =
    unit !== "" && ` ${wordsOf(header)}`.endsWith(` ${wordsOf(unit)}`) && wordsOf(header) !== wordsOf(unit);
  return (repeats ? header : `${header} ${unit}`).trim();
}

/** The unit that ends a header, as in "Z [m]" or "x_cm". */
function unitAtEnd(header: string): string | undefined {
  const [, unit = ""] = /[\s_([]([^\s_()[\]]+)[)\]]?$/.exec(header) ?? [];
  return unit === "%" || (["length", "time", "pressure"] as const).some((kind) => findUnit(unit, kind))
    ? unit
    : undefined;
}

/** A new name keeps the old one's unit, unless it has its own. */
function renamedTo(name: string, old: string): string {
  const unit = unitAtEnd(old);
  return name === "" || !unit || unitAtEnd(name) || /[([]/.test(name) ? name : `${name} (${unit})`;
}

/** `inherited` serves as the header if the rows have none. `renamed` has the user's own names for some headers. */
export function readSheet(
  all: SheetRow[],
  name: string,
  mostRows: number,
  inherited: string[] = [],
  renamed: Record<string, string> = {},
): Sheet {
  const [firstData, lastData] = findData(all, name);
  if (all.length - firstData > mostRows)
    throw new InputError(name, `has more than the limit of ${showCount(mostRows)} rows`);

  const filled = ({ cells }: SheetRow): number => cells.filter((cell) => cell !== "").length;
  const isUnit = (cell: string): boolean =>
    /^([([].*[)\]]|\S{0,9}[/%³3]\S{0,6}|-|[ckmh]?(m|Pa|bar)|)$/i.test(cell);
  // On their own, h and s are a header: the head and the saturation.
  const isUnits = ({ cells }: SheetRow): boolean =>
    cells.some((cell) => cell !== "" && isUnit(cell)) &&
    cells.every((cell) => isUnit(cell) || /^(s|min|h|d|days?)$/.test(cell));
  const above = all.slice(0, firstData);
  const lastWide = above.findLastIndex((row) => filled(row) >= 2);
  const hasUnits = lastWide > 0 && isUnits(above[lastWide]) && filled(above[lastWide - 1]) >= 2;
  const headerAt = hasUnits ? lastWide - 1 : lastWide;
  const unitsRow = above[headerAt + 1] && isUnits(above[headerAt + 1]) ? above[headerAt + 1] : undefined;
  const given = (above[headerAt]?.cells ?? inherited).map((cell, i) =>
    withUnitOf(cell.replace(/^#\s*/, ""), unitsRow?.cells[i] ?? ""),
  );
  const headers = given.map((header) =>
    Object.hasOwn(renamed, header) ? renamedTo(renamed[header], header) : header,
  );
  const rows = all
    .slice(headerAt + (unitsRow ? 2 : 1), lastData + 1)
    .filter(({ cells }) => !COMMENT.test(cells[0]));
  const decimalMark = findDecimalMark(rows);

  const width = Math.max(headers.length, all[firstData].cells.length);
  const repeatsHeader = ({ cells }: SheetRow): boolean => cells.join() === above[headerAt]?.cells.join();

  return {
    headers,
    given,
    titles: above.slice(0, Math.max(headerAt, 0)).map(({ cells }) => cells.join(" ")),
    rows: rows.filter((row) => !repeatsHeader(row)),
    number({ line, cells }, column) {
      const field = `${name}, line ${line}`;
      if (cells.slice(headers.length || width).some(looksNumeric)) {
        throw new InputError(
          field,
          "has more numbers than there are columns; if commas mark decimals, separate cells with semicolons",
        );
      }
      const cell = bare(cells[column] ?? "");
      if (MISSING.test(cell)) return null;
      const value = readNumber(cell, decimalMark);
      if (!Number.isFinite(value)) throw new InputError(field, whyNotNumber(cell));
      return value;
    },
  };
}

/** The headers of a table, or none if it is not one. */
export function headersIn(text: string): string[] {
  const rows = rowsOf(text.slice(0, 50_000));
  return rows.some(({ cells }) => isData(cells) && !COMMENT.test(cells[0]))
    ? readSheet(rows, "", Infinity).given
    : [];
}

/** A header as lower-case words, for matching against synonyms. */
export function wordsOf(header: string): string {
  return header
    .normalize("NFKC")
    .replace(/([a-z])([A-Z][a-z]{2})/g, "$1 $2")
    .toLowerCase()
    .replace(/[θϑ]/g, " theta ")
    .replace(/ψ/g, " matric ")
    .replace(/[^\p{L}\d%]+/gu, " ")
    .trim();
}

/** Fractions from a column that may hold percentages. `notes` hears when that had to be inferred. */
export function asFractions(sheet: Sheet, column: number, values: number[], notes: string[]): number[] {
  const header = sheet.headers[column] ?? `column ${column + 1}`;
  const signed = sheet.rows.some(({ cells }) => cells[column]?.endsWith("%"));
  const marked = signed || /%|percent|pct/i.test(header);
  const large = values.filter((value) => value > 1.5).length > values.length / 2;
  if (large && !marked) notes.push(`"${header}" runs above 1, so it was read as percent.`);
  // A spreadsheet shows 0.35 as 35%, and keeps the fraction.
  const small = !signed && values.every((value) => value <= 1);
  if (marked && small)
    notes.push(`"${header}" stays below 1, so it was read as fractions and not as percent.`);
  return (marked && !small) || large ? values.map((value) => Number((value / 100).toPrecision(14))) : values;
}
