import { fractionIn, mobilityIn, type RockTable } from "../../discretisation/rockTable.ts";
import { clamp } from "../../numbers.ts";
import {
  AT_GIVEN_FLUX,
  AT_MAX_PRESSURE,
  AT_MIN_PRESSURE,
  boundaryBranch,
  INWARD,
  type BoundaryCondition,
  type Side,
} from "../../physics/boundaryConditions.ts";
import { maxSaturationAfter } from "../../physics/trapping.ts";
import { MOVED, SCHEME } from "../solver.ts";

/** A piece is wrong only if it misstates the inflow by more than this. */
const NEGLIGIBLE_INFLOW = 1e-12;

/** What comes in through an end: `inflow` + `conductance` · (p of the cell beside it − `pressure`). */
interface Line {
  inflow: number;
  conductance: number;
  pressure: number;
}

const level = (inflow: number): Line => ({ inflow, conductance: 0, pressure: 0 });

/**
 * Kirchhoff's mean ∫ h dp / Δp, from a cell at S to an end at `atEnd` and the pressure p. Geometric means
 * suit both a conductivity that spans decades and a curve that is infinite where h is 0.
 */
function meanMobility(rock: RockTable, S: number, minSaturation: number, atEnd: number, p: number): number {
  const { imbibition } = rock;
  const outer = mobilityIn(rock, atEnd, minSaturation);
  let fall = Math.max(imbibition.value(atEnd) - p, 0);
  let sum = outer * fall;
  for (let n = 1, from = atEnd, h = outer; n <= SCHEME.END_PIECES; n++) {
    const to = atEnd + ((S - atEnd) * n) / SCHEME.END_PIECES;
    const [next, drop] = [
      mobilityIn(rock, to, minSaturation),
      Math.abs(imbibition.value(to) - imbibition.value(from)),
    ];
    sum += Math.sqrt(Math.max(h * next, 0)) * drop;
    fall += drop;
    [from, h] = [to, next];
  }
  return fall > 0 ? sum / fall : outer;
}

/** The face between a cell and an end, on one straight piece of what it passes. wgsl/endFace.wgsl is the twin. */
export class EndFace {
  private piece = AT_GIVEN_FLUX;
  /** By piece, from the wettest. */
  private readonly lines = [level(0), level(0), level(0)];

  constructor(
    readonly side: Side,
    private readonly rock: RockTable,
    private readonly gravity: number,
    private end: BoundaryCondition,
    private total: number,
  ) {
    this.change(end, total);
  }

  get conductance(): number {
    return this.lines[this.piece + 1].conductance;
  }

  /** With the pressure p in the cell. */
  inflow(p: number, piece = this.piece): number {
    const { inflow, conductance, pressure } = this.lines[piece + 1];
    return conductance > 0 ? inflow + conductance * (p - pressure) : inflow;
  }

  change(end: BoundaryCondition, total: number): void {
    [this.end, this.total] = [end, total];
    this.piece = boundaryBranch(end, Infinity, -Infinity);
    this.lines[AT_GIVEN_FLUX + 1] = level(end.inflow);
  }

  /** Takes the mobilities at the cell's extrapolated S. `p` is its last pressure. */
  linearise(S: number, p: number, minSaturation: number): void {
    const { end, rock, lines } = this;
    if (end.kind === "neumann") return;
    const [total, gravity] = [INWARD[this.side] * this.total, INWARD[this.side] * this.gravity];
    const h = mobilityIn(rock, S, minSaturation);
    const heldAt = (pressure: number): Line => {
      const wettest = Math.min(
        rock.imbibition.inverse(pressure),
        maxSaturationAfter(rock.trapping, minSaturation),
      );
      const atEnd = clamp(S, wettest, Math.max(rock.drainage.inverse(pressure), wettest));
      const m = meanMobility(rock, S, minSaturation, atEnd, pressure);
      const carried = total * fractionIn(rock, total > 0 ? atEnd : S, minSaturation);
      // With m a held end keeps a hydrostatic column still, and with h an open one passes its own flux.
      return { inflow: carried + gravity * (end.kind === "dirichlet" ? m : h), conductance: 2 * m, pressure };
    };
    if (end.kind === "freeDrainage")
      lines[1] = level(total * fractionIn(rock, S, minSaturation) + gravity * h);
    else lines[0] = heldAt(end.minPressure);
    // A soil that is drier than the limit already gives nothing, and draws nothing in.
    if (end.inflow < 0) lines[2] = p >= end.maxPressure ? level(0) : heldAt(end.maxPressure);
  }

  /** Moves one piece towards the one that the last solve asks for. */
  repick(p: number): number {
    if (this.end.kind !== "atmospheric") return 0;
    const slack = this.piece === AT_GIVEN_FLUX ? NEGLIGIBLE_INFLOW : -NEGLIGIBLE_INFLOW;
    const wanted = boundaryBranch(
      this.end,
      this.inflow(p, AT_MIN_PRESSURE),
      this.inflow(p, AT_MAX_PRESSURE),
      slack,
    );
    if (wanted === this.piece) return 0;
    this.piece += Math.sign(wanted - this.piece);
    return MOVED;
  }
}
