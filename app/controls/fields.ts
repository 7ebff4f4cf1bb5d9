import { nothing, type TemplateResult } from "lit";
import { round } from "../../kernels/numbers.ts";
import { boundsAt } from "../../kernels/scenario/bounds.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import type { Editor, Reader } from "../state/roles.ts";
import { helpLine, numberInput, textInput, type Control, type NumberControl } from "./inputs.ts";
import { checkWithin, isWithin } from "./reasons.ts";

// Controls that are bound to a field of the scenario. A control's id is that field's dotted path.

export function controlOf(lab: Editor, id: string, label: string, help: string): Control {
  return { id, label, help, refusal: lab.refusals.get(id), refuse: (refusal) => lab.refuse(id, refusal) };
}

/** How a field's value is shown as a number in the user's own terms, and stored from one. */
export interface Terms {
  shown(stored: never): number;
  stored(shown: number): unknown;
}

export const PLAIN: Terms = { shown: Number, stored: (value) => value };

/** For a number that the user knows as offset + scale · itself. */
export const linear = (scale: number, offset = 0): Terms => ({
  shown: (stored: number) => offset + scale * stored,
  stored: (shown) => round((shown - offset) / scale, 9),
});

type NumberOptions = Pick<NumberControl, "range" | "scale" | "automatic"> & {
  terms?: Terms;
  /** The fields to set for a stored value, if they are more than this one. */
  fields?: (value: number | undefined) => Record<string, unknown>;
};

/** With physical units: what a field held when its scenario was opened. */
export function importedAt({ session, scenario, step }: Reader, path: string): unknown {
  return scenario.physical && !step
    ? (session.imported?.[path] ?? getField(session.scenario, path))
    : undefined;
}

/** What to store at a path for a number in the user's terms. One that the schema would refuse is refused in those terms. */
export function storedAt({ scenario }: Reader, path: string, terms: Terms, number: number): unknown {
  const stored = terms.stored(number);
  const bounds = boundsAt(scenario, path);
  if (typeof stored === "number" && !isWithin(stored, bounds))
    checkWithin(
      path,
      number,
      bounds.map(({ value, open }) => ({ value: terms.shown(value as never), open })),
    );
  return stored;
}

export function numberField(
  lab: Editor,
  path: string,
  label: string,
  help: string,
  { terms = PLAIN, fields, ...options }: NumberOptions,
): TemplateResult {
  const shown = (stored: unknown): number | undefined =>
    stored === undefined ? stored : terms.shown(stored as never);
  const value = shown(getField(lab.scenario, path));
  return numberInput({
    ...controlOf(lab, path, label, help),
    ...options,
    value,
    // A converted value has digits that nobody typed, and after leading zeros they overflow the field.
    digits: terms !== PLAIN && Math.abs(value ?? 1) < 0.1 ? 4 : undefined,
    imported: shown(importedAt(lab, path)),
    onChange(typed) {
      const stored = (typed === undefined ? typed : storedAt(lab, path, terms, typed)) as number | undefined;
      lab.change(fields?.(stored) ?? { [path]: stored }, path);
    },
  });
}

/** A line of help for a length. */
export function inLength({ analysis }: Reader, help: string): string {
  const unit = analysis.model.scales.units?.length;
  return `${help}${unit ? `, in ${unit}` : ""}.`;
}

/** Why an edit that has no field of its own was refused. */
export function refusalAt(lab: Editor, control: string): TemplateResult | typeof nothing {
  return lab.refusals.has(control) ? helpLine(controlOf(lab, control, "", "")) : nothing;
}

export function textField(
  lab: Editor,
  path: string,
  label: string,
  help: string,
  rows?: number,
): TemplateResult {
  return textInput({
    ...controlOf(lab, path, label, help),
    rows,
    value: String((getField(lab.scenario, path) as string | number | undefined) ?? ""),
    onChange: (text) => lab.change({ [path]: text.trim() || undefined }, path),
  });
}

/** A slider's reach for a quantity that may be in any unit: two decades, which move only if it leaves them. */
export function decadesAround(value: number): [number, number] {
  const middle = 10 ** (2 * Math.round(Math.log10(value > 0 ? value : 1) / 2 - 0.2) + 0.4);
  return [middle / 9.9, middle * 9.9];
}
