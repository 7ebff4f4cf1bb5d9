import { InputError } from "../../kernels/errors.ts";
import { UNITS } from "../../kernels/scenario/units.ts";
import type { Reading } from "./curves.ts";
import { recordOf, type Deck } from "./deck.ts";
import { numberAt, wordAt } from "./record.ts";
import { pascalsIn } from "./units.ts";

/** With JFUNC a table holds Leverett's J, and p = J σ φ^α/K^β. */
export interface Leverett {
  /** The fields whose mean is K. */
  fields: string[];
  /** The pressure, in the deck's unit, for each unit of J. K is in mD. */
  factor(porosity: number, permeability: number): number;
}

export function leverettOf(deck: Deck, { family, units }: Reading): Leverett | null {
  const record = recordOf(deck, "JFUNC");
  const gas = family.nonWetting === "gas";
  if (!record || wordAt(record, 0) === (gas ? "WATER" : "GAS")) return null;
  const tension = numberAt(record, gas ? 2 : 1);
  if (!(tension && tension > 0))
    throw new InputError(record.place, `JFUNC needs a surface tension above 0 in item ${gas ? 3 : 2}`);
  const [alpha, beta] = [3, 4].map((n) => numberAt(record, n) ?? 0.5);
  const direction = wordAt(record, 5) ?? "XY";
  if (!["XY", "X", "Y", "Z"].includes(direction))
    throw new InputError(record.place, `the direction of JFUNC must be XY, X, Y or Z, not ${direction}`);
  // σ is in dyn/cm in every unit system.
  const constant = 1e-3 / Math.sqrt(UNITS.permeability.mD) / pascalsIn(units);
  return {
    fields: [...direction].map((axis) => `PERM${axis}`),
    factor: (porosity, permeability) => (constant * tension * porosity ** alpha) / permeability ** beta,
  };
}
