import { type CellState, emptyState, startCells, type Stepping } from "../../discretisation/equalCells.ts";
import { uniformFlux } from "../../discretisation/faceFlux.ts";
import { centreOf } from "../../discretisation/grid.ts";
import { meshUnits, scale, type Scaled } from "../../discretisation/meshUnits.ts";
import { courantFor, type Plan } from "../../discretisation/plan.ts";
import { propertiesAt, type RockTable, tableOf } from "../../discretisation/rockTable.ts";
import { bytesFor } from "../../discretisation/squares.ts";
import { RunError } from "../../errors.ts";
import { type Model, sinking } from "../../model/model.ts";
import {
  type BoundaryCondition,
  INWARD,
  type Period,
  type Side,
  SIDES,
} from "../../physics/boundaryConditions.ts";
import { longestMemory } from "../../physics/hysteresis/law.ts";
import type { Setup } from "../../simulation/run.ts";
import { byRows, type Sliced } from "../../slices.ts";
import { show } from "../../text.ts";
import { errorGoalOf, stabilityLimitOf } from "../uniform/problem.ts";
import { layOut } from "./layout.ts";
import { PLANE } from "./scheme.ts";

/** All that a kernel needs to carry on from a time, row by row. */
export interface Checkpoint extends CellState {
  t: number;
  admitted: Record<Side, number>;
  /** The rows `from` ≤ row < `to` are being solved. No wave has reached the others. */
  from: number;
  to: number;
}

/** All that a plane's kernel is told, with its wetting phase sinking. Its `periods` hold means across the width. */
export interface PlaneProblem extends Scaled, Stepping {
  rows: number;
  /** Just 1 where nothing depends on y. Then nothing ever will, and rounding cannot seed a finger. */
  columns: number;
  rocks: RockTable[];
  rockOf: Uint16Array;
  /** The longest memory of any rock's law. */
  words: number;
  /** The end beside each column of cells. At the `edge` of the window it is the quiet rows beyond. */
  boundariesOf(period: Period, side: Side, edge: boolean): BoundaryCondition[];
  start(): Sliced<Checkpoint>;
}

/** Of the memory, a run may take this much. */
const MEMORY_SHARE = 0.7;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** An allocation succeeds even where its pages cannot be had, and the process dies later. So what the host tells of its memory is asked first. */
function refuseBeyondMemory(model: Model, { cells, columns }: Plan): void {
  const host = globalThis as {
    navigator?: { deviceMemory?: number };
    process?: { constrainedMemory?(): number };
  };
  const bytes =
    2 ** 30 * (host.navigator?.deviceMemory ?? 0) || host.process?.constrainedMemory?.() || Infinity;
  const needed = bytesFor(model, cells * columns);
  if (needed > MEMORY_SHARE * bytes)
    throw new RunError(
      `The plane needs ${show(needed / 1e9, 2)} GB, and this machine has ${show(bytes / 1e9, 2)} GB in all. Raise column.dx.`,
    );
}

