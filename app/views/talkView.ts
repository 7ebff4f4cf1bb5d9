import { html, nothing, type TemplateResult } from "lit";
import {
  CHARTS,
  MOST_CONTROLS,
  MOST_STEPS,
  STAGE_CONTROLS,
  type ChartName,
  type Talk,
  type TalkStep,
} from "../../formats/session.ts";
import { choiceInput, fileButton, toggle, valueOf } from "../controls/inputs.ts";
import { ON_STAGE } from "../controls/onStage.ts";
import { copyTalkLink, saveTalk } from "../export/save.ts";
import { tryTo } from "../state/actions.ts";
import { openDropped } from "../state/files.ts";
import type { Lab } from "../state/lab.ts";
import { goToStep } from "../state/steps.ts";

const CHART_OPTIONS = Object.fromEntries(CHARTS.map((name) => [name, name.replace("-", ", ")]));

/** What a step takes of the lab as it stands. */
function onShow({
  scenario,
  session: { pins, field, streamlines, followsMachine },
}: Lab): Pick<TalkStep, "scenario" | "pins" | "field" | "streamlines" | "followsMachine"> {
  return { scenario, pins, field, streamlines, followsMachine };
}

/** Brings the last step into view, ready for its title, once the page has drawn it. */
function showLastStep({ target }: Event): void {
  const root = (target as Element).getRootNode() as ShadowRoot;
  setTimeout(() => {
    const step = root.querySelector(".steps li:last-child");
    step?.scrollIntoView({ block: "nearest" });
    step?.querySelector("input")?.select();
  });
}

/** A talk that came in a link or a file is kept apart from the user's own. */
function guestBanner(lab: Lab, talk: Talk): TemplateResult {
  return html`<div class="banner" role="status">
    <span class="spread"
      >This talk came from elsewhere${lab.ownTalk ? ", and your own is kept apart from it" : ""}.</span
    >
    <button @click=${() => lab.keepTalk(talk)}>
      ${lab.ownTalk ? "Replace mine with it" : "Keep it as mine"}
    </button>
    ${lab.ownTalk ? html`<button @click=${() => lab.set({ talk: undefined })}>Return to mine</button>` : nothing}
  </div>`;
}

function stepEditor(
  lab: Lab,
  step: TalkStep,
  n: number,
  setSteps: (steps: TalkStep[]) => void,
): TemplateResult {
  const { steps } = lab.programme.talk;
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
      ${action("Use current scenario", "Use current scenario", false, () => change(onShow(lab)))}
      ${action("↑", "Move up", n === 0, () => move(n - 1))}
      ${action("↓", "Move down", n === steps.length - 1, () => move(n + 1))}
      ${action("Remove", "Remove", steps.length === 1, () => setSteps(steps.toSpliced(n, 1)))}
    </div>
  </li>`;
}

export function talkView(lab: Lab): TemplateResult {
  const { scenario, session, ownTalk } = lab;
  const { steps } = lab.programme.talk;
  function setSteps(changed: TalkStep[]): void {
    const talk: Talk = { version: 1, steps: changed };
    if (session.talk && ownTalk) lab.set({ talk });
    else lab.keepTalk(talk);
  }
  const fresh: TalkStep = {
    title: scenario.name ?? "New step",
    caption: scenario.description ?? "",
    charts: scenario.plane ? ["plane", "profile"] : ["profile"],
    ...onShow(lab),
  };
  function add(event: Event): void {
    setSteps([...steps, fresh]);
    showLastStep(event);
  }
  function begin(event: Event): void {
    lab.keepTalk({ version: 1, steps: [fresh] });
    if (ownTalk)
      lab.tell("This takes the place of your last talk. Back returns to that, so that you can save it.");
    showLastStep(event);
  }
  return html`${session.talk ? guestBanner(lab, session.talk) : nothing}
    <div class="row talk-tools">
      <button class="primary" ?disabled=${steps.length >= MOST_STEPS} @click=${add}>
        Add the current scenario
      </button>
      <button title="With the current scenario as its first step" @click=${begin}>New talk</button>
      <button @click=${() => saveTalk(lab)}>Save the talk</button>
      <button
        title="Without the speaker's notes"
        @click=${() => tryTo(lab, "copy the link", () => copyTalkLink(lab))}
      >
        Copy its link
      </button>
      <button
        title="One SVG for each step, to fall back on"
        @click=${() => tryTo(lab, "save the slides", async () => (await import("../export/slides.ts")).saveSlides(lab))}
      >
        Save as slides
      </button>
      ${fileButton("Open a talk…", (file) => tryTo(lab, `open ${file.name}`, () => openDropped(lab, [file])))}
      <button
        ?disabled=${Boolean(session.talk) === Boolean(ownTalk)}
        title="Back undoes this"
        @click=${() => lab.keepTalk(undefined)}
      >
        Return to the built-in talk
      </button>
    </div>
    <ol class="steps">
      ${steps.map((step, n) => stepEditor(lab, step, n, setSteps))}
    </ol>`;
}
