import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { readNumber, whyNotNumber } from "../../kernels/text.ts";
import { readProfile } from "../hydrus/profile.ts";
import { linesOf, type Project } from "../hydrus/project.ts";
import { readSelector, unitOf } from "../hydrus/selector.ts";
import { type Context, sizeOf } from "./quantity.ts";

// What all of HYDRUS-1D's outputs share, and what only their project can say of them.

export interface Output {
  length: string;
  time: string;
  /** Those units, in the scenario's. */
  perLength: number;
  perTime: number;
  /** From the project, if it is at hand: tInit, and the depth of each node in the scenario's unit. */
  start: number | undefined;
  depths: number[] | undefined;
  warnings: string[];
}

function inputsOf(
  project: Project | undefined,
): { start: number; depths: number[]; tabulated: boolean } | undefined {
  if (!project) return undefined;
  try {
    const selector = readSelector(linesOf(project, "SELECTOR.IN"));
    const { nodes } = readProfile(linesOf(project, "PROFILE.DAT"), selector);
    return { ...selector, depths: nodes.map(({ depth }) => depth) };
  } catch (error) {
    // Outputs can be checked against a scenario that was written by hand, for a project that does not import.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function outputOf(text: string, name: string, { model, project }: Context): Output {
  const [, written = "", timeWritten = ""] = /Units:\s*L\s*=\s*(\w+)\s*,\s*T\s*=\s*(\w+)/i.exec(text) ?? [];
  const [length, time] = [unitOf(written, "length"), unitOf(timeWritten, "time")];
  if (!length || !time) throw new InputError(name, 'needs a line such as "Units: L = cm, T = days"');
  if (!/\bend$/i.test(text.trimEnd().slice(-10))) throw new InputError(name, "is cut short: it has no end");
  const [perLength, perTime] = [sizeOf(model, "length", length), sizeOf(model, "time", time)];
  const inputs = inputsOf(project);
  return {
    length,
    time,
    perLength,
    perTime,
    start: inputs?.start,
    depths: inputs?.depths.map((depth) => round(depth * perLength, 12)),
    warnings: inputs?.tabulated
      ? [
          "HYDRUS's interpolation tables are on. They move θ by 0.001 or more, which no finer mesh removes; set hTab to 0 0 in SELECTOR.IN to turn them off.",
        ]
      : [],
  };
}

/** The words of a row. A number that fills its field touches the one before, and one that overflows it is asterisks. */
export const fieldsOf = (line: string): string[] =>
  line.trim().split(/\s+|(?<=\d)(?=-\d)|(?<=[^*\s])(?=\*)|(?<=\*)(?=[^*\s])/);

export function numberIn(word: string | undefined, place: string): number {
  const value = readNumber(word ?? "", ".");
  if (!Number.isFinite(value)) throw new InputError(place, whyNotNumber(word ?? ""));
  return value;
}
