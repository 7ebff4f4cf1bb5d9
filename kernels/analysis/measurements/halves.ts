import { centreOf } from "../../discretisation/grid.ts";
import type { Setup } from "../../simulation/run.ts";
import { layoutOf } from "../../solvers/plane/layout.ts";
import type { PlaneFields } from "../../solvers/solver.ts";
import { solveTheory } from "../../theory/theory.ts";

/** What has become of the cells of a plane that started on one side of its step. */
export interface Half {
  side: "top" | "bottom";
  /** Whether the column's limit has that half frozen. */
  freezes: boolean;
  /** The share of them that is still as it started. */
  kept: number;
  /** How much of their fluid they have traded for the other, as ∫∫ φ ΔS over the width. */
  lost: number;
}

/** A cell whose S has moved less than this is as it started. */
const UNMOVED = 0.005;

/** The half that a column freezes, or else the top one. Null unless the start is a step. */
export function halfOf(setup: Setup, { S }: PlaneFields): Half | null {
  const { model, plan } = setup;
  const { step } = model.initial;
  if (!step || step.top.S === step.bottom.S) return null;
  const frozen = solveTheory(model).limit?.frozen;
  const side = frozen === "bottom" ? "bottom" : "top";
  const way = Math.sign(step.top.S - step.bottom.S) * (side === "top" ? -1 : 1);
  const { S: start, offset, rocks, rockOf } = layoutOf(setup);
  let [cells, kept, lost] = [0, 0, 0];
  for (let row = 0, i = 0; row < plan.cells; row++)
    for (let column = 0, x = centreOf(plan, row); column < plan.columns; column++, i++) {
      if (x < offset[column] !== (side === "top")) continue;
      cells++;
      if (Math.abs(S[i] - start[i]) < UNMOVED) kept++;
      lost += way * rocks[rockOf[i]].porosity * (S[i] - start[i]);
    }
  return { side, freezes: Boolean(frozen), kept: kept / cells, lost: (lost * plan.dx) / plan.columns };
}

/** The least and the greatest S in each row. */
export function spreadOf({ S }: PlaneFields, columns: number): { least: Float32Array; most: Float32Array } {
  const least = new Float32Array(S.length / columns).fill(1);
  const most = new Float32Array(least.length);
  for (let row = 0, i = 0; row < least.length; row++)
    for (const end = i + columns; i < end; i++) {
      if (S[i] < least[row]) least[row] = S[i];
      if (S[i] > most[row]) most[row] = S[i];
    }
  return { least, most };
}

export const widestOf = ({ least, most }: ReturnType<typeof spreadOf>): number =>
  most.reduce((widest, S, row) => Math.max(widest, S - least[row]), 0);
