import type { RealFunction } from "../../numbers.ts";
import type { Differentiable } from "../../scenario/formula.ts";
import { airEntry } from "./airEntry.ts";
import { brooksCorey } from "./brooksCorey.ts";
import type { CurveFamily, ShapeParameters, Values } from "./family.ts";
import { kosugi } from "./kosugi.ts";
import { vanGenuchten } from "./vanGenuchten.ts";

/** Every family of curves, in the menu's order. */
const LISTED = [vanGenuchten, airEntry, brooksCorey, kosugi];

type Listed = (typeof LISTED)[number];
type SpecOf<Family> = Family extends { name: infer Name; parameters: infer Named }
  ? { type: Name } & Values<Named>
  : never;

/** A family's own fields in a scenario's curve, and in its flux. */
export type ShapeSpec = SpecOf<Listed>;
export type PermeabilitySpec = SpecOf<Listed["permeability"]>;
export type CurveName = ShapeSpec["type"];

/** The schema has checked that a family gets its own parameters. */
type AnyFamily = CurveFamily<CurveName, ShapeParameters, PermeabilitySpec["type"], ShapeParameters> & {
  shape(spec: ShapeSpec): RealFunction;
  permeability: { of(spec: PermeabilitySpec): [Differentiable, Differentiable] };
  permeabilityFor(spec: ShapeSpec): object;
};

const byName = (families: { name: string }[]): object =>
  Object.fromEntries(families.map((each) => [each.name, each]));

export const CURVES = byName(LISTED) as Record<CurveName, AnyFamily>;
export const PERMEABILITIES = byName(LISTED.map(({ permeability }) => permeability)) as Record<
  PermeabilitySpec["type"],
  AnyFamily["permeability"]
>;
