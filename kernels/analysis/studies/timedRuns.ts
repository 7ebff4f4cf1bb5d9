import type { Scenario } from "../../scenario/schema.ts";
import type { Throughput, Timing } from "./speed.ts";

// The runs that time a kernel, and what they say of it.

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
