import { listed, type Deck } from "./deck.ts";
import { storedGas } from "./families.ts";
import { isHarmless } from "./harmless.ts";
import { OTHER_EDITS, SECTIONS, shapeOf, SWITCHES } from "./keywords.ts";

/** Keywords that would change the answer and are not applied, each group with what to call it. */
const UNAPPLIED: [RegExp, string][] = [
  [
    /^(ENDSCALE|SWATINIT|I?(S[WG](L|CR|U|LPC)|SO[WG]CR|KR[WOG]|KR[WG]R|KROR[WG]|PC[WG])[XYZ]?-?|(EN|IM)[PK][TRC]VD)$/,
    "End-point scaling",
  ],
  [/^(KRNUM|IMBNUM)[XYZ]-?$/, "Saturation tables by direction"],
  [/^NOGRAV$/, "Flow without gravity"],
  [/^(JFUNCR|EHYSTRR|WAGHYSTR)$/, "Settings by region or by cycle"],
  [/^(MULTZ-?|TRANZ|MULTREG[TP]|PORV|THPRES)$/, "Changes to transmissibility or pore volume"],
  [/^(PVCO|PVZG|PVTWSALT|PVTGW|PVTSOL|THERMAL|API|COMPS|DISGASW|VAPWAT)$/, "Further fluid properties"],
  [/^(IMPORT|RESTART|LOAD|CARFIN|PYINPUT)$/, "Data from binary files, scripts or local grids"],
];
const FLOWS = /^(WCON\w+|SOURCE|BC\w*|AQU\w+)$/;

/** What a section could hold that the lab would use. */
const STAKES: Record<string, string> = {
  RUNSPEC: "units or phases",
  GRID: "permeability or porosity",
  PROPS: "tables or fluids",
  REGIONS: "regions",
  SOLUTION: "initial state",
};

/** Read for the gas of a storage deck alone. */
const OF_STORAGE = /^(RTEMPA?|SALINITY)$/;

/** Keywords that are neither applied, nor harmless, nor in a group above. */
function strangersIn(deck: Deck, wholeColumn: boolean): string[] {
  const { keywords, scheduled } = deck;
  const isKnown = (word: string): boolean =>
    [...SECTIONS, ...SWITCHES, "INCLUDE", ""].includes(word) ||
    (shapeOf(word, true) !== undefined && !(word in OTHER_EDITS));
  const stores = storedGas(deck) !== undefined;
  const late = wholeColumn
    ? [...scheduled].filter((word) => !/^(TSTEP|TIME|DATES|SCHEDULE)$/.test(word))
    : [];
  const early = [...keywords].filter((word) => !isKnown(word) || (OF_STORAGE.test(word) && !stores));
  return [...new Set([...early, ...late])].filter(
    (word) =>
      !isHarmless(word) &&
      !(wholeColumn && FLOWS.test(word)) &&
      !UNAPPLIED.some(([pattern]) => pattern.test(word)),
  );
}

/** Notes on all that could change the answer and was not used. */
export function omissionsOf(deck: Deck, wholeColumn: boolean): string[] {
  const { keywords, scheduled, missing, grid, records } = deck;
  const found = (pattern: RegExp, among: Iterable<string>): string[] =>
    [...among].filter((word) => pattern.test(word));
  const notes = UNAPPLIED.flatMap(([pattern, what]) => {
    const words = found(pattern, keywords);
    return words.length > 0 ? [`${what} (${listed(words, 100)}): not applied.`] : [];
  });
  const flows = found(FLOWS, [...keywords, ...scheduled]);
  if (wholeColumn && flows.length > 0)
    notes.push(
      `Wells, sources and open boundaries (${listed(flows, 100)}): not applied. The column is closed.`,
    );
  const strangers = strangersIn(deck, wholeColumn);
  if (strangers.length > 0) notes.push(`Other keywords (${listed(strangers, 200)}): not applied.`);
  for (const field of ["RS", "PVTNUM"].filter((name) => grid.doubts.has(name)))
    notes.push(`${grid.doubts.get(field)} changes ${field}, and was not applied.`);
  if (records.has("ROCK") && !wholeColumn) notes.push("The rock is taken as rigid, so ROCK is not applied.");
  for (const section of new Set(missing.values())) {
    const paths = [...missing].flatMap(([path, asker]) => (asker === section ? [path] : []));
    const stake = section === "SCHEDULE" && grid.column ? "times" : section === "" ? "data" : STAKES[section];
    notes.push(
      `Not found: ${listed(paths)}. ${stake ? `Any ${stake} there went unread.` : `The lab needs nothing from ${section}.`}`,
    );
  }
  return notes;
}
