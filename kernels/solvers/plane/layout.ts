import { cached } from "../../cache.ts";
import { centreOf } from "../../discretisation/grid.ts";
import type { Plan } from "../../discretisation/plan.ts";
import { rockAt, rocksOf, type Model } from "../../model/model.ts";
import { isInside, type Plane } from "../../model/plane.ts";
import { clamp } from "../../numbers.ts";
import type { Rock } from "../../physics/rock.ts";
import { atOnce, byRows, type Sliced } from "../../slices.ts";
import { bumps } from "./noise.ts";

/** A plane's start on its cells: upright, row by row, and in the scenario's units. */
export interface Layout {
  rocks: Rock[];
  rockOf: Uint16Array;
  S: Float64Array;
  /** For each column of cells: how far down the start is moved, and the factor on the top's flux. */
  offset: Float64Array;
  inflow: Float64Array;
}

/** A cell has the rock and the state of its centre, so that a step stays a jump. */
function* sample(model: Model, plan: Plan): Sliced<Layout> {
  const { width, noise, lenses, ...plane } = model.plane as Plane;
  const { saturation, saturationAt = (x: number): number => saturation(x) } = model.initial;
  const { cells: rows, columns } = plan;
  const { seed = 1, length = width / 16 } = noise;
  const [inState, inInterface, inInflow] = [0, 1, 2].map((n) => bumps(3 * seed + n, length));
  const y = Float64Array.from({ length: columns }, (_, column) => ((column + 0.5) * width) / columns);
  const offset = y.map((at) => plane.offset(at) + (noise.interface ?? 0) * inInterface(0, at));
  const inflow = y.map((at) => plane.inflow(at) * (1 + (noise.inflow ?? 0) * inInflow(0, at)));

  const rocks = rocksOf(model);
  const [rockOf, S] = [new Uint16Array(rows * columns), new Float64Array(rows * columns)];
  yield* byRows(0, rows, columns, (row) => {
    const x = centreOf(plan, row);
    const own = rockAt(model, x);
    const near = lenses.filter((lens) => Math.abs(x - lens.x) < lens.thickness / 2);
    rockOf.fill(rocks.indexOf(own), row * columns, (row + 1) * columns);
    for (let column = 0, cell = row * columns; column < columns; column++, cell++) {
      const rock = near.findLast((lens) => isInside(lens, x, y[column]))?.rock ?? own;
      if (rock !== own) rockOf[cell] = rocks.indexOf(rock);
      const from = x - offset[column];
      const given = model.initial.saturationIn?.(rock.capillary, from) ?? saturationAt(from, y[column]);
      S[cell] = noise.saturation ? clamp(given + noise.saturation * inState(x, y[column]), 0, 1) : given;
    }
  });
  return { rocks, rockOf, S, offset, inflow };
}

const layouts = cached<Model, WeakMap<Plan, Layout>>(() => new WeakMap());

export function* layOut(model: Model, plan: Plan): Sliced<Layout> {
  const layout = layouts(model).get(plan) ?? (yield* sample(model, plan));
  layouts(model).set(plan, layout);
  return layout;
}

export const layoutOf = ({ model, plan }: { model: Model; plan: Plan }): Layout =>
  atOnce(layOut(model, plan));
