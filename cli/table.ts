import type { Cell } from "../formats/csv.ts";
import type { Table } from "../formats/series.ts";
import { show } from "../kernels/text.ts";
/** Rows of text as aligned columns. */
export function alignColumns(rows: string[][], indent = ""): string {
  const widths = rows.reduce<number[]>(
    (most, row) => row.map((cell, c) => Math.max(cell.length, most[c] ?? 0)),
    [],
  );
  return rows
    .map(
      (row) =>
        `${indent}${row
          .map((cell, c) => cell.padEnd(widths[c]))
          .join("  ")
          .trimEnd()}\n`,
    )
    .join("");
}

export function textOf({ header, rows }: Table): string {
  const text = (cell: Cell): string =>
    typeof cell === "string" ? cell : typeof cell === "number" ? show(cell, 4) : "–";
  return rows.length > 0 ? `${alignColumns([header, ...rows.map((row) => row.map(text))])}\n` : "";
}
