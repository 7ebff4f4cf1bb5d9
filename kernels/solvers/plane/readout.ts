import { clamp } from "../../numbers.ts";
import { DRYING, WETTING } from "../../physics/hysteresis/law.ts";
import { trappedSaturation } from "../../physics/mobility.ts";
import type { Setup } from "../../simulation/run.ts";
import { byRows, type Sliced } from "../../slices.ts";
import { FAILURES, type Readout } from "../solver.ts";
import { layoutOf } from "./layout.ts";
import type { Checkpoint, PlaneProblem } from "./problem.ts";

/** A kernel's fields after a step of length dt. */
export interface Stepped extends Pick<Checkpoint, "from" | "to"> {
  S: ArrayLike<number>;
  p: ArrayLike<number>;
  minSaturation?: ArrayLike<number>;
  change: ArrayLike<number>;
  /** The wetting phase's carried residual. */
  carried: ArrayLike<number>;
  fluxDown: ArrayLike<number>;
  fluxAcross: ArrayLike<number>;
}

/** A cell is still if S moves less than this while a wave crosses it. */
const STILL = 1e-5;
/** A cell that carries a larger residual, or whose S is this far outside [0, 1], has been asked for fluid that it has not got. */
const GREATEST_RESIDUAL = 1e-2;

/**
 * Gives a cell's S with the carried residuals added, so that the mass is exact. Their sum goes to the cells in proportion
 * to S (1 − S) (|∇S| + ε): to those that move and have room. ε is the least with which none leaves [0, 1].
 */
export function* settled(
  { rocks, rockOf, rows, columns }: PlaneProblem,
  { S, change, carried }: Stepped,
): Sliced<(i: number) => number> {
  const sums = { owed: 0, room: 0, moving: 0, fastest: 0 };
  yield* byRows(0, rows, columns, (row) => {
    for (let i = row * columns, end = i + columns; i < end; i++) {
      const kept = clamp(S[i], 0, 1);
      if (!(Math.abs(S[i] - kept) + Math.abs(carried[i]) <= GREATEST_RESIDUAL)) throw FAILURES.outOfRange();
      const { porosity } = rocks[rockOf[i]];
      sums.owed += carried[i] + porosity * (S[i] - kept);
      sums.room += porosity * kept * (1 - kept);
      sums.moving += porosity * kept * (1 - kept) * Math.abs(change[i]);
      sums.fastest = Math.max(sums.fastest, Math.abs(change[i]));
    }
  });
  const { owed, room, moving, fastest } = sums;
  const epsilon = Math.max((Math.abs(owed) * fastest - moving) / (room - Math.abs(owed)) || 0, 1e-12);
  const perShare = room > 0 ? owed / (moving + epsilon * room) : 0;
  return (i) => {
    const kept = clamp(S[i], 0, 1);
    return clamp(kept + perShare * kept * (1 - kept) * (Math.abs(change[i]) + epsilon), 0, 1);
  };
}

/** The means across the width as a kernel holds them, with every cell upright and in the scenario's units. */
export function* readoutOf(setup: Setup<PlaneProblem>, fields: Stepped, dt: number): Sliced<Readout> {
  const { model, plan, problem } = setup;
  const { rows, columns, units, rocks, rockOf } = problem;
  const { from, to, change, minSaturation } = fields;
  const { gravity } = model.scales;
  const { S: start } = layoutOf(setup);
  const saturationOf = yield* settled(problem, fields);
  const field = (cells = rows * plan.columns): Float64Array => new Float64Array(cells);
  const [S, p, trapped] = [field(), field(), minSaturation && field()];
  const [motion, flux] = [new Int8Array(S.length), new Float32Array(2 * S.length)];
  const means = { S: field(rows), p: field(rows) };
  const volumes = { wetting: 0, gained: 0, other: 0, trapped: 0 };
  const area = plan.dx / plan.columns;
  yield* byRows(0, rows, plan.columns, (row) => {
    // Beyond the window, the pressure and the flux are those of its edge.
    const nearest = clamp(row, from, to - 1);
    let at = (gravity > 0 ? row : rows - 1 - row) * plan.columns;
    for (let column = 0; column < plan.columns; column++, at++) {
      const i = row * columns + (columns > 1 ? column : 0);
      const inside = i + (nearest - row) * columns;
      const { porosity, trapping } = rocks[rockOf[i]];
      const pores = porosity * area;
      S[at] = saturationOf(i);
      p[at] = fields.p[inside] * units.pressure;
      motion[at] = change[i] > STILL * dt ? WETTING : change[i] < -STILL * dt ? DRYING : 0;
      flux[2 * at] = gravity * fields.fluxDown[inside];
      flux[2 * at + 1] = nearest === row ? fields.fluxAcross[i] : 0;
      volumes.wetting += pores * S[at];
      volumes.gained += pores * (S[at] - start[at]);
      volumes.other += pores * (1 - S[at]);
      if (trapped && minSaturation)
        volumes.trapped += pores * (trapped[at] = trappedSaturation(trapping, minSaturation[i], S[at]));
      // A running mean, so that a level row comes out exact.
      means.S[row] += (S[at] - means.S[row]) / (column + 1);
      means.p[row] += (fields.p[inside] - means.p[row]) / (column + 1);
    }
  });
  return { ...means, plane: { S, p, trapped, motion, flux, volumes } };
}
