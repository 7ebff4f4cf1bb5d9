import { InputError } from "../../kernels/errors.ts";
import { quote } from "../../kernels/text.ts";

/** A file holds several things of one kind, and the option `field` must name one of `choices`. */
export class ChoiceError extends InputError {
  constructor(
    field: string,
    readonly problem: string,
    readonly choices: string[],
  ) {
    const listed = choices.slice(0, 50).map((choice, n) => `${n + 1} ${quote(choice)}`);
    super(
      field,
      `${problem}; choose by name or number: ${listed.join(", ")}${choices.length > 50 ? ", …" : ""}`,
    );
  }
}

/** The choice with the name `wanted`, or else with that number, counted from 1. A lone choice needs no name. */
export function choose(
  field: string,
  wanted: string | undefined,
  choices: string[],
  file: string,
  kind = field,
): string {
  if (wanted === undefined) {
    if (choices.length === 1) return choices[0];
    throw new ChoiceError(field, `${file} has ${choices.length} ${kind}s`, choices);
  }
  const fold = (text: string): string => text.normalize("NFKC").trim().toLowerCase();
  const found =
    choices.find((choice) => choice === wanted) ??
    choices.find((choice) => fold(choice) === fold(wanted)) ??
    choices[Number(wanted) - 1];
  if (found === undefined) throw new ChoiceError(field, `${file} has no ${kind} ${quote(wanted)}`, choices);
  return found;
}
