import { type ActiveSet, activeSetOf } from "../../discretisation/activeSet.ts";
import type { ActiveSetIteration } from "../../discretisation/activeSetIteration.ts";
import { CellProperties } from "../../discretisation/rockTable.ts";
import type { StepController } from "../../discretisation/stepControl.ts";
import { EMPTY, FULL } from "../../physics/hysteresis/law.ts";
import { fractionalFlow } from "../../physics/mobility.ts";
import { byRows, type Sliced } from "../../slices.ts";
import { CAPACITY, type Level, RECORD, RESIDUAL, W_DOWN, W_RIGHT } from "./level.ts";
import type { PlaneProblem } from "./problem.ts";
import { PLANE } from "./scheme.ts";
import type { PlaneCells } from "./state.ts";

/** What a face needs of a cell: k_w and M k_n, f, p_i, the S at which those are taken, its rock, and its potentials. */
const [WETTING_PHASE, OTHER_PHASE, FRACTION, SUCTION, SATURATION, ROCK, A, PSI, VIEW] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8,
];

/** Sets up a step's linear system, a row at a time, with the mobilities at the extrapolated S. */
export class Assembly {
  /** One for each rock. */
  readonly activeSets: ActiveSet[];
  /** Of the row in hand and the one above it, which take turns. */
  private readonly views: Float64Array;
  /** While a row is linearised, the view of cell i is this far past VIEW · i. */
  private viewOffset: number | null = null;
  /** Only differences of ψ matter, so its level would drift. It is counted from the first cell's, now and a step earlier. */
  private datum = NaN;
  private lastDatum = NaN;
  /** How far the potentials are extrapolated, and the last step's ratio. In a first step they jump, which is no trend. */
  private trend = NaN;
  private lastRatio = 0;

  constructor(
    private readonly problem: PlaneProblem,
    private readonly cells: PlaneCells,
    private readonly controller: StepController,
    iteration: ActiveSetIteration,
    private readonly level: Level,
  ) {
    const { columns, richards, rocks, tau } = problem;
    const views = (this.views = new Float64Array(2 * VIEW * columns));
    const phases = (i: number, S: number, imbibition: number, wetting: number, nonWetting: number): void => {
      if (this.viewOffset === null) return;
      const v = VIEW * i + this.viewOffset;
      views[v + WETTING_PHASE] = wetting;
      views[v + OTHER_PHASE] = nonWetting;
      views[v + FRACTION] = richards ? 0 : fractionalFlow(wetting, nonWetting);
      views[v + SUCTION] = imbibition;
      views[v + SATURATION] = S;
    };
    const properties = (i: number, cell: CellProperties): void =>
      phases(
        i,
        cell.S,
        cell.imbibition,
        richards ? cell.mobility : cell.wetting,
        richards ? 0 : cell.nonWetting,
      );
    this.activeSets = rocks.map((rock) =>
      activeSetOf(rock, tau, cells, controller, iteration, { properties, phases }),
    );
  }

  assemble(gravity: number): Sliced {
    const { level, cells, problem } = this;
    const { columns } = problem;
    this.datum = cells.psi[cells.window.from * columns];
    this.lastDatum = cells.lastPsi[cells.window.from * columns];
    this.trend = this.lastRatio > 0 ? this.controller.ratio : 0;
    this.lastRatio = this.controller.ratio;
    level.rows = cells.window.to - cells.window.from;
    return byRows(0, level.rows, columns, (row) => {
      const [here, above] = [(row & 1) * VIEW * columns, (~row & 1) * VIEW * columns];
      this.linearise(row, here);
      this.store(row, here);
      this.conduct(here, here + VIEW, level.start(row), W_RIGHT, RECORD, columns - 1, 0);
      if (row > 0) this.conduct(above, here, level.start(row - 1), W_DOWN, level.pitch, columns, gravity);
    });
  }

  /** Extrapolates a row's potentials, and puts each cell on the branch that they suggest. */
  private linearise(row: number, firstView: number): void {
    const { activeSets } = this;
    const { rockOf, columns } = this.problem;
    const { p, psi, lastP, lastPsi, window } = this.cells;
    const { datum, lastDatum, trend } = this;
    const first = (window.from + row) * columns;
    for (let i = first, from = first, end = first + columns; i < end; i++) {
      const pressure = p[i];
      const potential = psi[i] - datum;
      p[i] = pressure + trend * (pressure - lastP[i]);
      psi[i] = potential + trend * (potential - lastPsi[i] + lastDatum);
      lastP[i] = pressure;
      lastPsi[i] = potential;
      if (i + 1 < end && rockOf[i + 1] === rockOf[i]) continue;
      this.viewOffset = firstView - VIEW * first;
      activeSets[rockOf[i]].linearise(from, i + 1);
      this.viewOffset = null;
      activeSets[rockOf[i]].predict(from, (from = i + 1));
    }
  }