export function* setUpPlane(model: Model, plan: Plan): Sliced<Setup<PlaneProblem>> {
  refuseBeyondMemory(model, plan);
  const layout = yield* layOut(model, plan);
  const { initial, flow } = model;
  const { cells: rows } = plan;
  const upright = model.scales.gravity > 0;
  const x = (row: number): number => centreOf(plan, upright ? row : rows - 1 - row);
  const asked = (row: number, column: number): number =>
    x(row) < layout.offset[column] ? initial.topPressure : initial.bottomPressure;
  const given = (row: number, column: number): number =>
    (upright ? row : rows - 1 - row) * plan.columns + column;
  const isSame = (row: number, column: number, other: number): boolean =>
    layout.S[given(row, column)] === layout.S[given(other, 0)] &&
    layout.rockOf[given(row, column)] === layout.rockOf[given(other, 0)] &&
    asked(row, column) === asked(other, 0);
  /** Whether all the cells of each row start alike. */
  const even: boolean[] = [];
  yield* byRows(0, rows, plan.columns, (row) =>
    even.push(layout.offset.every((_, column) => isSame(row, column, row))),
  );
  const level = layout.inflow.every((factor) => factor === layout.inflow[0]) && !even.includes(false);
  const columns = level ? 1 : plan.columns;

  const stable = stabilityLimitOf(model, plan);
  const units = meshUnits(model, plan.dx, stable.speed);
  const rocks = layout.rocks.map((rock) => tableOf(rock, units, !flow.richards));
  const rockOf = new Uint16Array(rows * columns);
  for (let row = 0; row < rows; row++)
    rockOf.set(layout.rockOf.subarray(given(row, 0), given(row, columns)), row * columns);
  const outerRow = { top: 0, bottom: rows - 1 };

  // Open ends are left as NaN here, because each column of cells has a flux of its own.
  const [top, bottom] = SIDES.map((side) => ({
    rock: rocks[rockOf[outerRow[side] * columns]],
    initialFlux: (): number => NaN,
  }));
  const scaled = scale(sinking(model), units, rows, { top, bottom });
  const startingInflow = (side: Side, column: number, { total, gravity }: Period): number => {
    const cell = given(outerRow[side], column);
    const [rock, S] = [rocks[layout.rockOf[cell]], layout.S[cell]];
    return INWARD[side] * uniformFlux(propertiesAt(rock, S), total, gravity);
  };
  function endsUnder(period: Period, side: Side, edge = false): BoundaryCondition[] {
    const end = period[side];
    const shaped = (side === "top") === upright;
    return Array.from({ length: columns }, (_, column) =>
      edge || Number.isNaN(end.inflow)
        ? { ...end, kind: edge ? "neumann" : end.kind, inflow: startingInflow(side, column, period) }
        : { ...end, inflow: end.inflow * (shaped ? layout.inflow[column] : 1) },
    );
  }
  const originals = new Map<Period, Period>();
  for (const period of scaled.periods) {
    const [top, bottom] = SIDES.map((side) => ({
      ...period[side],
      inflow: mean(endsUnder(period, side).map(({ inflow }) => inflow)),
    }));
    originals.set({ ...period, top, bottom }, period);
  }

  /** How many rows from an end are alike, and stay so until a wave comes. A saturated soil feels its end at once. */
  function quietRows(side: Side): number {
    const outer = outerRow[side];
    const undisturbed = (period: Period): boolean =>
      endsUnder(period, side).every(
        ({ kind, inflow }) =>
          kind === "freeDrainage" || (kind !== "dirichlet" && inflow === startingInflow(side, 0, period)),
      );
    if (!scaled.periods.every(undisturbed) || (flow.richards && layout.S[given(outer, 0)] === 1)) return 0;
    let count = 0;
    for (let row = outer; even[row] && isSame(row, 0, outer); row += INWARD[side]) count++;
    return Math.max(count - PLANE.MARGIN, 0);
  }

  const words = longestMemory(rocks);
  function* start(): Sliced<Checkpoint> {
    const state = emptyState(rockOf.length, rocks);
    yield* byRows(0, rows, columns, (row) => {
      for (let column = 0, cell = row * columns; column < columns; column++, cell++) {
        const pressure = asked(row, column) / units.pressure;
        startCells(state, cell, cell + 1, rocks[rockOf[cell]], layout.S[given(row, column)], pressure);
      }
    });
    const to = Math.max(rows - quietRows("bottom"), Math.min(PLANE.MARGIN, rows));
    const from = Math.min(quietRows("top"), Math.max(to - PLANE.MARGIN, 0));
    return { t: 0, admitted: { top: 0, bottom: 0 }, ...state, from, to };
  }

  // Speeds are measured, so this is a Courant number. Waves on scanning curves, or near saturation, may have no width.
  const width = scaled.traps || stable.speed > plan.topSpeed ? 0 : plan.width;
  const courant = Math.max(courantFor(width, plan.dx), (0.1 * width) / (plan.dx * plan.refinement));
  const problem: PlaneProblem = {
    ...scaled,
    periods: [...originals.keys()],
    rows,
    columns,
    rocks,
    rockOf,
    words,
    maxStep: Math.min(courant, model.endTime / (40 * plan.refinement * units.time)),
    errorGoal: errorGoalOf(plan),
    growth: PLANE.GROWTH ** (1 / Math.max(plan.refinement, 1)),
    boundariesOf: (period, side, edge) => endsUnder(originals.get(period) as Period, side, edge),
    start,
  };
  return { model, plan, problem };
}
