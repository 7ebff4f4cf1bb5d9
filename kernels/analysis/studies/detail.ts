// The meshes that a plane can have, and how long each would take.

import { forecast, type Throughput } from "../../analysis/studies/speed.ts";
import { type Plan, RESOLVING_PECLET, stableDistance } from "../../discretisation/plan.ts";
import type { Model } from "../../model/model.ts";
import { round } from "../../numbers.ts";
import { LIMITS } from "../../scenario/limits.ts";
import type { BackendRequest } from "../../solvers/solver.ts";

export interface Detail {
  dx: number;
  rows: number;
  columns: number;
  resolves: boolean;
  /** How long its run would take to stream, in milliseconds. It is infinite until the kernel has been timed. */
  milliseconds: number;
}

const FEWEST_CELLS = 1500;
/** Steps grow to their full length in about this many, and the page's frames cost the CPU as much as this many. */
const EXTRA_STEPS = { growing: 35, frames: 35 };

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** What is known of a plane's cost: this machine's timings, and the steps that a run of it has taken on cells of side `dx`. */
export interface Costs {
  backend: BackendRequest;
  throughput?: Throughput;
  taken?: { dx: number; steps: number };
}

function timeOf(model: Model, plan: Plan, { backend, throughput, taken }: Costs): number {
  if (!throughput) return Infinity;
  // A plane's steps follow the speeds that it measures, so a plan's bound on those can be out severalfold.
  const stride = (dx: number): number => stableDistance(plan.width, dx);
  const full = taken
    ? (Math.max(taken.steps - EXTRA_STEPS.growing, 1) * stride(taken.dx)) / stride(plan.dx)
    : (plan.speed * model.endTime) / stride(plan.dx);
  const { cpu, gpu } = forecast(throughput, model, plan, full + EXTRA_STEPS.growing);
  return (
    { cpu, gpu, auto: Math.min(cpu, gpu) }[backend] +
    EXTRA_STEPS.frames * plan.cells * plan.columns * throughput.cpuPerCell
  );
}

/**
 * Meshes that fit the plane exactly, from coarse to fine, each with about twice the cells of the last. The plan's own is
 * among them, and so is the coarsest that resolves the fronts.
 */
export function detailsOf(model: Model, plan: Plan, costs: Costs): Detail[] {
  // Every such mesh cuts each cell of the coarsest one into n × n.
  const own = gcd(plan.cells / 2, plan.columns);
  const cellsAt = (n: number): number => plan.cells * plan.columns * (n / own) ** 2;
  const resolving = Math.ceil((own * plan.peclet) / RESOLVING_PECLET);
  const ladder = Array.from({ length: 24 }, (_, power) => Math.round(Math.SQRT2 ** power));
  const isApart = (n: number): boolean => [own, resolving].every((kept) => Math.abs(n / kept - 1) > 0.1);
  const offered = [...ladder.filter(isApart), resolving].filter((n) => cellsAt(n) >= FEWEST_CELLS);
  return [...new Set([own, ...offered])]
    .filter(
      (n) =>
        n === own ||
        cellsAt(n) <= Math.min(LIMITS.planeCells, LIMITS.outputValues / model.scenario.times.length),
    )
    .sort((a, b) => a - b)
    .map((n) => {
      const [cells, columns] = [plan.cells, plan.columns].map((count) => (count * n) / own);
      const finer = { ...plan, cells, columns, dx: (plan.dx * own) / n, peclet: (plan.peclet * own) / n };
      return {
        dx: round(finer.dx, 12),
        rows: finer.cells,
        columns: finer.columns,
        resolves: finer.peclet <= RESOLVING_PECLET,
        milliseconds: timeOf(model, finer, costs),
      };
    });
}

/** The fields that give a plane this mesh. */
export const detailFields = ({ halfLength }: Plan, { dx }: Detail): Record<string, number> => ({
  "column.dx": dx,
  "column.halfLength": halfLength,
});
