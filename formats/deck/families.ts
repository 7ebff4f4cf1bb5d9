import { InputError } from "../../kernels/errors.ts";
import { clamp, interpolate, linspace, round, type RealFunction } from "../../kernels/numbers.ts";
import { choiceAmong } from "../data/options.ts";
import { perhapsMissing, recordOf, type Deck } from "./deck.ts";
import { SATURATION_TABLES } from "./keywords.ts";
import { columnsOf, numberAt, type DeckRecord } from "./record.ts";

// Every family of saturation tables, as functions of the wetting saturation. Beside gas, that is 1 − S_g.

type Keyword = (typeof SATURATION_TABLES)[number];
export type Phase = "water" | "oil" | "gas";

/** Linear between `nodes`, or near enough. */
export interface Functions {
  nodes: number[];
  kw: RealFunction;
  kn: RealFunction;
  p: RealFunction;
}

/** The two phases that one keyword describes, with its partner if it needs one. */
export interface Family {
  keyword: Keyword;
  wetting: Phase;
  nonWetting: Phase;
  /** How many tables there are. */
  count: number;
  table(number: number): Functions;
}

interface Table {
  nodes: number[];
  columns: RealFunction[];
}

function countOf(deck: Deck, keyword: string): number {
  const records = deck.records.get(keyword) ?? [];
  // An empty record repeats the table before it, unless it is a spare slash after the last.
  const declared = Math.min(numberAt(recordOf(deck, "TABDIMS"), 0) ?? records.length, records.length);
  return Math.max(records.findLastIndex(({ items }) => items.length > 0) + 1, declared);
}

function numbered(deck: Deck, keyword: string, number: number): DeckRecord {
  const record = recordOf(deck, keyword, number);
  if (record && number <= countOf(deck, keyword)) return record;
  throw new InputError(deck.name, `has no table ${number} of ${keyword}${perhapsMissing(deck, "PROPS")}`);
}

/** A table's columns as functions of `wetting`, which gives the wetting saturation from the table's own. */
function tableOf(deck: Deck, keyword: string, number: number, wetting: RealFunction = (S) => S): Table {
  const record = numbered(deck, keyword, number);
  const width = ["WSF", "SOF2"].includes(keyword)
    ? 2
    : ["SWFN", "SGFN", "GSF", "SOF3"].includes(keyword)
      ? 3
      : 4;
  const [own, ...columns] = columnsOf(record, keyword, width);
  const outside = own.find((S) => S < 0 || S > 1);
  if (outside !== undefined)
    throw new InputError(
      record.place,
      `the saturations of ${keyword} must lie within [0, 1], but one is ${outside}`,
    );
  const ordered = (list: number[]): number[] => (wetting(1) > wetting(0) ? list : list.toReversed());
  const nodes = ordered(own.map((S) => Number(wetting(S).toFixed(9))));
  return { nodes, columns: columns.map(ordered).map((column) => (S) => interpolate(nodes, column, S)) };
}

const other: RealFunction = (S) => 1 - S;

/** Lomeland, Ebeltoft and Thomas's correlations: S^L/(S^L + E (1 − S)^T), each over its own range of S. */
function fromLet(record: DeckRecord, gas: boolean, connate: number): Functions {
  const item = (n: number): number => numberAt(record, n) ?? ([0, 1, 6, 7, 15, 16].includes(n) ? 0 : 1);
  const shape = (first: number, from: number, to: number): RealFunction => {
    const [L, E, T] = [0, 1, 2].map((n) => item(first + n));
    if (!(L > 0 && E > 0 && T > 0)) throw new InputError(record.place, "each of L, E and T must be above 0");
    return (at) => {
      const S = clamp(round((at - from) / (to - from), 9), 0, 1);
      return S ** L / (S ** L + E * (1 - S) ** T);
    };
  };
  // Six items for water or gas, six for oil, and five for the pressure.
  const [wet, dry] = gas ? [6, 0] : [0, 6];
  const [least, low, high, most] = [
    connate + item(wet),
    connate + item(wet + 1),
    1 - item(dry + 1),
    1 - item(dry),
  ].map((S) => Number(S.toFixed(9)));
  if (!(low >= 0 && low < high && high <= 1 && least < most))
    throw new InputError(
      record.place,
      "the residual and critical saturations leave no range in which both phases flow",
    );
  const [kw, kn, p] = [shape(wet + 2, low, high), shape(dry + 2, high, low), shape(12, most, least)];
  return {
    nodes: linspace(0, Math.PI, 200).map((angle) => low + ((high - low) * (1 - Math.cos(angle))) / 2),
    kw: (S) => item(wet + 5) * kw(S),
    kn: (S) => item(dry + 5) * kn(S),
    p: (S) => item(16) + (item(15) - item(16)) * p(S),
  };
}

/** The water that a three-phase deck's gas and oil tables leave room for. */
function connateWater(deck: Deck, number: number): number {
  const keyword = ["SWOF", "SWOFLET", "SWFN"].find((name) => deck.records.has(name));
  return (keyword && numberAt(recordOf(deck, keyword, number), 0)) || 0;
}

