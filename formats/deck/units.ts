import { UNITS } from "../../kernels/model/units.ts";
import { choiceAmong } from "../data/options.ts";
import type { Deck } from "./deck.ts";

/** `gasVolume` is the unit in which surface gas is counted, over that of liquids: an Mscf in barrels. */
const SYSTEMS = {
  METRIC: { length: "m", pressure: "bar", density: "kg/m3", time: "day", gasVolume: 1 },
  FIELD: { length: "ft", pressure: "psi", density: "lb/ft3", time: "day", gasVolume: 178.107607 },
  LAB: { length: "cm", pressure: "atm", density: "g/cm3", time: "h", gasVolume: 1 },
  "PVT-M": { length: "m", pressure: "atm", density: "kg/m3", time: "day", gasVolume: 1 },
} as const;
const NAMES = Object.keys(SYSTEMS) as (keyof typeof SYSTEMS)[];

export type DeckUnits = (typeof SYSTEMS)[keyof typeof SYSTEMS];

export const pascalsIn = (units: DeckUnits): number => UNITS.pressure[units.pressure];

export function unitsOf(deck: Deck, chosen: string | undefined, notes: string[]): DeckUnits {
  if (chosen) return SYSTEMS[choiceAmong(chosen, NAMES, "unit")];
  const declared = NAMES.find((name) => deck.keywords.has(name));
  if (!declared)
    notes.push(
      "The file names no unit system, so METRIC, the simulators' default, is assumed. Set the unit to FIELD or LAB if not.",
    );
  return SYSTEMS[declared ?? "METRIC"];
}
