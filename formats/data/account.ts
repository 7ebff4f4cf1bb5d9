import { extent } from "../../kernels/numbers.ts";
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

export function rangeOf(values: Iterable<number>): string {
  const [low, high] = extent([...values].filter(Number.isFinite));
  return low > high
    ? ""
    : show(low, 4) === show(high, 4)
      ? show(low, 4)
      : `${show(low, 4)} to ${show(high, 4)}`;
}
