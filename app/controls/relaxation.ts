import { nothing, type TemplateResult } from "lit";
import { extent, round } from "../../kernels/numbers.ts";
import { readQuantity } from "../../kernels/scenario/units.ts";
import type { Editor } from "../state/roles.ts";
import { controlOf } from "./fields.ts";
import { numberInput } from "./inputs.ts";
import { checkWithin, POSITIVE } from "./reasons.ts";

/** In Pa s: about what has been measured in soils and sands. */
const USUAL = [1e2, 1e7];

/** A slider for τ in physical units, once the scenario has any. */
export function relaxationControl(lab: Editor): TemplateResult | typeof nothing {
  const path = "physical.relaxation";
  const value = readQuantity(lab.scenario.physical?.relaxation ?? "0 Pa s", "relaxation", path).si;
  if (value === 0) return nothing;
  return numberInput({
    ...controlOf(lab, "tau", "τ", "Relaxation, in Pa s."),
    value,
    range: extent([...USUAL, value]),
    scale: "log",
    onChange(typed = value) {
      checkWithin("tau", typed, POSITIVE);
      lab.change({ [path]: `${round(typed, 9)} Pa s` }, "tau");
    },
  });
}
