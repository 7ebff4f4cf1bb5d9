import { AS_GIVEN, AT_DRIEST, AT_WETTEST, endPiece, INWARD, type End, type Side } from "../model/ends.ts";
import { clamp } from "../numbers.ts";
import { ROUNDED_JUMP } from "./capillarity.ts";
import type { SmoothRock } from "./rock.ts";
import { headOf, isPressed } from "./saturated.ts";
import type { Step } from "./step.ts";

/** What comes in through an end, with its derivatives by the S and the p of the cell beside it. */
interface Line {
  inflow: number;
  byS: number;
  byP: number;
}

const level = (inflow: number): Line => ({ inflow, byS: 0, byP: 0 });

/** The face at one end of the adaptive mesh. */
export class EndFace {
  /** By piece, from the wettest. */
  private readonly lines = [level(0), level(0), level(0)];
  private cell = 0;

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
    lines[AS_GIVEN + 1] = end.kind === "drains" ? this.draining(step) : level(end.inflow);
    if (end.kind === "cut" || end.kind === "held") lines[AT_WETTEST + 1] = this.heldAt(step, end.wettest);
    if (end.kind === "cut" && end.inflow < 0) {
      // A soil that is drier than the limit already gives nothing.
      const spent = this.rock.imbibition.value(step.now.S[this.cell]) >= end.driest;
      lines[AT_DRIEST + 1] = spent ? level(0) : this.heldAt(step, end.driest);
    }
    const { inflow, byS, byP } = this.lineOf(end, 0, 0);
    const face = side === "top" ? 0 : count;
    step.flux[face] = INWARD[side] * inflow;
    step.byLower[face] = side === "top" ? byS : 0;
    step.byUpper[face] = side === "top" ? 0 : -byS;
    step.conductance[face] = step.upperConductance[face] = byP;
  }

  /** The error in S that the last solve made by leaving the end on the wrong piece. */
  misplaced(step: Step): number {
    const { cell } = this;
    const end = step.period[this.side];
    const [dS, dp] = [step.dS[cell], step.dp[cell]];
    const [used, due] = [this.lineOf(end, 0, 0), this.lineOf(end, dS, dp)];
    const error = used.inflow - due.inflow + (used.byS - due.byS) * dS + (used.byP - due.byP) * dp;
    return (
      (step.k * Math.abs(error) * step.weight[cell]) / (step.next.faces[cell + 1] - step.next.faces[cell])
    );
  }

  private lineOf(end: End, dS: number, dp: number): Line {
    const [wet, , dry] = this.lines;
    const piece = endPiece(
      end,
      wet.inflow + wet.byS * dS + wet.byP * dp,
      dry.inflow + dry.byS * dS + dry.byP * dp,
    );
    return this.lines[piece + 1];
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
    const [S, driest] = [step.next.S[cell], step.next.driest[cell]];
    const wettest = Math.min(rock.imbibition.inverse(pressure), rock.fullAt(driest));
    const atEnd =
      S <= wettest || !rock.hysteretic ? wettest : clamp(rock.drainage.inverse(pressure), wettest, S);
    const line = this.drawn(step, atEnd, pressure);

    const outer = side === "top" ? rock.supply(atEnd) : rock.demand(atEnd, driest);
    const inner = side === "top" ? rock.demand(S, driest) : rock.supply(S);
    const gravity = INWARD[side] * step.problem.gravity;
    line.inflow += gravity * Math.min(outer, inner);
    if (inner < outer) line.byS += gravity * rock.slope;

    const total = INWARD[side] * step.period.total;
    if (total !== 0) line.inflow += total * (total > 0 ? rock.fraction(atEnd, driest) : step.fraction[cell]);
    if (total < 0) line.byS += total * step.fractionSlope[cell];
    return line;
  }

  /** What capillarity draws in across half of the cell, from an end at the saturation `atEnd`. */
  private drawn(step: Step, atEnd: number, pressure: number): Line {
    const { rock, cell } = this;
    const { S, p, faces, driest } = step.next;
    const [j, jEnd] = [step.interval[cell], rock.nodes.locate(atEnd)];
    const distance = (faces[cell + 1] - faces[cell]) / 2;
    const onCurve = rock.imbibition.value(atEnd, jEnd);
    const pressureStep = rock.imbibition.value(S[cell], j) - onCurve;
    const main = rock.flux.value(S[cell], j);
    const apart = Math.abs(S[cell] - atEnd) >= ROUNDED_JUMP && pressureStep !== 0;
    const mean = apart
      ? Math.max((rock.potential(S[cell], j) - rock.potential(atEnd, jEnd)) / pressureStep, 0)
      : main;

    const [head, headAtEnd] = [headOf(step, cell, rock), Math.max(onCurve - pressure, 0)];
    const gradient = (p[cell] + head - pressure - headAtEnd) / distance;
    const pressed = (rock.scanningFlux(atEnd, driest[cell]) * headAtEnd - step.h[cell] * head) / distance;
    const free = gradient > 0 && step.h[cell] < main ? step.h[cell] / main : 1;
    const byP = (isPressed(step, cell, rock) ? step.h[cell] : free * mean) / distance;
    const meanSlope = apart ? (rock.imbibition.slopes[j] * (main - mean)) / pressureStep : 0;
    const freeSlope =
      free < 1 ? Math.min(step.speed[cell] - free * rock.flux.slope(S[cell], j), 0) / main : 0;
    return {
      inflow: free * mean * gradient + pressed,
      byS: Math.min(free * meanSlope * gradient, byP * step.pieceSlope[cell]) + freeSlope * mean * gradient,
      byP,
    };
  }
}