  /** Starts the balance of each cell of a row with what it stores. */
  private store(row: number, firstView: number): void {
    const { views, level } = this;
    const { rocks, rockOf, columns, richards } = this.problem;
    const { p, psi, branch, increment, capacity, carried, carriedChange, otherCarried, otherChange } =
      this.cells;
    const { historyWeight } = this.controller;
    const records = level.cells;
    const first = (this.cells.window.from + row) * columns;
    for (
      let i = first, v = firstView, j = level.start(row);
      i < first + columns;
      i++, v += VIEW, j += RECORD
    ) {
      if (branch[i] === EMPTY || (branch[i] === FULL && !richards)) this.moderate(i);
      const { porosity } = rocks[rockOf[i]];
      const stored = porosity * increment[i];
      views[v + ROCK] = rockOf[i];
      views[v + A] = psi[i] - p[i];
      views[v + PSI] = psi[i];
      records[j + RESIDUAL] = carried[i] + historyWeight * carriedChange[i] - stored;
      records[j + RESIDUAL + 1] = otherCarried[i] + historyWeight * otherChange[i] + stored;
      records[j + CAPACITY] = porosity * capacity[i] + PLANE.LEAST_CAPACITY;
    }
  }

  /** Nothing holds the potential of a phase that a cell has run out of, so it starts each step at the end of the curve. */
  private moderate(i: number): void {
    const { p, psi, lastP, lastPsi, branch, pLow, pHigh } = this.cells;
    const edge = branch[i] === FULL ? pHigh[i] : pLow[i];
    if (branch[i] === FULL) {
      psi[i] += edge - p[i];
      lastPsi[i] += edge - lastP[i];
    }
    p[i] = lastP[i] = edge;
  }

  /**
   * Finds the conductances of a row of faces, and moves what they pass between their cells' balances.
   *
   *     W = Σ w (1 − f)/Σ (1 − f)        N = Σ n f/Σ f
   *
   * give a face the mean f and the mean h of its cells, as in a column. Where its Péclet number passes 2, the
   * sums are upwinded by the least that keeps a front monotone. wgsl/plane/faces.wgsl is the WGSL version.
   */
  private conduct(
    near: number,
    far: number,
    j: number,
    face: number,
    onward: number,
    count: number,
    gravity: number,
  ): void {
    const { views } = this;
    const { k } = this.controller;
    const records = this.level.cells;
    for (let left = count; left > 0; left--, near += VIEW, far += VIEW, j += RECORD) {
      const w1 = views[near + WETTING_PHASE];
      const w2 = views[far + WETTING_PHASE];
      const n1 = views[near + OTHER_PHASE];
      const n2 = views[far + OTHER_PHASE];
      const f1 = views[near + FRACTION];
      const f2 = views[far + FRACTION];
      const wettingDrive = views[near + A] - views[far + A] + gravity;
      const otherDrive = views[near + PSI] - views[far + PSI];
      let W = weighted(w1, w2, 1 + PLANE.OPENING - f1, 1 + PLANE.OPENING - f2);
      let N = weighted(n1, n2, f1 + PLANE.OPENING, f2 + PLANE.OPENING);

      const h1 = w1 * (1 - f1);
      const h2 = w2 * (1 - f2);
      const jump = (W * wettingDrive + N * otherDrive) * (f2 - f1) + gravity * (h2 - h1);
      const excess = Math.abs(jump) - (h1 + h2) * Math.abs(views[far + SUCTION] - views[near + SUCTION]);
      if (excess > 0 && views[near + ROCK] === views[far + ROCK]) {
        const rise = PLANE.GREATEST_UPWINDING * (views[far + SATURATION] - views[near + SATURATION]);
        const upwindWeight = Math.max(Math.min(rise, excess), -excess) / jump;
        W = weighted(
          w1,
          w2,
          (1 + upwindWeight) * (1 + PLANE.OPENING - f1),
          (1 - upwindWeight) * (1 + PLANE.OPENING - f2),
        );
        N = weighted(
          n1,
          n2,
          (1 + upwindWeight) * (f1 + PLANE.OPENING),
          (1 - upwindWeight) * (f2 + PLANE.OPENING),
        );
      }

      const wetting = (records[j + face] = k * W) * wettingDrive;
      const other = (records[j + face + 1] = k * N) * otherDrive;
      records[j + RESIDUAL] -= wetting;
      records[j + RESIDUAL + 1] -= other;
      records[j + onward + RESIDUAL] += wetting;
      records[j + onward + RESIDUAL + 1] += other;
    }
  }
}

function weighted(first: number, second: number, firstWeight: number, secondWeight: number): number {
  return (first * firstWeight + second * secondWeight) / (firstWeight + secondWeight);
}
