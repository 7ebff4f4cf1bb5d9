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
