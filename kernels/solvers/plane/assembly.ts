import {
  IMBIBITION,
  intervalAt,
  INTERVALS,
  NON_WETTING_MOBILITY,
  ROW,
  WETTING_MOBILITY,
} from "../../discretisation/rockTable.ts";
import { EMPTY, FULL } from "../../physics/hysteresis/law.ts";
import type { Clock } from "../uniform/clock.ts";
import type { Branches } from "./branches.ts";
import { CAPACITY, RECORD, RESIDUAL, W_DOWN, W_RIGHT, type Level } from "./level.ts";
import type { PlaneProblem } from "./problem.ts";
import { PLANE } from "./scheme.ts";
import type { Cells } from "./state.ts";

/** What a face needs of a cell: k_w and M k_n, f, p_i, the S at which those are taken, its rock, and its potentials. */
const [WETTING_PHASE, OTHER_PHASE, FRACTION, SUCTION, SATURATION, ROCK, A, PSI, VIEW] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8,
];

/** Sets up a step's linear system, a row at a time, with the mobilities at the extrapolated S. */
export class Assembly {
  /** Of the row in hand and the one above it, which take turns. */
  private readonly views: Float64Array;
  /** Only differences of ψ matter, so its level would drift. It is counted from the first cell's, and so is its change. */
  private readonly datum = new Float64Array(2);

  constructor(
    private readonly problem: PlaneProblem,
    private readonly cells: Cells,
    private readonly clock: Clock,
    private readonly branches: Branches,
    private readonly level: Level,
  ) {
    this.views = new Float64Array(2 * VIEW * problem.columns);
  }

  assemble(): void {
    const { level, cells, problem } = this;
    const { columns, gravity } = problem;
    this.datum.set([cells.psi[cells.from * columns], cells.psiChange[cells.from * columns]]);
    level.rows = cells.to - cells.from;
    for (let row = 0; row < level.rows; row++) {
      const [here, above] = [(row & 1) * VIEW * columns, (~row & 1) * VIEW * columns];
      this.linearise(row, here);
      this.conduct(here, here + VIEW, level.start(row), W_RIGHT, RECORD, columns - 1, 0);
      if (row > 0) this.conduct(above, here, level.start(row - 1), W_DOWN, level.pitch, columns, gravity);
    }
  }

  /** Moves a row's potentials on to where they are heading, and starts each cell's balance with what it stores. */
  private linearise(row: number, firstView: number): void {
    const { views, branches, level } = this;
    const { rocks, rockOf, columns, richards } = this.problem;
    const { p, psi, pChange, psiChange, branch, gain, g, debt, debtChange, minSaturation, from } = this.cells;
    const { ratio, carry } = this.clock;
    const [datum, datumChange] = this.datum;
    const records = level.cells;
    let v = firstView;
    let j = level.start(row);
    for (let i = (from + row) * columns, end = i + columns; i < end; i++, v += VIEW, j += RECORD) {
      const rock = rocks[rockOf[i]];
      branches.ask(i, rock);
      p[i] += pChange[i] *= ratio;
      psi[i] += (psiChange[i] = ratio * (psiChange[i] - datumChange)) - datum;
      branches.place(i, branch[i]);
      if (branch[i] === EMPTY || (branch[i] === FULL && !richards)) this.moderate(i);

      const { table, mobilities, trapped, porosity } = rock;
      const S = branches.tangents.extrapolated;
      const interval = intervalAt(S);
      const at = ROW * interval;
      const share = S * INTERVALS - interval;
      // Under Richards' equation h is k_w, and there is no other table.
      const phases = mobilities ?? table;
      const w = phases[at + WETTING_MOBILITY] + share * phases[at + WETTING_MOBILITY + 1];
      let n = richards
        ? 0
        : phases[at + NON_WETTING_MOBILITY] + share * phases[at + NON_WETTING_MOBILITY + 1];
      if (trapped && minSaturation && S > minSaturation[i]) n = trapped.free(S, minSaturation[i]);
      views[v + WETTING_PHASE] = w;
      views[v + OTHER_PHASE] = n;
      views[v + FRACTION] = richards || w === 0 ? 0 : w / (w + n);
      views[v + SUCTION] = table[at + IMBIBITION] + share * table[at + IMBIBITION + 1];
      views[v + SATURATION] = S;
      views[v + ROCK] = rockOf[i];
      views[v + A] = psi[i] - p[i];
      views[v + PSI] = psi[i];

      records[j + RESIDUAL] = debt[2 * i] + carry * debtChange[2 * i] - porosity * gain[i];
      records[j + RESIDUAL + 1] = debt[2 * i + 1] + carry * debtChange[2 * i + 1] + porosity * gain[i];
      records[j + CAPACITY] = porosity * g[i] + PLANE.LEAST_CAPACITY;
    }
  }

  /** Nothing holds the potential of a phase that a cell has run out of, so it starts each step at the end of the curve. */
  private moderate(i: number): void {
    const { p, psi, pChange, psiChange, branch, pLow, pHigh } = this.cells;
    const edge = branch[i] === FULL ? pHigh[i] : pLow[i];
    if (branch[i] === FULL) {
      psi[i] += edge - p[i];
      psiChange[i] -= pChange[i];
    }
    p[i] = edge;
    pChange[i] = 0;
  }

  /**
   * Finds the conductances of a row of faces, and moves what they pass between their cells' balances.
   *
   *     W = Σ w (1 − f)/Σ (1 − f)        N = Σ n f/Σ f
   *
   * give a face the mean f and the mean h of its cells, as in a column. Where its Péclet number passes 2, the
   * sums lean upstream by the least that keeps a front monotone. wgsl/plane/faces.wgsl is the twin.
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
    const { k } = this.clock;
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
        const lean = Math.max(Math.min(rise, excess), -excess) / jump;
        W = weighted(w1, w2, (1 + lean) * (1 + PLANE.OPENING - f1), (1 - lean) * (1 + PLANE.OPENING - f2));
        N = weighted(n1, n2, (1 + lean) * (f1 + PLANE.OPENING), (1 - lean) * (f2 + PLANE.OPENING));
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
