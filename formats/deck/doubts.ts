import { InputError } from "../../kernels/errors.ts";
import type { ImportOptions } from "../data/options.ts";
import { activeCells } from "./averages.ts";
import type { Deck } from "./deck.ts";

// A field that something unapplied has changed is not known. The import then stops, until the user gives the value.

type Remedy = "permeability" | "porosity" | "drainage" | "imbibition" | "pressure";

const FIELD_OF: Partial<Record<Remedy, string>> = {
  permeability: "physical.permeability",
  porosity: "physical.porosity",
};

/** What joins a column's cells, and what they hold. Of a region's mean PERMZ and PORO they change nothing. */
const TRANSMISSIBILITY = ["MULTZ", "MULTZ-", "TRANZ", "MULTREGT", "MULTFLT", "NNC", "EDITNNC"];
const PORE_VOLUME = ["NTG", "MULTPV", "PORV"];

/** The keyword that leaves one of these fields unknown, and which field that is. */
function doubtAbout({ grid }: Deck, fields: string[]): string | undefined {
  const field = fields.find((name) => grid.doubts.has(name));
  return field && `${grid.doubts.get(field)} changes ${field}`;
}

/** A field that some active cells have and others lack. */
function gapIn({ grid }: Deck, name: string): string | undefined {
  const [values, active] = [grid.fields.get(name), activeCells(grid)];
  const lacking =
    grid.dimensions &&
    values?.some(Number.isFinite) &&
    values.some((value, at) => Number.isNaN(value) && active(at));
  return lacking ? `${name} leaves some active cells to a default` : undefined;
}

function barrierIn({ grid, keywords }: Deck): string | undefined {
  const keyword = TRANSMISSIBILITY.find((name) => {
    const values = grid.fields.get(name);
    return values ? grid.doubts.has(name) || values.some((factor) => factor !== 1) : keywords.has(name);
  });
  return keyword && `${keyword} changes the flow between cells`;
}

export interface Needs {
  vertical: string;
  wholeColumn: boolean;
  hysteresis: boolean;
}

/** Why each value that the lab would take from the deck is not known. */
export function doubtsOf(
  deck: Deck,
  { vertical, wholeColumn, hysteresis }: Needs,
): Partial<Record<Remedy, string>> {
  const weights = doubtAbout(deck, ["ACTNUM", "DZ"]);
  const volumes = wholeColumn
    ? (doubtAbout(deck, PORE_VOLUME) ??
      (deck.keywords.has("PORV") ? "PORV replaces the pore volumes" : undefined))
    : undefined;
  return {
    permeability:
      doubtAbout(deck, ["PERMZ", vertical]) ??
      gapIn(deck, vertical) ??
      (wholeColumn ? barrierIn(deck) : undefined) ??
      weights,
    porosity: doubtAbout(deck, ["PORO"]) ?? volumes ?? weights,
    drainage: doubtAbout(deck, [
      "SATNUM",
      ...(wholeColumn ? ["DZ", "DX", "DY", "ACTNUM", "SWAT", "SGAS"] : []),
    ]),
    imbibition: hysteresis ? doubtAbout(deck, ["IMBNUM"]) : undefined,
    pressure: deck.records.has("EQUIL") ? undefined : doubtAbout(deck, ["PRESSURE"]),
  };
}

const ASKED: Record<Remedy, string> = {
  permeability: "give one permeability for the whole",
  porosity: "give one porosity for the whole",
  drainage: "choose a drainage table, to import one rock",
  imbibition: "choose the imbibition table",
  pressure: "give the pressure at which to take the fluids",
};

export function refuseDoubts(doubts: Partial<Record<Remedy, string>>, options: ImportOptions): void {
  const open = (Object.keys(ASKED) as Remedy[]).filter(
    (remedy) => doubts[remedy] && options[remedy] === undefined,
  );
  if (open.length === 0) return;
  const [first] = open;
  const reasons = [...new Set(open.map((remedy) => doubts[remedy]))];
  throw new InputError(
    FIELD_OF[first] ?? first,
    `${reasons.join(", and ")}, which the lab does not apply; ${open.map((remedy) => ASKED[remedy]).join(", and ")}`,
  );
}
