import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { ref } from "lit/directives/ref.js";
import { extent, round } from "../../kernels/numbers.ts";
import { readNumber, whyNotNumber } from "../../kernels/text.ts";
import { math } from "../notation.ts";

export interface Control {
  id: string;
  label: string;
  help: string;
  error?: string;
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
  onChange: (value: number | undefined) => void;
  onUnreadable: (message: string) => void;
}

export const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;

/** Sets a field's text, unless it holds what the user is typing or what was just refused. */
export function showing(text: string, keep: boolean): ReturnType<typeof ref> {
  return ref((element) => {
    const input = element as HTMLInputElement | undefined;
    if (!input || keep) return;
    if (input.dataset.shown !== text || !input.matches(":focus")) input.value = text;
    input.dataset.shown = text;
  });
}

function helpLine({ id, help, error }: Control): TemplateResult {
  return html`<p id="${id}-help" class=${error ? "error" : "help"} role=${error ? "alert" : nothing}>
    ${error ?? math(help)}
  </p>`;
}

const WARPS = {
  linear: [(x: number): number => x, (x: number): number => x],
  log: [Math.log, Math.exp],
  root: [Math.cbrt, (x: number): number => x ** 3],
};

export const typed = (value: number): string =>
  value !== 0 && Math.abs(value) < 1e-3 ? round(value, 6).toExponential() : String(round(value, 6));

/** A slider keeps its reach for as long as it is held, or its thumb would run from the pointer. */
let held: { id: string; range: [number, number] } | undefined;

export function numberInput(control: NumberControl): TemplateResult {
  const { id, label, value, automatic, imported, scale, error } = control;
  const [warp, unwarp] = WARPS[scale ?? "linear"];
  const marked = imported !== undefined && Number.isFinite(warp(imported));
  const range = held?.id === id ? held.range : extent([...control.range, marked ? imported : NaN]);
  const [low, high] = range.map(warp);
  const current = value ?? automatic ?? range[0];
  const shareOf = (number: number): number => (warp(number) - low) / (high - low) || 0;
  const back = (): void => control.onChange(imported);
  const strayed = marked && typed(imported) !== typed(current);
  const slide = (event: Event): void => {
    const moved = unwarp(low + Number(valueOf(event)) * (high - low));
    control.onChange(round(scale !== "log" && Math.abs(moved) < 1e-9 * (range[1] - range[0]) ? 0 : moved, 3));
  };
  const type = (event: Event): void => {
    const text = valueOf(event);
    const number = readNumber(text);
    if (text.trim() === "" && automatic !== undefined) control.onChange(undefined);
    else if (Number.isFinite(number)) control.onChange(number);
    else control.onUnreadable(`${id}: ${whyNotNumber(text)}`);
  };
  return html`<div class="control number">
    <label for=${id}>${math(label)}</label>
    <input
      type="range"
      min="0"
      max="1"
      step="0.005"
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
      aria-invalid=${Boolean(error)}
      aria-describedby="${id}-help"
      ${showing(value === undefined ? "" : typed(control.digits ? round(value, control.digits) : value), Boolean(error))}
      @change=${type}
    />
    ${helpLine(control)}
    ${strayed ? html`<button class="quiet back" aria-label="Put ${label} back to ${round(imported, 3)}" @click=${back}>↺ ${round(imported, 3)}</button>` : nothing}
  </div>`;
}

export function textInput(
  control: Control & { value: string; rows?: number; placeholder?: string; onChange: (text: string) => void },
): TemplateResult {
  const { id, label, value, rows, error, placeholder = "" } = control;
  const change = (event: Event): void => control.onChange(valueOf(event));
  const shown = showing(value, Boolean(error));
  return html`<div class="control text">
    <label for=${id}>${math(label)}</label>
    ${
      rows
        ? html`<textarea
            id=${id}
            rows=${rows}
            spellcheck="false"
            placeholder=${placeholder}
            aria-invalid=${Boolean(error)}
            aria-describedby="${id}-help"
            ${shown}
            @change=${change}
          ></textarea>`
        : html`<input
            id=${id}
            type="text"
            spellcheck="false"
            autocomplete="off"
            placeholder=${placeholder}
            aria-invalid=${Boolean(error)}
            aria-describedby="${id}-help"
            ${shown}
            @change=${change}
          />`
    }
    ${helpLine(control)}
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
