import { expect, test } from "vitest";
import { runOnGpu } from "../../kernels/gpu/choose.ts";
import { openGpu } from "../../kernels/gpu/device.ts";
import { GpuPlaneSolver } from "../../kernels/gpu/plane/solver.ts";
import { LAW_NAMES } from "../../kernels/laws/index.ts";
import { buildModel } from "../../kernels/model/validate.ts";
import { setUpPlane } from "../../kernels/plane/problem.ts";
import { planRun } from "../../kernels/run/plan.ts";
import { Run } from "../../kernels/run/run.ts";
import { runOnCpu } from "../../kernels/start.ts";
import { box, planeDistance, wavy } from "../planes.ts";
import { largestDifference } from "../scenarios.ts";

// Without an adapter `openGpu` throws, so these tests fail and never compare the CPU with itself.

async function onBoth(scenario) {
  const model = buildModel(scenario);
  const setup = setUpPlane(model, planRun(model));
  const solver = await GpuPlaneSolver.create(await openGpu(), setup);
  const t0 = performance.now();
  const last = (await new Run(setup, solver).finish()).at(-1);
  const cpu = runOnCpu(model)
  const t1 = performance.now();
  const expected = (await cpu.finish()).at(-1);
  const distance = planeDistance(last.plane.S, expected.plane.S, 2 * setup.plan.halfLength);
  console.log(t1-t0, JSON.stringify([solver.work,cpu.solver.work, solver.traffic]), distance, largestDifference(last.plane.S, expected.plane.S));
  return { setup, solver, last, expected, distance };
}

test.each(LAW_NAMES)("the GPU agrees with the CPU on the tilted box, under %s", async (law) => {
  const { last, expected, distance } = await onBoth(box(20, law));
  expect(distance).toBeLessThan(2e-3);
  expect(largestDifference(last.plane.S, expected.plane.S)).toBeLessThan(2e-3);
});
test("w", async () => { await onBoth(wavy(1,0.25)); await onBoth(box(50,"play")); });
