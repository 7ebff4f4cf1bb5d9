import { FLUX, slopeAt } from "../../discretisation/rockTable.ts";
import { clamp } from "../../numbers.ts";
import type { MeshLayer } from "./problem.ts";
import type { Column } from "./state.ts";

/** The fastest wave is mostly within this many cells of where it was a step ago. */
const NEAR = 8;
/** With trapping, a search of the whole column costs a quarter of a step. It is made on one step in this many. */
const SEARCH_EVERY = 4;

/** Finds the largest |h′ (g + p_x)|/φ, up to 1. It dies away as a column comes to rest, and steps can grow. */
export class Speedometer {
  private at = 0;
  private fastest = 0;
  private stepsSinceSearch = Infinity;

  constructor(
    private readonly layers: MeshLayer[],
    private readonly column: Column,
    private readonly gravity: number,
  ) {}

  read(): number {
    const nearby = this.fastestIn(this.at - NEAR, this.at + NEAR);
    const due = !this.column.minSaturation || ++this.stepsSinceSearch >= SEARCH_EVERY;
    if (due && nearby < 1) {
      this.fastest = this.fastestIn(0, this.column.S.length);
      this.stepsSinceSearch = 0;
    }
    return Math.min(Math.max(nearby, this.fastest), 1);
  }

  private fastestIn(first: number, end: number): number {
    const { S, p, mobility, minSaturation } = this.column;
    let fastest = 0;
    for (const { from, to, rock } of this.layers) {
      const { table, trapped, porosity } = rock;
      const last = Math.min(to - 1, end);
      for (let i = Math.max(from, first); i < last; i++) {
        const slope =
          trapped && minSaturation && S[i] > minSaturation[i]
            ? trapped.speed(clamp(S[i], 0, 1), minSaturation[i])
            : slopeAt(table, FLUX, clamp(0.5 * (S[i] + S[i + 1]), 0, 1));
        const speed = Math.abs(slope * (this.gravity + p[i + 1] - p[i])) / porosity;
        if (speed > fastest && mobility[i] > 1e-9) {
          fastest = speed;
          this.at = i;
        }
      }
    }
    return fastest;
  }
}
