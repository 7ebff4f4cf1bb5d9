import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/model/limits.ts";
import { interpolate } from "../../kernels/numbers.ts";
import { readNumber, whyNotNumber } from "../../kernels/text.ts";

// Reads the few keywords of an Eclipse or OPM deck that describe the rock's curves and the fluids.

const TABLE_COLUMNS = { SWOF: 4, SGOF: 4, SWFN: 3, SGFN: 3, SOF2: 2, SOF3: 3 };
const FLUID_KEYWORDS = ["DENSITY", "PVTW", "PVDO", "PVCDO", "PVTO"];
export const DECK_UNITS = ["METRIC", "FIELD", "LAB", "PVT-M"] as const;

export type TableKeyword = keyof typeof TABLE_COLUMNS;
export type DeckUnits = (typeof DECK_UNITS)[number];

/** The items up to a slash. A defaulted item is null. */
interface DeckRecord {
  line: number;
  items: (number | null)[];
}

export interface Deck {
  name: string;
  /** Keywords that stand alone on a line, whether or not their data were read. */
  keywords: Set<string>;
  records: Map<string, DeckRecord[]>;
}

export function looksLikeDeck(text: string): boolean {
  return /^[ \t]*(RUNSPEC|PROPS|SWOF|SGOF|SWFN|SGFN|SOF[23])[ \t]*(--.*)?$/im.test(text);
}

/** "3*0.5" is three of 0.5, and "2*" two defaults. */
function expand(token: string, field: string): (number | null)[] {
  const [, count = "1", written] = /^(?:(\d+)\*)?(.*)$/.exec(token) ?? [];
  if (Number(count) > LIMITS.tableRows)
    throw new InputError(field, `repeats an item more than ${LIMITS.tableRows} times`);
  const value = written === "" ? null : readNumber(written.replace(/,$/, ""));
  if (value !== null && !Number.isFinite(value)) throw new InputError(field, whyNotNumber(written));
  return Array<number | null>(Number(count)).fill(value);
}

export function readDeck(text: string, name: string): Deck {
  const deck: Deck = { name, keywords: new Set(), records: new Map() };
  let keyword = "";
  let open: DeckRecord | null = null;
  const refuseOpen = (): void => {
    if (open) throw new InputError(`${name}, line ${open.line}`, `${keyword} has no closing slash`);
  };

  for (const [index, raw] of text.split("\n").entries()) {
    const line = raw.replace(/--.*/, "").trim();
    if (line === "") continue;
    if (keyword === "TITLE") {
      keyword = "";
      continue;
    }
    const word = /^([A-Za-z][\w-]{1,7})(\s+[=-]+)?$/.exec(line)?.[1].toUpperCase();
    const records = deck.records.get(keyword);
    if (word || (records && !open && /^[A-Za-z]/.test(line))) {
      refuseOpen();
      if (word === "END") break;
      keyword = word ?? "";
      deck.keywords.add(keyword);
      if (keyword in TABLE_COLUMNS || FLUID_KEYWORDS.includes(keyword)) deck.records.set(keyword, []);
    } else if (records) {
      // Whatever follows a slash is a comment.
      const [data, ...afterSlash] = line.split("/");
      const field = `${name}, line ${index + 1}`;
      open ??= { line: index + 1, items: [] };
      for (const token of data.split(/\s+/).filter(Boolean)) {
        open.items.push(...expand(token, field));
        if (open.items.length > 4 * LIMITS.tableRows)
          throw new InputError(field, `${keyword} has more than ${LIMITS.tableRows} rows`);
      }
      if (afterSlash.length > 0) {
        records.push(open);
        open = null;
      }
    }
  }
  refuseOpen();
  return deck;
}

/** How many tables a keyword holds. An empty record repeats the table before it. */
export function tableCount(deck: Deck, keyword: TableKeyword): number {
  return deck.records.get(keyword)?.length ?? 0;
}

/** The columns of table `number`, counted from 1, with defaults interpolated as the simulators do. */
export function tableOf(deck: Deck, keyword: TableKeyword, number: number): number[][] {
  const record = deck.records
    .get(keyword)
    ?.slice(0, number)
    .findLast(({ items }) => items.length > 0);
  if (!record || number > tableCount(deck, keyword))
    throw new InputError(deck.name, `has no table ${number} of ${keyword}`);
  const field = `${deck.name}, line ${record.line}`;
  const width = TABLE_COLUMNS[keyword];
  if (record.items.length % width !== 0 || record.items.length < 2 * width) {
    throw new InputError(
      field,
      `${keyword} needs 2 or more rows of ${width} items, but has ${record.items.length} items`,
    );
  }
  const columns = Array.from({ length: width }, (_, c) => record.items.filter((_, i) => i % width === c));
  const saturations = columns[0].map((S, i) => {
    if (S === null || S < 0 || S > 1 || (i > 0 && S <= (columns[0][i - 1] ?? 0))) {
      throw new InputError(
        field,
        `the saturations of ${keyword} must ascend within [0, 1], but row ${i + 1} has ${S ?? "a default"}`,
      );
    }
    return S;
  });
  return columns.map((column) => {
    const known = saturations.filter((_, i) => column[i] !== null);
    const values = column.filter((value) => value !== null);
    return saturations.map((S) => (values.length > 0 ? interpolate(known, values, S) : 0));
  });
}

/** One item of a keyword's first record. */
export function itemOf(deck: Deck, keyword: string, index: number): number | undefined {
  return deck.records.get(keyword)?.[0]?.items[index] ?? undefined;
}
