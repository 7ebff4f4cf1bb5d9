import type { Grid } from "./grid.ts";
import type { DeckRecord } from "./record.ts";

/** What the lab keeps of an Eclipse or OPM deck. */
export interface Deck {
  name: string;
  /** Every keyword met before the summary, and every field that an edit names, whether or not it was read. */
  keywords: Set<string>;
  /** The keywords of the schedule. */
  scheduled: Set<string>;
  records: Map<string, DeckRecord[]>;
  grid: Grid;
  /** A column's TSTEP, TIME, DATES and RPTRST, in order. */
  steps: { keyword: string; record: DeckRecord }[];
  /** Included files that were not found, each with the section that asks for it. */
  missing: Map<string, string>;
  notes: string[];
}

/** A keyword's record for a region, counted from 1. An empty record repeats the one before it. */
export function recordOf(deck: Deck, keyword: string, region = 1): DeckRecord | undefined {
  const records = deck.records.get(keyword)?.slice(0, region);
  return records?.findLast(({ items }) => items.length > 0) ?? records?.[0];
}

/** Ends a message about something that the deck lacks, if a missing file may hold it. */
export function perhapsMissing({ missing }: Deck, section: string): string {
  const paths = [...missing].flatMap(([path, asker]) => (asker === section || asker === "" ? [path] : []));
  return paths.length > 0 ? `; it includes ${listed(paths)}, which could not be found` : "";
}

export function listed(names: string[], most = 12): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}
