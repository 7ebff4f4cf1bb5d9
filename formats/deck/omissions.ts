import { listed, type Deck } from "./deck.ts";

/** Keywords that would change the answer and are not applied, each group with what to call it. */
const UNAPPLIED: [RegExp, string][] = [
  [
    /^(ENDSCALE|SWATINIT|I?(S[WG](L|CR|U|LPC)|SO[WG]CR|KR[WOG]|KR[WG]R|KROR[WG]|PC[WG])[XYZ]?-?|(EN|IM)[PK][TRC]VD)$/,
    "End-point scaling",
  ],
  [/^(KRNUM|IMBNUM)[XYZ]-?$/, "Saturation tables by direction"],
  [/^(JFUNCR|EHYSTRR|WAGHYSTR)$/, "Settings by region or by cycle"],
  [/^(MULTZ-?|TRANZ|MULTREGT|PORV|THPRES)$/, "Changes to transmissibility or pore volume"],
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

/** Notes on all that could change the answer and was not used. */
export function omissionsOf({ keywords, scheduled, missing, grid }: Deck, wholeColumn: boolean): string[] {
  const found = (pattern: RegExp, among: Iterable<string>): string[] =>
    [...among].filter((word) => pattern.test(word));
  const notes = UNAPPLIED.flatMap(([pattern, what]) => {
    const words = found(pattern, keywords);
    return words.length > 0 ? [`${what} (${listed(words)}): not applied.`] : [];
  });
  const flows = found(FLOWS, [...keywords, ...scheduled]);
  if (wholeColumn && flows.length > 0)
    notes.push(`Wells, sources and open boundaries (${listed(flows)}): not applied. The column is closed.`);
  for (const section of new Set(missing.values())) {
    const paths = [...missing].flatMap(([path, asker]) => (asker === section ? [path] : []));
    const stake = section === "SCHEDULE" && grid.column ? "times" : section === "" ? "data" : STAKES[section];
    notes.push(
      `Not found: ${listed(paths)}. ${stake ? `Any ${stake} there went unread.` : `The lab needs nothing from ${section}.`}`,
    );
  }
  return notes;
}
