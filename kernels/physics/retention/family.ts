import type { RealFunction } from "../../numbers.ts";
import type { Differentiable } from "../../scenario/formula.ts";

/** A parameter of a family: all that the schema and the page need to know of it. */
export interface ShapeParameter {
  label: string;
  help: string;
  /** The slider's reach. */
  range: [number, number];
  scale?: "log";
  /** What a scenario may give, as scenario/fields.ts names it. */
  allowed: "finite" | "positive" | "openFraction" | "exponent";
  /** Its value when the family is chosen. If it is `optional`, that is what leaving it out means. */
  usual: number;
  optional?: true;
  /** Only k_n depends on it, so Richards' equation has no use for it. */
  nonWetting?: true;
  /** How soil physics writes it, if it has another number for it. */
  inSoil?: Pick<ShapeParameter, "label" | "help" | "range" | "scale"> & {
    shown: RealFunction;
    stored: RealFunction;
  };
}

export type ShapeParameters = Record<string, ShapeParameter>;

type OptionalIn<Named> = {
  [Key in keyof Named]: Named[Key] extends { optional: true } ? Key : never;
}[keyof Named];

/** The numbers that a scenario gives for these parameters. */
export type Values<Named> = Record<Exclude<keyof Named, OptionalIn<Named>>, number> &
  Partial<Record<OptionalIn<Named>, number>>;

interface Family<Name, Named> {
  /** The `type` in a scenario. */
  name: Name;
  title: string;
  parameters: Named;
}

/** Retention curves p = a · shape(S), with the permeabilities that go with them. docs/laws.md adds a family. */
export interface CurveFamily<Name, Named, FluxName, FluxNamed> extends Family<Name, Named> {
  /** What a is called. With `alpha`, a soil shows α = 1/a instead. */
  height: { label: string; help: string; alpha?: boolean };
  shape(parameters: Values<Named>): RealFunction;
  /** A fit finds α = 1/a and one number n, above `least`, for the shape. */
  fit: {
    symbol: string;
    least: number;
    parameters(n: number): Values<Named>;
    /** The inverse of `shape`: S at α p. */
    saturation(scaledSuction: number, n: number): number;
  };
  permeability: Family<FluxName, FluxNamed> & {
    of(parameters: Values<FluxNamed>): [kw: Differentiable, kn: Differentiable];
  };
  /** The parameters of the permeabilities that belong to a curve. */
  permeabilityFor(parameters: Values<Named>): Values<FluxNamed>;
}

/** Only checks the types. */
export function defineCurve<
  const Name extends string,
  Named extends ShapeParameters,
  const FluxName extends string,
  FluxNamed extends ShapeParameters,
>(family: CurveFamily<Name, Named, FluxName, FluxNamed>): CurveFamily<Name, Named, FluxName, FluxNamed> {
  return family;
}
