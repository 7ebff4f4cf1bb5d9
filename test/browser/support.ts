import { expect } from "vitest";
import { example } from "../../app/examples.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { LAW_NAMES } from "../../kernels/physics/hysteresis/index.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import { Run, setUp } from "../../kernels/simulation/run.ts";
import { runOnCpu } from "../../kernels/simulation/start.ts";
import { openGpu } from "../../kernels/solvers/gpu/device.ts";
import { wgslOf } from "../../kernels/solvers/gpu/shader.ts";
import { GpuSolver } from "../../kernels/solvers/gpu/solver.ts";
import { largestDifference } from "../scenarios.ts";

/** A WGSL version is optional. */
export const ON_GPU = LAW_NAMES.filter((law) => wgslOf(law));

/** An example on 1,200 cells, which is three blocks of the GPU kernel. */
export const small = (name, fields = {}) =>
  withFields(example(name), { column: { halfLength: 12, dx: 0.02 }, times: [1, 3], ...fields });

// Without an adapter `openGpu` throws, so these tests fail and never compare the CPU with itself.

export async function onBothKernels(scenario) {
  const setup = setUp(buildModel(scenario));
  const solver = await GpuSolver.create(await openGpu(), setup.problem);
  const last = (await new Run(setup, solver).finish()).at(-1);
  const expected = (await runOnCpu(setup.model, setup.plan).finish()).at(-1);
  return { setup, solver, last, expected };
}

export async function againstCpu(scenario) {
  const { setup, solver, last, expected } = await onBothKernels(scenario);
  expect(largestDifference(last.S, expected.S)).toBeLessThan(1e-3);
  expect(setup.plan.dx * last.S.reduce((sum, S, i) => sum + Math.abs(S - expected.S[i]), 0)).toBeLessThan(
    5e-3,
  );
  return { setup, solver, last, expected };
}
