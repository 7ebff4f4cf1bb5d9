import { InputError } from "../../kernels/errors.ts";
import type { CurveSpec, PhysicalSpec, Scenario } from "../../kernels/model/scenario.ts";
import { readQuantity, UNITS } from "../../kernels/model/units.ts";
import { interpolate, round, type RealFunction } from "../../kernels/numbers.ts";
import { quote, suggest } from "../../kernels/text.ts";
import { DECK_UNITS, itemOf, readDeck, tableCount, tableOf, type Deck, type DeckUnits } from "./deck.ts";
import {
  fromOneCurve,
  permeabilityField,
  withOpeningRun,
  type Imported,
  type ImportOptions,
} from "./options.ts";

const KEYWORDS = ["SWOF", "SGOF", "SWFN", "SGFN"] as const;
type Keyword = (typeof KEYWORDS)[number];

const UNIT_NAMES = {
  METRIC: { length: "m", pressure: "bar", density: "kg/m3" },
  FIELD: { length: "ft", pressure: "psi", density: "lb/ft3" },
  LAB: { length: "cm", pressure: "atm", density: "g/cm3" },
  "PVT-M": { length: "m", pressure: "atm", density: "kg/m3" },
} as const;

/** Two phases' functions of the wetting saturation, linear between `nodes`. */
interface Functions {
  nodes: number[];
  kw: RealFunction;
  kn: RealFunction;
  p: RealFunction;
}

function functionsOf(deck: Deck, keyword: Keyword, number: number): Functions {
  const gas = keyword.startsWith("SG");
  const [own, k, ...rest] = tableOf(deck, keyword, number);
  // Gas tables run in gas saturation, and the liquid is what wets.
  const flip = (S: number): number => (gas ? 1 - S : S);
  const along =
    (column: number[]): RealFunction =>
    (S) =>
      interpolate(own, column, round(flip(S), 10));
  let oil = { nodes: [] as number[], k: along(rest[0]) };
  if (keyword.endsWith("FN")) {
    const partner = (["SOF3", "SOF2"] as const).find((name) => tableCount(deck, name) > 0);
    if (!partner)
      throw new InputError(
        deck.name,
        `has ${keyword} but no SOF2 or SOF3 for the oil; paste that table into the file`,
      );
    const [So, withWater, withGas = withWater] = tableOf(deck, partner, number);
    const connate = gas ? 1 - So[So.length - 1] : 0;
    oil = {
      nodes: So.map((S) => (gas ? S + connate : 1 - S)),
      k: (S) => interpolate(So, gas ? withGas : withWater, round(gas ? S - connate : 1 - S, 10)),
    };
  }
  return {
    nodes: [...own.map(flip), ...oil.nodes],
    kw: gas ? oil.k : along(k),
    kn: gas ? along(k) : oil.k,
    p: along(rest[rest.length - 1]),
  };
}

function pick<Choice extends string>(written: string, choices: readonly Choice[], field: string): Choice {
  const choice = choices.find((name) => name === written.toUpperCase());
  if (!choice) throw new InputError(field, `${quote(written)} is unknown here; ${suggest(written, choices)}`);
  return choice;
}

function keywordOf(deck: Deck, options: ImportOptions, notes: string[]): Keyword {
  const present = KEYWORDS.filter((keyword) => tableCount(deck, keyword) > 0);
  if (present.length === 0) {
    const hint = deck.keywords.has("INCLUDE")
      ? "; included files are not read, so give the one that holds the tables"
      : "";
    throw new InputError(deck.name, `has no SWOF, SGOF, SWFN or SGFN table${hint}`);
  }
  if (options.keyword) return pick(options.keyword, present, "keyword");
  if (present.length > 1)
    notes.push(
      `${present[0]} is used. Set the keyword to ${present.slice(1).join(" or ")} for the other phases.`,
    );
  return present[0];
}

function unitsOf(deck: Deck, options: ImportOptions, notes: string[]): DeckUnits {
  if (options.unit) return pick(options.unit, DECK_UNITS, "unit");
  const declared = DECK_UNITS.find((units) => deck.keywords.has(units));
  if (!declared)
    notes.push(
      "The file names no unit system, so METRIC, the simulators' default, is assumed. Set the unit to FIELD or LAB if not.",
    );
  return declared ?? "METRIC";
}

