import { cached } from "../../cache.ts";
import { type Model, traps } from "../../model/model.ts";
import { extent } from "../../numbers.ts";
import { GREATEST_HEAD, type Period, SIDES, withOpenBoundaries } from "../../physics/boundaryConditions.ts";
import type { Drive } from "../../physics/drive.ts";
import type { Rock } from "../../physics/rock.ts";
import { pulse } from "../../slices.ts";
import { type Collision, Diagram } from "./diagram.ts";
import type { EndSite, Front, Region } from "./fronts.ts";
import { Polygons } from "./polygon.ts";
import { driftTime, hasDrifted, saturatedZones, type Setting, zoneFluxes } from "./saturated.ts";
import { firstFronts, flankOf, stairsOf, type Start } from "./start.ts";

/** Sides of each flux polygon. With trapping every step of a fan leaves a contact, so the work is their square. */
const INTERVALS = { plain: 512, trapping: 128, fewest: 8 };
/**
 * The fronts that one try may make, which take a few hundredths of a second. The next try has half the steps.
 * A plane's mean is only compared with its column's limit, and never lands on it.
 */
const MOST_FRONTS = { atFirst: 40_000, onPlane: 10_000, perChange: 100 };
/** Making a polygon, or going over the saturated zones, costs about as much as this many fronts. */
const COST = { polygon: 10, zones: 2 };

/** The whole x–t diagram of a column whose wetting phase sinks. */
export interface Tracked {
  /** The constant states that stand for the start, and the fronts that leave it. */
  stairs: Start[];
  first: Front[];
  /** Every front that there ever was. */
  fronts: Front[];
  collisions: Collision[];
  /** The step of a fan, in the angle whose sin² is S. In S itself it is at most that. */
  rise: number;
}

/** What sets the observed limit apart: τ/δ, which is 0 in the paper's, and the flux with which the shock at x = 0 starts. */
export interface Relaxation {
  lambda: number;
  measuredFlux?: number;
}

/** Gives each saturated zone that has drifted its new fluxes, and returns when the next will have. */
function press(diagram: Diagram, t: number, setting: Setting, always = false): number {
  for (const zone of saturatedZones(diagram.top)) {
    if (!always && !hasDrifted(zone, t, setting)) continue;
    const regions = zoneFluxes(zone, t, setting).map((flux, n) => ({ ...zone[n].below, flux }));
    zone.forEach((front, n) =>
      diagram.renew(front, t, regions[n - 1] ?? front.above, regions[n] ?? front.below),
    );
  }
  return Math.min(...saturatedZones(diagram.top).map((zone) => driftTime(zone, t, setting)));
}

const isSaturated = ({ above, below }: Front): boolean =>
  above.flux !== undefined || below.flux !== undefined;

