import { clamp } from "../numbers.ts";
import { series, seriesSlope, type Tangent } from "../physics/mobility.ts";
import { CellProperties } from "./rockTable.ts";

// The mobilities of a face, from the properties of the cells on its two sides.

/** A face's mobility, with its derivatives by the S of the first and of the second cell. */
export interface FaceMobility {
  value: number;
  byFirst: number;
  bySecond: number;
}

/** Across a smaller jump in S, a chord or a mean is mostly rounding. */
export const ROUNDED_JUMP = 1e-6;

/** Of either fluid's mobility, a face may have this many times as much as the cell that the fluid leaves. */
export const GREATEST_FACE_RATIO = 2;

/** f at a face, limited so that neither fluid leaves a cell that has none. */
export function limitedFraction(atFace: number, upstream: number): number {
  return clamp(atFace, 1 - GREATEST_FACE_RATIO * (1 - upstream), GREATEST_FACE_RATIO * upstream);
}

/**
 * Kirchhoff's mean ∫ h dp_i/Δp_i between two cells of one rock, which is exact for steady capillary flow. The
 * arithmetic mean would drive a flood into a dry cell.
 */
export function kirchhoffMean(first: CellProperties, second: CellProperties): FaceMobility {
  const rise = second.imbibition - first.imbibition;
  const apart = Math.abs(second.S - first.S) >= ROUNDED_JUMP && rise !== 0;
  const mean = apart
    ? (first.potential - second.potential) / rise
    : (first.mainMobility + second.mainMobility) / 2;
  const value = mean > 0 ? mean : 0;
  return {
    value,
    byFirst: apart
      ? (first.imbibitionSlope * (first.mainMobility - value)) / rise
      : first.mainMobilitySlope / 2,
    bySecond: apart
      ? (second.imbibitionSlope * (value - second.mainMobility)) / rise
      : second.mainMobilitySlope / 2,
  };
}

/** The share of its main h that trapping leaves a cell. It scales Kirchhoff's mean where the non-wetting fluid leaves that cell. */
export function freeShare({
  mobility,
  mobilitySlope,
  mainMobility,
  mainMobilitySlope,
}: CellProperties): Tangent {
  if (!(mobility < mainMobility)) return { value: 1, slope: 0 };
  const value = mobility / mainMobility;
  return { value, slope: Math.min(mobilitySlope - value * mainMobilitySlope, 0) / mainMobility };
}

/**
 * Godunov's mobility for wetting fluid that goes from `source` to `sink`: the lesser of the supply h(min(S, S_M)) of
 * one and the demand h(max(S, S_M)) of the other. Where the sink traps, it is no more than the two phases' own
 * upstream mobilities in series (Brenier and Jaffré, 1991), so that what is trapped stays.
 */
export function upwindMobility(source: CellProperties, sink: CellProperties): FaceMobility {
  const supplies = source.S < source.rock.peak.S;
  const demands = sink.S > sink.rock.peak.S;
  const supply = supplies ? source.mainMobility : source.rock.peak.mobility;
  const demand = demands ? sink.mainMobility : sink.rock.peak.mobility;
  if (sink.rock.trapped) {
    const [w, wSlope] = source.rock.phases ? [source.wetting, source.wettingSlope] : [1e30, 0];
    const value = series(w, sink.nonWetting);
    if (value < Math.min(supply, demand))
      return {
        value,
        byFirst: seriesSlope(w, sink.nonWetting, wSlope, 0),
        bySecond: seriesSlope(w, sink.nonWetting, 0, sink.nonWettingSlope),
      };
  }
  return supply < demand
    ? { value: supply, byFirst: supplies ? source.mainMobilitySlope : 0, bySecond: 0 }
    : { value: demand, byFirst: 0, bySecond: demands ? sink.mainMobilitySlope : 0 };
}

/** u f + g h: what a uniform stretch passes. */
export function uniformFlux({ fraction, mobility }: CellProperties, total: number, gravity: number): number {
  return total * fraction + gravity * mobility;
}
