import type { Front } from "./travellingWave/orbit.ts";
import { cached } from "../cache.ts";
import { type Model } from "../model/model.ts";
import type { Forecast } from "./evolution.ts";
import type { Limit } from "./limit.ts";
import { fluxOf, type Front as TrackedFront } from "./tracking/fronts.ts";
import { solveTheory, uprightFront } from "./theory.ts";
import { story } from "./tracking/events.ts";
import { aheadIn } from "./tracking/plateaus.ts";
import { withTip } from "./travellingWave/plateau.ts";
import { chordSpeed, type Shock } from "./waves.ts";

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

const frontOf = cached((tracked: TrackedFront): Front => {
  const ahead = aheadIn(tracked.speed > 0 ? tracked.below : tracked.above);
  const [above, below] = [tracked.above.S, tracked.below.S];
  // The polygon's chord is not quite the flux's own, which a travelling wave needs. A saturated side has its own flux.
  const saturated = (tracked.above.flux ?? tracked.below.flux) !== undefined;
  const speed = saturated ? tracked.speed : chordSpeed(ahead.waveFlux, above, below);
  const shock: Shock = {
    type: "shock",
    above,
    below,
    speed,
    ...(tracked.relaxation === "plateau" && { plateau: true }),
  };
  const { lambda } = tracked.above.polygons;
  return lambda > 0 && !saturated ? withTip({ shock, ahead }, lambda) : { shock, ahead };
});

/** The tallest shocks that move at the time t. */
export function movingShocksAt(model: Model, forecast: Forecast, t: number): MovingShock[] {
  const { fronts } = solveTheory(model);
  if (fronts.length > 0 && t <= forecast.riemannUntil)
    return fronts.map((front) => ({ ...front, x: front.shock.speed * t }));
  return trackedShocks(forecast, (front) => front.speed !== 0 && front.t <= t && t < front.until)
    .slice(0, MOST_MOVING)
    .map((front) => ({ ...uprightFront(model, frontOf(front)), x: model.scales.gravity * front.at(t) }));
}