function trackWith(
  model: Model,
  halfLength: number,
  intervals: number,
  relaxation: Relaxation,
  onWork: () => void,
): Tracked | null {
  const { richards } = model.flow;
  // Under Richards' equation the resistance of a saturated zone is found from its free fall, so some gravity must be left.
  const periods = model.flow.periods.map((own) =>
    richards ? { ...own, gravity: own.gravity || 1e-9 } : own,
  );
  const { endTime } = model;
  const rise = Math.PI / 2 / intervals;
  const most = MOST_FRONTS[model.plane ? "onPlane" : "atFirst"] + MOST_FRONTS.perChange * periods.length;
  const setting = { length: 2 * halfLength, rise, endTime };
  let work = 0;
  const spend = (): void => {
    work += COST.polygon;
    onWork();
  };
  const under = (drive: Drive): ((rock: Rock) => Polygons) =>
    cached((rock) => new Polygons(rock, intervals, drive, relaxation.lambda, spend));
  let polygonsOf = under(periods[0]);
  // A plane's start is a mean across its width, and sampling that is work too.
  const saturation = (x: number): number => (onWork(), model.initial.saturation(x));
  const watched = { ...model, initial: { ...model.initial, saturation } };
  const stairs = stairsOf(watched, halfLength, polygonsOf, { rise, most: MOST_FRONTS.atFirst / 4 });
  if (!stairs) return null;

  const outermost = { top: stairs[0].region, bottom: stairs[stairs.length - 1].region };
  const flanks = SIDES.map((side) => flankOf(model, outermost[side], side === "top"));
  function sitesOf(period: Period): EndSite[] {
    const ends = withOpenBoundaries(period, (side) =>
      polygonsOf(outermost[side].rock).main.at(outermost[side].S),
    );
    return SIDES.map((type, n) => {
      const head = Math.max(
        model.delta * Math.min(ends[type].minPressure, 0),
        -GREATEST_HEAD * setting.length,
      );
      return { type, end: ends[type], flank: flanks[n], head };
    });
  }
  const first = firstFronts(model, halfLength, stairs, sitesOf(periods[0]), relaxation.measuredFlux);
  const diagram = new Diagram(first, endTime);

  /** A new drive changes every front, and new ends only their own. */
  function change(period: Period, before: Period): void {
    const driven = period.total !== before.total || period.gravity !== before.gravity;
    if (driven) polygonsOf = under(period);
    const [top, bottom] = sitesOf(period);
    const moved = cached((region: Region): Region => {
      const polygons = polygonsOf(region.rock);
      // A saturated region falls freely, as at the start, until its zone says otherwise.
      const flux = region.flux === undefined ? undefined : polygons.after(region.minSaturation).fullFlux;
      return { ...region, polygons, flux };
    });
    for (const front of diagram.alive) {
      const site = front.site?.type === "top" ? top : front.site?.type === "bottom" ? bottom : front.site;
      if (driven) diagram.renew(front, period.from, moved(front.above), moved(front.below), site);
      else if (site !== front.site) diagram.renew(front, period.from, front.above, front.below, site);
    }
  }

  let drifts = richards ? press(diagram, 0, setting, true) : Infinity;
  for (let n = 1; work + diagram.fronts.length <= most;) {
    onWork();
    const changes = periods[n]?.from ?? Infinity;
    const collision = diagram.meet(Math.min(changes, drifts));
    const t = collision?.met[0].until ?? Math.min(changes, drifts);
    if (t > endTime) return { stairs, first, fronts: diagram.fronts, collisions: diagram.collisions, rise };
    const changed = !collision && t === changes;
    if (changed) change(periods[n], periods[n++ - 1]);
    if (!richards || (collision && ![...collision.met, ...collision.left].some(isSaturated))) continue;
    work += COST.zones;
    drifts = press(diagram, t, setting, changed);
  }
  return null;
}

/**
 * Front tracking: solves every jump, moves its fronts, and solves again wherever two meet, one meets an end or
 * a junction, or the flow changes. Null if even the coarsest steps give too many fronts. `onWork` is called
 * as it goes, and may throw to stop it.
 */
export function track(
  model: Model,
  halfLength: number,
  relaxation: Relaxation,
  onWork = pulse.beat,
): Tracked | null {
  for (let intervals = INTERVALS[traps(model) ? "trapping" : "plain"]; ; intervals /= 2) {
    const tracked = trackWith(model, halfLength, intervals, relaxation, onWork);
    if (tracked || intervals === INTERVALS.fewest) return tracked;
  }
}

/** The least length within which a continuous part of the start falls by half of the start's range, wet above dry. */
export const steepestDescent = cached(({ stairs }: Tracked): number => {
  const [low, high] = extent(stairs.map(({ S }) => S));
  let least = Infinity;
  for (let n = 1, from = 0; n < stairs.length; n++) {
    if (stairs[n].junction || stairs[n].S > stairs[n - 1].S) from = n;
    for (; stairs[from].S - stairs[n].S > (high - low) / 2; from++)
      least = Math.min(least, stairs[n].x - stairs[from + 1].x);
  }
  return least;
});
