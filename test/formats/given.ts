import { strToU8, zipSync } from "fflate";
import { importData } from "../../formats/data/import.ts";
import { openTogether } from "../../formats/data/open.ts";
import { blobSource } from "../../formats/data/source.ts";
import { InputError } from "../../kernels/errors.ts";

// Files as a user hands them over, made in memory.

export const tablesOf = (text) => ({ kind: "tables", name: "t.csv", sheets: new Map([["t.csv", text]]) });

/** `files` maps paths to contents. A lone content is a deck. */
export function opened(files, wanted) {
  const all = typeof files === "string" || files instanceof Uint8Array ? { "A.DATA": files } : files;
  return openTogether(
    Object.entries(all).map(([path, content]) => blobSource(path, new Blob([content]))),
    wanted,
  );
}

export async function imported(files, options = {}) {
  const { scenario, notes } = importData(await opened(files), options);
  return { ...scenario, scenario, notes: notes.join(" ") };
}

/** The message of the `InputError` with which the files are refused, or null if they are read. */
export const refusalOf = (files, options) =>
  imported(files, options).then(
    () => null,
    (error) => (error instanceof InputError ? error.message : Promise.reject(error)),
  );

export const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])));

/** An .xlsx file from rows of cells for each sheet. A sheet may also be its own XML. */
export function workbookOf(sheets) {
  const names = Object.keys(sheets);
  const cell = (value, at) =>
    typeof value === "number"
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const xml = (rows) =>
    rows
      .map(
        (cells, r) =>
          `<row r="${r + 1}">${cells.map((value, c) => cell(value, "ABCDEF"[c] + (r + 1))).join("")}</row>`,
      )
      .join("");
  const kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  return zipOf({
    "xl/workbook.xml": `<workbook xmlns:r="${kind}"><sheets>${names.map((name, n) => `<sheet name="${name}" sheetId="${n + 1}" r:id="r${n}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Type="${kind}/worksheet" Target="worksheets/sheet${n}.xml"/>`).join("")}</Relationships>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, n) => [
        `xl/worksheets/sheet${n}.xml`,
        `<worksheet><sheetData>${typeof rows === "string" ? rows : xml(rows)}</sheetData></worksheet>`,
      ]),
    ),
  });
}

/** Van Genuchten's θ at some suctions, as rows. */
export const measured = ([thetaR, thetaS, alpha, n], suctions = [0, 5, 15, 30, 50, 90, 200, 800, 4000]) =>
  suctions.map((h) => [
    h,
    Number((thetaR + (thetaS - thetaR) * (1 + (alpha * h) ** n) ** (1 / n - 1)).toFixed(6)),
  ]);
