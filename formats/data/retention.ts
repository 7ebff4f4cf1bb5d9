import { InputError } from "../../kernels/errors.ts";
import { findUnit } from "../../kernels/model/units.ts";
import type { Branch, RetentionPoint } from "../../kernels/model/retention.ts";
import { quote } from "../../kernels/text.ts";
import { asFractions, readSheet, wordsOf, type Sheet, type SheetRow } from "./sheet.ts";

/** A measured retention curve, or a pair. */
export interface Retention {
  /** Sorted, with repeats removed. */
  points: RetentionPoint[];
  /** The suction's unit, if the file gives one. */
  unit: string | null;
  /** Whether the file holds saturations, and so says nothing of porosity. */
  saturation: boolean;
  notes: string[];
}

const SUCTION = /\b(head|suction|pressure|potential|tension|matric|capillary|h|psi|pc|p|pf|saugspannung)\b/;
const WATER = /\b(theta|content|moisture|wc|vwc|swc|saturation|sat|sw|se|s|wassergehalt)\b/;
const SATURATION = /\b(saturation|sat|sw|se|s)\b/;
const BRANCH = /^(branch|curve|direction|type|path|process|cycle|phase|mode)\b/;

function branchIn(text: string): Branch | undefined {
  const words = wordsOf(text);
  if (/\b(dry(ing)?|drain(age|ing)?|desorption)\b|^d$/.test(words)) return "drainage";
  return /\b((re)?wet(ting)?|imbib\w*|(ad)?sorption)\b|^[wi]$/.test(words) ? "imbibition" : undefined;
}

/** The pressure unit in a header such as "head (cm)", "h_cm" or "Suction [kPa]". */
function unitIn(header: string): string | undefined {
  const words = header.normalize("NFKC").split(/[^\p{L}\d]+/u);
  // A bare "psi" is as likely the symbol ψ, so the first word never counts as the unit.
  return words
    .slice(1)
    .map((word) => findUnit(word, "pressure"))
    .find(Boolean);
}

interface Columns {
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

/** Each row's branch: from a column, from a row that heads a section, or else from the title. */
function branchesOf(sheet: Sheet, name: string): Map<SheetRow, Branch | undefined> {
  const isSection = ({ cells }: SheetRow): boolean =>
    cells.filter(Boolean).length === 1 && !/^[\d\s.,\-−]*$/.test(cells.join(""));
  const data = sheet.rows.filter((row) => !isSection(row));
  const valued = data[0].cells.findIndex((cell) => branchIn(cell));
  const column = valued >= 0 ? valued : sheet.headers.findIndex((header) => BRANCH.test(wordsOf(header)));
  const titled = new Set(
    sheet.titles
      .join(" ")
      .split(/\s/)
      .filter((word) => word.length > 1)
      .map(branchIn)
      .filter(Boolean),
  );
  let current = titled.size === 1 ? [...titled][0] : undefined;
  const branches = new Map<SheetRow, Branch | undefined>();
  for (const row of sheet.rows) {
    const label = isSection(row) ? row.cells.join("") : (row.cells[column] ?? "");
    if (!isSection(row) && label !== "" && !branchIn(label)) {
      throw new InputError(
        `${name}, line ${row.line}`,
        `${quote(label)} is no branch; write drying or wetting`,
      );
    }
    // A blank cell continues the branch above it, as merged cells are saved.
    current = branchIn(label) ?? current;
    if (!isSection(row)) branches.set(row, current);
  }
  return branches;
}

function pointsIn(sheet: Sheet, columns: Columns, name: string, notes: string[]): RetentionPoint[] {
  const branches = branchesOf(sheet, name);
  const rows = [...branches.keys()].map((row) => ({
    row,
    suction: sheet.number(row, columns.suction),
    water: sheet.number(row, columns.water),
  }));
  const whole = rows.flatMap(({ row, suction, water }) =>
    suction === null || water === null ? [] : [{ row, suction, water }],
  );
  const halved = rows.filter(({ suction, water }) => (suction === null) !== (water === null));
  if (halved.length > 0 && !columns.branch)
    notes.push(
      `Skipped for a missing value: line ${halved
        .slice(0, 10)
        .map(({ row }) => row.line)
        .join(", ")}.`,
    );

  if (!columns.branch && whole.some(({ row }) => !branches.get(row)))
    notes.push("Points that are not named drying or wetting were read as drying.");

  const logarithmic = /\bpf\b/.test(wordsOf(sheet.headers[columns.suction] ?? ""));
  const [positive, negative] = [1, -1].map((sign) =>
    whole.filter(({ suction }) => Math.sign(suction) === sign),
  );
  if (!logarithmic && positive.length > 0 && negative.length > 0) {
    const [odd] = positive.length < negative.length ? positive : negative;
    throw new InputError(
      `${name}, line ${odd.row.line}`,
      `${odd.suction} differs in sign from the other heads; give them all one sign`,
    );
  }
  const theta = asFractions(
    sheet,
    columns.water,
    whole.map(({ water }) => water),
    notes,
  );
  return whole.map(({ row, suction, water }, i) => {
    if (!(theta[i] >= 0 && theta[i] <= 1.05)) {
      throw new InputError(
        `${name}, line ${row.line}`,
        `${water} is no water content or saturation, which lie between 0 and 1`,
      );
    }
    return {
      branch: columns.branch ?? branches.get(row) ?? "drainage",
      suction: logarithmic ? 10 ** suction : Math.abs(suction),
      theta: theta[i],
    };
  });
}

/** Reads head or pressure against water content or saturation. */
export function readRetention(text: string, name: string): Retention {
  const sheet = readSheet(text, name);
  const notes: string[] = [];
  const named = sheet.headers.some((header) => SUCTION.test(wordsOf(header)) || WATER.test(wordsOf(header)));
  const pairs = named ? namedColumns(sheet, name) : [unnamedColumns(sheet, name, notes)];
  const units = new Set(
    pairs
      .map(({ suction }) => sheet.headers[suction] ?? "")
      .map((header) => (/\bpf\b/.test(wordsOf(header)) ? "cmH2O" : unitIn(header))),
  );
  if (units.size > 1) throw new InputError(name, "gives its two branches different units; convert one");
  const distinct = new Map(
    pairs
      .flatMap((pair) => pointsIn(sheet, pair, name, notes))
      .map((point) => [JSON.stringify(point), point]),
  );
  if (distinct.size === 0) throw new InputError(name, "has no row with both a suction and a water content");
  return {
    points: [...distinct.values()].sort(
      (a, b) => a.branch.localeCompare(b.branch) || a.suction - b.suction || b.theta - a.theta,
    ),
    unit: [...units][0] ?? null,
    saturation: SATURATION.test(wordsOf(sheet.headers[pairs[0].water] ?? "")),
    notes: [...new Set(notes)],
  };
}
