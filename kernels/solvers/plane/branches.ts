import { readTangents, type RockTable } from "../../discretisation/rockTable.ts";
import { clamp } from "../../numbers.ts";
import {
  blankResponse,
  blankTangents,
  DRYING,
  EMPTY,
  FULL,
  SCANNING,
  WETTING,
} from "../../physics/hysteresis/law.ts";
import { maxSaturationAfter } from "../../physics/trapping.ts";
import { MOVED, SCHEME, WAITING } from "../solver.ts";
import type { Clock } from "../uniform/clock.ts";
import type { PlaneProblem } from "./problem.ts";
import { PLANE } from "./scheme.ts";
import type { Cells } from "./state.ts";

/** Rounding may take a cell's gain this far along its line, past the end of its piece. */
const ROUNDING = 1e-12;

/** The active set of a plane: keeps each cell on one straight piece of its response. wgsl/plane/branches.wgsl is the twin. */
export class Branches {
  /** Of the cell that was last asked: the law's answer, and the least and the most that it may gain. */
  readonly tangents = blankTangents();
  private readonly response = blankResponse();
  private least = NaN;
  private most = NaN;

  constructor(
    private readonly problem: PlaneProblem,
    private readonly cells: Cells,
    private readonly clock: Clock,
  ) {}

  /** Asks a cell's law, with the tangents at its extrapolated S. */
  ask(i: number, rock: RockTable): void {
    const { cells, clock, tangents, problem } = this;
    const S = cells.S[i];
    const change = cells.change[i];
    const carried = clock.carry * change;
    const ahead = S + clock.ratio * change + clock.curving * cells.bend[i];
    const extrapolated = ahead > 0.5 * S ? (ahead < 1 ? ahead : 1) : S > 0 ? 0.5 * S : 0;
    tangents.saturation = S;
    tangents.base = S + carried;
    tangents.extrapolated = extrapolated;
    tangents.relaxation = problem.tau / clock.k;
    readTangents(rock.table, tangents);
    rock.law.respond(rock, tangents, this.response, cells.memory, problem.words * i);
    // A cell gives up at most half of either free fluid in a step. This keeps S, and the next base, in [0, 1].
    const full =
      cells.minSaturation && rock.trapping > 0
        ? Math.min(
            maxSaturationAfter(rock.trapping, cells.minSaturation[i]) +
              (problem.richards ? 0 : SCHEME.TRAPPING_SLACK),
            1,
          )
        : 1;
    const most = 0.5 * (full - S) - carried;
    const least = -0.5 * S - carried;
    this.most = most > 0 ? most : 0;
    this.least = least < 0 ? least : 0;
  }

  /** Puts the cell that was last asked on a branch. */
  place(i: number, branch: number): void {
    const { cells, least, most } = this;
    const { pWet, pScan, pDry, scanningCapacity, wetSlope, drySlope } = this.response;
    const { relaxation } = this.tangents;
    cells.branch[i] = branch;
    if (branch === FULL || branch === EMPTY) {
      const edge = this.pressureFor(branch === FULL ? most : least);
      cells.g[i] = 0;
      cells.gain[i] = branch === FULL ? most : least;
      cells.pLow[i] = branch === FULL ? -Infinity : edge;
      cells.pHigh[i] = branch === FULL ? edge : Infinity;
      return;
    }
    const corner = branch === SCANNING ? pScan : branch === WETTING ? pWet : pDry;
    const atCorner = scanningCapacity * (pScan - corner);
    const stiffness = (branch === WETTING ? wetSlope : drySlope) + relaxation;
    const g = branch === SCANNING ? scanningCapacity : 1 / stiffness;
    cells.g[i] = g;
    cells.gain[i] = atCorner + g * (corner - cells.p[i]);
    const slack = PLANE.SLACK * stiffness;
    let low = branch === WETTING ? -Infinity : branch === DRYING ? pDry - slack : pWet;
    let high = branch === DRYING ? Infinity : branch === WETTING ? pWet + slack : pDry;
    // Without a corner there is one line, and no cell need change its piece.
    if (pWet === pDry && wetSlope === drySlope) {
      low = -Infinity;
      high = Infinity;
    }
    if (g > 0) {
      const slope = branch === SCANNING ? 1 / g : stiffness;
      const wettest = corner - (most - atCorner) * slope;
      const minSaturation = corner - (least - atCorner) * slope;
      low = (wettest > low ? wettest : low) - ROUNDING * slope;
      high = (minSaturation < high ? minSaturation : high) + ROUNDING * slope;
    }
    cells.pLow[i] = low;
    cells.pHigh[i] = high;
  }

  /** Sets the cell that was last asked to rest, if its law lets it. */
  release(i: number): void {
    if (this.response.scanningCapacity === 0) this.place(i, SCANNING);
  }

  /** The pressure at which the cell that was last asked has this gain, which is one of its bounds. */
  private pressureFor(gain: number): number {
    const { pWet, pScan, pDry, scanningCapacity, wetSlope, drySlope } = this.response;
    const { relaxation } = this.tangents;
    const [wetted, dried] = [scanningCapacity * (pScan - pWet), scanningCapacity * (pScan - pDry)];
    if (gain > wetted || (gain === wetted && gain === this.most))
      return pWet - (gain - wetted) * (wetSlope + relaxation);
    return gain <= dried ? pDry - (gain - dried) * (drySlope + relaxation) : pScan - gain / scanningCapacity;
  }

  /**
   * Moves a cell whose pressure has left its piece. If that matters it goes one piece at a time, as in a column,
   * and with `convexOnly` it waits at a concave corner. If not, it takes the gain that its law gives. It changes
   * its piece for that too, but not to a bound, nor once iterations are `nested`: the step might never end.
   */
  move(i: number, rock: RockTable, nested: boolean, convexOnly: boolean): number {
    const { p, gain, branch, pLow } = this.cells;
    this.ask(i, rock);
    const { least, most } = this;
    const { pWet, pScan, pDry, scanningCapacity, wetSlope, drySlope } = this.response;
    const corner = clamp(p[i], pWet, pDry);
    const beyond = (corner - p[i]) / ((p[i] < corner ? wetSlope : drySlope) + this.tangents.relaxation);
    const lawful = scanningCapacity * (pScan - corner) + beyond;
    const wanted = lawful > most ? FULL : lawful < least ? EMPTY : Math.sign(p[i] - corner);
    const direction = Math.sign(wanted - branch[i]);
    if (direction === 0 || Math.abs(clamp(lawful, least, most) - gain[i]) <= PLANE.TOLERANCE) {
      if (direction === 0 || !(nested || Math.abs(wanted) === EMPTY)) this.place(i, wanted);
      else {
        gain[i] = clamp(lawful, least, most);
        pLow[i] = Infinity;
      }
      return 0;
    }
    let next = branch[i] + direction;
    if (convexOnly && Math.abs(Math.max(next, branch[i])) === DRYING) return WAITING;
    // A piece that starts beyond the cell's bound is not part of its response.
    if (next === WETTING && scanningCapacity * (pScan - pWet) >= most) next += direction;
    else if (next === DRYING && scanningCapacity * (pScan - pDry) <= least) next += direction;
    this.place(i, next);
    return MOVED;
  }
}
