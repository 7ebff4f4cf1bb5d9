import { html, nothing, type TemplateResult } from "lit";
import { periodAt } from "../../kernels/model/flow.ts";
import { bisect, round, roundDown, roundUp } from "../../kernels/numbers.ts";
import { SIDES, type Side } from "../../kernels/physics/boundaryConditions.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import { AIR } from "../../kernels/scenario/fluids.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import type { BoundarySpec } from "../../kernels/scenario/schema.ts";
import { showCount } from "../../kernels/text.ts";
import { isSoil } from "../../presentation/terms.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Editor, Reader, Picker } from "../state/roles.ts";
import { amountField, typical, written } from "./amounts.ts";
import { controlOf, numberField, refusalAt } from "./fields.ts";
import { choiceInput } from "./inputs.ts";

/** A longer schedule is edited as text. */
const MOST_LISTED = 50;

const END_NAMES = {
  open: "Open",
  closed: "Closed",
  flux: "A given flux",
  pressure: "A held pressure",
  drainage: "Free drainage",
};

const endAt = (lab: Reader, path: string): BoundarySpec | undefined =>
  getField(lab.scenario, path) as BoundarySpec | undefined;

/** In typical fluxes. A plane takes a step for each cell that the flow crosses, so there it stops at half a pore volume. */
function totalRange({ model, plan }: Analysis): [number, number] {
  if (!model.plane || !plan) return [-6, 8];
  const most = (plan.halfLength * model.scales.pores) / (model.endTime * typical(model, "flux"));
  return [-Math.min(most, 6), Math.min(most, 8)];
}

/** `at` is "flow", or one of its changes. An end that injects the wetting phase alone follows the total flux. */
function totalControl(lab: Editor, at: string): TemplateResult {
  const { flow, scales } = lab.analysis.model;
  const time = getField(lab.scenario, `${at}.at`) as number | undefined;
  const before = flow.periods.findLast(({ from }) => from < (time ?? 0))?.total ?? 0;
  const total = getField(lab.scenario, `${at}.total`);
  const injecting = SIDES.filter(
    (side) => total !== undefined && getField(lab.scenario, `${at}.${side}.flux`) === total,
  );
  return amountField(lab, `${at}.total`, "flux", "u", "Total flux of both fluids, downwards", {
    range: totalRange(lab.analysis),
    automatic: before * scales.pores,
    fields: (amount) => ({
      [`${at}.total`]: amount,
      ...Object.fromEntries(injecting.map((side) => [`${at}.${side}.flux`, amount ?? 0])),
    }),
  });
}

function endValue(lab: Editor, path: string, side: Side): TemplateResult | typeof nothing {
  const type = endAt(lab, path)?.type;
  if (type === "pressure")
    return amountField(
      lab,
      `${path}.pressure`,
      "pressure",
      "p",
      `${isSoil(lab.scenario) ? "Suction" : "Capillary pressure"} at the ${side}`,
      {
        range: [-1, 3],
      },
    );
  const rains = side === "top" && lab.analysis.model.flow.richards;
  const help = rains ? "Rain, or below 0 evaporation" : `Wetting flux down through the ${side}`;
  return type === "flux"
    ? amountField(lab, `${path}.flux`, "flux", "q", help, { range: [-0.2, 2] })
    : nothing;
}

/** Whether the top's value at the start stands among the first controls, and so not in the fold. */
function topLeads({ scenario: { flow } }: Reader): boolean {
  return flow?.total === undefined;
}

function endControls(lab: Editor, at: string, side: Side): TemplateResult {
  const { model } = lab.analysis;
  const path = `${at}.${side}`;
  const fresh = (type: BoundarySpec["type"]): BoundarySpec => {
    if (type === "flux") return { type, flux: written(model, "flux", round(typical(model, "flux") / 4, 2)) };
    return type === "pressure" ? { type, pressure: written(model, "pressure", 0) } : { type };
  };
  const usual =
    at === "flow" ? `${END_NAMES[lab.scenario.column?.ends ?? "open"]}, as the column is` : "As before";
  const chooser = choiceInput<BoundarySpec["type"] | "usual">({
    ...controlOf(lab, path, side === "top" ? "Top" : "Bottom", ""),
    value: endAt(lab, path)?.type ?? "usual",
    options: { usual, ...END_NAMES },
    onChange: (type) => lab.edit({ [path]: type === "usual" ? undefined : fresh(type) }, path),
  });
  return html`${chooser}${path === "flow.top" && topLeads(lab) ? nothing : endValue(lab, path, side)}`;
}

