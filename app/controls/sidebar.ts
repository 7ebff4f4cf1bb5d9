import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { readJson, writeJson } from "../../formats/json.ts";
import { messageOf } from "../../kernels/errors.ts";
import { parseScenario } from "../../kernels/model/validate.ts";
import { round } from "../../kernels/numbers.ts";
import { showCount } from "../../kernels/text.ts";
import { example, EXAMPLE_GROUPS, EXAMPLES, exampleSession } from "../examples.ts";
import { attempt } from "../export/download.ts";
import { cached } from "../figures/shared.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { controlOf, decadesAround, numberField, textField } from "./fields.ts";
import { capillaryControls, fluxControls, physicalControls } from "./fluids.ts";
import { choiceInput, fileButton, numberInput, textInput, valueOf } from "./inputs.ts";

const jsonOf = cached(writeJson as (value: object) => string);
const canonical = cached((scenario: object) => JSON.stringify(parseScenario(scenario)));

function examplePicker(lab: Lab): TemplateResult {
  const { scenario } = lab.analysis.model;
  const current = [...EXAMPLES].find(
    ([, candidate]) => candidate.name === scenario.name && canonical(candidate) === canonical(scenario),
  );
  const edited = [...EXAMPLES.values()].some(({ name }) => name === scenario.name);
  const choose = (event: Event): void => {
    const { scenario: chosen, pins } = exampleSession(valueOf(event));
    const comparing = lab.session.scenario.name?.startsWith("Three models");
    lab.open({ scenario: chosen, pins: pins ?? (comparing ? undefined : lab.session.pins) });
  };
  return html`<div class="control example">
    <label class="unseen" for="example">Example</label>
    <select id="example" aria-describedby="example-help" @change=${choose}>
      <option disabled ?hidden=${Boolean(current)} .selected=${live(!current)}>
        ${scenario.name ?? "Your scenario"}${edited ? " (edited)" : ""}
      </option>
      ${EXAMPLE_GROUPS.map(
        ([group, names]) =>
          html`<optgroup label=${group}>
            ${names.map((name) => html`<option value=${name} .selected=${live(name === current?.[0])}>${example(name).name}</option>`)}
          </optgroup>`,
      )}
    </select>
    <p id="example-help" class="help">
      ${math(current || !edited ? (scenario.description ?? "") : "Your changes are kept in the address.")}
    </p>
  </div>`;
}

function initialControls(lab: Lab): TemplateResult {
  const { profile } = lab.draft.initial;
  if (profile?.type === "formula")
    return textField(lab, "initial.profile.S", "S", "The initial profile, as a function of x.", 2);
  if (profile) return html`<p class="help">The initial profile is a table of ${profile.x.length} rows.</p>`;
  return html`${numberField(lab, "initial.top", "S_T", "Share of heavy fluid in the top half.", { range: [0, 1] })}
  ${numberField(lab, "initial.bottom", "S_B", "Share of heavy fluid in the bottom half.", { range: [0, 1] })}`;
}

function regularisationControls(lab: Lab): TemplateResult | typeof nothing {
  if (lab.draft.physical) return nothing;
  const { delta, tau } = lab.analysis.model.scales;
  return html`${numberField(lab, "delta", "δ", "Capillarity against gravity. τ/δ stays fixed.", {
    range: [0.03, 2],
    scale: "log",
    fields: (value = delta) => ({ delta: value, tau: value > 0 ? round((tau * value) / delta, 12) : tau }),
  })}
  ${numberField(lab, "tau", "τ", "Relaxation. Large values make fronts overshoot.", { range: [0, 8], scale: "root", automatic: 0 })}`;
}

