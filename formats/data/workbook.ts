import { strFromU8, strToU8, zipSync } from "fflate";
import Papa from "papaparse";
import readWorkbook from "read-excel-file/universal";
import { InputError, messageOf } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { showCount } from "../../kernels/text.ts";
import { bytesOf, type Source } from "./source.ts";

/** One stray value far down a sheet would have the reader fill in every cell before it. */
function checkExtent(xml: string, name: string): void {
  let [rows, columns] = [0, 1];
  for (const [, row] of xml.matchAll(/<(?:\w+:)?row\b[^<>]*? r=["'](\d+)/g))
    rows = Math.max(rows, Number(row));
  for (const [, letters] of xml.matchAll(/ r=["']([A-Z]+)\d+["'][^<>]*(?<!\/)>/g))
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  if (rows * columns > LIMITS.sheetCells)
    throw new InputError(
      name,
      `has a sheet that spans more than the limit of ${showCount(LIMITS.sheetCells)} cells`,
    );
}

/** Takes the sheets that hold a chart or a dialog, and no cells, off a workbook's list. */
function withoutCharts(workbook: string, relations: string): string {
  const cellless = (relations.match(/<(?:\w+:)?Relationship\b[^<>]*>/g) ?? [])
    .filter((tag) => /\/(chartsheet|dialogsheet|xlMacrosheet)["']/.test(tag))
    .map((tag) => /\bId=["']([^"']*)/.exec(tag)?.[1]);
  return workbook.replace(/<((?:\w+:)?sheet)\b[^<>]*?:id=["']([^"']*)[^<>]*>(?:<\/\1>)?/g, (tag, _, id) =>
    cellless.includes(id) ? "" : tag,
  );
}

/** Each sheet of an .xlsx file as tab-separated text, with a line for each row. */
export async function sheetsOf(entries: Source[], name: string): Promise<Map<string, string>> {
  const parts = entries.filter(({ path }) => /\.(xml|rels)$/i.test(path));
  if (parts.reduce((sum, { size }) => sum + size, 0) > LIMITS.workbookBytes)
    throw new InputError(name, `unpacks to more than the limit of ${LIMITS.workbookBytes / 1e6} MB`);
  const unpacked: Record<string, Uint8Array> = {};
  for (const part of parts) {
    unpacked[part.path] = await bytesOf(part, LIMITS.workbookBytes);
    checkExtent(strFromU8(unpacked[part.path]), name);
  }
  const [workbook, relations] = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels"].map((path) =>
    strFromU8(unpacked[path] ?? new Uint8Array(0)),
  );
  unpacked["xl/workbook.xml"] = strToU8(withoutCharts(workbook, relations));
  // The reader gets just what was checked, stored without compression.
  const sheets = await readWorkbook(new Blob([zipSync(unpacked, { level: 0 })])).catch((error: unknown) => {
    throw new InputError(name, `is a damaged workbook (${messageOf(error)})`);
  });
  const text = (cell: unknown): string =>
    cell instanceof Date ? cell.toJSON() : String(cell ?? "").replace(/\s+/g, " ");
  return new Map(
    sheets.map(({ sheet, data }) => [
      sheet,
      Papa.unparse(
        data.map((row) => row.map(text)),
        { delimiter: "\t", newline: "\n" },
      ),
    ]),
  );
}
