import { cached, recent } from "../cache.ts";
import type { LawName } from "../physics/hysteresis/index.ts";
import {
  type Law,
  LEAST_SLOPE,
  type Medium,
  type TabulatedCurve,
  type Tangents,
} from "../physics/hysteresis/law.ts";
import {
  fractionalFlow,
  fractionalFlowSlope,
  type Mobilities,
  series,
  seriesSlope,
  TrappedFlux,
} from "../physics/mobility.ts";
import type { Rock } from "../physics/rock.ts";
import { maxSaturationAfter } from "../physics/trapping.ts";
import { type Interpolation, INTERVALS, LINEAR, Spline } from "./interpolation.ts";
import { type MeshUnits, parametersIn } from "./meshUnits.ts";
import {
  DRAINAGE,
  fitRock,
  type Fitted,
  IMBIBITION,
  MainCurve,
  MOBILITY,
  NODE,
  POTENTIAL,
  ROW,
  rowsOf,
  type Tabulation,
} from "./tableRows.ts";

// The solvers see a rock only through its table, so any formula or data file reaches them all alike.
// WGSL version: wgsl/rockTable.wgsl.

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
  /** The relaxation coefficient τ, and τ′. */
  tau = NaN;
  tauSlope = 0;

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

/** Stores what the faces need of cell i, where that is little: h and h′, or in a table with phases S, p_i, k_w and M k_n. */
export interface FusedKeeper {
  mobility?(i: number, h: number, slope: number): void;
  phases?(i: number, S: number, imbibition: number, wetting: number, nonWetting: number): void;
}

/** A rock in mesh units. */
export class RockTable implements Medium<TabulatedCurve> {
  readonly law: Law<LawName>;
  readonly porosity: number;
  readonly trapping: number;
  readonly parameters: Record<string, number>;
  readonly hysteretic: boolean;
  /** Where h is greatest, and its value there. A conductivity has no peak. */
  readonly peak: { S: number; mobility: number };
  readonly interpolation: Interpolation;
  readonly rows: Float64Array;
  readonly imbibition: TabulatedCurve;
  readonly drainage: TabulatedCurve;
  /** Null unless the run needs the two phases' own mobilities, and the rock has them. */
  readonly phases: Record<keyof Mobilities, Spline> | null;
  /** Null unless trapping changes them. */
  readonly trapped: TrappedFlux | null;
  readonly tauFactor: Spline | null;

  constructor(
    rock: Rock,
    { interpolation, mobility, curves, phases, returning, tauFactor }: Fitted,
    tabulation: Tabulation,
    units: MeshUnits,
    withPhases: boolean,
  ) {
    const { law, capillary } = rock;
    this.law = law;
    this.porosity = rock.porosity;
    this.trapping = capillary.trapping;
    this.parameters = parametersIn(rock, units);
    this.hysteretic = capillary.imbibition !== capillary.drainage;
    this.peak = {
      S: rock.richards ? Infinity : rock.mobility.peak,
      mobility: rock.mobility.height / units.speed,
    };
    this.interpolation = interpolation;
    this.tauFactor = tauFactor;
    this.rows = rowsOf(interpolation.nodes, mobility, curves, units, tabulation);
    this.imbibition = new MainCurve(interpolation, this.rows, IMBIBITION);
    this.drainage = new MainCurve(interpolation, this.rows, DRAINAGE);
    const [wetting, nonWetting] = ((withPhases || returning ? phases() : undefined) ?? []).map(
      (fitted) => new Spline(interpolation, fitted, units.speed),
    );
    this.phases = wetting ? { wetting, nonWetting } : null;
    this.trapped =
      returning && new TrappedFlux({ wetting, nonWetting }, returning, this.trapping, tabulation.leastSpan);
  }

  /** The one evaluation of a cell: fills in its properties at its S, which must lie in [0, 1]. */
  evaluate(cell: CellProperties): void {
    const { rows } = this;
    const interval = this.interpolation.locate(cell.S);
    const row = ROW * interval;
    const s = cell.S - rows[row + NODE];
    const a = rows[row + MOBILITY];
    const b = rows[row + MOBILITY + 1];
    const c = s * rows[row + MOBILITY + 2];
    const d = s * s * rows[row + MOBILITY + 3];
    const h = a + s * (b + c + d);
    const slope = (cell.imbibitionSlope = rows[row + IMBIBITION + 1]);
    cell.mobility = cell.mainMobility = h > 0 ? h : 0;
    cell.mobilitySlope = cell.mainMobilitySlope = b + 2 * c + 3 * d;
    cell.imbibition = rows[row + IMBIBITION] - s * slope;
    cell.drainage = rows[row + DRAINAGE] - s * (cell.drainageSlope = rows[row + DRAINAGE + 1]);
    cell.potential = rows[row + POTENTIAL] + slope * s * (a + s * (b / 2 + c * (1 / 3) + d / 4));
    cell.tau = this.tauFactor ? cell.baseTau * this.tauFactor.value(cell.S, interval) : cell.baseTau;
    if (this.tauFactor) cell.tauSlope = cell.baseTau * this.tauFactor.slope(cell.S, interval);
    if (this.phases) this.evaluatePhases(cell, this.phases, interval);
  }

