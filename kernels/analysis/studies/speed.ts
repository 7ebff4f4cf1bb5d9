import { uniformSteps, type Plan } from "../../discretisation/plan.ts";
import { isEndless, type Model } from "../../model/model.ts";
import type { Scenario } from "../../scenario/schema.ts";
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

/** A short run, with a ripple that keeps every cell moving so that neither kernel can skip any. */
export function everyCellActive(cells: number): Scenario {
  return {
    version: 1,
    flux: { type: "corey", M: 1, nw: 2, nn: 2 },
    capillary: {
      hysteresis: "play",
      imbibition: { type: "vanGenuchten", a: 3.5, m: 0.92 },
      drainage: { type: "vanGenuchten", a: 5, m: 0.9 },
    },
    initial: { profile: { type: "formula", S: "0.45 + 0.3*sin(x)" } },
    delta: 0.25,
    tau: 0.01,
    column: { halfLength: cells * 0.005, dx: 0.01 },
    times: [0.01],
  };
}

/** The same on a square plane of about this many cells. */
export function everyCellOfPlane(cells: number): Scenario {
  const side = 2 * Math.round(Math.sqrt(cells) / 2);
  return {
    ...everyCellActive(cells),
    initial: { profile: { type: "formula", S: "0.45 + 0.3*sin(x + cos(y))" } },
    plane: { width: side * 0.05 },
    column: { halfLength: side * 0.025, dx: 0.05 },
    times: [4],
  };
}

/** From the CPU on one mesh, and the GPU on a small and a large one. */
export function throughputOf(cpu: Timing, small: Timing, large: Timing): Throughput {
  const perStep = ({ milliseconds, steps }: Timing): number => milliseconds / steps;
  const gpuPerCell = Math.max(perStep(large) - perStep(small), 0) / (large.cells - small.cells);
  return {
    cpuPerCell: perStep(cpu) / cpu.cells,
    gpuPerStep: Math.max(perStep(small) - gpuPerCell * small.cells, 0),
    gpuPerCell,
  };
}

/** How long each kernel would take on a uniform mesh. Both solve only where the waves of a step have been. */
export function forecast(throughput: Throughput, model: Model, plan: Plan): Record<Backend, number> {
  const windowed = isEndless(model);
  const cells = windowed ? Math.min(plan.cells, (plan.speed * model.endTime) / plan.dx) : plan.cells;
  const steps = uniformSteps(model, plan);
  return {
    cpu: steps * cells * plan.columns * throughput.cpuPerCell,
    gpu: WORTHWHILE_MS + steps * (throughput.gpuPerStep + cells * plan.columns * throughput.gpuPerCell),
  };
}
