import { UNITS } from "../../kernels/scenario/units.ts";
import { choiceAmong } from "../data/options.ts";
import type { Deck } from "./deck.ts";

/**
 * `gasVolume` is the unit in which surface gas is counted, over that of liquids: an Mscf in barrels.
 * `poreVolume` is the unit of that, in cubes of the unit of length.
 */
const SYSTEMS = {
  METRIC: { length: "m", pressure: "bar", density: "kg/m3", time: "day", gasVolume: 1, poreVolume: 1 },
  FIELD: {
    length: "ft",
    pressure: "psi",
    density: "lb/ft3",
    time: "day",
    gasVolume: 178.107607,
    poreVolume: 5.614583333,
  },
  LAB: { length: "cm", pressure: "atm", density: "g/cm3", time: "h", gasVolume: 1, poreVolume: 1 },
  "PVT-M": { length: "m", pressure: "atm", density: "kg/m3", time: "day", gasVolume: 1, poreVolume: 1 },
} as const;
const NAMES = Object.keys(SYSTEMS) as (keyof typeof SYSTEMS)[];

export type DeckUnits = (typeof SYSTEMS)[keyof typeof SYSTEMS] & { name: string };

const named = (name: keyof typeof SYSTEMS): DeckUnits => ({ ...SYSTEMS[name], name });

/** The system in which to write a scenario with this unit of length. */
export const systemFor = (length = "m"): DeckUnits =>
  named(length === "cm" ? "LAB" : length === "ft" ? "FIELD" : "METRIC");

export const declaredUnits = ({ keywords }: Deck): DeckUnits =>
  named(NAMES.find((name) => keywords.has(name)) ?? "METRIC");

export const pascalsIn = (units: DeckUnits): number => UNITS.pressure[units.pressure];

export function unitsOf(deck: Deck, chosen: string | undefined, notes: string[]): DeckUnits {
  const own = NAMES.find((name) => deck.keywords.has(name));
  const wanted = chosen ? choiceAmong(chosen, NAMES, "unit") : undefined;
  if (own && wanted && wanted !== own)
    notes.push(
      `The deck says ${own}, but its numbers were read in ${wanted} units, as was asked. Nothing was converted.`,
    );
  if (wanted) return named(wanted);
  if (!own)
    notes.push(
      "The file names no unit system, so METRIC, the simulators' default, is assumed. Set the unit to FIELD or LAB if not.",
    );
  return declaredUnits(deck);
}
