import { planRun } from "../../kernels/discretisation/plan.ts";
import { InputError } from "../../kernels/errors.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { widened } from "../../kernels/simulation/variants/widened.ts";
import type { Opener, Reader } from "../state/roles.ts";
import { merge } from "./merge.ts";
import { pinsAfter } from "./pins.ts";

export function addWidth(lab: Opener): void {
  const { model, plan, unrunnable } = lab.analysis;
  if (!plan) throw unrunnable ?? new InputError("scenario", "cannot be run");
  const { scenario, concession } = widened(model, plan);
  const { pins, data } = lab.session;
  lab.open({ scenario, data, pins: undefined, narrow: { scenario: model.scenario, pins } });
  if (concession)
    lab.tell(`${concession}, so that square cells can resolve the fronts. Remove width undoes this.`);
}

/** A start that uses y is taken along the middle. */
function alongTheMiddle({ plane, ...column }: Scenario): Scenario {
  const { profile } = column.initial;
  const flat = (formula: string): string =>
    formula.replace(/\by\b/g, `(${(plane?.width ?? 0) / 2})`).replace(/\bwidth\b/g, `(${plane?.width})`);
  return withFields(column, {
    "column.dx": undefined,
    ...(profile?.type === "formula" && { "initial.profile.S": flat(profile.S) }),
  });
}

/** The plane as a column. What was conceded to give that column width is taken back, and the edits since then stay. */
export function narrowed({ scenario, session: { narrow } }: Reader): Scenario {
  const column = alongTheMiddle(scenario);
  if (!narrow) return column;
  const model = buildModel(narrow.scenario);
  const asWidened = alongTheMiddle(widened(model, planRun(model)).scenario);
  return merge(asWidened, column, narrow.scenario, () => false).scenario;
}

export function removeWidth(lab: Opener): void {
  const { narrow, data } = lab.session;
  const scenario = narrowed(lab);
  lab.open({ scenario, data, pins: narrow?.pins && pinsAfter(narrow.pins, narrow.scenario, scenario) });
}
