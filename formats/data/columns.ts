import { InputError } from "../../kernels/errors.ts";
import type { Branch } from "../../kernels/model/retention.ts";
import { findUnit } from "../../kernels/model/units.ts";
import { quote } from "../../kernels/text.ts";
import { wordsOf, type Sheet } from "./sheet.ts";

// Which column of a retention table is which.

const SUCTION = /\b(head|suction|pressure|potential|tension|matric|capillary|h|psi|pc|p|pf|saugspannung)\b/;
const WATER = /\b(theta|content|moisture|wc|vwc|swc|saturation|sat|sw|se|s|wassergehalt)\b/;
export const SATURATION = /\b(saturation|sat|sw|se|s)\b/;
/** Words for what tells one sample from another. */
export const SAMPLE =
  /\b(samples?|specimen|id|code|name|plot|site|soil|horizon|core|ring|layer|depth|pit|profile|location|treatment|rep(licate)?|probe|echantillon|échantillon)\b/;
export const BRANCH = /^(branch|curve|direction|type|path|process|cycle|phase|mode)\b/;

export function branchIn(text: string): Branch | undefined {
  const words = wordsOf(text);
  if (/\b(dry(ing)?|drain(age|ing)?|desorption)\b|^d$/.test(words)) return "drainage";
  return /\b((re)?wet(ting)?|imbib\w*|(ad)?sorption)\b|^[wi]$/.test(words) ? "imbibition" : undefined;
}

/** The pressure unit in a header such as "head (cm)", "h_cm" or "Suction [kPa]". */
export function unitIn(header: string): string | undefined {
  const words = header
    .normalize("NFKC")
    .replace(/(?<=\P{L}[khm])\s+(?=(pa|bar)\b)/iu, "")
    .split(/[^\p{L}\d]+/u);
  // A bare "psi" is as likely the symbol ψ, so the first word never counts as the unit.
  return words
    .slice(1)
    .map((word) => findUnit(word, "pressure"))
    .find(Boolean);
}

export interface Columns {
  suction: number;
  water: number;
  branch: Branch | undefined;
}

/** Without a header, the water content is the one of two numeric columns that stays within [0, 1]. */
function unnamedColumns(sheet: Sheet, name: string, notes: string[]): Columns {
  const rows = sheet.rows.filter(({ cells }) => cells.length > 1);
  const numeric = rows[0].cells.flatMap((cell, i) => (/\d/.test(cell) ? [i] : []));
  const fractions = numeric.filter((i) =>
    rows.every((row) => Math.abs((sheet.number(row, i) ?? 0) - 0.5) <= 0.5),
  );
  if (numeric.length !== 2 || fractions.length !== 1) {
    throw new InputError(
      name,
      'does not say which column is which; add a header row such as "head (cm),theta"',
    );
  }
  notes.push(
    `There is no header; column ${fractions[0] + 1} stays within [0, 1], so it was read as water content.`,
  );
  return { suction: numeric[0] + numeric[1] - fractions[0], water: fractions[0], branch: undefined };
}

/** One pair of columns, or a pair for each branch where the headers name branches. */
function namedColumns({ headers }: Sheet, name: string): Columns[] {
  const words = headers.map(wordsOf);
  const waters = words.flatMap((word, i) => (WATER.test(word) ? [i] : []));
  const suctions = words.flatMap((word, i) => (SUCTION.test(word) && !waters.includes(i) ? [i] : []));
  const list = (columns: number[]): string => columns.map((i) => quote(headers[i])).join(", ");
  const all = list(headers.map((_, i) => i));
  if (suctions.length === 0)
    throw new InputError(
      name,
      `has no column of head or pressure among ${all}; name one "head (cm)" or "pressure (kPa)"`,
    );
  if (waters.length === 0)
    throw new InputError(
      name,
      `has no column of water content among ${all}; name one "theta" or "saturation"`,
    );
  const pairs = waters.map((water, n) => {
    const suction = suctions.length === waters.length ? suctions[n] : suctions[0];
    return { suction, water, branch: branchIn(headers[water]) ?? branchIn(headers[suction]) };
  });
  const oneEach =
    pairs.length === 2 && pairs.every(({ branch }) => branch) && pairs[0].branch !== pairs[1].branch;
  if (waters.length > 1 && !oneEach)
    throw new InputError(
      name,
      `has several columns of water content (${list(waters)}); keep one, or name them drying and wetting`,
    );
  if (suctions.length > waters.length)
    throw new InputError(name, `has several columns of suction (${list(suctions)}); keep one`);
  return pairs;
}

export function isHeader(cells: string[]): boolean {
  const words = cells.map(wordsOf);
  return (
    cells.length > 1 && words.some((word) => SUCTION.test(word)) && words.some((word) => WATER.test(word))
  );
}

export function columnsOf(sheet: Sheet, name: string, notes: string[]): Columns[] {
  const named = sheet.headers.some((header) => SUCTION.test(wordsOf(header)) || WATER.test(wordsOf(header)));
  return named ? namedColumns(sheet, name) : [unnamedColumns(sheet, name, notes)];
}
