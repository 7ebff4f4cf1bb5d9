import { bisect } from "../../numbers.ts";
import { hull } from "../envelope.ts";
import { polygonOf, type Front } from "./fronts.ts";
import { isUpturned, mirroredFronts } from "./mirror.ts";

// Richards' equation as δ → 0. Unsaturated soil is at the pressure of the air, but a saturated zone bears a
// head P = δ p ≤ 0 that does not vanish, and passes F = K (g + P_x). So its flux depends on its whole length.

/** A run of saturated regions: those between its first front and its last. */
export type SaturatedZone = Front[];

/**
 * In lengths of the column. A new zone starts with its lowest part, which sets its flux until the rest has grown.
 * A head of water acts over at least the last of these.
 */
const SHORTEST = { part: 1e-15, lowestPart: 1e-9, underHead: 1e-5 };
/** A zone keeps its flux until that is off by this many steps of a fan, and never by more than that share. */
const DRIFT = { steps: 1.5, most: 0.2 };

export function saturatedZones(top: Front): SaturatedZone[] {
  const zones: SaturatedZone[] = [];
  for (let front = top, zone: SaturatedZone = []; front.next; front = front.next) {
    if (front.below.flux === undefined) zone = [];
    else if (zone.length > 0) zone.push(front.next);
    else zones.push((zone = [front, front.next]));
  }
  return zones;
}

/** The head and the flux that an edge of a zone allows. Within the column it is a free surface, at P = 0. */
function boundsAt({ site }: Front, freeFall: number): { head: number; flux: number } {
  if (!site || site.type === "junction") return { head: 0, flux: NaN };
  const { kind, inflow } = site.end;
  const inward = site.type === "top" ? 1 : -1;
  return {
    head: site.head,
    flux: kind === "freeDrainage" ? freeFall : inward * (kind === "dirichlet" ? Infinity : inflow),
  };
}

/** The geometry and the time of a column, as its zones need them. */
export interface Setting {
  length: number;
  rise: number;
  endTime: number;
}

/**
 * The flux through each region of a zone at the time t. Against the resistance ∫ dx/K, the curve P + g x has the
 * slope F, and lies nowhere above g x. So it is the convex hull of that; where it touches, the zone parts.
 */
function uprightFluxes(zone: SaturatedZone, t: number, { length }: Setting): number[] {
  const { gravity } = zone[0].below.polygons.drive;
  const freeFall = zone.slice(1).map(({ above }) => polygonOf(above).fullFlux);
  const [resistance, fall] = [[0], [0]];
  freeFall.forEach((flux, n) => {
    const least = n === freeFall.length - 1 ? SHORTEST.lowestPart : SHORTEST.part;
    const drop = gravity * Math.max(zone[n + 1].at(t) - zone[n].at(t), least * length);
    resistance.push(resistance[n] + drop / flux);
    fall.push(fall[n] + drop);
  });
  const last = freeFall.length;
  const felt = Math.min(fall[last] / (gravity * SHORTEST.underHead * length), 1);
  function slopes(topHead: number, bottomHead: number): number[] {
    const level = fall.slice();
    level[0] = felt * topHead;
    level[last] += felt * bottomHead;
    const chain = hull(resistance, level);
    const fluxes: number[] = [];
    for (let n = 1; n < chain.length; n++) {
      const flux =
        (level[chain[n]] - level[chain[n - 1]]) / (resistance[chain[n]] - resistance[chain[n - 1]]);
      while (fluxes.length < chain[n]) fluxes.push(flux);
    }
    return fluxes;
  }
  const [top, bottom] = [
    boundsAt(zone[0], freeFall[0]),
    boundsAt(zone[zone.length - 1], freeFall[freeFall.length - 1]),
  ];
  // An end keeps its flux for as long as a head between 0 and its own can drive that.
  function fed(bottomHead: number): number[] {
    const free = slopes(0, bottomHead);
    if (top.head === 0) return free;
    return slopes(top.head, bottomHead).map((most, n) => Math.max(free[n], Math.min(top.flux, most)));
  }
  const free = fed(0);
  if (bottom.head === 0) return free;
  return fed(bottom.head).map((least, n) => Math.min(free[n], Math.max(bottom.flux, least)));
}

export function zoneFluxes(zone: SaturatedZone, t: number, setting: Setting): number[] {
  if (!isUpturned(zone[0].below)) return uprightFluxes(zone, t, setting);
  return uprightFluxes(mirroredFronts(zone), t, setting)
    .map((flux) => 0 - flux)
    .reverse();
}

/** Whether the fluxes that a zone's regions have are too far from those that it should have at the time t. */
export function hasDrifted(zone: SaturatedZone, t: number, setting: Setting): boolean {
  return zoneFluxes(zone, t, setting).some((due, n) => {
    const region = zone[n].below;
    const freeFall = Math.abs(polygonOf(region).fullFlux);
    const scale = Math.max(freeFall, Math.abs(due));
    // A fast zone is short, so it matters little.
    const share = Math.min((DRIFT.steps * setting.rise * scale) / freeFall, DRIFT.most);
    return Math.abs(due - (region.flux ?? due)) > share * scale;
  });
}

/** When a zone next needs new fluxes, if its edges keep their speeds. It errs on the late side. */
export function driftTime(zone: SaturatedZone, now: number, setting: Setting): number {
  const left = setting.endTime - now;
  const after = (halvings: number): boolean => hasDrifted(zone, now + left * 2 ** -halvings, setting);
  return after(0) ? now + left * 2 ** -(bisect(64, 0, after, 9) - 64 / 2 ** 10) : Infinity;
}
