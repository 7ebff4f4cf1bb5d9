import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { ref } from "lit/directives/ref.js";
import { InputError } from "../../kernels/errors.ts";
import { clamp, extent, round } from "../../kernels/numbers.ts";
import { readNumber, show, whyNotNumber } from "../../kernels/text.ts";
import { math } from "../notation.ts";
import type { Refusal } from "../state/refusals.ts";
import { causeOf, whyRefused } from "./reasons.ts";

export interface Control {
  id: string;
  label: string;
  help: string;
  refusal?: Refusal;
  refuse?: (refusal: Refusal) => void;
}

export interface NumberControl extends Control {
  value: number | undefined;
  /** The slider's reach. The number field takes any value. */
  range: [number, number];
  scale?: "log" | "root";
  /** Makes the field optional: the value that the lab uses when it is left empty. */
  automatic?: number;
  /** How many to show of a value that is derived, and so has no round form. */
  digits?: number;
  /** The value that was imported. It is marked on the slider, and one click away. */
  imported?: number;
  /** Throws `InputError` to refuse. */
  onChange: (value: number | undefined) => void;
}

export const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;

function errorOf(action: () => void): InputError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Hands on what was typed. If `accept` throws `InputError`, the text stays in its field, over the reason. */
function submit(control: Control, text: string, accept: (text: string) => void): void {
  const error = errorOf(() => accept(text));
  if (error) control.refuse?.({ message: whyRefused(control, text, error), typed: text });
}

/** Keeps a field's text at `text`, or at what was refused there, but for while the user is typing. */
export function typing(
  control: Control,
  text: string,
  accept: (text: string) => void,
): ReturnType<typeof ref> {
  const { typed: refused, stale } = control.refusal ?? {};
  if (stale && refused !== undefined) queueMicrotask(() => submit(control, refused, accept));
  const wanted = refused ?? text;
  return ref((element) => {
    const input = element as HTMLInputElement | undefined;
    if (!input) return;
    if (input.dataset.shown !== wanted || !input.matches(":focus")) input.value = wanted;
    input.dataset.shown = wanted;
    input.ariaInvalid = String(refused !== undefined);
    input.onchange = (): void => submit(control, (input.dataset.shown = input.value), accept);
  });
}

export function numberIn(id: string, text: string): number {
  const number = readNumber(text);
  if (!Number.isFinite(number)) throw new InputError(id, whyNotNumber(text));
  return number;
}

export function helpLine({ id, help, refusal }: Control): TemplateResult {
  const [kind, role] = !refusal
    ? ["help", nothing]
    : refusal.stopped
      ? ["stopped", "status"]
      : ["error", "alert"];
  return html`<p id="${id}-help" class=${kind} role=${role}>${math(refusal?.message ?? help)}</p>`;
}

const WARPS = {
  linear: [(x: number): number => x, (x: number): number => x],
  log: [Math.log, Math.exp],
  root: [Math.cbrt, (x: number): number => x ** 3],
};

export const typed = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-3 ? round(value, 6).toExponential() : String(round(value, 6));

/** Of a slider, as a share of its length. */
const NOTCH = 0.005;

/** A slider keeps its reach for as long as it is held, or its thumb would run from the pointer. */
let held: { id: string; range: [number, number] } | undefined;

