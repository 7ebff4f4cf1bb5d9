import type { End } from "../../model/ends.ts";
import type { Rock } from "../../model/rock.ts";
import { SAME } from "../interface.ts";
import { fluxBetween, sideFor, type Flank, type Half } from "./junction.ts";
import type { Polygon, Polygons } from "./polygon.ts";

/** A stretch of the column in one constant state. */
export interface Region {
  rock: Rock;
  polygons: Polygons;
  S: number;
  /** The least S that it has had, or 0 where the rock does not trap. */
  driest: number;
}

/** A place with a rule of its own. Only a junction, where the start or the rock jumps, needs a pressure. */
export type Site = { type: "top" | "bottom"; end: End } | { type: "junction"; above: Flank; below: Flank };

/** A jump between two regions, which is a straight line in the x–t plane from its birth to its end. */
export class Front {
  until = Infinity;
  /** Whether the pressure holds it, so that it passes less than its sides could. */
  held = false;
  previous: Front | undefined;
  next: Front | undefined;

  /** One that stands still without a `site` is a contact, between points with different pasts. */
  constructor(
    readonly x: number,
    readonly t: number,
    readonly speed: number,
    readonly above: Region,
    readonly below: Region,
    readonly site?: Site,
  ) {}

  at(t: number): number {
    return this.x + this.speed * (t - this.t);
  }
}

export const polygonOf = ({ polygons, driest }: Region): Polygon => polygons.after(driest);

function movedTo(region: Region, S: number): Region {
  if (Math.abs(S - region.S) <= SAME) return region;
  return { rock: region.rock, polygons: region.polygons, S, driest: Math.min(region.driest, S) };
}

/** The classical solution from `above` to `below`. Its waves run into `ahead`, whose past they pass on. */
function waves(x: number, t: number, above: Region, below: Region, ahead: Region, way = 0): Front[] {
  if (Math.abs(above.S - below.S) <= SAME) return [];
  const { S, F } = polygonOf(ahead).envelope(above.S, below.S);
  const fronts: Front[] = [];
  for (let j = 1, upper = above; j < S.length; j++) {
    const lower = j === S.length - 1 ? below : movedTo(ahead, S[j]);
    const speed = (F[j] - F[j - 1]) / (S[j] - S[j - 1]) / ahead.rock.porosity;
    // Rounding must not send a wave back into the place that it has left.
    fronts.push(new Front(x, t, way * speed < 0 ? 0 : speed, upper, lower));
    upper = lower;
  }
  return fronts;
}

/** Points with different pasts share one curve of pressure. Any that falls will do. */
const FALLING = (S: number): number => -S;

function passing(above: Region, below: Region, site: Site | undefined): { flux: number; held: boolean } {
  if (site?.type === "top") return { flux: site.end.passes(polygonOf(below).demand(below.S)), held: false };
  if (site?.type === "bottom")
    return { flux: site.end.passes(polygonOf(above).supply(above.S)), held: false };
  const half = (region: Region, flank: Flank | undefined): Half => {
    flank?.moveTo(region.S);
    return { S: region.S, polygon: polygonOf(region), pressure: flank ? (S) => flank.pressure(S) : FALLING };
  };
  const flanks = site?.type === "junction" ? site : undefined;
  const { flux, held } = fluxBetween(half(above, flanks?.above), half(below, flanks?.below));
  return { flux, held: held && flanks !== undefined };
}

/** The fronts that leave the place x at the time t, where these two regions have come to meet, from the top down. */
export function solveRiemann(x: number, t: number, above: Region, below: Region, site?: Site): Front[] {
  if (!site && !above.rock.trapping) return waves(x, t, above, below, above);
  const { flux, held } = passing(above, below, site);
  const beside = (region: Region, way: 1 | -1): Region =>
    movedTo(region, sideFor({ S: region.S, polygon: polygonOf(region) }, flux, way));
  const upper = site?.type === "top" ? above : beside(above, -1);
  let lower = site?.type === "bottom" ? below : beside(below, 1);
  if (site?.type === "junction") {
    site.above.moveTo(upper.S);
    site.below.moveTo(lower.S);
  }
  const alike = !site && Math.abs(upper.S - lower.S) <= SAME && Math.abs(upper.driest - lower.driest) <= SAME;
  // One region for both keeps rounding from making a new polygon at every meeting.
  if (alike) lower = upper;
  const standing = alike ? [] : [Object.assign(new Front(x, t, 0, upper, lower, site), { held })];
  return waves(x, t, above, upper, above, -1).concat(standing, waves(x, t, lower, below, below, 1));
}
