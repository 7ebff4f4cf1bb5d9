import { clamp } from "../../numbers.ts";
import {
  AT_GIVEN_FLUX,
  AT_MAX_PRESSURE,
  AT_MIN_PRESSURE,
  boundaryBranch,
  INWARD,
  type Side,
} from "../../physics/boundaryConditions.ts";
import { ROUNDED_JUMP } from "./capillarity.ts";
import type { SmoothRock } from "./rock.ts";
import { headOf, isPressed } from "./saturated.ts";
import { IDLE, type Step } from "./step.ts";

/** What comes in through an end, with its derivatives by the S and the p of the cell beside it. */
interface Line {
  inflow: number;
  byS: number;
  byP: number;
}

const level = (inflow: number): Line => ({ inflow, byS: 0, byP: 0 });
const inflowOn = ({ inflow, byS, byP }: Line, dS: number, dp: number): number => inflow + byS * dS + byP * dp;

/** The face at one end of the adaptive mesh. */
export class EndFace {
  /** By piece, from the wettest. */
  private readonly lines = [level(0), level(0), level(0)];
  private cell = 0;
  private piece = AT_GIVEN_FLUX;

  constructor(
    private readonly side: Side,
    private readonly rock: SmoothRock,
  ) {}

  /** Finds the flux through the end, and its derivatives. */
  linearise(step: Step): void {
    const { side, lines } = this;
    const { count } = step.next;
    const end = step.period[side];
    this.cell = side === "top" ? 0 : count - 1;
    lines[AT_GIVEN_FLUX + 1] = end.kind === "freeDrainage" ? this.draining(step) : level(end.inflow);
    if (end.kind === "atmospheric" || end.kind === "dirichlet")
      lines[AT_MIN_PRESSURE + 1] = this.heldAt(step, end.minPressure);
    if (end.kind === "atmospheric" && end.inflow < 0) {
      // A soil that is drier than the limit already gives nothing, and draws nothing in.
      const spent = step.now.p[this.cell] >= end.maxPressure;
      lines[AT_MAX_PRESSURE + 1] = spent ? level(0) : this.heldAt(step, end.maxPressure);
    }
    this.put(step, this.pieceAfter(step, 0, 0));
  }

  /** Whether the last solve has left the end on a wrong piece, by more than rounding. */
  isOffPiece(step: Step): boolean {
    const { cell, lines, piece } = this;
    const [dS, dp] = [step.dS[cell], step.dp[cell]];
    const error =
      inflowOn(lines[piece + 1], dS, dp) - inflowOn(lines[this.pieceAfter(step, dS, dp) + 1], dS, dp);
    return step.k * Math.abs(error) > IDLE * (step.next.faces[cell + 1] - step.next.faces[cell]);
  }

  /** Moves one piece towards the one that the last solve asks for. */
  updatePiece(step: Step): void {
    const { cell, piece } = this;
    this.put(step, piece + Math.sign(this.pieceAfter(step, step.dS[cell], step.dp[cell]) - piece));
  }

  private put(step: Step, piece: number): void {
    const { side } = this;
    const { inflow, byS, byP } = this.lines[(this.piece = piece) + 1];
    const face = side === "top" ? 0 : step.next.count;
    step.flux[face] = INWARD[side] * inflow;
    step.byLower[face] = side === "top" ? byS : 0;
    step.byUpper[face] = side === "top" ? 0 : -byS;
    step.conductance[face] = step.upperConductance[face] = byP;
  }

  private pieceAfter({ period }: Step, dS: number, dp: number): number {
    const [wet, , dry] = this.lines;
    return boundaryBranch(period[this.side], inflowOn(wet, dS, dp), inflowOn(dry, dS, dp));
  }

  private draining({
    problem: { gravity },
    period: { total },
    h,
    speed,
    fraction,
    fractionSlope,
  }: Step): Line {
    const { cell } = this;
    return {
      inflow: INWARD[this.side] * (gravity * h[cell] + total * fraction[cell]),
      byS: INWARD[this.side] * (gravity * speed[cell] + total * fractionSlope[cell]),
      byP: 0,
    };
  }

  /** Each fluid comes from its own upstream side, as at a junction, and capillarity takes Kirchhoff's mean. */
  private heldAt(step: Step, pressure: number): Line {
    const { rock, cell, side } = this;
    const [S, minSaturation] = [step.next.S[cell], step.next.minSaturation[cell]];
    const wettest = Math.min(rock.imbibition.inverse(pressure), rock.fullAt(minSaturation));
    const atEnd =
      S <= wettest || !rock.hysteretic ? wettest : clamp(rock.drainage.inverse(pressure), wettest, S);
    const line = this.drawn(step, atEnd, pressure);

    const outer = side === "top" ? rock.supply(atEnd) : rock.demand(atEnd, minSaturation);
    const inner = side === "top" ? rock.demand(S, minSaturation) : rock.supply(S);
    const gravity = INWARD[side] * step.problem.gravity;
    line.inflow += gravity * Math.min(outer, inner);
    if (inner < outer) line.byS += gravity * rock.slope;

    const total = INWARD[side] * step.period.total;
    if (total !== 0)
      line.inflow += total * (total > 0 ? rock.fraction(atEnd, minSaturation) : step.fraction[cell]);
    if (total < 0) line.byS += total * step.fractionSlope[cell];
    return line;
  }

  /** What capillarity draws in across half of the cell, from an end at the saturation `atEnd`. */
  private drawn(step: Step, atEnd: number, pressure: number): Line {
    const { rock, cell } = this;
    const { S, p, faces, minSaturation } = step.next;
    const [j, jEnd] = [step.interval[cell], rock.nodes.locate(atEnd)];
    const distance = (faces[cell + 1] - faces[cell]) / 2;
    const onCurve = rock.imbibition.value(atEnd, jEnd);
    const pressureStep = rock.imbibition.value(S[cell], j) - onCurve;
    const main = rock.flux.value(S[cell], j);
    const [head, headAtEnd] = [headOf(step, cell, rock), Math.max(onCurve - pressure, 0)];
    const apart = Math.abs(S[cell] - atEnd) >= ROUNDED_JUMP;
    const fall = Math.abs(pressureStep) + head + headAtEnd;
    const integral =
      (apart
        ? Math.abs(rock.potential(S[cell], j) - rock.potential(atEnd, jEnd))
        : main * Math.abs(pressureStep)) +
      rock.scanningFlux(atEnd, minSaturation[cell]) * headAtEnd +
      step.h[cell] * head;
    const mean = fall > 0 ? integral / fall : main;

    const gradient = (p[cell] - pressure) / distance;
    const free = gradient > 0 && step.h[cell] < main ? step.h[cell] / main : 1;
    const byP = (isPressed(step, cell, rock) ? step.h[cell] : free * mean) / distance;
    const meanSlope = apart
      ? (Math.sign(pressureStep) * rock.imbibition.slopes[j] * (main - mean)) / fall
      : 0;
    const freeSlope =
      free < 1 ? Math.min(step.speed[cell] - free * rock.flux.slope(S[cell], j), 0) / main : 0;
    return {
      inflow: free * mean * gradient,
      byS: Math.min(free * meanSlope * gradient, byP * step.pieceSlope[cell]) + freeSlope * mean * gradient,
      byP,
    };
  }
}
