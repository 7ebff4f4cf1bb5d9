import { InputError } from "../../kernels/errors.ts";
import type { Branch } from "../../kernels/physics/retention/fitted.ts";
import { quote } from "../../kernels/text.ts";
import { branchOfHeader } from "./branches.ts";
import { wordsOf, type Sheet } from "./sheet.ts";

// Which column of a retention table may be which. meanings.ts then reads each header whole.

const SUCTION =
  /\b(head|suction|pressure|potential|tension|matric|capillary|h|psi|pc|pcow|pcgo|pcgw|p|pf|logh|saugspannung)\b/;
const WATER =
  /\b(theta|thetav|content|moisture|wc|vwc|swc|gwc|saturation|sat|sw|swat|se|sr|s|sg|sgas|snw|shg|wassergehalt)\b/;
const OTHER_PHASE = /\b(sg|sgas|snw|shg|gas|oil|air|mercury|hg|non ?wetting)\b/;

/** Without its unit, in which s is a second and h an hour. */
const nameOf = (header: string): string =>
  wordsOf(header.replace(/[([][^)\]]*\/[^)\]]*[)\]]|(?<=\b(t|time) ?)\((s|h)\)/gi, ""));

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
  const words = headers.map(nameOf);
  const fractions = words.flatMap((word, i) => (WATER.test(word) ? [i] : []));
  const wetting = fractions.filter((i) => !OTHER_PHASE.test(words[i]));
  const waters = wetting.length > 0 ? wetting : fractions;
  const suctions = words.flatMap((word, i) => (SUCTION.test(word) && !fractions.includes(i) ? [i] : []));
  const list = (columns: number[]): string => columns.map((i) => quote(headers[i])).join(", ");
  const all = list(headers.map((_, i) => i));
  if (suctions.length === 0)
    throw new InputError(
      "columns",
      `${name} has no column of head or pressure among ${all}; name one "head (cm)" or "pressure (kPa)"`,
    );
  if (waters.length === 0)
    throw new InputError(
      "columns",
      `${name} has no column of water content among ${all}; name one "theta" or "saturation"`,
    );
  const pairs = waters.map((water, n) => {
    const suction = suctions.length === waters.length ? suctions[n] : suctions[0];
    return {
      suction,
      water,
      branch: branchOfHeader(headers[water], headers) ?? branchOfHeader(headers[suction], headers),
    };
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
