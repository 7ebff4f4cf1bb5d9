import type { StepController } from "../../discretisation/stepControl.ts";
import { clamp } from "../../numbers.ts";
import type { Drive } from "../../physics/drive.ts";
import { SCANNING } from "../../physics/hysteresis/law.ts";
import { type Cell, faceAbove } from "./mesh.ts";
import type { AdaptiveProblem } from "./problem.ts";

/** An increment below this is rounding, and an error below the second is not worth a change of branch. */
export const ROUNDED_INCREMENT = 1e-11;
export const BRANCH_TOLERANCE = 1e-9;
/** An error counts in full in a cell this many times its least width, and never less than this in a thinner one. */
const RESOLVED = 6;
const LEAST_WEIGHT = 0.02;
/** The share of the way to S = 0 or 1 that an iterate must leave. */
export const MARGIN = 0.1;

/** What differs between two mobile phases and Richards' equation. */
export interface Discretisation {
  /** In tolerances: the correction after which Newton's method may stop. Weather loosens it as it widens the cells. */
  lastCorrection(step: Step): number;
  /** Finds the flux through the face between two cells of one rock, and its derivatives. */
  lineariseFace(step: Step, above: Cell, below: Cell): void;
  /** Improves on the extrapolated S with which Newton's method starts. */
  firstIterate(cell: Cell): void;
  /** The S from which Newton's method goes on, given a solve's corrections. The cell has yet to take them. */
  nextIterate(step: Step, cell: Cell, dS: number, dp: number): number;
}

/**
 * One step of BDF2 on a moving mesh. A cell of width W gains, at its place, the volume
 *
 *     V = k W S_t = W (S − S_last) − historyVolume − [displacement · (S_face − S_last)],
 *
 * where [ ] is the lower face's value less the upper one's. Conservation (Mitra and van Duijn, eq. (1.3)) is φ V + k [F] = 0.
 */
export class Step {
  k = NaN;
  /** Whether any face moves. */
  moves = false;

  /** Makes the mesh's state the last one. */
  constructor(
    readonly problem: AdaptiveProblem,
    readonly cells: Cell[],
    readonly t: number,
    readonly drive: Drive,
    readonly tolerance: number,
  ) {
    for (let i = 0; i <= cells.length; i++) {
      const face = faceAbove(cells, i);
      face.earlierX = face.lastX;
      face.lastX = face.x;
      this.moves ||= face.speed !== 0 || face.earlierX !== face.x;
      if (i === cells.length) break;
      const cell = cells[i];
      const { last } = cell;
      cell.deviation = cell.S - cell.predicted || 0;
      last.earlierS = last.S;
      last.S = cell.S;
      last.p = cell.p;
      last.dynamicPressure = cell.dynamicPressure;
      last.minSaturation = cell.minSaturation;
      last.branch = cell.branch;
      last.memory = cell.memory;
      if (cell.grace > 0) cell.grace--;
    }
  }

  /** Whether S in a cell is smooth enough in time to extrapolate quadratically. Faces that follow a front jitter. */
  get smooth(): boolean {
    return this.problem.expands || !this.moves;
  }

  /** Moves the faces on by dt, and starts each cell from the last state, with S extrapolated. */
  begin({ dt, ratio, historyWeight, k }: Pick<StepController, "dt" | "ratio" | "historyWeight" | "k">): void {
    const { cells } = this;
    this.k = k;
    for (let i = 0; i <= cells.length; i++) {
      const face = faceAbove(cells, i);
      face.x = face.lastX + face.speed * dt;
      face.displacement = face.x - face.lastX - historyWeight * (face.lastX - face.earlierX);
      face.steep = false;
      face.viscosity = face.upwindWeight = 0;
      face.sweptWeight = face.upperWeight = Number(i === 0);
      if (i > 0) this.beginCell(i - 1, ratio, historyWeight);
    }
  }

  private beginCell(i: number, ratio: number, historyWeight: number): void {
    const { cells } = this;
    const cell = cells[i];
    const { last, top, bottom } = cell;
    const change = last.S - last.earlierS;
    const width = (cell.width = bottom.x - top.x);
    cell.historyVolume = historyWeight * change * (bottom.earlierX - top.earlierX);
    cell.predicted = damped(last.S, last.S + ratio * change);
    const curvature = this.smooth ? ((ratio * (1 + ratio)) / 2) * cell.deviation : 0;
    cell.S = damped(last.S, cell.predicted + curvature);
    cell.p = last.p;
    cell.dynamicPressure = last.dynamicPressure;
    cell.minSaturation = last.minSaturation;
    cell.branch = last.branch;
    cell.memory = last.memory;
    cell.reversal = last.S;
    cell.nextS = NaN;
    cell.errorWeight = clamp((width / (RESOLVED * cell.minWidth)) ** 2, LEAST_WEIGHT, 1);
    cell.restsAtZeroRate = (top.displacement !== 0 || bottom.displacement !== 0) && cell.rock.law.freezes;
    if (i === 0) return;
    top.upperWeight = width / (bottom.x - cells[i - 1].top.x);
    // Beside a frozen cell the swept S is upwind, for there V = 0 only carries a profile across the mesh.
    top.sweptWeight =
      isCarriedFrozen(cell) || isCarriedFrozen(cells[i - 1]) ? Number(top.displacement < 0) : top.upperWeight;
  }

  /** Leaves the mesh in its last state. */
  abandon(): void {
    this.begin({ dt: 0, ratio: 0, historyWeight: 0, k: 0 });
    for (const cell of this.cells) cell.S = cell.last.S;
  }

  /** V for cell i. */
  volumeIncrement(i: number): number {
    const { cells } = this;
    const { S, last, top, bottom, width, historyVolume } = cells[i];
    const change = S - last.S;
    if (!this.moves) return width * change - historyVolume;
    const above = i > 0 ? cells[i - 1].S : this.problem.beyond[0];
    const below = i + 1 < cells.length ? cells[i + 1].S : this.problem.beyond[1];
    return (
      width * change -
      historyVolume +
      top.displacement * (change + top.sweptWeight * (above - S)) -
      bottom.displacement * (change + (1 - bottom.sweptWeight) * (below - S))
    );
  }

  /** The cell that ended furthest from its extrapolation, and by how many tolerances. Weather does not loosen those. */
  localError(): { cell: number; error: number } {
    const { cells } = this;
    let cell = 0;
    let gap = 0;
    for (let i = 0; i < cells.length; i++) {
      const here = Math.abs(cells[i].S - cells[i].predicted) * cells[i].errorWeight;
      if (!(here > gap)) continue;
      cell = i;
      gap = here;
    }
    return { cell, error: (gap * this.problem.coarsening ** 2) / this.tolerance };
  }
}

const isCarriedFrozen = (cell: Cell): boolean => cell.restsAtZeroRate && cell.branch === SCANNING;

/** An iterate that stops short of S = 0 and 1, where the curves are too steep to return from. */
export function damped(from: number, to: number): number {
  return clamp(clamp(to, MARGIN * from, 1 - MARGIN * (1 - from)), 0, 1);
}
