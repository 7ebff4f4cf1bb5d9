import { html, nothing, type TemplateResult } from "lit";
import { timeLabel } from "../../formats/figure/profile.ts";
import { MOST_PINS } from "../../formats/session.ts";
import { round } from "../../kernels/numbers.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { show } from "../../kernels/text.ts";
import { digitsWithin } from "../../presentation/sentences/verdict.ts";
import { fileButton } from "../controls/inputs.ts";
import { underOtherLaws } from "../edits/pins.ts";
import { pinLabel } from "../figures/profileFigures.ts";
import { uncertaintyAt } from "../figures/verdict.ts";
import { math } from "../notation.ts";
import { openProfile, tryTo } from "../state/actions.ts";
import type { Lab } from "../state/lab.ts";
import { studiesOf } from "../state/studies.ts";
import { checkCard } from "./checkCard.ts";
import { crossCheckCard } from "./crossCheck.ts";
import { chart } from "./parts.ts";
import { table } from "./studyParts.ts";
import { transport, warnings } from "./transport.ts";

/** A distance from the run on show, with the digits that its check leaves sure. */
const sure = (lab: Lab, distance: number): number =>
  round(distance, digitsWithin(distance, uncertaintyAt(lab, lab.frame) ?? 0, 3));

function numbers(lab: Lab): TemplateResult {
  const { model } = lab.analysis;
  const { units } = model.scales;
  const unitOf = units && {
    saturation: "",
    pressure: units.pressure,
    length: units.length,
    speed: `${units.length}/${units.time}`,
  };
  const rows = (lab.inspector.comparison() ?? []).map(({ quantity, dimension, predicted, measured }) => [
    unitOf?.[dimension] ? `${quantity} (${unitOf[dimension]})` : quantity,
    predicted,
    measured !== null && quantity.startsWith("Distance") ? sure(lab, measured) : measured,
    predicted === null || measured === null ? null : round(measured - predicted, 2),
  ]);
  return html`${table(lab, { title: `Predicted and measured at ${timeLabel(model, lab.t)}`, header: ["Quantity", "Predicted", "Measured", "Difference"], rows })}
    <p class="caption">
      Measured from the run alone. A shock that borders a fan has no sharp edge, so its height is rough. The
      two sides of the interface are read beyond any thin layer that froze at the start.
    </p>`;
}

function pinned({ analysis: { model } }: Lab): Scenario {
  const { step } = model.initial;
  const states = step ? `, ${show(step.top.S)} over ${show(step.bottom.S)}` : "";
  return {
    ...model.scenario,
    name: `${model.rock.law.title}${states}, δ = ${show(model.scales.delta)}`,
    description: undefined,
  };
}

function pins(lab: Lab): TemplateResult {
  const { pins: held, analysis } = lab;
  const studies = studiesOf(lab);
  const full = held.length >= MOST_PINS;
  return html`<h2>Pinned runs</h2>
    <p class="caption">
      A pinned run stays on the profile, at its last time, while you change the scenario. The other laws
      follow your changes. There is room for ${MOST_PINS}.
    </p>
    <ul class="list">
      ${held.map(
        (pin, n) =>
          html`<li>
            <span>${math(pinLabel(lab, pin, n))}</span>
            <button
              class="quiet"
              @click=${() => tryTo(lab, "open the pin", () => lab.open({ scenario: pin }))}
            >
              Open
            </button>
            <button
              class="quiet"
              aria-label="Remove pin ${n + 1}"
              @click=${() => lab.set({ pins: held.toSpliced(n, 1) })}
            >
              Remove
            </button>
          </li>`,
      )}
    </ul>
    <div class="row">
      <button
        class="primary"
        ?disabled=${full || !analysis.plan}
        @click=${() => lab.set({ pins: [...held, pinned(lab)] })}
      >
        Pin this run
      </button>
      <button
        ?disabled=${full || analysis.model.rock.law.name === "none"}
        @click=${() => lab.set({ pins: [...held, ...underOtherLaws(analysis.model.scenario)].slice(0, MOST_PINS) })}
      >
        Pin the other laws
      </button>
      ${studies.pins(held).busy ? html`<progress aria-label="Running the pins"></progress>` : nothing}
    </div>
    ${studies.pins(held).error ? html`<p class="error" role="alert">${studies.pins(held).error}</p>` : nothing}`;
}

function overlay(lab: Lab): TemplateResult {
  const profile = lab.session.overlay;
  const distance = profile && lab.inspector.distanceFrom(profile);
  const result =
    distance === null
      ? "lies outside the column"
      : distance === undefined
        ? "is loaded"
        : `is ${withUnit(sure(lab, distance), lab.analysis.model.scales.units?.length)} from the run${profile?.t === undefined ? "" : ` at ${timeLabel(lab.analysis.model, profile.t)}`}`;
  return html`<h2>A measured profile</h2>
    <p class="caption" role="status">
      ${profile ? `${profile.name} ${result}.` : math("Load a table of x and S from an experiment, to draw over the run.")}
    </p>
    <div class="row">
      ${fileButton("Load a profile…", (file) => tryTo(lab, "read the profile", () => openProfile(lab, file, "overlay")))}
      ${profile ? html`<button class="quiet" @click=${() => lab.set({ overlay: undefined })}>Remove</button>` : nothing}
    </div>`;
}

export function compareView(lab: Lab): TemplateResult {
  return html`${warnings(lab)}
    <div class="grid">
      ${lab.session.results ? checkCard(lab) : nothing}
      <div class="card wide">${chart(lab, "profile", { captioned: false })}${transport(lab)}</div>
      <div class="card">${numbers(lab)}</div>
      <div class="stack">
        ${lab.session.results ? nothing : checkCard(lab)} ${crossCheckCard(lab)}
        <div class="card">${pins(lab)}</div>
        <div class="card">${overlay(lab)}</div>
      </div>
    </div>`;
}