/** Fluids from the deck where it has them as plain numbers. `assumed` collects the rest. */
function fluidsOf(
  deck: Deck,
  keyword: Keyword,
  densityUnit: string,
  assumed: string[],
): Pick<PhysicalSpec, "wetting" | "nonWetting"> {
  const take = (what: string, value: number | undefined, unit: string, otherwise: string): string => {
    if (value === undefined) assumed.push(`${what} ${otherwise}`);
    return value === undefined ? otherwise : `${value} ${unit}`;
  };
  const phase = (
    name: string,
    [density, viscosity]: (number | undefined)[],
    otherwise: [string, string],
  ): PhysicalSpec["wetting"] => ({
    density: take(`${name} density`, density, densityUnit, otherwise[0]),
    viscosity: take(`${name} viscosity`, viscosity, "cP", otherwise[1]),
  });
  if ([...deck.keywords].some((word) => word.startsWith("CO2STOR"))) {
    return {
      wetting: phase("brine", [], ["1020 kg/m3", "0.7 cP"]),
      nonWetting: phase("CO₂", [], ["700 kg/m3", "0.06 cP"]),
    };
  }
  const oilViscosity = itemOf(deck, "PVDO", 2) ?? itemOf(deck, "PVCDO", 3) ?? itemOf(deck, "PVTO", 3);
  const oil = phase("oil", [itemOf(deck, "DENSITY", 0), oilViscosity], ["800 kg/m3", "2 cP"]);
  return keyword.startsWith("SG")
    ? { wetting: oil, nonWetting: phase("gas", [], ["150 kg/m3", "0.02 cP"]) }
    : {
        wetting: phase(
          "water",
          [itemOf(deck, "DENSITY", 1), itemOf(deck, "PVTW", 3)],
          ["1000 kg/m3", "1 cP"],
        ),
        nonWetting: oil,
      };
}

/** A deck's saturation functions over their mobile range, interpolated linearly as the simulators do. */
export function importDeck(text: string, name: string, options: ImportOptions): Imported {
  const deck = readDeck(text, name);
  const notes: string[] = [];
  const keyword = keywordOf(deck, options, notes);
  const units = UNIT_NAMES[unitsOf(deck, options, notes)];
  const count = tableCount(deck, keyword);
  const table = (branch: "drainage" | "imbibition"): Functions => {
    const number = options[branch] ?? 1;
    if (!(Number.isInteger(number) && number >= 1 && number <= count)) {
      throw new InputError(
        branch,
        `must be the number of a ${keyword} table, from 1 to ${count}, not ${number}`,
      );
    }
    return functionsOf(deck, keyword, number);
  };
  const drainage = table("drainage");
  const imbibition = options.imbibition === undefined ? null : table("imbibition");
  if (count > 1 && !imbibition)
    notes.push(
      `${keyword} has ${count} tables, and table ${options.drainage ?? 1} is used. Pick drainage and imbibition tables by number.`,
    );

  const all = [
    ...new Set([...drainage.nodes, ...(imbibition?.nodes ?? [])].map((S) => Number(S.toFixed(9)))),
  ].sort((a, b) => a - b);
  const driest = all.findLast((S) => drainage.kw(S) === 0) ?? all[0];
  const wettest = all.find((S) => drainage.kn(S) === 0) ?? all[all.length - 1];
  if (driest >= wettest) throw new InputError(name, `${keyword} has no saturation at which both phases flow`);
  const nodes = all.filter((S) => S >= driest && S <= wettest);
  const column = (at: RealFunction): number[] => nodes.map((S) => round(at(S), 9));
  const S = column((at) => (at - driest) / (wettest - driest));

  let curve: CurveSpec = { type: "table", S, p: column(drainage.p) };
  if (options.entryPressure) {
    const a =
      readQuantity(options.entryPressure, "pressure", "entryPressure").si / UNITS.pressure[units.pressure];
    curve = { type: "brooksCorey", a: round(a, 6), lambda: 2 };
    notes.push("The capillary curve is Brooks and Corey's, with λ = 2.");
  } else if (drainage.p(driest) === drainage.p(wettest)) {
    notes.push(
      `${keyword} has no capillary pressure. The classical limit exists, but a run needs a curve: set an entry pressure, such as 0.1 bar.`,
    );
  }
  const capillary: Scenario["capillary"] = imbibition
    ? { hysteresis: "play", drainage: curve, imbibition: { type: "table", S, p: column(imbibition.p) } }
    : fromOneCurve(curve, "drainage", options.ratio, notes);
  if (imbibition) notes.push("Relative permeabilities come from the drainage table alone.");

  const assumed = [
    !options.permeability && "permeability 1000 mD",
    options.porosity === undefined && "porosity 0.25",
  ].filter((item) => item !== false);
  const fluids = fluidsOf(deck, keyword, units.density, assumed);
  if (deck.records.has("DENSITY"))
    notes.push("Densities from the deck are at surface conditions, and viscosities at its first pressure.");
  if (assumed.length > 0) notes.push(`Assumed, and to be edited under "physical": ${assumed.join(", ")}.`);
  const scenario = withOpeningRun({
    version: 1,
    name: `${name.slice(0, 190)}, ${keyword}`,
    flux: { type: "table", S, kw: column(drainage.kw), kn: column(drainage.kn) },
    capillary,
    physical: {
      ...permeabilityField(options.permeability ?? "1000 mD"),
      porosity: options.porosity ?? 0.25,
      residualWetting: driest,
      residualNonWetting: Number((1 - wettest).toFixed(9)),
      ...fluids,
      length: `1 ${units.length}`,
      pressure: `1 ${units.pressure}`,
      time: "s",
    },
  });
  return { scenario, notes };
}
