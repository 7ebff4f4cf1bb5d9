import { DRYING, WETTING } from "../laws/law.ts";
import type { Setup } from "../run/run.ts";
import { FAILURES, type Readout } from "../run/solver.ts";
import { layoutOf } from "./layout.ts";
import type { Checkpoint, PlaneProblem } from "./problem.ts";

/** A kernel's fields after a step of length dt. */
export interface Stepped extends Omit<Checkpoint, "t" | "admitted" | "memory" | "branch"> {
  change: ArrayLike<number>;
  debt: ArrayLike<number>;
  flux: ArrayLike<number>;
}

/** A cell is still if S moves less than this while a wave crosses it. */
const STILL = 1e-5;
/** Rounding in 32 bits may take S this far outside [0, 1]. More is a failure. */
const ROUNDING = 1e-4;

/** S with the debts paid, so that it holds the exact mass. Their sum goes to the cells that move and have room. */
export function settled({ rocks, rockOf }: PlaneProblem, { S, change, debt }: Stepped): Float64Array {
  const share = (i: number): number => Math.max(S[i] * (1 - S[i]), 0) * (Math.abs(change[i]) + 1e-12);
  let [owed, shares] = [0, 0];
  for (let i = 0; i < S.length; i++) {
    owed += debt[i];
    shares += rocks[rockOf[i]].porosity * share(i);
  }
  return S.map((own, i) => (shares > 0 ? own + (owed / shares) * share(i) : own));
}

/** The means across the width as a kernel holds them, with every cell upright and in the scenario's units. */
export function readoutOf({ model, plan, problem }: Setup<PlaneProblem>, fields: Stepped, dt: number): Readout {
  const { rows, columns, units } = problem;
  const { from, to, change } = fields;
  const { gravity } = model.scales;
  const solved = settled(problem, fields);
  const field = (cells = rows * plan.columns): Float64Array => new Float64Array(cells);
  const [S, p, driest] = [field(), field(), fields.driest && field()];
  const [motion, flux] = [new Int8Array(S.length), new Float32Array(2 * S.length)];
  const means = { S: field(rows), p: field(rows), driest: driest && field(rows) };
  for (let row = 0; row < rows; row++) {
    // Beyond the window, the pressure and the flux are those of its edge.
    const nearest = Math.min(Math.max(row, from), to - 1);
    for (let column = 0, at = (gravity > 0 ? row : rows - 1 - row) * plan.columns; column < plan.columns; column++, at++) {
      const i = row * columns + (column % columns);
      const inside = i + (nearest - row) * columns;
      if (!(Math.abs(solved[i] - 0.5) <= 0.5 + ROUNDING)) throw FAILURES.outOfRange();
      S[at] = Math.min(Math.max(solved[i], 0), 1);
      p[at] = fields.p[inside] * units.pressure;
      motion[at] = change[i] > STILL * dt ? WETTING : change[i] < -STILL * dt ? DRYING : 0;
      flux[2 * at] = gravity * fields.flux[2 * inside];
      flux[2 * at + 1] = nearest === row ? fields.flux[2 * i + 1] : 0;
      // A running mean, so that a level row comes out exact.
      means.S[row] += (S[at] - means.S[row]) / (column + 1);
      means.p[row] += (fields.p[inside] - means.p[row]) / (column + 1);
      if (driest && means.driest && fields.driest)
        means.driest[row] += ((driest[at] = fields.driest[i]) - means.driest[row]) / (column + 1);
    }
  }
  const start = layoutOf({ model, plan });
  const gained = S.reduce((sum, here, i) => sum + start.rocks[start.rockOf[i]].porosity * (here - start.S[i]), 0);
  return { ...means, plane: { S, p, driest, motion, flux, gained: (gained * plan.dx) / plan.columns } };
}
