import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/model/limits.ts";
import { findUnit, UNITS } from "../../kernels/model/units.ts";
import { round } from "../../kernels/numbers.ts";
import type { Profile } from "../../kernels/studies/distance.ts";
import { quote } from "../../kernels/text.ts";
import { asFractions, readSheet, rowsOf, wordsOf } from "./sheet.ts";

const ROLES = {
  x: /^(x|z|depth|position|distance)\b/,
  S: /^(s|sw|se|swat|sat|saturation|(water|wetting|effective) saturation)\b(?! limit)/,
  t: /^(t|time)\b/,
};

/**
 * Reads S against x, which points down, converting x to `lengthUnit` where both have a unit.
 * Of several times, as the `run` command writes, it takes the last.
 */
export function readProfile(text: string, name: string, lengthUnit?: string): Profile & { notes: string[] } {
  const sheet = readSheet(rowsOf(text), name, LIMITS.cells);
  const find = (role: keyof typeof ROLES): number => {
    const found = sheet.headers.flatMap((header, i) => (ROLES[role].test(wordsOf(header)) ? [i] : []));
    if (found.length > 1) throw new InputError(name, `has several columns that could be ${role}; keep one`);
    return found[0] ?? -1;
  };
  const [xColumn, SColumn, tColumn] =
    sheet.headers.length === 0 && sheet.rows[0].cells.length === 2
      ? [0, 1, -1]
      : [find("x"), find("S"), find("t")];
  if (xColumn < 0 || SColumn < 0) {
    throw new InputError(
      name,
      `needs columns named x (or depth) and S (or saturation), but has ${quote(sheet.headers.join(", "))}`,
    );
  }
  const notes: string[] = [];
  const all = sheet.rows.map((row) => ({
    line: row.line,
    t: tColumn < 0 ? 0 : (sheet.number(row, tColumn) ?? 0),
    x: sheet.number(row, xColumn),
    S: sheet.number(row, SColumn),
  }));
  const latest = all.reduce((most, { t }) => Math.max(most, t), 0);
  const last = all.filter(({ t }) => t === latest);
  if (last.length < all.length) notes.push(`Of several times, t = ${latest} was taken.`);
  const rows = last.flatMap(({ line, x, S }) => (x === null || S === null ? [] : [{ line, x, S }]));
  if (rows.length < last.length)
    notes.push(`Rows skipped for a missing value: ${last.length - rows.length}.`);
  const fractions = asFractions(
    sheet,
    SColumn,
    rows.map(({ S }) => S),
    notes,
  );

  const atX = new Map<number, number[]>();
  rows.forEach(({ line, x, S }, i) => {
    if (Math.abs(fractions[i] - 0.5) > 0.55)
      throw new InputError(`${name}, line ${line}`, `${S} is no saturation, which lies between 0 and 1`);
    atX.set(x, [...new Set([...(atX.get(x) ?? []), fractions[i]])]);
  });
  if (atX.size < 2) throw new InputError(name, "needs at least 2 different positions");
  if ([...atX.values()].some((values) => values.length > 1))
    notes.push("Different values at one position were averaged.");
  const stride = Math.ceil((atX.size - 1) / (LIMITS.tableRows - 2));
  if (stride > 1) notes.push(`One row in ${stride} was kept.`);
  const points = [...atX].sort(([a], [b]) => a - b).filter((_, i) => i % stride === 0 || i === atX.size - 1);

  const sizes: Record<string, number> = UNITS.length;
  const ownUnit = wordsOf(sheet.headers[xColumn] ?? "")
    .split(" ")
    .slice(1)
    .reverse()
    .map((word) => findUnit(word, "length"))
    .find(Boolean);
  if (lengthUnit && !ownUnit) notes.push(`x has no unit, so it was read in ${lengthUnit}.`);
  const scale = lengthUnit && ownUnit ? sizes[ownUnit] / sizes[lengthUnit] : 1;
  return {
    x: points.map(([x]) => round(x * scale, 12)),
    S: points.map(([, values]) => values.reduce((sum, value) => sum + value) / values.length),
    notes,
  };
}
