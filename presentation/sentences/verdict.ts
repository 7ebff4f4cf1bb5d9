import type { Distances } from "../../kernels/analysis/distance.ts";
import { type Plan, RESOLVING_PECLET } from "../../kernels/discretisation/plan.ts";
import { isWaveless } from "../../kernels/model/flow.ts";
import { isEndless, type Model, rocksOf } from "../../kernels/model/model.ts";
import { clamp, extent, roundDown, roundUp } from "../../kernels/numbers.ts";
import { SIDES } from "../../kernels/physics/boundaryConditions.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { show } from "../../kernels/text.ts";
import { arrivalTime, meetingTime, visibleSpeeds } from "../../kernels/theory/inTime.ts";
import { holdsShock } from "../../kernels/theory/limit.ts";
import { lapses, solveTheory } from "../../kernels/theory/theory.ts";

export const UNRESOLVED = "The uniform mesh does not resolve the fronts; the adaptive one would.";
export const TOO_COARSE = "The mesh is too coarse";
export const SOLVER_LIMITED =
  "The distance from the limit is only the solver's own error, and says nothing of δ.";

export function isUnresolved(plan: Plan | null): boolean {
  return plan?.mesh === "uniform" && plan.peclet > RESOLVING_PECLET;
}

export function predictionOf(model: Model): string {
  if (model.plane) return "the column's limit";
  return `${lapses(solveTheory(model)) ? "that" : "this"} prediction`;
}

/** Whether the classical solution is another than the limit, and so worth a word and a line. */
export function partsFromClassical(model: Model, { limit, classical }: Distances): boolean {
  if (limit === null || classical === null || classical === limit) return false;
  return holdsShock(solveTheory(model).limit) || Math.abs(classical - limit) > 0.01 * limit;
}

/** As many digits as are sure to within one in the last place, up to `most`. */
export function digitsWithin(distance: number, uncertainty: number, most: number): number {
  return clamp(
    uncertainty > 0 ? Math.floor(Math.log10(distance)) - Math.ceil(Math.log10(uncertainty)) + 1 : most,
    1,
    most,
  );
}

/** What sets a run apart from its limit, other than the mesh. Overshoot and a frozen layer do not vanish with δ. */
export function causeOf(model: Model, { layerAt }: Distances): string {
  if (isWaveless(model.flow)) return "τ";
  return layerAt === null && !lapses(solveTheory(model)) ? "δ" : "the equation itself";
}

/** Tells what that `cause` makes of a distance from what the mesh may. `say` writes an amount to so many digits. */
export function describeCause(
  cause: string,
  distance: number,
  uncertainty: number,
  say: (amount: number, digits: number) => string,
): string {
  const whole = `the ${say(distance, digitsWithin(distance, uncertainty, 2))}`;
  if (uncertainty < distance / 10) return ` ${cause.replace("the", "The")} causes ${whole}.`;
  return uncertainty < distance
    ? ` Of ${whole}, the mesh may cause ${say(roundUp(uncertainty), 3)}, and ${cause} the rest.`
    : ` The mesh may cause all of ${whole}.`;
}

/** `uncertainty` is how much of a distance may be the mesh's, once a check has told. */
export function describeDistances(
  model: Model,
  plan: Plan | null,
  distances: Distances,
  uncertainty?: number,
): string {
  const { limit, classical } = distances;
  const say = (amount: number, digits: number): string =>
    withUnit(amount, model.scales.units?.length, digits);
  const far = (distance: number, most: number): string =>
    say(distance, digitsWithin(distance, uncertainty ?? 0, most));
  const doubt = isUnresolved(plan) && !model.plane ? UNRESOLVED : "";
  if (limit === null) return doubt;
  // Unchecked, the mesh's own error reaches the third digit of the distance from the limit, which is the smaller.
  const from = `The ${model.plane ? "mean" : "run"} is ${far(limit, 2)} from ${predictionOf(model)}`;
  const other =
    classical !== null && partsFromClassical(model, distances)
      ? ` and ${far(classical, 3)} from the classical one`
      : "";
  const cause =
    uncertainty === undefined || model.plane
      ? ""
      : describeCause(causeOf(model, distances), limit, uncertainty, say);
  return `${from}${other}.${cause} ${doubt}`.trim();
}

/** When a wave of a step first reaches an open end. */
function openArrival(model: Model, { mesh, halfLength }: Plan): number {
  const { limit, classical } = solveTheory(model);
  const solution = limit ?? classical;
  if (!solution) return Infinity;
  // A run without ends loses nothing when a faint wave leaves its output.
  if (mesh === "adaptive" && isEndless(model))
    return halfLength / Math.max(...visibleSpeeds(solution).map(Math.abs));
  const arrival = arrivalTime(solution, halfLength);
  return arrival < meetingTime(solution) ? arrival : Infinity;
}

/** What the laws at the two ends have to say of the greatest suction that those ends apply. */
function remarksOnDrying({ layers, flow }: Model): Set<string> {
  const remarks = SIDES.flatMap((side, n) => {
    const { law, capillary } = layers[n * (layers.length - 1)].rock;
    const suctions = flow.periods.map(({ [side]: end }) =>
      end.inflow < 0 || end.kind === "dirichlet" ? end.maxPressure : -Infinity,
    );
    return law.remarkOnDrying?.(capillary, extent(suctions)[1]) ?? [];
  });
  return new Set(remarks);
}

/** Reasons to doubt a run that will nevertheless go ahead. */
export function warningsOf(model: Model, plan: Plan): string[] {
  const { units } = model.scales;
  const warnings = [...new Set(rocksOf(model).flatMap(({ capillary }) => capillary.notes))];
  warnings.push(...remarksOnDrying(model));
  const { plane } = model;
  const adaptive = plane ? "" : 'column.mesh to "adaptive", or ';
  if (
    plane &&
    Math.abs(plan.columns * plan.dx - plane.width) > 1e-6 * plane.width &&
    model.scenario.column?.dx
  )
    warnings.push(
      `The width is taken as ${withUnit(plan.columns * plan.dx, units?.length, 6)}, to hold whole cells.`,
    );
  if (isUnresolved(plan)) {
    warnings.push(
      `${TOO_COARSE} for δ, and does not resolve the fronts. Its cell Péclet number is ${show(plan.peclet, 2)}, above 2. ` +
        `Set ${adaptive}column.dx to ${withUnit(roundDown(plan.width), units?.length)} or less.`,
    );
  }
  const thin = model.layers.find(({ from, to }) => plan.mesh === "uniform" && to - from < 2 * plan.dx);
  if (thin)
    warnings.push(
      `The layer from x = ${withUnit(thin.from, units?.length)} is under two cells thick. Set ${adaptive}column.dx to less.`,
    );
  const arrival = model.flow.ends === "open" ? openArrival(model, plan) : Infinity;
  const fate = !isEndless(model)
    ? "the end, which keeps its flux, holds it back"
    : plan.mesh === "adaptive"
      ? "leaves the output"
      : "the run parts from the prediction";
  if (arrival < model.endTime)
    warnings.push(
      `A wave reaches an open end at t = ${withUnit(arrival, units?.time)}, and ${fate} after that. Raise column.halfLength, or leave it out.`,
    );
  return warnings;
}
