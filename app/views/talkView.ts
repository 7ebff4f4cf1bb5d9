import { html, type TemplateResult } from "lit";
import {
  CHARTS,
  MOST_CONTROLS,
  MOST_STEPS,
  STAGE_CONTROLS,
  type ChartName,
  type TalkStep,
} from "../../formats/session.ts";
import { choiceInput, fileButton, valueOf } from "../controls/inputs.ts";
import { ON_STAGE } from "../controls/onStage.ts";
import { attempt } from "../export/download.ts";
import { saveTalk } from "../export/save.ts";
import { filesOf } from "../state/files.ts";
import type { Lab } from "../state/lab.ts";
import { goToStep } from "../state/steps.ts";
import { toggle } from "./parts.ts";

const CHART_OPTIONS = Object.fromEntries(CHARTS.map((name) => [name, name.replace("-", ", ")]));

function stepEditor(
  lab: Lab,
  step: TalkStep,
  n: number,
  setSteps: (steps: TalkStep[]) => void,
): TemplateResult {
  const { steps } = lab.talk;
  const change = (changes: Partial<TalkStep>): void => setSteps(steps.with(n, { ...step, ...changes }));
  const move = (to: number): void => setSteps(steps.with(n, steps[to]).with(to, step));
  const [first, second = ""] = step.charts;
  const { controls = [] } = step;
  const offer = (name: (typeof controls)[number]): void =>
    change({
      controls: controls.includes(name)
        ? controls.filter((other) => other !== name)
        : [...controls, name].slice(-MOST_CONTROLS),
    });
  const action = (label: string, name: string, disabled: boolean, act: () => void): TemplateResult =>
    html`<button class="quiet" aria-label="${name}, step ${n + 1}" ?disabled=${disabled} @click=${act}>
      ${label}
    </button>`;
  return html`<li class="card">
    <input
      type="text"
      maxlength="200"
      aria-label="Title of step ${n + 1}"
      .value=${step.title}
      @change=${(event: Event) => change({ title: valueOf(event) })}
    />
    <textarea
      rows="2"
      maxlength="2000"
      aria-label="Caption of step ${n + 1}"
      .value=${step.caption}
      @change=${(event: Event) => change({ caption: valueOf(event) })}
    ></textarea>
    <details>
      <summary>
        ${controls.length > 0 ? `Controls: ${controls.map((name) => ON_STAGE[name][0]).join(", ")}` : "No controls"};
        ${step.notes ? "" : "no "}speaker's notes
      </summary>
      <div class="tools" role="group" aria-label="Controls of step ${n + 1}">
        ${STAGE_CONTROLS.map((name) => toggle(ON_STAGE[name][0], `A step shows up to ${MOST_CONTROLS}`, controls.includes(name), () => offer(name)))}
      </div>
      <textarea
        rows="4"
        maxlength="4000"
        aria-label="Notes of step ${n + 1}"
        placeholder="Speaker's notes. On stage, N shows them in a window of their own."
        .value=${step.notes ?? ""}
        @change=${(event: Event) => change({ notes: valueOf(event) || undefined })}
      ></textarea>
    </details>
    <div class="row">
      ${choiceInput<ChartName>({ id: `chart-${n}`, label: "Chart", help: "", value: first, options: CHART_OPTIONS, onChange: (name) => change({ charts: step.charts.with(0, name) }) })}
      ${choiceInput<ChartName | "">({ id: `second-${n}`, label: "and", help: "", value: second, options: { "": "no other", ...CHART_OPTIONS }, onChange: (name) => change({ charts: name ? [first, name] : [first] }) })}
      <span class="caption spread">${step.scenario.name ?? "Unnamed scenario"}</span>
      ${action("Show", "Show", false, () => goToStep(lab, n))}
      ${action("Use current scenario", "Use current scenario", false, () => change({ scenario: lab.analysis.model.scenario, pins: lab.session.pins }))}
      ${action("↑", "Move up", n === 0, () => move(n - 1))}
      ${action("↓", "Move down", n === steps.length - 1, () => move(n + 1))}
      ${action("Remove", "Remove", steps.length === 1, () => setSteps(steps.toSpliced(n, 1)))}
    </div>
  </li>`;
}

export function talkView(lab: Lab): TemplateResult {
  const { steps } = lab.talk;
  const { scenario } = lab.analysis.model;
  const setSteps = (changed: TalkStep[]): void => lab.set({ talk: { version: 1, steps: changed } });
  const fresh: TalkStep = {
    title: scenario.name ?? "New step",
    caption: scenario.description ?? "",
    charts: scenario.plane ? ["plane", "profile"] : ["profile"],
    scenario,
    pins: lab.session.pins,
  };
  return html`<div class="row talk-tools">
      <button
        class="primary"
        ?disabled=${steps.length >= MOST_STEPS}
        @click=${() => setSteps([...steps, fresh])}
      >
        Add the current scenario
      </button>
      <button @click=${() => saveTalk(lab)}>Save the talk</button>
      <button
        title="One SVG for each step, to fall back on"
        @click=${() => attempt(lab, "save the slides", async () => (await import("../export/slides.ts")).saveSlides(lab))}
      >
        Save as slides
      </button>
      ${fileButton("Open a talk…", (file) => attempt(lab, `open ${file.name}`, () => filesOf(lab).open([file])))}
      <button
        ?disabled=${!lab.session.talk}
        title="Back undoes this"
        @click=${() => lab.set({ talk: undefined })}
      >
        Return to the built-in talk
      </button>
    </div>
    <ol class="steps">
      ${steps.map((step, n) => stepEditor(lab, step, n, setSteps))}
    </ol>`;
}
