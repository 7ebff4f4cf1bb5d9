import { InputError } from "../errors.ts";
import { withFields } from "../model/edit.ts";
import { isEndless, refusePlane, type Model } from "../model/model.ts";
import { buildModel } from "../model/validate.ts";
import type { Scenario } from "../model/scenario.ts";
import { fieldAt, type Moment } from "../run/moment.ts";
import { planRun, uniformSteps, type Plan } from "../run/plan.ts";
import type { Setup } from "../run/run.ts";
import { runOnCpu } from "../start.ts";
import { forecastOf, whileItHolds } from "../theory/evolution.ts";
import { observedLimit } from "../theory/observed.ts";
import { deltaFields, onFitMesh } from "./delta.ts";
import { distance, distanceFrom, distancesOf } from "./distance.ts";
import { measureFluxSlowly } from "./observe.ts";

export interface DeltaRow {
  delta: number;
  /** The distance from the paper's limit, and its order in δ since the row before. */
  l1: number;
  order: number | null;
  classicalL1: number | null;
  classicalOrder: number | null;
  observedL1: number | null;
  observedOrder: number | null;
  /** Where the solver could not keep its tolerance. */
  warning?: string;
}

export interface MeshRow {
  /** On an adaptive mesh, the mean width of its cells. */
  dx: number;
  /** The distance from the run on the next finer mesh, and its order in dx since the row before. */
  error: number;
  order: number | null;
  /** The distance from the limit, which is due to δ once the error is small beside it. */
  l1: number | null;
}

/** Hears what share of a study is done, and may throw to stop it. */
export type Progress = (share: number) => void | Promise<void>;

/** Cells × steps: a uniform mesh that would take more gives way to the adaptive one. */
const AFFORDABLE = 4e8;

function orderBetween(
  sizes: [number | undefined, number],
  errors: [number | null | undefined, number | null],
): number | null {
  const order = Math.log((errors[0] ?? NaN) / (errors[1] ?? NaN)) / Math.log((sizes[0] ?? NaN) / sizes[1]);
  return Number.isFinite(order) ? order : null;
}

interface Planned {
  model: Model;
  plan: Plan;
  refinement?: number;
}

/** All runs are planned first, so that one past the limits is refused before any work. */
function planned(scenario: Scenario): Planned {
  const model = buildModel(scenario);
  return { model, plan: planRun(model) };
}

async function* runAll(
  runs: Planned[],
  onProgress?: Progress,
): AsyncGenerator<{ setup: Setup; last: Moment; warning?: string }> {
  for (const [n, { model, plan, refinement }] of runs.entries()) {
    const run = runOnCpu(model, plan, refinement);
    const [last] = await run.finish((t) => onProgress?.((n + t / model.endTime) / runs.length));
    yield { setup: run.setup, last, warning: run.warnings[0] };
  }
}

/** The distances from the limits at the last time as δ varies, with τ, and on a uniform mesh dx, in proportion. */
export async function* deltaStudy(
  model: Model,
  deltas: number[],
  onProgress?: Progress,
): AsyncGenerator<DeltaRow> {
  refusePlane(model, "a sweep in δ");
  const { scenario, scales, endTime } = model;
  const plan = planRun(model);
  if (!forecastOf(model, plan).limit.outlineAt(endTime))
    throw new InputError(
      "initial.profile",
      "has too many turns for front tracking to give a limit to converge to",
    );
  const runs = deltas.map((delta) => {
    const scaled = withFields(scenario, {
      ...deltaFields(model, delta),
      "column.halfLength": isEndless(model) ? scenario.column?.halfLength : plan.halfLength,
      "column.dx": plan.mesh === "uniform" ? (plan.dx * delta) / scales.delta : undefined,
      times: [endTime],
    });
    const fit = onFitMesh(scaled, (each, mesh) => mesh.cells * uniformSteps(each, mesh) <= AFFORDABLE);
    return planned(fit.column?.mesh === "adaptive" ? withFields(fit, { "column.dx": undefined }) : fit);
  });

  const holds = endTime <= forecastOf(model, plan).riemannUntil;
  const observed = holds ? observedLimit(model, await measureFluxSlowly(model, () => onProgress?.(0))) : null;
  let before: DeltaRow | undefined;
  let n = 0;
  for await (const { setup, last, warning } of runAll(runs, onProgress)) {
    const { limit: l1, classical: classicalL1 } = distancesOf(setup, last);
    const observedL1 = distanceFrom(
      setup,
      last,
      whileItHolds(model, setup.plan.halfLength, observed?.limit ?? null),
    );
    const sizes: [number | undefined, number] = [before?.delta, deltas[n++]];
    before = {
      delta: sizes[1],
      l1: l1 ?? NaN,
      order: orderBetween(sizes, [before?.l1, l1]),
      classicalL1,
      classicalOrder: orderBetween(sizes, [before?.classicalL1, classicalL1]),
      observedL1,
      observedOrder: orderBetween(sizes, [before?.observedL1, observedL1]),
      ...(warning && { warning }),
    };
    yield before;
  }
}

function finerMeshes(model: Model): Planned[] {
  const { dx, halfLength, mesh } = planRun(model);
  const scenario = withFields(model.scenario, {
    "column.halfLength": halfLength,
    "column.mesh": mesh,
    times: [model.endTime],
  });
  if (mesh === "adaptive")
    return [0.25, 0.5, 1, 2].map((refinement) => ({ ...planned(scenario), refinement }));
  const coarsest = halfLength / Math.max(Math.round(halfLength / (2 * dx)), 2);
  const meshes = [1, 2, 4, 8].map((refinement) =>
    planned(withFields(scenario, { "column.dx": coarsest / refinement })),
  );
  // An order means something only if the step shrinks with dx, so all keep the coarsest mesh's Courant number.
  return meshes.map((each, n) => ({
    ...each,
    plan: { ...each.plan, maxStep: meshes[0].plan.maxStep / 2 ** n },
  }));
}

/** The distance of a run from a finer one. */
export function distanceBetween({ halfLength }: Plan, coarse: Moment, { grid, S }: Moment): number {
  const halved = !("faces" in grid) && !("faces" in coarse.grid) && grid.cells === 2 * coarse.grid.cells;
  // The centre of a halved cell is the face between its halves.
  const fine = (x: number): number =>
    halved
      ? (fieldAt(grid, S, x - grid.dx / 2) + fieldAt(grid, S, x + grid.dx / 2)) / 2
      : fieldAt(grid, S, x);
  return distance(coarse.grid, coarse.S, fine, [-halfLength, halfLength]);
}

/** Numerical error at fixed δ, on four meshes, each twice as fine as the one before. */
export async function* meshStudy(model: Model, onProgress?: Progress): AsyncGenerator<MeshRow> {
  refusePlane(model, "a mesh study");
  let coarse: { last: Moment; dx: number; l1: number | null } | undefined;
  let before: MeshRow | undefined;
  for await (const { setup, last } of runAll(finerMeshes(model), onProgress)) {
    if (coarse) {
      const error = distanceBetween(setup.plan, coarse.last, last);
      before = {
        dx: coarse.dx,
        error,
        order: orderBetween([before?.dx, coarse.dx], [before?.error, error]),
        l1: coarse.l1,
      };
      yield before;
    }
    coarse = { last, dx: (2 * setup.plan.halfLength) / last.grid.cells, l1: distancesOf(setup, last).limit };
  }
}