export function numberInput(control: NumberControl): TemplateResult {
  const { id, label, value, automatic, imported, scale } = control;
  const [warp, unwarp] = WARPS[scale ?? "linear"];
  const marked = imported !== undefined && Number.isFinite(warp(imported));
  const range = held?.id === id ? held.range : extent([...control.range, marked ? imported : NaN]);
  const [low, high] = range.map(warp);
  const current = value ?? automatic ?? range[0];
  const shareOf = (number: number): number => (warp(number) - low) / (high - low) || 0;
  const back = (): void => submit(control, String(imported), accept);
  const strayed = marked && typed(imported) !== typed(current);
  const valueAt = (share: number): number => {
    const moved = unwarp(low + share * (high - low));
    return round(scale !== "log" && Math.abs(moved) < 1e-9 * (range[1] - range[0]) ? 0 : moved, 3);
  };
  /** Where the scenario would become invalid, bisection finds the last notch at which it is not. */
  function slide(event: Event): void {
    let [good, bad, reached] = [clamp(shareOf(current), 0, 1), Number(valueOf(event)), current];
    let refused = errorOf(() => control.onChange(valueAt(bad)));
    if (!refused) return;
    while (Math.abs(bad - good) > NOTCH) {
      const middle = (good + bad) / 2;
      const error = errorOf(() => control.onChange(valueAt(middle)));
      if (error) [bad, refused] = [middle, error];
      else [good, reached] = [middle, valueAt(middle)];
    }
    const cause = refused.field === id ? `it ${refused.reason}.` : causeOf(refused).replace("The", "the");
    control.refuse?.({ message: `${label} stops at ${show(reached)}. Beyond that, ${cause}`, stopped: true });
  }
  function accept(text: string): void {
    control.onChange(text.trim() === "" && automatic !== undefined ? undefined : numberIn(id, text));
  }
  return html`<div class="control number">
    <label for=${id}>${math(label)}</label>
    <input
      type="range"
      min="0"
      max="1"
      step=${NOTCH}
      aria-label="${label} slider"
      aria-valuetext=${current}
      aria-describedby="${id}-help"
      style=${marked ? `--mark:${shareOf(imported)}` : nothing}
      .value=${live(String(shareOf(current)))}
      @pointerdown=${() => (held = { id, range })}
      @pointerup=${() => (held = undefined)}
      @blur=${() => (held = undefined)}
      @input=${slide}
    />
    <input
      id=${id}
      type="text"
      inputmode="decimal"
      autocomplete="off"
      placeholder=${automatic === undefined ? nothing : round(automatic, 4)}
      aria-describedby="${id}-help"
      ${typing(control, value === undefined ? "" : typed(control.digits ? round(value, control.digits) : value), accept)}
    />
    ${helpLine(control)}
    ${strayed ? html`<button class="quiet back" aria-label="Put ${label} back to ${round(imported, 3)}" @click=${back}>↺ ${round(imported, 3)}</button>` : nothing}
  </div>`;
}

export interface TextControl extends Control {
  value: string;
  rows?: number;
  /** Stands beside the field. */
  unit?: string;
  /** Throws `InputError` to refuse. */
  onChange: (text: string) => void;
}

export function textInput(control: TextControl): TemplateResult {
  const { id, label, value, rows, unit } = control;
  const text = typing(control, value, control.onChange);
  return html`<div class="control text">
    <label for=${id}>${math(label)}</label>
    ${
      rows
        ? html`<textarea
            id=${id}
            rows=${rows}
            spellcheck="false"
            aria-describedby="${id}-help"
            ${text}
          ></textarea>`
        : html`<input
            id=${id}
            type="text"
            spellcheck="false"
            autocomplete="off"
            aria-describedby="${id}-help"
            ${text}
          />`
    }
    ${unit ? html`<span class="unit">${unit}</span>` : nothing} ${helpLine(control)}
  </div>`;
}

export function choiceInput<Value extends string>(
  control: Control & {
    value: Value;
    options: Partial<Record<Value, string>>;
    onChange: (value: Value) => void;
  },
): TemplateResult {
  const { id, label, value } = control;
  return html`<div class="control choice">
    <label for=${id}>${math(label)}</label>
    <select
      id=${id}
      aria-describedby="${id}-help"
      @change=${(event: Event) => control.onChange(valueOf(event) as Value)}
    >
      ${Object.entries(control.options).map(([key, name]) => html`<option value=${key} .selected=${live(key === value)}>${name}</option>`)}
    </select>
    ${helpLine(control)}
  </div>`;
}

/** A button that asks for a file, or for several. `onFile` gets the first, and all. */
export function fileButton(
  label: string,
  onFile: (file: File, all: File[]) => void,
  several?: "files" | "folder",
): TemplateResult {
  const chosen = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    if (input.files?.[0]) onFile(input.files[0], [...input.files]);
    input.value = "";
  };
  return html`<label class="button"
    >${label}<input
      class="unseen"
      type="file"
      ?multiple=${several === "files"}
      ?webkitdirectory=${several === "folder"}
      @change=${chosen}
  /></label>`;
}

/** A menu's options, from a registry. */
export const titlesOf = <Name extends string>(
  registry: Record<Name, { title: string }>,
): Record<Name, string> =>
  Object.fromEntries(
    Object.entries<{ title: string }>(registry).map(([name, { title }]) => [name, title]),
  ) as Record<Name, string>;

/** A button that stays pressed. */
export function toggle(label: string, title: string, pressed: boolean, act: () => void): TemplateResult {
  return html`<button class="quiet" title=${title} aria-pressed=${pressed} @click=${act}>
    ${math(label)}
  </button>`;
}
