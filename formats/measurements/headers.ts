import type { Measured } from "../../kernels/analysis/measurements/series.ts";
import { readNumber } from "../../kernels/text.ts";
import { fractionUnit, readHeader, type Scaled, scaledUnit, vocabulary } from "../data/headers.ts";
import { quantityOf } from "../results/layout.ts";
import type { Quantity } from "../results/quantity.ts";

// What a column of readings holds, and where or when, by its whole header.

export interface Column {
  quantity: Quantity | Exclude<Measured, "theta" | "S"> | "suction" | "unnamed";
  unit?: Scaled;
  written: string;
  /** A depth or a time within the header. */
  at?: { value: number; unit: Scaled | undefined };
}

const OTHERS = [
  ["suction", "suction|tension|pc", "matric|water|capillary|pressure|head|tensiometer", "pressure"],
  ["head", "head|h|psi|potential", "matric|matrix|water|pressure|pore|tensiometer", "pressure"],
  ["inflow", "inflow|infiltration", "cumulative|cum|total|top|water", "length"],
  ["outflow", "outflow|drainage|percolation", "cumulative|cum|total|bottom|water", "length"],
] as const;

function plainColumn(header: string): Column | undefined {
  for (const [quantity, key, more, dimension] of OTHERS) {
    const read = readHeader(header, vocabulary(`${key}|${more}`), (text) => scaledUnit(text, dimension));
    if (read && new RegExp(`\\b(${key})\\b`).test(read.name))
      return { quantity, unit: read.unit, written: read.written };
  }
  const quantity = quantityOf(header) ?? (fractionUnit(header.replace(/[()[\]]/g, "")) && "unnamed");
  return quantity ? { quantity, written: /[([](.*)[)\]]/.exec(header)?.[1] ?? "" } : undefined;
}

/** A number that is no power of a unit, with the word after it. */
const NUMBERED = /(?<!\b[cm]?m\^?|[\^\d.,]|\bH|\b[cm]?m-|[cm]mH)(\d+(?:[.,]\d+)?)(?:[\s_]*(\p{L}+))?/gu;

/** `dimension` is that of the number that the header may hold: the depth of a probe, or the time of a profile. */
export function columnOf(header: string, dimension: "length" | "time"): Column | undefined {
  const whole = plainColumn(header);
  // A bare 1 could be the unit of a fraction, but is more likely the first of several probes.
  if (whole && whole.quantity !== "unnamed" && !/[\s_]1$/.test(header)) return whole;
  for (const { 0: all, 1: number, 2: word = "", index } of header.matchAll(NUMBERED)) {
    const unit = scaledUnit(word, dimension);
    const rest = `${header.slice(0, index)} ${header.slice(index + (unit ? all.length : number.length))}`;
    const column = plainColumn(
      rest.replace(/@|(?<![\p{L}])(z|t|time|depth|probe|sensor)(?![\p{L}])/giu, " "),
    );
    if (column) return { ...column, at: { value: readNumber(number.replace(",", ".")), unit } };
  }
  return undefined;
}
