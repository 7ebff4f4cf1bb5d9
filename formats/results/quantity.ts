import { InputError } from "../../kernels/errors.ts";
import type { Model } from "../../kernels/model/model.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { UNITS } from "../../kernels/scenario/units.ts";
import { porosityAt, saturationRangeAt } from "../../kernels/scenario/waterContent.ts";
import type { Project } from "../hydrus/project.ts";

// From what a file holds to what the scenario does.

export const QUANTITIES = {
  S: "effective saturation S",
  Sw: "wetting saturation",
  Sn: "saturation of the phase that does not wet",
  theta: "water content θ",
};
export type Quantity = keyof typeof QUANTITIES;

/** The column that results are read for, and what the user has said of them. */
export interface Context {
  model: Model;
  halfLength: number;
  /** The cells of the deck that the scenario came from. */
  faces?: number[];
  quantity?: Quantity;
  columns?: Record<string, string>;
  /** Which reading of a table's positions, by name or number. */
  positions?: string;
  /** Whether rows that share a position and a time may be averaged. */
  average?: boolean;
  /** The HYDRUS project that the results are from. */
  project?: Project;
}

/** S from a quantity at x. */
export function toEffective(
  scenario: Scenario,
  quantity: Quantity,
  name: string,
): (value: number, x: number) => number {
  if (quantity === "S") return (S) => S;
  if (quantity === "theta" && !scenario.physical)
    throw new InputError(
      name,
      "holds water contents, but the scenario has no physical block to give a porosity",
    );
  return (value, x) => {
    const { offset, scale } = saturationRangeAt(scenario, x);
    const wetting =
      quantity === "Sw" ? value : quantity === "Sn" ? 1 - value : value / porosityAt(scenario, x);
    return (wetting - offset) / scale;
  };
}

export function conversionNotes({ physical, layers = [] }: Scenario, quantity: Quantity): string[] {
  const residual = [physical ?? {}, ...layers].some(
    (own: Partial<NonNullable<typeof physical>>) => own.residualWetting || own.residualNonWetting,
  );
  return quantity === "theta" || (quantity !== "S" && residual)
    ? [
        `The ${QUANTITIES[quantity]} was turned into the effective saturation S, with the scenario's residuals.`,
      ]
    : [];
}

/** A file's unit in the scenario's. One without units is in metres and days, as its deck is. */
export function sizeOf({ scales }: Model, dimension: "length" | "time", unit: string | undefined): number {
  const sizes: Record<string, number> = UNITS[dimension];
  return unit ? sizes[unit] / sizes[scales.units?.[dimension] ?? { length: "m", time: "day" }[dimension]] : 1;
}

/** A file's unit of pressure in the scenario's. */
export const pressureSizeOf = ({ scales }: Model, unit: string): number =>
  (UNITS.pressure as Record<string, number>)[unit] / scales.si.pressure;

/** A time that a file has rounded becomes the scenario's own. */
export function snapped({ scenario }: Model, t: number, slack = 0): number {
  const nearest = scenario.times.reduce((best, own) => (Math.abs(own - t) < Math.abs(best - t) ? own : best));
  return t > 0 && Math.abs(nearest - t) <= slack + 1e-6 * t ? nearest : t;
}
