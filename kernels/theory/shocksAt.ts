import { type Model, sinking } from "../model/model.ts";
import { mainFlux, mobilityAt, scanningFlux } from "../physics/drive.ts";
import { scaledFlux } from "../physics/flux.ts";
import { halfCurve } from "../physics/rock.ts";
import type { Forecast } from "./evolution.ts";
import type { Limit } from "./limit.ts";
import { frontsOf, solveTheory } from "./theory.ts";
import { story } from "./tracking/events.ts";
import { fluxOf, type Front as TrackedFront } from "./tracking/fronts.ts";
import type { Front } from "./travellingWave.ts";

// The shocks of the limit at one time, the right way up: the Riemann solution's while that holds, and front tracking's after.

export type StationaryShock = Limit["interface"] & Partial<Pick<Limit, "frozen">> & { x: number };

/** A moving shock, with all that its travelling wave needs, and the x that it has reached. */
export type MovingShock = Front & { x: number };

const heightOf = ({ above, below }: TrackedFront): number => Math.abs(above.S - below.S);

/** The tracked shocks, from the tallest. */
function trackedShocks(forecast: Forecast, alive: (front: TrackedFront) => boolean): TrackedFront[] {
  const tracked = forecast.tracked();
  return [...(tracked ? story(tracked).shocks : [])].filter(alive).sort((a, b) => heightOf(b) - heightOf(a));
}

function sidesOf({ scales }: Model, { above, below }: TrackedFront): { above: number; below: number } {
  return scales.gravity > 0 ? { above: above.S, below: below.S } : { above: below.S, below: above.S };
}

/** The tallest shock that stands still at the time t. */
export function stationaryShockAt(model: Model, forecast: Forecast, t: number): StationaryShock | null {
  const { limit } = solveTheory(model);
  if (limit && t <= forecast.riemannUntil && limit.waves.some(({ type }) => type === "stationaryShock"))
    return { ...limit.interface, frozen: limit.frozen, x: 0 };
  const [front] = trackedShocks(forecast, (each) => each.held && each.t <= t && t < each.until);
  if (!front) return null;
  const { gravity } = model.scales;
  return {
    ...sidesOf(model, front),
    x: gravity * front.x + 0,
    flux: gravity * fluxOf(front.below),
    pressure: Number.isFinite(front.pressure) ? front.pressure : null,
  };
}

/** When the first stationary shock of the tracked limit forms, and when the last vanishes. */
export function stationaryPeriod(forecast: Forecast): [from: number, until: number] | null {
  const held = trackedShocks(forecast, (front) => front.held);
  return held.length === 0
    ? null
    : held.reduce<[number, number]>(
        ([from, until], front) => [Math.min(from, front.t), Math.max(until, front.until)],
        [Infinity, 0],
      );
}

/** More than this many would not be looked at. */
const MOST_MOVING = 4;

/**
 * The tallest shocks that move at the time t. Front tracking keeps no pressure ahead of a shock, so the points there
 * are taken to be on the main curve that the shock takes them along.
 */
export function movingShocksAt(model: Model, forecast: Forecast, t: number): MovingShock[] {
  const { limit } = solveTheory(model);
  const ofStep = limit && t <= forecast.riemannUntil ? frontsOf(model, limit) : [];
  if (ofStep.length > 0) return ofStep.map((front) => ({ ...front, x: front.shock.speed * t }));
  const { gravity } = model.scales;
  const { flow } = sinking(model);
  const { total } = flow.periods.findLast(({ from }) => from <= t) ?? flow.periods[0];
  return trackedShocks(forecast, (front) => front.speed !== 0 && front.t <= t && t < front.until)
    .slice(0, MOST_MOVING)
    .map((front) => {
      const [ahead, behind] = front.speed > 0 ? [front.below, front.above] : [front.above, front.below];
      const { rock, S, minSaturation } = ahead;
      const main = behind.S > S ? rock.capillary.imbibition : rock.capillary.drainage;
      const drive = { total, gravity: flow.gravity };
      const flux = scanningFlux({ ...rock, drive, flux: mainFlux(rock, drive) }, minSaturation);
      return {
        shock: { type: "shock", ...sidesOf(model, front), speed: gravity * front.speed },
        rock,
        flux: scaledFlux(flux, gravity / rock.porosity),
        mobility: (at) => mobilityAt(rock, at, minSaturation) / rock.porosity,
        pressure: halfCurve(rock, { S, p: main(S) }),
        x: gravity * front.at(t),
      };
    });
}