function scheduleControls(lab: Editor & Picker): TemplateResult {
  const { model } = lab.analysis;
  const { changes = [], richards } = lab.scenario.flow ?? {};
  if (changes.length > MOST_LISTED)
    return html`<p class="help">
      The schedule has ${showCount(changes.length)} changes. Edit them as text.
    </p>`;
  const n = Math.min(lab.editedChange, changes.length - 1);
  const at = `flow.changes.${n}`;
  function add(): void {
    const last = changes.at(-1)?.at ?? 0;
    const top = { type: "flux", flux: written(model, "flux", 0) };
    lab.editedChange = changes.length;
    lab.edit(
      { "flow.changes": [...changes, { at: round(last + (model.endTime - last) / 2, 3), top }] },
      "flow.changes",
    );
  }
  const remove = (): void =>
    lab.edit({ "flow.changes": changes.length > 1 ? changes.toSpliced(n, 1) : undefined }, "flow.changes");
  const editor = (): TemplateResult =>
    html`<div class="group">
      ${choiceInput({
        ...controlOf(lab, "change", "Change", ""),
        value: String(n),
        options: Object.fromEntries(
          changes.map((change, i) => [i, `${i + 1}, at ${withUnit(change.at, model.scales.units?.time)}`]),
        ),
        onChange(chosen) {
          lab.editedChange = Number(chosen);
          lab.notify();
        },
      })}
      ${numberField(lab, `${at}.at`, "t", "When it takes effect.", { range: [changes[n - 1]?.at ?? 0, changes[n + 1]?.at ?? model.endTime] })}
      ${numberField(lab, `${at}.gravity`, "g", "1 upright, 0 level, −1 upside down.", { range: [-1, 1], automatic: periodAt(model.flow, changes[n].at).gravity })}
      ${richards ? nothing : totalControl(lab, at)} ${SIDES.map((side) => endControls(lab, at, side))}
    </div>`;
  return html`${n < 0 ? nothing : editor()}
    <div class="row">
      <button @click=${add}>Add a change</button>
      ${n < 0 ? nothing : html`<button class="quiet" @click=${remove}>Remove this change</button>`}
    </div>
    ${refusalAt(lab, "flow.changes")}`;
}

/** The fields that change the equation, with what two phases need and Richards' equation did without. */
function equationFields(
  { scenario: { flux, physical } }: Reader,
  richards: boolean,
): Record<string, unknown> {
  if (richards) return { "flow.richards": true, "flow.total": undefined };
  if (physical) return { "flow.richards": undefined, "physical.nonWetting": physical.nonWetting ?? AIR };
  return { "flow.richards": undefined, ...(flux.type !== "formula" && { "flux.M": flux.M ?? 50 }) };
}

/**
 * Rain for the first half of the time, at half of what the rock can carry. A step gives way to its drier state, or to
 * one dry enough for a front to form, in a column twice as deep as the rain wets. A column that is deeper than that
 * keeps its length, and the times grow to fill it.
 */
export function addRain(lab: Editor): void {
  const { model, reach } = lab.analysis;
  const { scenario, rock, scales, endTime, initial } = model;
  const { h, height, peak } = rock.mobility;
  const rain = (flux: number): BoundarySpec => ({ type: "flux", flux: written(model, "flux", flux) });
  const rate = roundDown((height * scales.pores) / 2);
  const [dry, wet] = [0.1, 1].map((share) => bisect(0, peak, (S) => h(S) * scales.pores > share * rate));
  const S = initial.step && Math.min(initial.step.top.S, initial.step.bottom.S, round(dry, 3));
  const free = S !== null && !scenario.layers;
  const wetted = free ? roundUp((rate * endTime) / (2 * scales.pores * (wet - S))) : round(reach, 3);
  const given = scenario.column?.halfLength ?? wetted;
  const stretch = free && given > wetted ? roundDown(given / wetted) : 1;
  const fields = {
    flow: {
      ...scenario.flow,
      top: rain(rate),
      bottom: { type: "drainage" },
      changes: [{ at: round((stretch * endTime) / 2, 9), top: rain(0) }],
    },
    ...(isSoil(scenario) && equationFields(lab, true)),
    ...(S !== null && { initial: { top: S, bottom: S } }),
    column: { halfLength: free ? Math.max(given, wetted) : given },
    times: scenario.times.map((t) => round(stretch * t, 9)),
    name: `${scenario.name ?? "A column"}, under rain`.slice(0, 200),
    description: undefined,
  };
  lab.change(fields, "flow");
}

/** What drives the column at the start: its total flux, or else its top. */
export function leadingFlowControls(lab: Editor & Picker): TemplateResult | typeof nothing {
  return topLeads(lab) ? endValue(lab, "flow.top", "top") : totalControl(lab, "flow");
}

export function flowControls(lab: Editor & Picker): TemplateResult {
  const richards = lab.scenario.flow?.richards ?? false;
  const start = (): void =>
    lab.edit({ "flow.total": written(lab.analysis.model, "flux", 0) }, "flow.richards");
  return html`
    ${choiceInput({
      ...controlOf(lab, "flow.richards", "Equation", "In Richards', the air is at one pressure."),
      value: richards ? "richards" : "two",
      options: { two: "Two phases", richards: "Richards'" },
      onChange: (kind) => lab.edit(equationFields(lab, kind === "richards"), "flow.richards"),
    })}
    ${numberField(lab, "flow.gravity", "g", "Cosine of the tilt: 1 upright, 0 level.", { range: [0, 1], automatic: 1 })}
    ${richards || !topLeads(lab) ? nothing : html`<div class="row"><button @click=${start}>Add a total flux</button></div>`}
    ${SIDES.map((side) => endControls(lab, "flow", side))} ${scheduleControls(lab)}
  `;
}
