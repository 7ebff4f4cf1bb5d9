import { InputError } from "../../kernels/errors.ts";
import { findUnit } from "../../kernels/scenario/units.ts";
import type { SheetRow } from "../data/sheet.ts";

// Tecplot's ASCII tables with a row for each point, as PFLOTRAN and others write them.

export const isTecplot = (text: string): boolean => /^\s*VARIABLES\s*=/im.test(text.slice(0, 5000));

const NUMBER = String.raw`[+-]?[\d.]+(?:e[+-]?\d+)?`;
const ROW = new RegExp(String.raw`^\s*${NUMBER}[\s,]`, "i");

/** A zone's time: its SOLUTIONTIME, or else a number that is all or the end of its title. */
function timeOf(zone: string): string | undefined {
  const patterns = [
    String.raw`SOLUTIONTIME\s*=\s*(${NUMBER})`,
    String.raw`\bT\s*=\s*"\s*(?:t(?:ime)?\s*[=:]?\s*)?(${NUMBER})[\s\[(a-z)\]]*"`,
  ];
  return patterns.map((pattern) => new RegExp(pattern, "i").exec(zone)?.[1]).find(Boolean);
}

/** The header and the rows of all zones, with the zones' times as a last column if they have any. */
export function tecplotRows(text: string, name: string): SheetRow[] {
  const [, variables] = /VARIABLES\s*=([^]*?)(?=^\s*(?:ZONE|[-+.\d])|$(?![^]))/im.exec(text) ?? ["", ""];
  const headers = [...variables.matchAll(/"([^"]*)"|[^\s,"]+/g)].map(([whole, quoted]) =>
    (quoted ?? whole).trim(),
  );
  const rows: SheetRow[] = [];
  let [zone, timed] = ["", false];
  text.split("\n").forEach((line, n) => {
    if (!ROW.test(line)) {
      zone = /^\s*ZONE/i.test(line) ? line : `${zone} ${line}`;
      if (/(DATAPACKING|\bF)\s*=\s*(FE)?BLOCK|ZONETYPE\s*=\s*FE|\bF\s*=\s*FE/i.test(line))
        throw new InputError(
          name,
          "is a Tecplot file in blocks or of elements; write it in the POINT format",
        );
      return;
    }
    const cells = line.trim().split(/[\s,]+/);
    if (cells.length !== headers.length)
      throw new InputError(
        `${name}, line ${n + 1}`,
        `has ${cells.length} numbers for ${headers.length} variables`,
      );
    const time = timeOf(zone);
    timed ||= time !== undefined;
    rows.push({ line: n + 1, cells: time === undefined ? cells : [...cells, time] });
  });
  const [, written = ""] = /(?:TITLE|\bT)\s*=\s*"[^"]*\d\s*[[(]?\s*([a-z]+)\s*[\])]?\s*"/i.exec(text) ?? [];
  const unit = findUnit(written === "y" ? "year" : written, "time");
  return [{ line: 1, cells: timed ? [...headers, unit ? `time (${unit})` : "time"] : headers }, ...rows];
}
