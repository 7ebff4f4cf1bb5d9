// What sets the observed limit apart from the paper's, and how each part of it is known.

import { isEndless, type Model, rocksOf } from "../../kernels/model/model.ts";
import { extent } from "../../kernels/numbers.ts";
import { SIDES } from "../../kernels/physics/boundaryConditions.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { waterContentAt } from "../../kernels/scenario/waterContent.ts";
import { showShare } from "../../kernels/text.ts";
import type { Forecast } from "../../kernels/theory/evolution.ts";
import { hasHysteresis } from "../../kernels/theory/halves.ts";
import { holdsShock, type Limit } from "../../kernels/theory/limit.ts";
import { type MovingShock, movingShocksAt } from "../../kernels/theory/shocksAt.ts";
import { paperModel, solveTheory } from "../../kernels/theory/theory.ts";
import { doubtfulTimes } from "../../kernels/theory/tracking/doubts.ts";
import { stateBehind } from "../../kernels/theory/travellingWave/orbit.ts";
import { type Shock, shocksOf } from "../../kernels/theory/waves.ts";
import { DEGENERATE, describeJump, describeLimit, describeUncertainty } from "./limit.ts";

/** A lower tip does not show on a chart. */
const VISIBLE_TIP = 5e-3;

const nameOf = ({ speed }: Shock): string => (speed > 0 ? "sinking" : "rising");

function describeFront(model: Model, { shock, ahead, x }: MovingShock): string[] {
  const theta = waterContentAt(model.scenario, x);
  const level = (S: number): string =>
    theta ? `θ = ${(theta.offset + theta.scale * S).toFixed(3)}` : S.toFixed(3);
  if (shock.plateau) return [`the ${nameOf(shock)} front leaves a plateau at ${level(stateBehind(shock))}`];
  if (shock.tip === undefined) return [];
  return [
    shock.tip === ahead.full
      ? `the tip of the ${nameOf(shock)} front reaches saturation`
      : `the ${nameOf(shock)} front has a tip of ${level(shock.tip)}`,
  ];
}

/** The plateaus and the tips that can be seen at the time t, in a sentence. It is empty if there are none. */
export function describeFronts(model: Model, forecast: Forecast, t: number): string {
  const visible = movingShocksAt(model, forecast, t).filter(
    ({ shock }) => shock.plateau ?? Math.abs((shock.tip ?? NaN) - stateBehind(shock)) > VISIBLE_TIP,
  );
  const outermost = [-1, 1].flatMap((way) =>
    visible
      .filter(({ shock }) => way * shock.speed > 0)
      .sort((a, b) => way * (b.x - a.x))
      .slice(0, 1),
  );
  const parts = outermost.flatMap((front) => describeFront(model, front)).join(", and ");
  return parts && `${parts[0].toUpperCase()}${parts.slice(1)}.`;
}

/** The Riemann solution in a sentence, but for its fronts. It is empty if they are all that there is to say. */
export function describeInterface(model: Model, limit: Limit): string {
  const { observed } = solveTheory(model);
  const shifted = observed?.layer?.shifts;
  if (!shifted && !shocksOf(limit).some(({ plateau }) => plateau)) return describeLimit(model, limit);
  if (!limit.waves.some(({ type }) => type === "stationaryShock"))
    return shifted ? "No pressure holds a shock still." : "";
  const was = solveTheory(paperModel(model)).limit?.frozen;
  const thawed = was === "both" ? limit.frozen && (limit.frozen === "top" ? "bottom" : "top") : was;
  const jump = describeJump(model, limit.interface.above, limit.interface.below);
  return !was || was === limit.frozen
    ? `A stationary shock ${jump}.`
    : `${thawed ? `The ${thawed} half thaws` : "Both halves thaw"}, beside a stationary shock ${jump}.`;
}

/** Which part of the observed limit is derived, and which measured. `derived` is whether it has a plateau or a tip. */
export function describeOrigin(model: Model, derived: boolean): string {
  const { limit, observed } = solveTheory(model);
  const paper = solveTheory(paperModel(model)).limit;
  if (!observed?.layer || !limit || !paper)
    return derived ? "Derived from the travelling wave, with no run." : "";
  const within = describeUncertainty(model, limit.interface, observed.layer.uncertainty.S);
  const excess = limit.interface.flux / paper.interface.flux - 1;
  const finding = !observed.layer.shifts
    ? `a long run finds the paper's shock, ${within}`
    : `a frozen layer passes ${showShare(Math.abs(excess))} ${excess > 0 ? "more" : "less"} flux than the paper's shock${holdsShock(limit) ? ` (sides ${within})` : ""}`;
  return `${derived ? "Derived: the fronts. Measured" : "Measured, not derived"}: ${finding}.`;
}

/** Whether the column starts level, with no fluid entering, and with halves that can hold one pressure. */
function startsAtRest({ flow, initial: { step }, layers, rock }: Model): boolean {
  const [first] = flow.periods;
  if (!step || first.gravity !== 0 || first.total !== 0 || layers.length > 1 || !rock.law.freezes)
    return false;
  const { imbibition, drainage } = rock.capillary;
  const [dry, wet] = extent([step.top.S, step.bottom.S]);
  const idle = SIDES.every((side) => first[side].kind !== "dirichlet" && !first[side].inflow);
  return idle && imbibition(dry) <= drainage(wet);
}

/** When a column with hysteresis is first turned after its fluids have moved. */
function firstDoubtfulTurn(model: Model): number {
  if (!rocksOf(model).some(hasHysteresis)) return Infinity;
  const turns = model.flow.periods.filter((period, n, all) => n > 0 && period.gravity !== all[n - 1].gravity);
  const resting = turns[0] === model.flow.periods[1] && startsAtRest(model);
  return turns[resting ? 1 : 0]?.from ?? Infinity;
}

/** From when the tracked limit is in doubt, if that is by the time t. */
export function trackingDoubts(model: Model, forecast: Forecast, t: number): string[] {
  const tracked = isEndless(model) ? null : forecast.tracked();
  if (!tracked) return [];
  const { meeting, degenerate } = doubtfulTimes(tracked);
  const from = (time: number): string =>
    `The limit is in doubt from t = ${withUnit(time, model.scales.units?.time)}`;
  const turn = firstDoubtfulTurn(model);
  if (turn < Math.min(t, meeting, degenerate))
    return [
      `${from(turn)}, when the column is turned: hysteresis may then hold any jump that the stage before has left.`,
    ];
  if (degenerate <= Math.min(t, meeting)) return [`${from(degenerate)}: ${DEGENERATE}.`];
  return meeting <= t ? [`${from(meeting)}, when a plateau meets an end or another wave.`] : [];
}
