import { cached, recentFor } from "../../cache.ts";
import { clamp } from "../../numbers.ts";
import { fluxAfter, mobilityAt } from "../../physics/drive.ts";
import { halfCurve } from "../../physics/rock.ts";
import { maxSaturationAfter } from "../../physics/trapping.ts";
import type { Ahead } from "../travellingWave/orbit.ts";
import { plateauOf } from "../travellingWave/plateau.ts";
import type { Front, Region } from "./fronts.ts";
import { angleOf, Polygons } from "./polygon.ts";

// The plateaus of front tracking: those of ../nonclassical.ts, found on coarser tables and kept for each region.

/** The error in a plateau is then under 1e-4, far under a step of a fan. */
const INTERVALS = { plateau: 200, screen: 48 };
/** Most fronts are far from having a plateau. One test, at this many times the τ/δ, clears a whole band of states ahead. */
const SCREEN = { margin: 4, bands: 24 };

/** The points of a region, as a front finds them. They are taken to be on the main curve that they last moved along. */
export function aheadIn({ rock, polygons, S, minSaturation, askedPressure }: Region): Ahead {
  const { capillary, porosity } = rock;
  const { value, slope } = fluxAfter(rock, polygons.drive, minSaturation);
  return {
    S,
    rock,
    full: maxSaturationAfter(capillary.trapping, minSaturation),
    waveFlux: { h: (at) => value(at) / porosity, speed: (at) => slope(at) / porosity },
    mobility: (at) => mobilityAt(rock, at, minSaturation) / porosity,
    curve: halfCurve(rock, { S, p: clamp(askedPressure, capillary.imbibition(S), capillary.drainage(S)) }),
  };
}

const screens = cached<Polygons, Map<number, boolean>>(() => new Map());

/** Whether the taller front from the far edge of the region's band has a plateau. */
function mayHavePlateau(region: Region, way: 1 | -1, wets: boolean): boolean {
  const width = Math.PI / 2 / SCREEN.bands;
  const band = (wets ? Math.floor : Math.ceil)(angleOf(region.S) / width);
  const [known, key] = [screens(region.polygons), 4 * band + way + 1 + Number(wets)];
  if (!known.has(key)) {
    const S = Math.sin(band * width) ** 2;
    const ahead = aheadIn({ ...region, S, minSaturation: S, askedPressure: wets ? -Infinity : Infinity });
    const lambda = SCREEN.margin * region.polygons.lambda;
    const atEnd = band === 0 || band === SCREEN.bands;
    known.set(key, atEnd || plateauOf(ahead, way, wets ? ahead.full : 0, lambda, INTERVALS.screen) !== null);
  }
  return known.get(key) === true;
}

const plateaus = recentFor<Region, number | null>(4);

/** The plateau that takes the place of the outermost front into `region`, as `plateauOf` gives it. */
export function plateauInto(region: Region, way: 1 | -1, outer: Front | undefined): number | null {
  if (!outer || way * outer.speed <= 0 || region.polygons.lambda === 0 || region.flux !== undefined)
    return null;
  const wets = (way > 0 ? outer.above : outer.below).S > region.S;
  if (!mayHavePlateau(region, way, wets)) return null;
  return plateaus(region)(way + Number(wets), () => {
    const ahead = aheadIn(region);
    return plateauOf(ahead, way, wets ? ahead.full : 0, region.polygons.lambda, INTERVALS.plateau);
  });
}
