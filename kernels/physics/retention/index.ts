import type { ObjectEntries } from "valibot";
import { airEntry } from "./airEntry.ts";
import { brooksCorey } from "./brooksCorey.ts";
import type { CurveFamily } from "./family.ts";
import { kosugi } from "./kosugi.ts";
import { vanGenuchten } from "./vanGenuchten.ts";

/** Every family of curves, in the menu's order. */
export const LISTED = [vanGenuchten, airEntry, brooksCorey, kosugi];

export type CurveName = (typeof LISTED)[number]["name"];
export type PermeabilityName = (typeof LISTED)[number]["permeability"]["name"];

type AnyFamily = CurveFamily<CurveName, ObjectEntries, PermeabilityName, ObjectEntries>;
const families: AnyFamily[] = LISTED;

export const CURVES = Object.fromEntries(families.map((each) => [each.name, each])) as Record<
  CurveName,
  AnyFamily
>;
export const PERMEABILITIES = Object.fromEntries(
  families.map(({ permeability }) => [permeability.name, permeability]),
) as Record<PermeabilityName, AnyFamily["permeability"]>;
