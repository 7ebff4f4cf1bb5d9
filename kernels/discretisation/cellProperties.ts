import type { Tangents } from "../physics/hysteresis/law.ts";
import type { RockTable } from "./rockTable.ts";

/**
 * All that a solver knows of a cell's rock at one saturation, in mesh units. The solver sets `S` and `minSaturation`,
 * and `RockTable.evaluate` fills in the rest. Fields start as NaN so that the engine stores them as floats.
 */
export class CellProperties {
  S = NaN;
  /** The least S that has been at the cell's place. It sets how much is trapped. */
  minSaturation = NaN;
  /** h and h′. */
  mobility = NaN;
  mobilitySlope = NaN;
  /** The same as if nothing were trapped. */
  mainMobility = NaN;
  mainMobilitySlope = NaN;
  /** p_i and p_d, each with its −dp/dS. */
  imbibition = NaN;
  imbibitionSlope = NaN;
  drainage = NaN;
  drainageSlope = NaN;
  /** Kirchhoff's potential Φ = −∫ h p_i′ dS, from S = 0. */
  potential = NaN;
  /** k_w, M k_n and f, with their derivatives. Only a table with `phases` sets them. */
  wetting = NaN;
  wettingSlope = NaN;
  nonWetting = NaN;
  nonWettingSlope = NaN;
  fraction = 0;
  fractionSlope = 0;
  /** The relaxation coefficient τ. */
  tau = NaN;

  constructor(
    public rock: RockTable,
    /** The scenario's τ. */
    readonly baseTau = 0,
  ) {}
}

/** A fresh evaluation, for use outside the inner loops. */
export function propertiesAt(rock: RockTable, S: number, minSaturation = S, baseTau = 0): CellProperties {
  const cell = Object.assign(new CellProperties(rock, baseTau), { S, minSaturation });
  rock.evaluate(cell);
  return cell;
}

/** u f + g h: what a uniform stretch passes. */
export function uniformFlux({ fraction, mobility }: CellProperties, total: number, gravity: number): number {
  return total * fraction + gravity * mobility;
}

/** Fills in the main curves' tangents at the cell's S, read off at `base`, for a law to respond to. */
export function readTangents(cell: CellProperties, base: number, tangents: Tangents): void {
  const imbibition = cell.imbibition - cell.imbibitionSlope * (base - cell.S);
  const drainage = cell.drainage - cell.drainageSlope * (base - cell.S);
  tangents.base = base;
  tangents.extrapolated = cell.S;
  tangents.imbibition = imbibition;
  tangents.drainage = drainage > imbibition ? drainage : imbibition;
  tangents.imbibitionSlope = cell.imbibitionSlope;
  tangents.drainageSlope = cell.drainageSlope;
}
