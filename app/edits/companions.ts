import type { Session } from "../../formats/session.ts";
import { uniformSteps, type Plan } from "../../kernels/discretisation/plan.ts";
import { isEndless, rocksOf, type Model } from "../../kernels/model/model.ts";
import { getField, withFields } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { onFitMesh } from "../../kernels/simulation/variants/delta.ts";
import { isSoil } from "../../presentation/terms.ts";
import type { Analysis } from "../state/analysis.ts";

// What goes with an edit of the scenario, beside the edit itself.

/** Cells × steps: about four times the paper's run, and so many that the mesh must have been meant. */
const BRISK = 2.5e7;
const DELIBERATE = 20 * BRISK;
/** A law with memory costs this much more a cell. */
const REMEMBERING = 4;

/** Sloped scanning curves carry a faint wave through the whole column, so then no cell is spared. */
function workOf(model: Model, plan: Plan): number {
  const remembers = rocksOf(model).some(({ law }) => law.memory > 0);
  const reached = isEndless(model) && !remembers ? (plan.speed * model.endTime) / plan.dx : Infinity;
  return Math.min(plan.cells, reached) * uniformSteps(model, plan) * (remembers ? REMEMBERING : 1);
}

/**
 * The edited scenario, on the adaptive mesh if this edit has left its equal cells too coarse, or too slow. A mesh that is
 * named, being edited, on the GPU, or was coarse or vast before, is the user's own choice.
 */
export function keptFit(
  { model, plan }: Analysis,
  edited: Scenario,
  control: string,
  { backend }: Session,
): Scenario {
  if (plan?.mesh !== "uniform" || control.startsWith("column")) return edited;
  const mayBeSlow = backend === "gpu" || workOf(model, plan) > DELIBERATE;
  const coarsest = ["delta", "capillarity"].includes(control)
    ? 1
    : plan.peclet > 2 || backend === "gpu"
      ? Infinity
      : 2;
  const good = (changed: Model, own: Plan): boolean =>
    own.peclet <= coarsest && (mayBeSlow || workOf(changed, own) <= BRISK);
  return onFitMesh(edited, good, backend);
}

/** By default the top half starts on p_d and the bottom on p_i, so that under hysteresis one S is two states. */
function hasTwoStatesOfOneS(scenario: Scenario): boolean {
  const { top, bottom, curve, topPressure, bottomPressure } = scenario.initial;
  return (
    top !== undefined &&
    top === bottom &&
    (curve ?? topPressure ?? bottomPressure) === undefined &&
    scenario.capillary.hysteresis !== "none" &&
    Boolean(isSoil(scenario) || scenario.flow?.top || scenario.flow?.bottom)
  );
}

/** An edit that gives a soil, or a column with driven ends, one S at every depth gives it one curve too. */
export function withOneState(before: Scenario, edited: Scenario, control: string): Scenario {
  const meant = control === "initial.top" || (control !== "initial.curve" && !hasTwoStatesOfOneS(before));
  return meant && hasTwoStatesOfOneS(edited) ? withFields(edited, { "initial.curve": "drainage" }) : edited;
}

/** With physical units, each value's first edit notes what it was. A block that is replaced takes its notes with it. */
export function importedAfter(
  { scenario, imported }: Session,
  fields: Record<string, unknown>,
): Session["imported"] {
  if (!scenario.physical || "physical" in fields) return undefined;
  const paths = Object.keys(fields);
  const fresh = paths
    .map((path) => [path, getField(scenario, path)] as const)
    .filter(([, was]) => typeof was === "number" || (typeof was === "string" && was.length <= 60));
  const kept = Object.entries(imported ?? {}).filter(
    ([old]) => !paths.some((path) => old.startsWith(`${path}.`)),
  );
  return Object.fromEntries([...fresh, ...kept]) as Session["imported"];
}
