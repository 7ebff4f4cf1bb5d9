import { clamp } from "../../numbers.ts";
import { DRYING, WETTING } from "../../physics/hysteresis/law.ts";
import { trappedSaturation } from "../../physics/mobility.ts";
import type { Setup } from "../../simulation/run.ts";
import { FAILURES, type PlaneFields, type Readout } from "../solver.ts";
import { layoutOf } from "./layout.ts";
import type { Checkpoint, PlaneProblem } from "./problem.ts";

/** A kernel's fields after a step of length dt. */
export interface Stepped extends Omit<Checkpoint, "t" | "admitted" | "memory" | "branch"> {
  change: ArrayLike<number>;
  /** The wetting phase's carried residual. */
  carried: ArrayLike<number>;
  flux: ArrayLike<number>;
}

/** A cell is still if S moves less than this while a wave crosses it. */
const STILL = 1e-5;
/** A cell that carries a larger residual, or whose S is this far outside [0, 1], has been asked for fluid that it has not got. */
const GREATEST_RESIDUAL = 1e-2;

/** S with the carried residuals added, so that it holds the exact mass. Their sum goes to the cells that move and have room. */
export function settled({ rocks, rockOf }: PlaneProblem, { S, change, carried }: Stepped): Float64Array {
  const kept = S.map((own) => clamp(own, 0, 1));
  const share = (i: number): number => kept[i] * (1 - kept[i]) * (Math.abs(change[i]) + 1e-12);
  let [owed, shares] = [0, 0];
  for (let i = 0; i < S.length; i++) {
    if (!(Math.abs(S[i] - kept[i]) + Math.abs(carried[i]) <= GREATEST_RESIDUAL)) throw FAILURES.outOfRange();
    const { porosity } = rocks[rockOf[i]];
    owed += carried[i] + porosity * (S[i] - kept[i]);
    shares += porosity * share(i);
  }
  return shares > 0 ? kept.map((own, i) => clamp(own + (owed / shares) * share(i), 0, 1)) : kept;
}

function volumesOf(setup: Setup, { S, trapped }: Pick<PlaneFields, "S" | "trapped">): PlaneFields["volumes"] {
  const { rocks, rockOf, S: start } = layoutOf(setup);
  const volumes = { wetting: 0, gained: 0, other: 0, trapped: 0 };
  for (let i = 0; i < S.length; i++) {
    const pores = (rocks[rockOf[i]].porosity * setup.plan.dx) / setup.plan.columns;
    volumes.wetting += pores * S[i];
    volumes.gained += pores * (S[i] - start[i]);
    volumes.other += pores * (1 - S[i]);
    if (trapped) volumes.trapped += pores * trapped[i];
  }
  return volumes;
}

/** The means across the width as a kernel holds them, with every cell upright and in the scenario's units. */
export function readoutOf(setup: Setup<PlaneProblem>, fields: Stepped, dt: number): Readout {
  const { model, plan, problem } = setup;
  const { rows, columns, units, rocks, rockOf } = problem;
  const { from, to, change, minSaturation } = fields;
  const { gravity } = model.scales;
  const solved = settled(problem, fields);
  const field = (cells = rows * plan.columns): Float64Array => new Float64Array(cells);
  const [S, p, trapped] = [field(), field(), minSaturation && field()];
  const [motion, flux] = [new Int8Array(S.length), new Float32Array(2 * S.length)];
  const means = { S: field(rows), p: field(rows) };
  for (let row = 0; row < rows; row++) {
    // Beyond the window, the pressure and the flux are those of its edge.
    const nearest = clamp(row, from, to - 1);
    for (
      let column = 0, at = (gravity > 0 ? row : rows - 1 - row) * plan.columns;
      column < plan.columns;
      column++, at++
    ) {
      const i = row * columns + (column % columns);
      const inside = i + (nearest - row) * columns;
      S[at] = solved[i];
      p[at] = fields.p[inside] * units.pressure;
      if (trapped && minSaturation)
        trapped[at] = trappedSaturation(rocks[rockOf[i]].trapping, minSaturation[i], S[at]);
      motion[at] = change[i] > STILL * dt ? WETTING : change[i] < -STILL * dt ? DRYING : 0;
      flux[2 * at] = gravity * fields.flux[2 * inside];
      flux[2 * at + 1] = nearest === row ? fields.flux[2 * i + 1] : 0;
      // A running mean, so that a level row comes out exact.
      means.S[row] += (S[at] - means.S[row]) / (column + 1);
      means.p[row] += (fields.p[inside] - means.p[row]) / (column + 1);
    }
  }
  return { ...means, plane: { S, p, trapped, motion, flux, volumes: volumesOf(setup, { S, trapped }) } };
}
