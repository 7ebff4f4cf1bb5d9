import { bisect, clamp, type RealFunction } from "../../numbers.ts";
import type { State } from "../../physics/hysteresis/law.ts";
import { halfCurve, type Rock } from "../../physics/rock.ts";
import type { Polygon } from "./polygon.ts";

/** The pressure and the history of the points on one side of a junction. */
export class Flank {
  private onward: RealFunction | undefined;
  private turning: RealFunction | undefined;
  private heading = 0;

  constructor(
    private readonly rock: Rock,
    private state: State,
  ) {}

  /** The pressure that they would reach by moving one way to S. */
  pressure(S: number): number {
    return this.curveTowards(S)(S);
  }

  /** The state in which they would have the pressure p. */
  stateAt(p: number): number {
    const { imbibition, drainage } = this.rock.capillary;
    if (p <= imbibition(1)) return 1;
    return p >= drainage(0) ? 0 : bisect(0, 1, (S) => this.pressure(S) < p, 44);
  }

  moveTo(S: number): void {
    if (S === this.state.S) return;
    this.onward = this.curveTowards(S);
    this.turning = undefined;
    this.heading = Math.sign(S - this.state.S);
    this.state = { S, p: this.onward(S) };
  }

  private curveTowards(S: number): RealFunction {
    if (this.onward && this.heading * (S - this.state.S) >= 0) return this.onward;
    return (this.turning ??= halfCurve(this.rock, this.state));
  }
}

/** One side of a place that stands still. */
export interface Half {
  S: number;
  polygon: Polygon;
  pressure: RealFunction;
}

/** What a side comes to beside that place. If its own state carries the flux, it keeps that. */
export function sideFor({ S, polygon }: Omit<Half, "pressure">, flux: number, way: 1 | -1): number {
  return Math.abs(polygon.at(S) - flux) <= 1e-12 * polygon.height ? S : polygon.root(S, flux, way);
}

/**
 * The construction of interface.ts, on polygons: the most that the top can give and the bottom take, unless
 * the pressures of the wet root above and the dry root below meet at a smaller flux. The shock is then `held`.
 */
export function fluxBetween(top: Half, bottom: Half, measured?: number): { flux: number; held: boolean } {
  const most = Math.min(top.polygon.between(top.S, 0), bottom.polygon.between(1, bottom.S));
  const least = Math.max(top.polygon.between(top.S, 1), bottom.polygon.between(0, bottom.S));
  if (measured !== undefined) return { flux: clamp(measured, least, most), held: measured < most };
  const passed = (F: number): boolean =>
    top.pressure(top.polygon.root(top.S, F, -1)) > bottom.pressure(bottom.polygon.root(bottom.S, F, 1));
  const margin = 1e-12 * (most - least);
  if (most - least <= 1e-13 * Math.abs(most) || !passed(most - margin)) return { flux: most, held: false };
  const flux = bisect(least, most - margin, passed, 44);
  return { flux: flux < least + margin ? least : flux, held: true };
}
