import { DRYING, WETTING } from "../laws/law.ts";
import { clamp } from "../numbers.ts";
import type { Setup } from "../run/run.ts";
import { FAILURES, type Readout } from "../run/solver.ts";
import { layoutOf } from "./layout.ts";
import type { Checkpoint, PlaneProblem } from "./problem.ts";

/** A kernel's fields after a step of length dt. */
export interface Stepped extends Omit<Checkpoint, "t" | "admitted" | "memory" | "branch"> {
  change: ArrayLike<number>;
  /** Of the wetting phase. */
  debt: ArrayLike<number>;
  flux: ArrayLike<number>;
}

/** A cell is still if S moves less than this while a wave crosses it. */
const STILL = 1e-5;
/** A cell that owes more than this, or whose S is this far outside [0, 1], has been asked for fluid that it has not got. */
const GREATEST_DEBT = 1e-2;

/** S with the debts paid, so that it holds the exact mass. Their sum goes to the cells that move and have room. */
export function settled({ rocks, rockOf }: PlaneProblem, { S, change, debt }: Stepped): Float64Array {
  const kept = S.map((own) => clamp(own, 0, 1));
  const share = (i: number): number => kept[i] * (1 - kept[i]) * (Math.abs(change[i]) + 1e-12);
  let [owed, shares] = [0, 0];
  for (let i = 0; i < S.length; i++) {
    if (!(Math.abs(S[i] - kept[i]) + Math.abs(debt[i]) <= GREATEST_DEBT)) throw FAILURES.outOfRange();
    const { porosity } = rocks[rockOf[i]];
    owed += debt[i] + porosity * (S[i] - kept[i]);
    shares += porosity * share(i);
  }
  return shares > 0 ? kept.map((own, i) => clamp(own + (owed / shares) * share(i), 0, 1)) : kept;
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
    const nearest = clamp(row, from, to - 1);
    for (let column = 0, at = (gravity > 0 ? row : rows - 1 - row) * plan.columns; column < plan.columns; column++, at++) {
      const i = row * columns + (column % columns);
      const inside = i + (nearest - row) * columns;
      S[at] = solved[i];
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
