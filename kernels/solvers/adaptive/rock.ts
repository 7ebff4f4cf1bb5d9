import { cached, recent } from "../../cache.ts";
import { curvesAt, parametersIn, type KernelRock, type MeshUnits } from "../../discretisation/meshUnits.ts";
import type { LawName } from "../../physics/hysteresis/index.ts";
import type { Law } from "../../physics/hysteresis/law.ts";
import { TrappedFlux } from "../../physics/mobility.ts";
import type { Rock } from "../../physics/rock.ts";
import { maxSaturationAfter } from "../../physics/trapping.ts";
import { Cubic, FallingCurve, Nodes } from "./splines.ts";

/** In S, from a turn to the end of its scanning k_n. A narrower fall is a cliff to Newton's method. */
const LEAST_SPAN = 4e-3;
/** Shares of that fall: where a guess that leaps it stops, how much of the way to its end it leaves, and at least. */
const KINK = { stop: 0.3, margin: 0.1, least: 1e-6 };

/** A rock as the adaptive solver sees it: smooth tables, in mesh units. */
export class SmoothRock implements KernelRock {
  readonly law: Law<LawName>;
  readonly porosity: number;
  readonly trapping: number;
  readonly parameters: Record<string, number>;
  readonly hysteretic: boolean;
  readonly nodes: Nodes;
  readonly flux: Cubic;
  readonly imbibition: FallingCurve;
  readonly drainage: FallingCurve;
  readonly trapped: TrappedFlux | null;
  /** The slope of whatever `scanningFlux`, `fraction`, `supply` or `demand` last returned. */
  slope = NaN;
  private readonly peak: number;
  private readonly most: number;
  /** Kirchhoff's potential ∫ h dp_i at the nodes, from S = 1. */
  readonly potentials: Float64Array;
  /** f, which is tabulated when a total flux first asks for it. */
  private mainFraction: Cubic | undefined;

  constructor(
    private readonly original: Rock,
    units: MeshUnits,
  ) {
    const { mobility: flux, trapping } = original;
    const nodes = (this.nodes = new Nodes(flux.kinks));
    const [lower, upper] = curvesAt(original, nodes.at);
    this.law = original.law;
    this.hysteretic = original.capillary.imbibition !== original.capillary.drainage;
    this.porosity = original.porosity;
    this.trapping = original.capillary.trapping;
    this.parameters = parametersIn(original, units);
    this.flux = new Cubic(nodes, { value: flux.h, slope: flux.speed }, units.speed);
    this.imbibition = new FallingCurve(nodes, lower, units.pressure);
    this.drainage = new FallingCurve(nodes, upper, units.pressure);
    this.trapped =
      trapping &&
      new TrappedFlux(
        {
          wetting: new Cubic(nodes, trapping.wetting, units.speed),
          nonWetting: new Cubic(nodes, trapping.nonWetting, units.speed),
          returning: new Cubic(new Nodes(trapping.kinks), trapping.returning, 1),
          most: trapping.most,
        },
        LEAST_SPAN,
      );
    this.peak = original.richards ? Infinity : flux.peak;
    this.most = this.flux.value(flux.peak);
    this.potentials = new Float64Array(nodes.at.length);
    for (let j = nodes.at.length - 2; j >= 0; j--) {
      this.potentials[j] =
        this.potentials[j + 1] - this.imbibition.slopes[j] * this.flux.integral(nodes.at[j + 1], j);
    }
  }

  potential(S: number, j: number): number {
    return this.potentials[j] + this.imbibition.slopes[j] * this.flux.integral(S, j);
  }

  /** The S at which a cell has no free non-wetting fluid left. */
  fullAt(minSaturation: number): number {
    return this.trapped ? this.trapped.end(minSaturation) : maxSaturationAfter(this.trapping, minSaturation);
  }

  /** h for a cell that has been no drier than `minSaturation`. */
  scanningFlux(S: number, minSaturation: number): number {
    const { trapped } = this;
    if (!trapped || S <= minSaturation) {
      this.slope = this.flux.slope(S);
      return this.flux.value(S);
    }
    const h = trapped.h(S, minSaturation);
    this.slope = trapped.slope;
    return h;
  }

  /** f for such a cell. */
  fraction(S: number, minSaturation: number): number {
    const { trapped, original } = this;
    if (trapped) {
      const f = trapped.fraction(S, minSaturation);
      this.slope = trapped.slope;
      return f;
    }
    if (!original.fraction) return (this.slope = 0);
    this.mainFraction ??= new Cubic(this.nodes, original.fraction, 1);
    this.slope = this.mainFraction.slope(S);
    return this.mainFraction.value(S);
  }

  /** The most that a cell could pass downwards under gravity alone. It is 0 without wetting fluid. */
  supply(S: number): number {
    if (this.trapped) {
      this.slope = this.trapped.wetting.slope(S);
      return this.capped(this.trapped.wetting.value(S));
    }
    return S < this.peak ? this.scanningFlux(S, S) : this.capped(Infinity);
  }

  /** The most that a cell could take from above. It is 0 without free non-wetting fluid. */
  demand(S: number, minSaturation: number): number {
    if (this.trapped) {
      const free = this.trapped.free(S, minSaturation);
      this.slope = this.trapped.slope;
      return this.capped(free);
    }
    return S > this.peak ? this.scanningFlux(S, S) : this.capped(Infinity);
  }

  /**
   * A guess at S, cut short where it would leap the whole fall of a scanning k_n, or reach its end:
   * there k_n is flat, and Newton's method could not find its way back.
   */
  upToKink(from: number, to: number, minSaturation: number): number {
    if (!this.trapped) return to;
    const end = this.trapped.end(minSaturation);
    const span = end - minSaturation;
    const stop = minSaturation + KINK.stop * span;
    if ((from <= minSaturation && to > stop) || (from > minSaturation + 2 * KINK.stop * span && to < stop))
      return stop;
    return Math.min(to, end - Math.max(KINK.margin * (end - from), KINK.least * span));
  }

  private capped(value: number): number {
    if (value < this.most) return value;
    this.slope = 0;
    return this.most;
  }
}

const latestOf = cached<Rock, ReturnType<typeof recent<SmoothRock>>>(() => recent(1));

/** The units of speed and pressure do not depend on δ, so a slider's runs share their tables. */
export function smoothRock(rock: Rock, units: MeshUnits): SmoothRock {
  const key = [units.speed, units.pressure].map((unit) => unit.toPrecision(13)).join();
  return latestOf(rock)(key, () => new SmoothRock(rock, units));
}