  /** Whether `evaluateFused` can give a keeper all that it needs. */
  isFusableFor(keep: FusedKeeper): boolean {
    return !this.trapped && !this.tauFactor && Boolean(this.phases ? keep.phases : keep.mobility);
  }

  /**
   * `evaluate` and `readTangents` in one, for a `LINEAR` table. It is a copy, kept because the general
   * path slows the paper's run by far more than a tenth: see the `sharing` benchmark.
   */
  evaluateFused(S: number, base: number, tangents: Tangents, i: number, keep: FusedKeeper): void {
    const { rows } = this;
    const interval = Math.min((S * INTERVALS) | 0, INTERVALS - 1);
    const row = ROW * interval;
    const node = interval / INTERVALS;
    const imbibition =
      rows[row + IMBIBITION] - (tangents.imbibitionSlope = rows[row + IMBIBITION + 1]) * (base - node);
    const drainage =
      rows[row + DRAINAGE] - (tangents.drainageSlope = rows[row + DRAINAGE + 1]) * (base - node);
    tangents.base = base;
    tangents.extrapolated = S;
    tangents.imbibition = imbibition;
    tangents.drainage = drainage > imbibition ? drainage : imbibition;
    const s = S - node;
    if (!this.phases)
      return keep.mobility?.(
        i,
        rows[row + MOBILITY] + s * rows[row + MOBILITY + 1],
        rows[row + MOBILITY + 1],
      );
    const w = this.phases.wetting.coefficients;
    const n = this.phases.nonWetting.coefficients;
    const at = 4 * interval;
    keep.phases?.(
      i,
      S,
      rows[row + IMBIBITION] - s * rows[row + IMBIBITION + 1],
      w[at] + s * w[at + 1],
      n[at] + s * n[at + 1],
    );
  }

  /** The S at which a cell has no free non-wetting fluid left. */
  maxSaturation(minSaturation: number): number {
    return this.trapped ? this.trapped.end(minSaturation) : maxSaturationAfter(this.trapping, minSaturation);
  }

  private evaluatePhases(
    cell: CellProperties,
    { wetting, nonWetting }: Record<keyof Mobilities, Spline>,
    interval: number,
  ): void {
    const { S } = cell;
    const free = this.trapped && S > cell.minSaturation ? this.trapped.free(S, cell.minSaturation) : null;
    const w = (cell.wetting = wetting.value(S, interval));
    const wSlope = (cell.wettingSlope = wetting.slope(S, interval));
    const n = (cell.nonWetting = free ? free.value : nonWetting.value(S, interval));
    const nSlope = (cell.nonWettingSlope = free ? free.slope : nonWetting.slope(S, interval));
    cell.fraction = fractionalFlow(w, n);
    cell.fractionSlope = fractionalFlowSlope(w, n, wSlope, nSlope);
    if (!free) return;
    cell.mobility = series(w, n);
    cell.mobilitySlope = seriesSlope(w, n, wSlope, nSlope);
  }
}

/** Runs on one rock share its fit, and in the same units one table, so that a slider tabulates little. */
export function tabulator(
  tabulation: Tabulation,
): (rock: Rock, units: MeshUnits, withPhases?: boolean) => RockTable {
  const known = cached((rock: Rock) => ({ fitted: fitRock(rock, tabulation), latest: recent<RockTable>(1) }));
  return (rock, units, withPhases = false) => {
    const { fitted, latest } = known(rock);
    const key = [units.speed.toPrecision(13), units.pressure.toPrecision(13), withPhases].join();
    return latest(key, () => new RockTable(rock, fitted, tabulation, units, withPhases));
  };
}

/** The tables of equal cells, on the CPU and the GPU. */
export const tableOf = tabulator({
  interpolationFor: () => LINEAR,
  tilt: 0,
  leastSlope: LEAST_SLOPE,
  leastSpan: 0,
});
