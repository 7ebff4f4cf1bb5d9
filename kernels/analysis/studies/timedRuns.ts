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

/**
 * A plane is timed for at least this long and this many steps, after the first few, in which the engine compiles and the
 * active set settles. Those cost about `dearer` times as much. A column is timed from start to end.
 */
export const PLANE_TIMING = { milliseconds: 500, steps: 4, untimed: 8, dearer: 3 };
export const TOO_LONG = "that would take too long";

/** How long a timing would have taken with no more steps than it must have. */
export const leastTimeOf = ({ milliseconds, steps, cycles }: Timing): number =>
  cycles === undefined
    ? milliseconds
    : (milliseconds / steps) * (PLANE_TIMING.steps + PLANE_TIMING.untimed * PLANE_TIMING.dearer);

/** From the CPU on one mesh, and the GPU on a small and a large one. A GPU that was not timed takes for ever. */
export function throughputOf([cpu, small, large]: Timing[]): Throughput {
  const perStep = ({ milliseconds, steps }: Timing): number => milliseconds / steps;
  const cpuPerCell = perStep(cpu) / cpu.cells;
  if (!large) return { cpuPerCell, gpuPerStep: Infinity, gpuPerCell: 0 };
  const gpuPerCell = Math.max(perStep(large) - perStep(small), 0) / (large.cells - small.cells);
  return {
    cpuPerCell,
    gpuPerStep: Math.max(perStep(small) - gpuPerCell * small.cells, 0),
    gpuPerCell,
  };
}
