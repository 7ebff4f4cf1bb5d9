import { InputError } from "../../kernels/errors.ts";
import { interpolate } from "../../kernels/numbers.ts";
import { readNumber, whyNotNumber } from "../../kernels/text.ts";

/** The items up to a slash, as written. A defaulted item is null. */
export interface DeckRecord {
  /** Its file and line. */
  place: string;
  items: (string | null)[];
}

export function parseNumber(text: string, place: string): number {
  const quick = Number(text);
  const value =
    Number.isNaN(quick) || /^0[box]/i.test(text) ? readNumber(text.replace(/\.(?=d)/i, ""), ".") : quick;
  if (!Number.isFinite(value)) throw new InputError(place, whyNotNumber(text));
  return value;
}

export function numberAt(record: DeckRecord | undefined, index: number): number | undefined {
  const item = record?.items[index];
  return record && item ? parseNumber(item, record.place) : undefined;
}

export function wordAt(record: DeckRecord | undefined, index: number): string | undefined {
  return record?.items[index]?.toUpperCase();
}

/** The columns of a table whose first ascends, with defaults interpolated as the simulators do. */
export function columnsOf(record: DeckRecord, keyword: string, width: number, leastRows = 2): number[][] {
  const { items, place } = record;
  if (items.length % width !== 0 || items.length < leastRows * width)
    throw new InputError(
      place,
      `${keyword} needs ${leastRows} or more rows of ${width} items, but has ${items.length} items`,
    );
  const numbers = items.map((_, i) => numberAt(record, i));
  const columns = Array.from({ length: width }, (_, c) => numbers.filter((_, i) => i % width === c));
  const nodes = columns[0].map((x, i) => {
    if (x !== undefined && x > (columns[0][i - 1] ?? -Infinity)) return x;
    throw new InputError(
      place,
      `the first column of ${keyword} must ascend, but row ${i + 1} has ${x ?? "a default"}`,
    );
  });
  return columns.map((column) => {
    const known = nodes.filter((_, i) => column[i] !== undefined);
    const values = column.filter((value) => value !== undefined);
    return nodes.map((x) => (values.length > 0 ? interpolate(known, values, x) : 0));
  });
}
