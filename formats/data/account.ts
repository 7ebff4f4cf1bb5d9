import { show } from "../../kernels/text.ts";

/** One line of the table that says what was read. */
export interface ReadLine {
  /** A column's header, or a keyword. */
  source: string;
  meaning: string;
  unit: string;
  range: string;
  /** The option that corrects it. `columns` gives the column another header. */
  option?: string;
}

export const READ_HEADER = ["read", "as", "unit", "range"];

export const cellsOf = ({ source, meaning, unit, range }: ReadLine): string[] => [
  source,
  meaning,
  unit,
  range,
];

/** Of the values that are numbers, and that `counts`. It makes no copy, for a grid may have millions. */
export function rangeOf(values: ArrayLike<number>, counts?: (index: number) => boolean): string {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (counts && !counts(i)) continue;
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return low > high
    ? ""
    : show(low, 4) === show(high, 4)
      ? show(low, 4)
      : `${show(low, 4)} to ${show(high, 4)}`;
}