function withOil(deck: Deck, keyword: "SWFN" | "SGFN", number: number): Functions {
  const partner = ["SOF3", "SOF2"].find((name) => deck.records.has(name));
  if (!partner)
    throw new InputError(
      deck.name,
      `has ${keyword} but no SOF2 or SOF3 for the oil${perhapsMissing(deck, "PROPS")}`,
    );
  if (keyword === "SWFN") {
    const [water, oil] = [tableOf(deck, keyword, number), tableOf(deck, partner, number, other)];
    return {
      nodes: [...water.nodes, ...oil.nodes],
      kw: water.columns[0],
      kn: oil.columns[0],
      p: water.columns[1],
    };
  }
  const connate = 1 - Math.max(...tableOf(deck, partner, number).nodes);
  const [gas, oil] = [
    tableOf(deck, keyword, number, other),
    tableOf(deck, partner, number, (S) => S + connate),
  ];
  return {
    nodes: [...gas.nodes, ...oil.nodes],
    kw: oil.columns[1] ?? oil.columns[0],
    kn: gas.columns[0],
    p: gas.columns[1],
  };
}

/** Gas and water in a table each. The pressure is GSF's, or else SWFN's. */
function gasAndWater(
  deck: Deck,
  [waterKeyword, gasKeyword]: string[],
  number: number,
  notes: string[],
): Functions {
  const [water, gas] = [tableOf(deck, waterKeyword, number), tableOf(deck, gasKeyword, number, other)];
  if (gasKeyword === "SGFN" && gas.nodes.some((S) => gas.columns[1](S) !== 0))
    notes.push(
      "Without oil, the simulators take the capillary pressure from SWFN, so that of SGFN is not used.",
    );
  return {
    nodes: [...water.nodes, ...gas.nodes],
    kw: water.columns[0],
    kn: gas.columns[0],
    p: water.columns[1] ?? gas.columns[1],
  };
}

function functionsOf(deck: Deck, keyword: Keyword, oil: boolean, number: number, notes: string[]): Functions {
  switch (keyword) {
    case "SWOF": {
      const { nodes, columns } = tableOf(deck, keyword, number);
      return { nodes, kw: columns[0], kn: columns[1], p: columns[2] };
    }
    case "SGOF":
    case "SGWFN":
    case "SLGOF": {
      const { nodes, columns } = tableOf(deck, keyword, number, keyword === "SLGOF" ? undefined : other);
      return { nodes, kw: columns[1], kn: columns[0], p: columns[2] };
    }
    case "SWOFLET":
      return fromLet(numbered(deck, keyword, number), false, 0);
    case "SGOFLET":
      return fromLet(numbered(deck, keyword, number), true, connateWater(deck, number));
    case "GSF":
    case "WSF":
      return gasAndWater(deck, ["WSF", "GSF"], number, notes);
    case "SWFN":
    case "SGFN":
      return oil ? withOil(deck, keyword, number) : gasAndWater(deck, ["SWFN", "SGFN"], number, notes);
  }
}

/** The gas that a storage deck holds. Its liquid is brine, even where it goes by the name of oil. */
export function storedGas({ keywords }: Deck): "CO₂" | "hydrogen" | undefined {
  return keywords.has("CO2STORE") || keywords.has("CO2STOR")
    ? "CO₂"
    : keywords.has("H2STORE")
      ? "hydrogen"
      : undefined;
}

export function familyOf(deck: Deck, chosen: string | undefined, notes: string[]): Family {
  const has = (keyword: string): boolean => deck.keywords.has(keyword);
  const declared = (["oil", "gas", "water"] as const).filter((phase) => has(phase.toUpperCase()));
  const oil =
    declared.length > 1
      ? has("OIL")
      : !has("GASWAT") && (has("SOF2") || has("SOF3") || !(has("SWFN") && has("SGFN")));
  const phasesOf = (keyword: Keyword): [Phase, Phase] =>
    !oil || /SF$|SGWFN/.test(keyword)
      ? ["water", "gas"]
      : keyword.startsWith("SW")
        ? ["water", "oil"]
        : ["oil", "gas"];
  const rank = (keyword: Keyword): number =>
    Number(phasesOf(keyword).some((phase) => declared.length > 1 && !declared.includes(phase))) * 2 +
    Number(storedGas(deck) !== undefined && phasesOf(keyword)[1] !== "gas");
  const present = SATURATION_TABLES.filter((keyword) => countOf(deck, keyword) > 0).sort(
    (a, b) => rank(a) - rank(b),
  );
  if (present.length === 0)
    throw new InputError(
      deck.name,
      `has no saturation table, such as SWOF, SGOF, SWFN or GSF${perhapsMissing(deck, "PROPS")}`,
    );
  const keyword = chosen ? choiceAmong(chosen, present, "keyword") : present[0];
  const [wetting, nonWetting] = phasesOf(keyword);
  const others = present.filter((name) => phasesOf(name).join() !== phasesOf(keyword).join());
  if (!chosen && others.length > 0)
    notes.push(`${keyword} is used. Set the keyword to ${others.join(" or ")} for the other phases.`);
  return {
    keyword,
    wetting,
    nonWetting,
    count: countOf(deck, keyword),
    table: (number) => functionsOf(deck, keyword, oil, number, notes),
  };
}
