import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import type { RetentionFit, RetentionModel } from "../../kernels/physics/retention/fitted.ts";
import type { CurveSpec, Scenario } from "../../kernels/scenario/schema.ts";
import { quote, suggest } from "../../kernels/text.ts";
import type { ReadLine } from "./account.ts";
import type { TableOptions } from "./meanings.ts";
import type { Retention } from "./retention.ts";

/** What a data file may not say itself. An `InputError` whose field is one of these asks for it. */
export interface ImportOptions extends TableOptions {
  /** Which of a workbook's sheets and of a table's samples, by name or number. */
  sheet?: string;
  sample?: string;
  model?: RetentionModel;
  /** Gives the wetting branch a θ_s of its own. "auto" does so where that would help. */
  entrappedAir?: boolean | "auto";
  /** False asks for a fit whose branches cannot cross. */
  crossing?: boolean;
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
  /** At which a deck's fluids are taken. */
  pressure?: string;
  /** In °C, for the fluids of a storage deck. */
  temperature?: number;
  /** The processes of a HYDRUS project that may be left out, with commas between. */
  without?: string;
  /** Other headers for a table's columns, by the ones that they have. An empty one leaves its column out. */
  columns?: Record<string, string>;
}

export type FittedCurve = Extract<CurveSpec, { a: number }>;

export interface Fitted extends Retention {
  fit: RetentionFit;
  /** What a table of parameters gives besides. */
  conductivity?: string;
  l?: number;
  /** The sheets and samples of the file, and which was taken. */
  choices: Record<"sheet" | "sample", { among: string[]; chosen: string }>;
}

export interface Imported {
  scenario: Scenario;
  read: ReadLine[];
  /** Of a deck that is one column: the x of its cells' faces. */
  faces?: number[];
  /** Of a project: where its observation nodes are. */
  depths?: number[];
  /** Everything that was assumed, so that nothing is guessed silently. */
  notes: string[];
  retention?: Fitted & { unit: string };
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

export function choiceAmong<Choice extends string>(
  written: string,
  choices: readonly Choice[],
  field: string,
): Choice {
  const fold = (text: string): string =>
    text
      .trim()
      .toLowerCase()
      .replace(/[\s_-]+/g, " ");
  const choice = choices.find((name) => fold(name) === fold(written));
  if (!choice) throw new InputError(field, `${quote(written)} is unknown here; ${suggest(written, choices)}`);
  return choice;
}
