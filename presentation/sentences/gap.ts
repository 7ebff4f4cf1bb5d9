import type { Distances } from "../../kernels/analysis/distance.ts";
import type { Plan } from "../../kernels/discretisation/plan.ts";
import { isWaveless } from "../../kernels/model/flow.ts";
import { type Model, rocksOf } from "../../kernels/model/model.ts";
import { midpoints } from "../../kernels/numbers.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { show } from "../../kernels/text.ts";
import { type Forecast, forecastOf } from "../../kernels/theory/evolution.ts";
import { hasHysteresis } from "../../kernels/theory/halves.ts";
import { steepestDescent } from "../../kernels/theory/tracking/tracker.ts";
import { fluidsOf } from "../terms.ts";
import { theoryDoubts } from "./limit.ts";
import { isUnresolved } from "./verdict.ts";

// Why a run stays away from its limit.

/** In widths of a usual front, about ten δ: hysteresis takes a fall within this for something like a jump. */
const NEARLY_SHARP = 40;
/** In half lengths: a smaller distance may be the mesh's, and does not show. */
const VISIBLE = 0.01;

/** Whether by the time t the limit has let the non-wetting fluid into a full rock with a higher entry pressure than its neighbour's. */
function passesBarrier(
  { layers, initial }: Model,
  { limit }: Forecast,
  { halfLength }: Plan,
  t: number,
): boolean {
  const entry = (n: number): number => layers[n]?.rock.capillary.drainage(1) ?? Infinity;
  return layers.some(({ from, to }, n) => {
    if (entry(n) <= Math.min(entry(n - 1), entry(n + 1))) return false;
    const profile = limit.profileAt(t);
    const places = midpoints(Math.max(from, -halfLength), Math.min(to, halfLength), 20);
    return places.some((x) => initial.saturation(x) === 1 && (profile?.(x) ?? 1) < 1);
  });
}

export const CAPILLARITY_RULES = "Capillarity rules here, so the limit without it does not apply.";

/**
 * Whether the ends drive a column in which the limit misses the run by half of the fluid moved or more, for no
 * other known reason than that δ is large.
 */
export function capillarityRules(model: Model, plan: Plan, t: number, distances: Distances): boolean {
  const { limit, moved } = distances;
  const explained =
    model.plane || isWaveless(model.flow) || isUnresolved(plan) || theoryDoubts(model).length > 0;
  return (
    model.flow.ends === "driven" &&
    limit !== null &&
    limit > Math.max(moved / 2, VISIBLE * plan.halfLength) &&
    !explained &&
    !describeGap(model, plan, t, distances)
  );
}

/** Why the run stays away from its limit, if that is known. A layer that shifts the Riemann solution has an observed limit to say so. */
export function describeGap(model: Model, plan: Plan, t: number, { limit, layerAt }: Distances): string {
  const forecast = forecastOf(model, plan);
  const { units } = model.scales;
  if (model.plane || isWaveless(model.flow)) return "";
  if (
    (limit ?? 0) > VISIBLE * plan.halfLength &&
    layerAt === null &&
    !model.flow.richards &&
    passesBarrier(model, forecast, plan, t)
  )
    return `A barrier holds only at a finite δ: its entry pressure vanishes with δ, so in the limit the ${fluidsOf(model)[1]} passes at once.`;
  if (t <= forecast.riemannUntil) return "";
  if (layerAt !== null)
    return `The two part for good at x = ${withUnit(layerAt, units?.length)}: a frozen layer there, which the theory leaves out, changes the flux.`;
  const remembers = !model.flow.richards && rocksOf(model).some(hasHysteresis);
  const held = model.flow.periods.some(
    ({ top, bottom }) => top.kind === "dirichlet" || bottom.kind === "dirichlet",
  );
  if (remembers && held && (limit ?? 0) > Math.max(plan.usualWidth, VISIBLE * plan.halfLength))
    return "The two may part for good: the state at a held end depends on its history, which the theory leaves out.";
  const tracked = remembers && forecast.tracked();
  const length = tracked ? steepestDescent(tracked) : Infinity;
  if (length > NEARLY_SHARP * plan.usualWidth) return "";
  const within = units ? withUnit(length, units.length, 2) : `${show(length / model.delta, 2)} δ`;
  return `It has not reached its limit: the start falls within ${within}, which hysteresis takes for a jump.`;
}
