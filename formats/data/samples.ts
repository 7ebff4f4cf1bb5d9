import { InputError } from "../../kernels/errors.ts";
import { extent } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { readNumber, showCount } from "../../kernels/text.ts";
import { ASIDE, BRANCH, branchIn, CURVE_WORD, SAMPLE } from "./branches.ts";
import { columnsOf, isHeader } from "./columns.ts";
import {
  isData,
  looksNumeric,
  MISSING,
  readSheet,
  rowsOf,
  wordsOf,
  type Sheet,
  type SheetRow,
} from "./sheet.ts";

// Several samples in one table: in blocks under notes, or told apart by a column.

export const ALL_ROWS = 20 * LIMITS.tableRows;

interface Block {
  notes: string[];
  /** Its header and notes as well as its data. */
  rows: SheetRow[];
}

const isMeasured = ({ cells }: SheetRow): boolean => isData(cells) && !/^(#|\/\/)/.test(cells[0]);

/** What a row between data says of a sample: nothing if it is a header, a branch's name or damaged data. */
function noteIn({ cells }: SheetRow): string {
  const text = cells
    .filter(Boolean)
    .join(" ")
    .replace(/^(#+|\/\/)\s*/, "");
  const lone = cells.filter(Boolean).length === 1;
  const damaged = !lone && cells.some((cell) => looksNumeric(cell) || (cell !== "" && MISSING.test(cell)));
  if (
    isHeader(cells) ||
    !/\p{L}/u.test(text) ||
    (damaged && !SAMPLE.test(wordsOf(cells[0]))) ||
    /^[([]/.test(text)
  )
    return "";
  const words = text.split(/\s+/);
  const isCurveWord = (word: string): boolean =>
    (word.length > 1 && !!branchIn(word)) || CURVE_WORD.test(wordsOf(word));
  if (words.every(isCurveWord) || branchIn(text) === undefined) return words.every(isCurveWord) ? "" : text;
  return words
    .filter((word) => !isCurveWord(word))
    .join(" ")
    .replace(/[,;:]$/, "");
}

/** Whether the numbers of `next` go on where those of `last` stop, as after a remark in the middle of a curve. */
function continues(last: Block, next: Block): boolean {
  const [before, after] = [last, next].map(({ rows }) => rows.filter(isMeasured));
  const numbers = (rows: SheetRow[], column: number): number[] =>
    rows
      .map(({ cells }) => readNumber(cells[column] ?? ""))
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
  return before[0].cells.every((_, column) => {
    const [[low, high], later] = [extent(numbers(before, column)), numbers(after, column)];
    return !(low < later[later.length >> 1] && later[later.length >> 1] < high);
  });
}

function blocksOf(all: SheetRow[]): Block[] {
  const pieces: Block[] = [];
  let gap: SheetRow[] = [];
  for (const row of all) {
    gap.push(row);
    if (!isMeasured(row)) continue;
    const notes = gap.slice(0, -1).map(noteIn);
    const start = pieces.length === 0 ? 0 : notes.findIndex(Boolean);
    pieces.at(-1)?.rows.push(...gap.splice(0, start < 0 ? gap.length : start));
    if (start >= 0) pieces.push({ notes: notes.filter(Boolean), rows: gap });
    gap = [];
  }
  const blocks: Block[] = [];
  for (const piece of pieces) {
    const last = blocks.at(-1);
    const named = piece.notes.some((note) => SAMPLE.test(wordsOf(note)));
    const turns = piece.rows.some((row) => !isMeasured(row) && branchIn(row.cells.join(" ")));
    // Without a note above the first block, only one that speaks of a sample starts another.
    const remark = !named && last && (continues(last, piece) || (turns && last.notes.length === 0));
    if (last && remark) last.rows.push(...piece.rows);
    else blocks.push(piece);
  }
  blocks.at(-1)?.rows.push(...gap);
  return blocks;
}

/** The first note that names a sample, or as many notes as it takes to tell the blocks apart. */
function namesOf(blocks: Block[]): string[] {
  const valueOf = (note: string): string => note.replace(/^[^=:]*[=:]\s*/, "") || note;
  const own = blocks.map(({ notes }) => notes.slice(-Math.max(blocks[1].notes.length, 1)));
  const short = own.map((notes) =>
    valueOf(notes.find((note) => SAMPLE.test(wordsOf(note))) ?? notes[0] ?? "unnamed"),
  );
  const long = own.map(
    (notes, n) =>
      notes
        .filter((note) => SAMPLE.test(wordsOf(note)))
        .map(valueOf)
        .join(", ") || short[n],
  );
  return new Set(long).size > new Set(short).size ? long : short;
}

/** Each row's value in a column. A blank continues the one above, as merged cells are saved. */
function filledDown(rows: SheetRow[], column: number): string[] {
  let value = "";
  return rows.map(
    ({ cells }) =>
      (value = (cells.filter(Boolean).length > 1 && cells[column]?.replace(/\s+/g, " ")) || value),
  );
}

function byColumns(sheet: Sheet, name: string): Map<string, Sheet> {
  const { rows, headers } = sheet;
  const used = columnsOf(sheet, name, []).flatMap(({ suction, water }) => [suction, water]);
  const first = rows.find(isMeasured)?.cells ?? [];
  let keys = rows.map(() => "");
  first.forEach((cell, column) => {
    const header = wordsOf(headers[column] ?? "");
    const text =
      cell !== "" &&
      !looksNumeric(cell) &&
      !branchIn(cell) &&
      !BRANCH.test(header) &&
      !/^\d+[-/.]\d+[-/.]\d/.test(cell);
    if (used.includes(column) || ASIDE.test(header) || !(SAMPLE.test(header) || text)) return;
    const values = filledDown(rows, column);
    const finer = keys.map((key, n) => [key, values[n]].filter(Boolean).join(", "));
    const count = (list: string[]): number => new Set(list.filter(Boolean)).size;
    // A column that changes with nearly every row numbers the measurements.
    if (count(values) > 1 && count(finer) > count(keys) && count(finer) <= rows.length / 3) keys = finer;
  });
  const samples = new Map<string, Sheet>();
  const isSection = ({ cells }: SheetRow): boolean =>
    cells.filter(Boolean).length === 1 && !!branchIn(cells.join(""));
  for (const key of new Set(keys.filter(Boolean))) samples.set(key, { ...sheet, rows: [] });
  rows.forEach((row, n) =>
    (isSection(row) ? [...samples.values()] : [samples.get(keys[n])]).forEach((sample) =>
      sample?.rows.push(row),
    ),
  );
  return samples.size > 1 ? samples : new Map([["", sheet]]);
}

/** A table's samples by name. Most files have one, named as the file is. */
export function samplesIn(text: string, name: string, columns?: Record<string, string>): Map<string, Sheet> {
  const all = rowsOf(text);
  if (all.length > ALL_ROWS)
    throw new InputError(name, `has more than the limit of ${showCount(ALL_ROWS)} rows`);
  const blocks = blocksOf(all);
  const names = blocks.length > 1 ? namesOf(blocks) : [];
  const grouped = new Map<string, SheetRow[]>(blocks.length > 1 ? [] : [["", all]]);
  names.forEach((own, n) => grouped.set(own, [...(grouped.get(own) ?? []), ...blocks[n].rows]));

  const samples = new Map<string, Sheet>();
  let headers: string[] = [];
  for (const [block, rows] of grouped) {
    // A note is never a header, however many words it has.
    const plain = rows.map((row) =>
      block && !isMeasured(row) && noteIn(row) ? { ...row, cells: [row.cells.join(" ").trim()] } : row,
    );
    const sheet = readSheet(plain, name, ALL_ROWS, headers, columns);
    headers = sheet.given;
    for (const [key, sample] of byColumns(sheet, name))
      samples.set([grouped.size > 1 && block, key].filter(Boolean).join(", ") || name, sample);
  }
  return samples;
}
