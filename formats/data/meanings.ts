import { InputError } from "../../kernels/errors.ts";
import { quote, readNumber } from "../../kernels/text.ts";
import {
  CONTENT_WORDS,
  fractionUnit,
  OTHER_PHASE,
  readHeader,
  SATURATION_WORDS,
  type Scaled,
  scaledUnit,
  undescribed,
  vocabulary,
} from "./headers.ts";
import { wordsOf, type Sheet } from "./sheet.ts";

// What the two columns of a retention table hold, by their whole headers.

/** What the user may say of them. */
export interface TableOptions {
  /** A retention table's unit of suction, or a deck's unit system. */
  unit?: string;
  /** In g/cm³, for water contents by mass. */
  bulkDensity?: number;
}

const SUCTION = vocabulary(
  "head|suction|pressure|potential|tension|matric|matrix|capillary|cap|h|hm|psi|pc|pcow|pcgo|pcgw|p|c|pf|saugspannung|" +
    "log|logh|log10|lg|ln|lnh|water|pore|negative|neg|total|air|brine|oil|gas|mercury|injection|intrusion|ow|gw|go",
);
const WATER = vocabulary(
  `${CONTENT_WORDS}|${SATURATION_WORDS}|${OTHER_PHASE}|gravimetric|gwc|mass|g|cumulative|retained|retention`,
);

function unknownHeader(header: string, name: string, example: string): InputError {
  return new InputError(
    "columns",
    `${name} has a column ${quote(header)}, and the lab does not know all of that name and unit; give it another, as in ${quote(example)}`,
  );
}

export interface Suction {
  /** Undefined where neither the file nor the user gives one. */
  unit: string | undefined;
  written: string;
  meaning: string;
  /** From a number of the column to one in that unit. */
  value(number: number): number;
  logarithmic: boolean;
  /** A capillary pressure has a sign of its own, and a head only a convention. */
  signed: boolean;
}

function chosenUnit(unit: string): Scaled {
  const found = scaledUnit(unit.trim(), "pressure");
  if (!found)
    throw new InputError(
      "unit",
      `${quote(unit)} is no unit of pressure or head; use one such as cm, m, hPa or kPa`,
    );
  return found;
}

export function suctionIn(header: string, name: string, options: TableOptions): Suction {
  const unitOf = (text: string): Scaled | undefined => scaledUnit(text, "pressure");
  const plain = undescribed(header, SUCTION, unitOf);
  const unitless = readHeader(plain.replace(/[([].*[)\]]/, ""), SUCTION, unitOf);
  const read = readHeader(plain, SUCTION, unitOf) ?? (options.unit ? unitless : null);
  if (!read && unitless)
    throw new InputError(
      "unit",
      `${name} has a column ${quote(header)}, whose unit the lab does not know; name one, such as cm or kPa`,
    );
  if (!read) throw unknownHeader(header, name, "suction (kPa)");
  const pF = /\bpf\b/.test(read.name);
  const base = /\blnh?\b/.test(read.name) ? Math.E : pF || /\b(log|logh|log10|lg)\b/.test(read.name) ? 10 : 0;
  const { unit, factor = 1 } = options.unit
    ? chosenUnit(options.unit)
    : (read.unit ?? (pF ? chosenUnit("cm") : ({} as Partial<Scaled>)));
  return {
    unit,
    written: options.unit ?? (read.written || (pF ? "cm" : "")),
    meaning: base === 0 ? "suction" : `${base === 10 ? "decimal" : "natural"} logarithm of suction`,
    value: (number) =>
      factor === 1 && base === 0
        ? number
        : Number((factor * (base ? base ** number : number)).toPrecision(14)),
    logarithmic: base > 0,
    signed: /\b(pc|pcow|pcgo|pcgw|capillary|p c)\b/.test(read.name),
  };
}

export interface Water {
  meaning: string;
  written: string;
  saturation: boolean;
  /** From a fraction of the column to θ, or to the wetting saturation. */
  value(fraction: number): number;
}

/** In g/cm³, from a line above the table. No soil's is within a hundredfold of the same number in kg/m³. */
function bulkDensityOf({ titles }: Sheet, header: string, given: number | undefined): number {
  const line = titles
    .find((title) => /\bbulk density\b/.test(wordsOf(title)))
    ?.replace(/c?m\s?\^?[-⁻]?[3³]/g, "");
  const stated = readNumber(/density\D*(\d+(?:[.,]\d+)?)/i.exec(line ?? "")?.[1] ?? "");
  const density = given ?? (stated > 50 ? stated / 1000 : stated);
  if (density >= 0.05 && density <= 3) return density;
  throw new InputError(
    "bulkDensity",
    `${quote(header)} is by mass, and needs the dry bulk density, from 0.05 to 3 g/cm³`,
  );
}

export function waterIn(
  sheet: Sheet,
  column: number,
  name: string,
  options: TableOptions,
  notes: string[],
): Water {
  const header = sheet.headers[column] ?? "";
  const read = readHeader(undescribed(header, WATER, fractionUnit), WATER, fractionUnit);
  if (!read) throw unknownHeader(header, name, "theta");
  const { written } = read;
  const has = (words: string): boolean => new RegExp(`\\b(${words})\\b`).test(read.name);
  const saturation = has("saturation|sat|sw|swat|se|sr|s|sg|sgas|snw|shg");
  if (saturation && has("theta|content")) throw unknownHeader(header, name, "theta");
  if (has(`${OTHER_PHASE}|s g`)) {
    if (!saturation) throw unknownHeader(header, name, "gas saturation");
    if (has("mercury|hg|shg"))
      notes.push(
        "The pressures are for mercury and air. For other fluids, scale them by σ cos θ, which is about 370 mN/m for mercury.",
      );
    return {
      meaning: "saturation of the phase that does not wet",
      written,
      saturation,
      value: (S) => Number((1 - S).toFixed(14)),
    };
  }
  if (saturation || !(read.unit === "mass" || has("gravimetric|gwc|mass|g")))
    return {
      meaning: saturation ? "wetting saturation" : "water content θ",
      written,
      saturation,
      value: (own) => own,
    };
  const density = bulkDensityOf(sheet, header, options.bulkDensity);
  notes.push(`The water content is by mass, so θ is ${density} times it, from the bulk density.`);
  return { meaning: "water content by mass", written, saturation, value: (own) => density * own };
}

/** The columns of k_w and k_n, if the table has both. */
export function permeabilityColumns({ headers }: Sheet): [number, number] | null {
  const find = (pattern: RegExp): number =>
    headers.findIndex((header) => pattern.test(wordsOf(header).replaceAll(" ", "")));
  const columns = [/^kr?(w|water|wet|l|brine)$/, /^kr?(o|ow|oil|g|gas|n|nw|a|air|co2)$/].map(find);
  return columns.includes(-1) ? null : [columns[0], columns[1]];
}
