import { uniformSteps, type Plan } from "../../discretisation/plan.ts";
import { isEndless, type Model } from "../../model/model.ts";
import type { Backend } from "../../solvers/solver.ts";

/** One kernel's time on one mesh, without set-up and compilation. */
export interface Timing {
  backend: Backend;
  adapter: string;
  software: boolean;
  cells: number;
  steps: number;
  milliseconds: number;
  /** On the GPU: the bytes that its solves moved. */
  bytes: number | null;
  /** On the GPU: how far its shader was from the CPU, in S, when it was checked on a small run. */
  selfCheck?: number;
  /** Of a plane: its cycles of multigrid, and on the GPU its dispatches. */
  cycles?: number;
  dispatches?: number;
}

/** What a step costs on one machine, in milliseconds. */
export interface Throughput {
  cpuPerCell: number;
  gpuPerStep: number;
  gpuPerCell: number;
}

/** The GPU must save this much, which is about what opening and checking it takes. */
const WORTHWHILE_MS = 200;

/** How long each kernel would take on a uniform mesh. In a column, both solve only where the waves of a step have been. */
export function forecast(
  throughput: Throughput,
  model: Model,
  plan: Plan,
  steps = uniformSteps(model, plan),
): Record<Backend, number> {
  const windowed = isEndless(model) && !model.plane;
  const cells = windowed ? Math.min(plan.cells, (plan.speed * model.endTime) / plan.dx) : plan.cells;
  return {
    cpu: steps * cells * plan.columns * throughput.cpuPerCell,
    gpu: WORTHWHILE_MS + steps * (throughput.gpuPerStep + cells * plan.columns * throughput.gpuPerCell),
  };
}
