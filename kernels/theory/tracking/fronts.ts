import type { BoundaryCondition, Side } from "../../physics/boundaryConditions.ts";
import type { Rock } from "../../physics/rock.ts";
import type { Flank } from "./junction.ts";
import type { Polygon, Polygons } from "./polygon.ts";

/** A stretch of the column in one constant state. */
export interface Region {
  rock: Rock;
  polygons: Polygons;
  S: number;
  /** The least S that it has had, or 0 where the rock does not trap. */
  minSaturation: number;
  /** Its pressure, to be kept between the main curves: +∞ if it last drained, and −∞ if it last wetted. */
  askedPressure: number;
  /** Under Richards' equation, if it is saturated: its flux, which its whole zone sets. */
  flux?: number;
}

/** An end. `head` is δ p at its least, less that of a free surface: 0, or below 0 under water. */
export interface EndSite {
  type: Side;
  end: BoundaryCondition;
  flank: Flank;
  head: number;
}

/** A place with a rule of its own. Only an end, or a junction where the start or the rock jumps, needs a pressure. */
export type Site = EndSite | { type: "junction"; above: Flank; below: Flank };

/** A jump between two regions, which is a straight line in the x–t plane from its birth to its end. */
export class Front {
  until = Infinity;
  /** Whether the pressure holds it, so that it passes less than its sides could. */
  held = false;
  /** Of one that is held: the pressure that its two sides share. */
  pressure = NaN;
  /** Whether the state behind it is a plateau, or it has no travelling wave at all. */
  relaxation: "plateau" | "degenerate" | undefined;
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

export const polygonOf = ({ polygons, minSaturation }: Region): Polygon => polygons.after(minSaturation);

export const fluxOf = (region: Region): number => region.flux ?? polygonOf(region).at(region.S);
