import { html, type TemplateResult } from "lit";
import { rocksBeside } from "../../kernels/model/model.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { show } from "../../kernels/text.ts";
import { judgeShock, rowOf, STATIONARY_SHOCKS } from "../../kernels/theory/admissibility.ts";
import { criticalPair, hasPair } from "../../kernels/theory/points.ts";
import { controlOf } from "../controls/fields.ts";
import { numberInput } from "../controls/inputs.ts";
import { checkWithin } from "../controls/reasons.ts";
import { frontFigure } from "../figures/limitFigures.ts";
import { judgedStates, shockOnShow } from "../figures/shockFigures.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";
import { chart } from "./parts.ts";
import { table } from "./studyParts.ts";
import { transport } from "./transport.ts";

function judge(lab: Lab): TemplateResult {
  const states = judgedStates(lab);
  const { rock, scales } = lab.analysis.model;
  const { admissible, stationary, speed, reason } = judgeShock(rock, ...states);
  const motion = stationary
    ? "stationary"
    : `moving at ${withUnit(speed, scales.units ? `${scales.units.length}/${scales.units.time}` : undefined, 4)}`;
  const state = (side: 0 | 1, id: string, label: string, help: string): TemplateResult =>
    numberInput({
      ...controlOf(lab, id, label, help),
      value: states[side],
      range: [0, 1],
      onChange(S = 0) {
        checkWithin(
          id,
          S,
          [0, 1].map((value) => ({ value, open: false })),
        );
        lab.set({ shock: states.with(side, S) as [number, number] }, id);
      },
    });
  return html`<h2>Is this shock admissible?</h2>
    ${state(0, "above", "S_l", "The state above the shock.")}
    ${state(1, "below", "S_r", "The state below it.")}
    <p class="judgement" role="status">
      <strong>${admissible ? "Admissible" : "Not admissible"}, ${motion}.</strong> ${math(reason)}
    </p>`;
}

function stationaryTable(lab: Lab): TemplateResult {
  const { model } = lab.analysis;
  const { shock, where, absent } = shockOnShow(lab);
  const rocks = rocksBeside(model, shock?.x);
  const alike = rocks.top === rocks.bottom && !rocks.top.trapping;
  const current = shock && alike ? rowOf(rocks.top, shock, shock.frozen) : -1;
  const own =
    current < 0 ? "is held by a change of rock or by trapping, which the table leaves out" : "is marked";
  const pair = hasPair(model.rock.flux) ? criticalPair(model.rock) : null;
  const values = pair
    ? `Here S_* = ${show(pair.lower, 5)}, S_M = ${show(model.rock.flux.peak, 5)} and S^* = ${show(pair.upper, 5)}.`
    : "";
  return html`${table(lab, {
      title: "The seven admissible stationary shocks",
      header: ["State above", "S_l", "State below", "S_r"],
      rows: STATIONARY_SHOCKS.map(({ above, below, aboveRange, belowRange }) => [
        above,
        aboveRange,
        below,
        belowRange,
      ]),
      current,
    })}
    <p class="caption">
      ${math(`All have equal flux and equal pressure on their two sides. That pressure lies on p_d in drainage, on p_i in imbibition, and between them if undetermined. ${values} ${absent ?? `The one ${where} ${own}.`}`)}
    </p>`;
}

export function shocksView(lab: Lab): TemplateResult {
  const fronts = Math.max(lab.inspector.fronts()?.length ?? 0, 1);
  return html`<div class="row clock">${transport(lab)}</div>
    <div class="grid">
      <div class="card">${stationaryTable(lab)}</div>
      <div class="card">${chart(lab, "chord")}${judge(lab)}</div>
      ${Array.from({ length: fronts }, (_, n) => html`<div class="card">${chart(lab, () => frontFigure(lab, n))}</div>`)}
    </div>`;
}
