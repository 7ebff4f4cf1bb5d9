import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { showCount } from "../../kernels/text.ts";
import type { Deck } from "./deck.ts";
import { cornerWriter, pillarWriter, spreadSizes } from "./geometry.ts";
import { Grid } from "./grid.ts";
import { EDITS, OTHER_EDITS, type Shape } from "./keywords.ts";
import { parseNumber, wordAt, type DeckRecord } from "./record.ts";

/** Takes one keyword's data into the deck. */
export interface Builder {
  keyword: string;
  shape: Shape;
  /** Where the record that awaits its slash began. */
  open: string | null;
  /** "3*0.5" is three of 0.5, and "2*" two defaults. */
  add(count: number, item: string | null, place: () => string): void;
  /** Ends a record, and tells whether that ends the keyword. */
  slash(place: string): boolean;
}

const MOST_ITEMS = 4 * LIMITS.tableRows;
/** Of one keyword, over all its records. */
const MOST_KEPT = 100 * LIMITS.tableRows;

function fieldBuilder({ grid }: Deck, keyword: string, start: string): Builder {
  const writer =
    keyword === "ZCORN"
      ? cornerWriter(grid, start)
      : keyword === "COORD"
        ? pillarWriter(grid)
        : grid.writer(keyword, start);
  return {
    keyword,
    shape: "field",
    open: start,
    add(count, item, place) {
      const value = item === null ? NaN : Number(item);
      writer.write(count, item === null || Number.isFinite(value) ? value : parseNumber(item, place()));
    },
    slash() {
      writer.close();
      return true;
    },
  };
}

/** What to do with each whole record of a keyword. */
function keeper(deck: Deck, keyword: string, section: string): (record: DeckRecord) => void {
  if (keyword === "DIMENS" || keyword === "SPECGRID")
    return (record) => void (deck.grid.dimensions ?? (deck.grid = Grid.sized(record)));
  if (keyword === "BOX") return (record) => deck.grid.setBox(record);
  if (/^D[XYZ]V$/.test(keyword)) return (record) => spreadSizes(deck.grid, keyword, record);
  if (["TSTEP", "TIME", "DATES", "RPTRST"].includes(keyword))
    return (record) => deck.steps.push({ keyword, record });
  if (EDITS.includes(keyword)) {
    let box: number[] | undefined;
    return (record) => {
      const target = wordAt(record, keyword === "COPY" ? 1 : 0) ?? "";
      deck.keywords.add(target);
      if (section === "EDIT") deck.grid.doubt(target, `${keyword} in EDIT`);
      box = deck.grid.edit(keyword, record, box);
    };
  }
  if (keyword in OTHER_EDITS)
    return (record) => {
      const target = wordAt(record, OTHER_EDITS[keyword]) ?? "";
      deck.keywords.add(target);
      deck.grid.doubt(target, keyword);
    };
  const records = keyword === "PATHS" ? (deck.records.get(keyword) ?? []) : [];
  deck.records.set(keyword, records);
  return (record) => records.push(record);
}

export function builderFor(
  deck: Deck,
  keyword: string,
  shape: Shape,
  start: string,
  section: string,
): Builder {
  // There a multiplier multiplies the one before it, and PORV and TRANZ have been worked out already.
  if (shape === "field" && section === "EDIT") deck.grid.doubt(keyword, "EDIT");
  if (shape === "field") return fieldBuilder(deck, keyword, start);
  if (shape === "tables" && deck.records.has(keyword))
    deck.notes.push(`${keyword} is given more than once, and the last is used (${start}).`);
  const keep = keeper(deck, keyword, section);
  const most = /^D[XYZ]V$/.test(keyword) ? MOST_KEPT : MOST_ITEMS;
  let items: DeckRecord["items"] = [];
  let kept = 0;
  return {
    keyword,
    shape,
    open: null,
    add(count, item, place) {
      this.open ??= place();
      if (items.length + count > most || (kept += count) > MOST_KEPT)
        throw new InputError(
          place(),
          `${keyword} has more than the limit of ${showCount(most)} items in a record, or ${showCount(MOST_KEPT)} in all`,
        );
      if (shape === "tables" && item !== null) parseNumber(item, place());
      for (let n = 0; n < count; n++) items.push(item);
    },
    slash(place) {
      const ends = shape === "list" && items.length === 0;
      if (++kept > MOST_KEPT) throw new InputError(place, `${keyword} has too many records`);
      if (!ends) keep({ place: this.open ?? place, items });
      [items, this.open] = [[], null];
      return ends || shape === "single";
    },
  };
}
