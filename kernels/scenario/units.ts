import { InputError } from "../errors.ts";
import { quote, readNumber, suggest, whyNotNumber } from "../text.ts";

export const GRAVITY = 9.80665;

const LENGTH = { m: 1, cm: 0.01, mm: 0.001, km: 1000, ft: 0.3048, in: 0.0254 };
const TIME = { s: 1, min: 60, h: 3600, day: 86400, year: 365.25 * 86400 };
const PRESSURE = {
  Pa: 1,
  hPa: 100,
  kPa: 1e3,
  MPa: 1e6,
  mbar: 100,
  bar: 1e5,
  atm: 101325,
  psi: 6894.757293168,
  mmH2O: GRAVITY,
  cmH2O: 10 * GRAVITY,
  mH2O: 1000 * GRAVITY,
};

function compound(
  first: Record<string, number>,
  joint: "/" | " ",
  second: Record<string, number>,
): Record<string, number> {
  return Object.fromEntries(
    Object.entries(first).flatMap(([a, x]) =>
      Object.entries(second).map(([b, y]) => [a + joint + b, joint === "/" ? x / y : x * y]),
    ),
  );
}

/** Each unit's size in SI. */
export const UNITS = {
  length: LENGTH,
  time: TIME,
  pressure: PRESSURE,
  permeability: { m2: 1, cm2: 1e-4, um2: 1e-12, D: 9.869233e-13, mD: 9.869233e-16 },
  conductivity: compound(LENGTH, "/", TIME),
  density: { "kg/m3": 1, "g/cm3": 1000, "g/L": 1, "lb/ft3": 16.01846337 },
  viscosity: { "Pa s": 1, "mPa s": 1e-3, "uPa s": 1e-6, cP: 1e-3, P: 0.1 },
  relaxation: compound(PRESSURE, " ", TIME),
} satisfies Record<string, Record<string, number>>;

export type Dimension = keyof typeof UNITS;

const SPELLINGS: [RegExp, string][] = [
  [/\b(seconds?|secs?)\b/gi, "s"],
  [/\b(minutes?|mins)\b/gi, "min"],
  [/\b(hours?|hrs?)\b/gi, "h"],
  [/\b(days|d)\b/g, "day"],
  [/\b(years|yrs?|a)\b/gi, "year"],
  [/\bmillidarc(y|ies|ys)\b/gi, "mD"],
  [/\bdarc(y|ies|ys)\b/gi, "D"],
  [/\b(meters?|metres?)\b/gi, "m"],
  [/\b(bars|barsa)\b/gi, "bar"],
  [/\bpsia\b/gi, "psi"],
  [/\s*(of )?(water|wc|h2o)\b/gi, "H2O"],
  [/[µμ]/g, "u"],
  [/[\s^·*.]/g, ""],
];

/** The canonical name of a unit however it is spelt, or undefined. */
export function findUnit(text: string, dimension: Dimension): string | undefined {
  if (Object.hasOwn(UNITS[dimension], text)) return text;
  let spelt = SPELLINGS.reduce((unit, [from, to]) => unit.replace(from, to), text.normalize("NFKC"));
  if (dimension === "pressure" && /^[cm]?m$/i.test(spelt)) spelt += "H2O";
  // Milli and mega differ by case alone: "mPa" must not pass for "MPa".
  const fold = (unit: string): string => unit.replaceAll(" ", "").replace(/^MPa/, "mega").toLowerCase();
  return Object.keys(UNITS[dimension]).find((unit) => fold(unit) === fold(spelt));
}

export interface Quantity {
  /** The number as written; 1 for a bare unit. */
  amount: number;
  unit: string;
  /** The unit's size in SI. */
  unitSize: number;
  si: number;
}

/** Reads "−5 cm/day", "1,5 cP" or a bare unit such as "day". */
export function readSigned(text: string, dimension: Dimension, field: string): Quantity {
  const [, number, written] = /^\s*((?:[\d.,\s+\-−–]|e(?=[+\-−]?\d))*)(.*)$/is.exec(text) ?? ["", "", ""];
  const amount = number.trim() === "" ? 1 : readNumber(number);
  if (!Number.isFinite(amount)) throw new InputError(field, whyNotNumber(number.trim()));
  const sizes: Record<string, number> = UNITS[dimension];
  const unit = findUnit(written.trim(), dimension);
  if (!unit) {
    const known = Object.keys(sizes);
    throw new InputError(
      field,
      written.trim() === ""
        ? `needs a unit, such as ${known.slice(0, 8).join(", ")}`
        : `${quote(written)} is no unit of ${dimension}; ${suggest(written, known)}`,
    );
  }
  return { amount, unit, unitSize: sizes[unit], si: amount * sizes[unit] };
}

/** The same, for a property of a rock or a fluid. */
export function readQuantity(text: string, dimension: Dimension, field: string): Quantity {
  const quantity = readSigned(text, dimension, field);
  const zeroAllowed = dimension === "relaxation" || dimension === "density";
  if (quantity.amount < 0 || (quantity.amount === 0 && !zeroAllowed))
    throw new InputError(field, `must be above 0, not ${quantity.amount}`);
  return quantity;
}
