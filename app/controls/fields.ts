import type { TemplateResult } from "lit";
import { getField } from "../../kernels/model/edit.ts";
import type { Lab } from "../state/lab.ts";
import { numberInput, textInput, type Control, type NumberControl } from "./inputs.ts";

// Controls that are bound to a field of the scenario. A control's id is that field's dotted path.

export function controlOf(lab: Lab, id: string, label: string, help: string): Control {
  return { id, label, help, error: lab.problem?.control === id ? lab.problem.message : undefined };
}

type NumberOptions = Pick<NumberControl, "range" | "scale" | "automatic"> & {
  /** The fields to set for a value, if they are more than this one. */
  fields?: (value: number | undefined) => Record<string, unknown>;
};

export function numberField(
  lab: Lab,
  path: string,
  label: string,
  help: string,
  options: NumberOptions,
): TemplateResult {
  return numberInput({
    ...controlOf(lab, path, label, help),
    ...options,
    value: getField(lab.draft, path) as number | undefined,
    onChange: (value) => lab.edit(options.fields?.(value) ?? { [path]: value }, path),
    onUnreadable: (message) => lab.refuse(path, message),
  });
}

export function textField(
  lab: Lab,
  path: string,
  label: string,
  help: string,
  rows?: number,
): TemplateResult {
  return textInput({
    ...controlOf(lab, path, label, help),
    rows,
    value: (getField(lab.draft, path) as string | undefined) ?? "",
    onChange: (text) => lab.edit({ [path]: text.trim() || undefined }, path),
  });
}

/** A slider's reach for a quantity that may be in any unit: two decades, which move only if it leaves them. */
export function decadesAround(value: number): [number, number] {
  const middle = 10 ** (2 * Math.round(Math.log10(value > 0 ? value : 1) / 2 - 0.2) + 0.4);
  return [middle / 9.9, middle * 9.9];
}
