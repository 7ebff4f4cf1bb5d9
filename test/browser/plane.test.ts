import fc from "fast-check";
import { expect, test } from "vitest";
import { example } from "../../app/examples.ts";
import { massError } from "../../kernels/analysis/distance.ts";
import { planRun } from "../../kernels/discretisation/plan.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import { runWithFallback } from "../../kernels/simulation/fallback.ts";
import { Run } from "../../kernels/simulation/run.ts";
import { runOnCpu } from "../../kernels/simulation/start.ts";
import { atOnce } from "../../kernels/slices.ts";
import { openGpu } from "../../kernels/solvers/gpu/device.ts";
import { GpuPlaneSolver } from "../../kernels/solvers/gpu/plane/solver.ts";
import { setUpPlane } from "../../kernels/solvers/plane/problem.ts";
import { box, fingers, planeDistance, randomPlane, wavy } from "../planes.ts";
import { everything, largestDifference } from "../scenarios.ts";
import { ON_GPU } from "./support.ts";

// Without an adapter `openGpu` throws, so these tests fail and never compare the CPU with itself.

async function onBoth(scenario) {
  const model = buildModel(scenario);
  const setup = atOnce(setUpPlane(model, planRun(model)));
  const solver = await GpuPlaneSolver.create(await openGpu(), setup);
  const last = (await new Run(setup, solver).finish()).at(-1);
  const expected = (await runOnCpu(model).finish()).at(-1);
  return {
    solver,
    distance: planeDistance(last.plane.S, expected.plane.S, 2 * setup.plan.halfLength),
    largest: largestDifference(last.plane.S, expected.plane.S),
    lost: Math.abs(massError(setup, last)),
    passed: [last, expected].map(({ passed }) => Object.values(passed)),
  };
}

test.each(ON_GPU)("the GPU agrees with the CPU on the tilted box, under %s", async (law) => {
  const { distance, largest, lost } = await onBoth(box(20, law));
  expect(distance).toBeLessThan(2e-3);
  expect(largest).toBeLessThan(2e-3);
  expect(lost).toBeLessThan(1e-5);
});

const lens = { x: 0, y: 0.5, thickness: 0.8, width: 1, permeabilityRatio: 0.05, porosityRatio: 0.6 };
const uneven = { width: 1.3, interface: "0.2*cos(pi*y/width)", lenses: [lens] };
const ponding = {
  plane: { width: 14, inflow: "1 + 0.9*cos(pi*y/width)" },
  "flow.top.flux": "8 cm/min",
  "flow.changes.0.at": 0.4,
  column: { halfLength: 20, dx: 2 },
  times: [0.8],
};

test.each([
  [
    "layers and a lens that trap, on an odd number of cells",
    { ...everything({ halfLength: 2.1, dx: 0.1 }), plane: uneven },
  ],
  [
    "a box that is laid down and then turned over",
    withFields(box(20, "play"), {
      "flow.changes": [
        { at: 2, gravity: 0 },
        { at: 3, gravity: -1 },
      ],
      times: [6],
    }),
  ],
  ["rain under a total flux, with a window that grows", fingers({ "column.dx": 1, times: [60] })],
  [
    "rain that ponds in places and then stops, under Richards' equation",
    withFields(example("rain-on-sand"), ponding),
  ],
  ["a start that does not depend on y", wavy(0, 0.5)],
])("and on %s", async (_, scenario) => {
  const { largest, passed } = await onBoth(scenario);
  expect(largest).toBeLessThan(2e-3);
  expect(largestDifference(...passed)).toBeLessThanOrEqual(1e-3 * Math.max(...passed[1].map(Math.abs)));
});

test.each([12, 22])("32 bits suffice on random plane %d, where a phase is nearly cut off", async (index) => {
  const { lost, solver } = await onBoth(fc.sample(randomPlane, { seed: 2020, numRuns: 30 })[index]);
  expect(solver.work.cycles / solver.work.solves).toBeLessThan(10);
  expect(lost).toBeLessThan(1e-5);
});

async function cyclesInFirstSteps(scenario, steps) {
  const model = buildModel(scenario);
  const setup = atOnce(setUpPlane(model, planRun(model)));
  const run = new Run(setup, await GpuPlaneSolver.create(await openGpu(), setup));
  while (run.solver.work.steps < steps) await run.advance(run.t + 1e-9, 50);
  return run.solver.work.cycles / run.solver.work.solves;
}

test("rounding's net load does not stall the short first steps of a large plane", async () => {
  expect(await cyclesInFirstSteps(box(80, "play"), 8)).toBeLessThan(5);
});

test("nor does the rounding of the eliminated cells, where the least eigenvalue is smaller than that", async () => {
  // 16,000 × 4 cells, so (π/rows)² = 4e-8. At a factor of 5 a cycle, a residual of 4 comes under 2e-5 in eight.
  expect(await cyclesInFirstSteps(box(4000, "none", { "plane.width": 0.005 }), 3)).toBeLessThan(8);
});

test("a cycle takes two dispatches a large level and one for the rest", async () => {
  // 200 × 50 cells: the levels of 10,000 and 2,500 are large.
  const { solver, largest } = await onBoth(box(50, "none", { times: [0.5] }));
  const { steps, solves, cycles, dispatches, idleDispatches } = solver.work;
  expect(dispatches - idleDispatches).toBe(3 * steps + 3 * solves + (2 * 2 + 1) * cycles);
  expect(cycles / steps).toBeLessThan(5);
  expect(largest).toBeLessThan(1e-4);
});

test("the CPU carries on from the last frame of a lost device, through a change that it had passed", async () => {
  const change = { at: 6, total: 0.05 };
  const model = buildModel(
    wavy(1, 0.5, { "capillary.hysteresis": "killough", flow: { changes: [change] }, times: [5, 10] }),
  );
  const { run, gpu } = await runWithFallback(model, planRun(model));
  const seen = [];
  const [, last] = await run.finish((t) => {
    if (t > 7) gpu.device.destroy();
    if (run.solver.handover) seen.push(t);
  });
  expect(run.solver.handover).toBe("the GPU device was lost");
  expect(run.solver.backend).toBe("cpu");
  expect(Math.min(...seen)).toBeGreaterThan(7);
  const [, expected] = await runOnCpu(model).finish();
  expect(largestDifference(last.plane.S, expected.plane.S)).toBeLessThan(2e-3);
  expect(Math.abs(massError(run.setup, last))).toBeLessThan(1e-5);
});
