import { runOnCpu } from "../cpu/start.ts";
import { InputError } from "../errors.ts";
import { withFields } from "../model/edit.ts";
import { buildModel, type Model } from "../model/model.ts";
import { readQuantity } from "../model/units.ts";
import type { Scenario } from "../model/scenario.ts";
import { planRun, type Plan } from "../run/mesh.ts";
import { solveTheory } from "../theory/limit.ts";
import { distanceMeter, holdsAt } from "./distance.ts";

export interface DeltaRow {
  delta: number;
  /** The distance from the hysteretic limit, and its order in δ since the row before. */
  l1: number;
  order: number | null;
  classicalL1: number | null;
  classicalOrder: number | null;
}

export interface MeshRow {
  dx: number;
  /** The distance from the run on the next finer mesh, and its order in dx since the row before. */
  error: number;
  order: number | null;
  /** The distance from the limit, which is due to δ once the error is small beside it. */
  l1: number | null;
}

/** Hears what share of a study is done, and may throw to stop it. */
export type Progress = (share: number) => void | Promise<void>;

function orderBetween(
  sizes: [number | undefined, number],
  errors: [number | null | undefined, number | null],
): number | null {
  const order = Math.log((errors[0] ?? NaN) / (errors[1] ?? NaN)) / Math.log((sizes[0] ?? NaN) / sizes[1]);
  return Number.isFinite(order) ? order : null;
}

/** The fields that multiply δ and τ by `factor`. With physical units that is weaker capillarity. */
function capillarityScaled({ delta, tau, physical }: Scenario, factor: number): Record<string, unknown> {
  if (!physical) return { delta: (delta ?? 0) * factor, tau: tau === undefined ? tau : tau * factor };
  const scaled = (text: string, dimension: "pressure" | "relaxation", by: number): string => {
    const { amount, unit } = readQuantity(text, dimension, `physical.${dimension}`);
    return `${Number((amount * by).toPrecision(12))} ${unit}`;
  };
  return {
    "physical.pressure": scaled(physical.pressure, "pressure", factor),
    "physical.relaxation": physical.relaxation && scaled(physical.relaxation, "relaxation", factor ** 2),
  };
}

interface Planned {
  model: Model;
  plan: Plan;
}

/** All runs are planned first, so that one past the limits is refused before any work. */
function planned(scenario: Scenario, fields: Record<string, unknown>): Planned {
  const model = buildModel(withFields(scenario, fields));
  return { model, plan: planRun(model) };
}

async function* runAll(
  runs: Planned[],
  onProgress?: Progress,
): AsyncGenerator<{ S: Float64Array; dx: number; l1: number | null; classicalL1: number | null }> {
  const costs = runs.map(({ plan }) => 1 / (plan.dx * plan.maxStep));
  const total = costs.reduce((sum, cost) => sum + cost);
  let spent = 0;
  for (const [n, { model, plan }] of runs.entries()) {
    const run = runOnCpu(model, plan);
    const [last] = await run.finish((t) =>
      onProgress?.((spent + costs[n] * (t / model.endTime) ** 2) / total),
    );
    spent += costs[n];
    const { limit, classical } = distanceMeter(run.setup, solveTheory(model))(last);
    yield { S: last.S, dx: plan.dx, l1: limit, classicalL1: classical };
  }
}

/** The distance from the limit at the last time as δ varies, with τ and dx in proportion. */
export async function* deltaStudy(
  model: Model,
  deltas: number[],
  onProgress?: Progress,
): AsyncGenerator<DeltaRow> {
  const { scenario, scales, endTime } = model;
  const plan = planRun(model);
  const { limit, noPrediction } = solveTheory(model);
  if (!limit) throw new InputError("scenario", `has no limit to converge to: ${noPrediction}`);
  if (!holdsAt(limit, endTime, { ...model, ...plan })) {
    throw new InputError(
      "times",
      "ends after a wave has reached a closed end, where the limit no longer holds",
    );
  }
  const runs = deltas.map((delta) =>
    planned(scenario, {
      ...capillarityScaled(scenario, delta / scales.delta),
      "column.dx": (plan.dx * delta) / scales.delta,
      "column.halfLength": model.closed ? plan.halfLength : scenario.column?.halfLength,
      times: [endTime],
    }),
  );
  let before: DeltaRow | undefined;
  let n = 0;
  for await (const { l1, classicalL1 } of runAll(runs, onProgress)) {
    const sizes: [number | undefined, number] = [before?.delta, deltas[n++]];
    before = {
      delta: sizes[1],
      l1: l1 ?? NaN,
      order: orderBetween(sizes, [before?.l1, l1]),
      classicalL1,
      classicalOrder: orderBetween(sizes, [before?.classicalL1, classicalL1]),
    };
    yield before;
  }
}

/** Numerical error at fixed δ, on meshes from twice the scenario's dx down to a quarter of it. */
export async function* meshStudy(model: Model, onProgress?: Progress): AsyncGenerator<MeshRow> {
  const { dx, halfLength } = planRun(model);
  const coarsest = halfLength / Math.max(Math.round(halfLength / (2 * dx)), 2);
  const meshes = [1, 2, 4, 8].map((refinement) =>
    planned(model.scenario, {
      "column.dx": coarsest / refinement,
      "column.halfLength": halfLength,
      times: [model.endTime],
    }),
  );
  // An order means something only if the step shrinks with dx, so all keep the coarsest mesh's Courant number.
  const runs = meshes.map((mesh, n) => ({
    ...mesh,
    plan: { ...mesh.plan, maxStep: meshes[0].plan.maxStep / 2 ** n },
  }));
  let coarse: { S: Float64Array; dx: number; l1: number | null } | undefined;
  let before: MeshRow | undefined;
  for await (const fine of runAll(runs, onProgress)) {
    if (coarse) {
      const gaps = coarse.S.map((S, i) => Math.abs(S - (fine.S[2 * i] + fine.S[2 * i + 1]) / 2));
      const error = coarse.dx * gaps.reduce((sum, gap) => sum + gap);
      const order = orderBetween([before?.dx, coarse.dx], [before?.error, error]);
      before = { dx: coarse.dx, error, order, l1: coarse.l1 };
      yield before;
    }
    coarse = fine;
  }
}
