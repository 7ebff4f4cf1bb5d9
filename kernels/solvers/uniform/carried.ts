import { fractionIn } from "../../discretisation/rockTable.ts";
import { boundedFraction } from "../../physics/mobility.ts";
import type { Clock } from "./clock.ts";
import type { MeshLayer } from "./problem.ts";
import { extrapolate, type Column } from "./state.ts";

/** Finds u f at the face below each cell of the window, from the extrapolated S. */
export function findCarried(layers: MeshLayer[], column: Column, clock: Clock, total: number): void {
  const { carried, minSaturation } = column;
  if (!carried) return;
  let above = NaN;
  for (const { from, to, rock } of layers) {
    for (let i = Math.max(from, column.from); i < Math.min(to, column.to); i++) {
      const here = fractionIn(rock, extrapolate(column, clock, i), minSaturation ? minSaturation[i] : 0);
      if (i > column.from)
        carried[i - 1] = total * boundedFraction((above + here) / 2, total > 0 ? above : here);
      above = here;
    }
  }
}