function startControls(lab: Lab): TemplateResult {
  const { initial, fluids, scales } = lab.analysis.model;
  const { step } = initial;
  const { profile } = lab.draft.initial;
  const pressure = (half: "top" | "bottom", label: string, help: string): TemplateResult | typeof nothing => {
    const [low, high] = [fluids.capillary.imbibition, fluids.capillary.drainage].map(
      (curve) => curve(step?.[half].S ?? NaN) / scales.pressure,
    );
    if (!(Number.isFinite(high) && low < high)) return nothing;
    return numberField(lab, `initial.${half}Pressure`, label, help, {
      range: [low, high],
      automatic: half === "top" ? high : low,
      // The slider rounds to three digits, which may fall just outside the curves.
      fields: (p) => ({
        [`initial.${half}Pressure`]:
          p !== undefined && [low, high].some((end) => round(end, 3) === p)
            ? round(Math.min(Math.max(p, low), high), 6)
            : p,
      }),
    });
  };
  const shapes = {
    step: { top: 0.8, bottom: 0.1 },
    formula: { profile: { type: "formula", S: `0.1 + 0.7*exp(-(x/${round(lab.analysis.reach / 8, 1)})^2)` } },
  };
  return html`
    ${choiceInput({
      ...controlOf(lab, "initial", "Shape", "Only a step has a prediction."),
      value: profile?.type ?? "step",
      options: {
        step: "Step at x = 0",
        formula: "Formula",
        ...(profile?.type === "table" && { table: "Table" }),
      },
      onChange: (shape) => shape !== "table" && lab.edit({ initial: shapes[shape] }, "initial"),
    })}
    ${pressure("top", "p_T", "Initial pressure above; p_d if empty.")}
    ${pressure("bottom", "p_B", "Initial pressure below; p_i if empty.")}
    ${fileButton("Start from a table of x and S…", (file) => attempt(lab, "read the profile", () => lab.files.openProfile(file, "initial")))}
  `;
}

function columnControls(lab: Lab): TemplateResult {
  const { model, plan, reach } = lab.analysis;
  const { halfLength = reach, dx = 1, cells = 0 } = plan ?? {};
  const inUnit = (unit?: string): string => (unit ? `, in ${unit}` : "");
  const { units } = model.scales;
  return html`
    ${numberInput({
      ...controlOf(lab, "times", "t", `When the run ends${inUnit(units?.time)}.`),
      value: lab.draft.times.at(-1),
      range: decadesAround(model.endTime),
      scale: "log",
      onChange: (end = 0) =>
        lab.edit({ times: model.scenario.times.map((t) => round((t * end) / model.endTime, 9)) }, "times"),
      onUnreadable: (message) => lab.refuse("times", message),
    })}
    ${choiceInput({
      ...controlOf(lab, "column.ends", "Ends", "Closed ends let nothing through."),
      value: lab.draft.column?.ends ?? "open",
      options: { open: "Open", closed: "Closed" },
      onChange: (ends) => lab.edit({ "column.ends": ends }, "column.ends"),
    })}
    ${numberField(lab, "column.halfLength", "H", `Half the column's length${inUnit(units?.length)}; chosen if empty.`, { range: decadesAround(halfLength), scale: "log", automatic: halfLength })}
    ${numberField(lab, "column.dx", "dx", `Cell size; chosen if empty. ${showCount(cells)} cells.`, { range: decadesAround(dx), scale: "log", automatic: dx })}
    ${choiceInput({
      ...controlOf(lab, "backend", "Kernel", "Automatic takes a hardware GPU if there is one."),
      value: lab.session.backend ?? "auto",
      options: { auto: "Automatic", cpu: "CPU, 64-bit", gpu: "GPU, 32-bit" },
      onChange: (backend) => lab.set({ backend }),
    })}
  `;
}

function jsonControl(lab: Lab): TemplateResult {
  return textInput({
    ...controlOf(lab, "json", "JSON", "Applied when you leave the box."),
    rows: 16,
    value: jsonOf(lab.analysis.model.scenario),
    onChange(text) {
      try {
        lab.open({ scenario: parseScenario(readJson(text, "scenario")) }, "still");
      } catch (error) {
        lab.refuse("json", messageOf(error));
      }
    },
  });
}

export function sidebar(lab: Lab): TemplateResult {
  const fold = (title: string, body: TemplateResult): TemplateResult =>
    html`<details>
      <summary>${title}</summary>
      ${body}
    </details>`;
  return html`<aside aria-label="Scenario">
    ${examplePicker(lab)}
    <div class="group">${initialControls(lab)} ${regularisationControls(lab)}</div>
    <div class="group">${capillaryControls(lab)}</div>
    ${fold("Flux", fluxControls(lab))} ${fold("Initial state", startControls(lab))}
    ${fold("Physical units", physicalControls(lab))} ${fold("Time, mesh and kernel", columnControls(lab))}
    ${fold("Scenario as text", jsonControl(lab))}
  </aside>`;
}
