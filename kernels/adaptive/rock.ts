import { cached, recent } from "../cache.ts";
import type { LawName } from "../laws/index.ts";
import type { Law } from "../laws/law.ts";
import { landTrapped } from "../laws/land.ts";
import type { Rock } from "../model/rock.ts";
import { curvesAt, parametersIn, type KernelRock, type MeshUnits } from "../run/scaled.ts";
import { Cubic, FallingCurve, Nodes } from "./splines.ts";

const LEAST_SPAN = 4e-3;

/** A rock as the adaptive solver sees it: smooth tables, in mesh units. */
export class SmoothRock implements KernelRock {
  readonly law: Law<LawName>;
  readonly porosity: number;
  readonly trapping: number;
  readonly parameters: Record<string, number>;
  readonly nodes: Nodes;
  readonly flux: Cubic;
  readonly imbibition: FallingCurve;
  readonly drainage: FallingCurve;
  readonly mobilities: Record<"wetting" | "nonWetting" | "returning", Cubic> | null;
  /** The slope of whatever `scanningFlux`, `supply` or `demand` last returned. */
  slope = NaN;
  /** The steeper slope at `corner`, over the flatter. */
  readonly sharpness: number;
  private readonly peak: number;
  private readonly most: number;
  /** Kirchhoff's potential ∫ h dp_i at the nodes, from S = 1. */
  private readonly potentials: Float64Array;

  /** `corner` is a saturation at which the capillary curves have one, or NaN. */
  constructor(
    readonly original: Rock,
    units: MeshUnits,
    readonly corner = NaN,
  ) {
    const { flux, trapping } = original;
    const nodes = (this.nodes = new Nodes([...flux.kinks, corner]));
    const [lower, upper] = curvesAt(original, nodes.at);
    this.law = original.law;
    this.porosity = original.porosity;
    this.trapping = original.capillary.trapping;
    this.parameters = parametersIn(original, units);
    this.flux = new Cubic(nodes, { value: flux.h, slope: flux.speed }, units.speed);
    this.imbibition = new FallingCurve(nodes, lower, units.pressure);
    this.drainage = new FallingCurve(nodes, upper, units.pressure);
    const [drier, wetter] = [-1e-9, 1e-9].map((nudge) => this.imbibition.slope(corner + nudge || 0));
    this.sharpness = Math.max(drier / wetter, wetter / drier);
    this.mobilities = trapping && {
      wetting: new Cubic(nodes, trapping.wetting, units.speed),
      nonWetting: new Cubic(nodes, trapping.nonWetting, units.speed),
      returning: new Cubic(new Nodes(trapping.kinks), trapping.returning, 1),
    };
    this.peak = flux.peak;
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

  /** h for a cell that has been no drier than `driest`. */
  scanningFlux(S: number, driest: number): number {
    const { mobilities } = this;
    if (!mobilities || S <= driest) {
      this.slope = this.flux.slope(S);
      return this.flux.value(S);
    }
    const w = mobilities.wetting.value(S);
    const n = this.nonWetting(mobilities, S, driest);
    const total = w + n || 1;
    this.slope = (n / total) ** 2 * mobilities.wetting.slope(S) + (w / total) ** 2 * this.slope;
    return (w * n) / total;
  }

  /** The most that a cell could pass downwards under gravity alone. It is 0 without wetting fluid. */
  supply(S: number): number {
    if (this.mobilities) {
      this.slope = this.mobilities.wetting.slope(S);
      return this.capped(this.mobilities.wetting.value(S));
    }
    return S < this.peak ? this.scanningFlux(S, S) : this.capped(Infinity);
  }

  /** The most that a cell could take from above. It is 0 without free non-wetting fluid. */
  demand(S: number, driest: number): number {
    if (this.mobilities) return this.capped(this.nonWetting(this.mobilities, S, driest));
    return S > this.peak ? this.scanningFlux(S, S) : this.capped(Infinity);
  }

  /**
   * A guess at S, cut short where it would leap the whole fall of a scanning k_n, or reach its end:
   * there k_n is flat, and Newton's method could not find its way back.
   */
  upToKink(from: number, to: number, driest: number): number {
    if (!this.mobilities) return to;
    const end = this.scanningEnd(driest);
    const span = end - driest;
    if (from <= driest && to > driest + 0.3 * span) return driest + 0.3 * span;
    if (from > driest + 0.6 * span && to < driest + 0.3 * span) return driest + 0.3 * span;
    return Math.min(to, end - Math.max(0.1 * (end - from), 1e-6 * span));
  }

  /** Where the fluid that is left is all trapped. Land's rule leaves a trace of it no room, which is widened. */
  scanningEnd(driest: number): number {
    return Math.max(
      1 - landTrapped(this.trapping, 1 - driest),
      driest + Math.min(LEAST_SPAN, (1 - driest) / 2),
    );
  }

  private capped(value: number): number {
    if (value < this.most) return value;
    this.slope = 0;
    return this.most;
  }

  private nonWetting(
    { nonWetting, returning }: NonNullable<SmoothRock["mobilities"]>,
    S: number,
    driest: number,
  ): number {
    if (S <= driest) {
      this.slope = nonWetting.slope(S);
      return nonWetting.value(S);
    }
    const end = this.scanningEnd(driest);
    if (S >= end) return (this.slope = 0);
    const atTurn = nonWetting.value(driest);
    const share = (end - S) / (end - driest);
    this.slope = (-atTurn * returning.slope(share)) / (end - driest);
    return atTurn * returning.value(share);
  }
}

const latestOf = cached<Rock, ReturnType<typeof recent<SmoothRock>>>(() => recent(1));

/** The units of speed and pressure do not depend on δ, so a slider's runs share their tables. */
export function smoothRock(rock: Rock, units: MeshUnits): SmoothRock {
  const key = [units.speed, units.pressure].map((unit) => unit.toPrecision(13)).join();
  return latestOf(rock)(key, () => new SmoothRock(rock, units));
}
