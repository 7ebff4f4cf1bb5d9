import { InputError } from "../../kernels/errors.ts";
import { withFields } from "../../kernels/model/edit.ts";
import { buildModel } from "../../kernels/model/model.ts";
import type { CurveSpec, Scenario } from "../../kernels/model/scenario.ts";
import { UNITS } from "../../kernels/model/units.ts";
import { bisect, round, roundUp } from "../../kernels/numbers.ts";
import { planRun } from "../../kernels/run/plan.ts";
import type { RetentionFit, RetentionModel } from "../../kernels/model/retention.ts";
import type { Retention } from "./retention.ts";

/** What a data file may not say itself. An `InputError` whose field is one of these asks for it. */
export interface ImportOptions {
  /** A retention table's unit of suction, or a deck's unit system. */
  unit?: string;
  model?: RetentionModel;
  /** p_d/p_i, where the file has one curve. */
  ratio?: number;
  /** A permeability or a hydraulic conductivity. */
  permeability?: string;
  porosity?: number;
  /** Which of a deck's keywords, and which of its tables, counted from 1. */
  keyword?: string;
  drainage?: number;
  imbibition?: number;
  /** Gives a Brooks–Corey curve to a deck that has no capillary pressure. */
  entryPressure?: string;
}

export interface Imported {
  scenario: Scenario;
  /** Everything that was assumed, so that nothing is guessed silently. */
  notes: string[];
  retention?: Retention & { fit: RetentionFit; unit: string };
}

/** Capillarity from one measured curve: none, unless a ratio supplies the other. */
export function fromOneCurve(
  curve: CurveSpec,
  branch: "drainage" | "imbibition",
  ratio: number | undefined,
  notes: string[],
): Scenario["capillary"] {
  if (ratio === undefined) {
    notes.push(
      "There is one curve, so there is no hysteresis. Set a ratio p_d/p_i, such as 2, to supply the other.",
    );
    return { hysteresis: "none", imbibition: curve };
  }
  if (!(ratio >= 1)) throw new InputError("ratio", `is p_d/p_i and must be 1 or more, not ${ratio}`);
  return branch === "drainage"
    ? { hysteresis: "play", drainage: curve, imbibition: { type: "scaled", ratio: round(1 / ratio, 9) } }
    : { hysteresis: "play", imbibition: curve, drainage: { type: "scaled", ratio } };
}

/** The physical block's permeability or conductivity, whichever the unit shows. */
export function permeabilityField(text: string): { permeability: string } | { conductivity: string } {
  return text.includes("/") ? { conductivity: text } : { permeability: text };
}

/** How many front widths the fastest wave travels in an imported scenario. */
const TRAVEL = 400;

/** Gives new fluids a step across the peak of their flux, and a time long enough to show its waves. */
export function withOpeningRun(fluids: Omit<Scenario, "initial" | "times">): Scenario {
  const draft: Scenario = { ...fluids, initial: { top: 1, bottom: 0 }, times: [1] };
  const { h, peak } = buildModel(draft).rock.flux;
  const stateAt = (end: number, share: number): number =>
    round(
      bisect(peak, end, (S) => h(S) < share * h(peak)),
      3,
    );
  const stepped = { ...draft, initial: { top: stateAt(1, 0.4), bottom: stateAt(0, 0.1) } };
  let seconds = UNITS.time.day;
  try {
    const plan = planRun(buildModel(withFields(stepped, { "physical.time": "s" })));
    seconds = (TRAVEL * plan.width) / plan.topSpeed;
  } catch (error) {
    // Without capillarity there is no run to size, but still a prediction.
    if (!(error instanceof InputError)) throw error;
  }
  const [unit, size] = Object.entries(UNITS.time).findLast(([, size]) => seconds >= 2 * size) ?? ["s", 1];
  const end = roundUp(seconds / size);
  return withFields(stepped, { "physical.time": unit, times: [end / 2, end] });
}
