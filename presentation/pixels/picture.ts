import { spreadOf } from "../../kernels/analysis/measurements/halves.ts";
import { MOST_PIXELS } from "../../kernels/discretisation/squares.ts";
import { WETTING } from "../../kernels/physics/hysteresis/law.ts";
import type { Setup } from "../../kernels/simulation/run.ts";
import { layoutOf } from "../../kernels/solvers/plane/layout.ts";
import type { PlaneFields } from "../../kernels/solvers/solver.ts";
import { describePlane } from "../sentences/planeSummary.ts";

/** What a cell is doing. A frozen one rests between its main curves, and a still one on one of them. */
export const STATES = ["still", "frozen", "wetting", "draining"] as const;

/** Evenly spread cells of a plane, row by row. */
export interface Sampling {
  rows: number;
  columns: number;
}

/** A plane cut down to what pixels can show. Every pixel is a real cell. */
export interface Picture extends Sampling {
  S: Float32Array;
  p: Float32Array;
  trapped?: Float32Array;
  /** Indices into `STATES`. */
  state: Uint8Array;
  /** The direction of the flow, down and across in turn, on fewer cells still. */
  flow: Sampling & { flux: Float32Array };
  /** For each row of the plane itself. */
  spread: ReturnType<typeof spreadOf>;
  summary: string;
}

const MOST_ARROWS = 6000;
/** A pressure this share of the way between the curves is off both. */
const OFF_CURVE = 0.01;

/** At most `most` cells, each the one under the centre of its pixel. */
function sampled({ plan }: Setup, most: number): Sampling & { cells: Int32Array } {
  const thinning = Math.max(Math.sqrt((plan.cells * plan.columns) / most), 1);
  const columns = Math.min(Math.max(Math.floor(plan.columns / thinning), 1), most);
  const rows = Math.min(Math.max(Math.floor(plan.cells / thinning), 1), Math.floor(most / columns));
  const under = (pixel: number, pixels: number, cells: number): number =>
    Math.floor(((pixel + 0.5) * cells) / pixels);
  const cells = new Int32Array(rows * columns).map(
    (_, n) =>
      under(Math.floor(n / columns), rows, plan.cells) * plan.columns +
      under(n % columns, columns, plan.columns),
  );
  return { rows, columns, cells };
}

export function pictureOf(setup: Setup, fields: PlaneFields): Picture {
  const { rocks, rockOf } = layoutOf(setup);
  const { rows, columns, cells } = sampled(setup, MOST_PIXELS);
  const pixels = (field: Float64Array): Float32Array =>
    new Float32Array(cells.length).map((_, n) => field[cells[n]]);
  // Still cells mostly come in runs of one state, and the curves are costly.
  let known = { S: NaN, rock: -1, low: NaN, high: NaN };
  function stateOf(i: number): (typeof STATES)[number] {
    if (fields.motion[i] !== 0) return fields.motion[i] === WETTING ? "wetting" : "draining";
    const [S, rock] = [fields.S[i], rockOf[i]];
    const { imbibition, drainage } = rocks[rock].capillary;
    if (!(Math.abs(S - known.S) < 1e-7 && rock === known.rock))
      known = { S, rock, low: imbibition(S), high: drainage(S) };
    const share = (fields.p[i] - known.low) / (known.high - known.low);
    return share > OFF_CURVE && share < 1 - OFF_CURVE ? "frozen" : "still";
  }
  const { cells: arrows, ...flow } = sampled(setup, MOST_ARROWS);
  const spread = spreadOf(fields, setup.plan.columns);
  return {
    rows,
    columns,
    S: pixels(fields.S),
    p: pixels(fields.p),
    trapped: fields.trapped && pixels(fields.trapped),
    state: new Uint8Array(cells.length).map((_, n) => STATES.indexOf(stateOf(cells[n]))),
    flow: {
      ...flow,
      flux: new Float32Array(2 * arrows.length).map((_, n) => fields.flux[2 * arrows[n >> 1] + (n & 1)]),
    },
    spread,
    summary: describePlane(setup, fields, spread),
  };
}
