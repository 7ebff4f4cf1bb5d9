import { afterEach, expect, test, vi } from "vitest";
import { detailFields, detailsOf } from "../../../kernels/analysis/studies/detail.ts";
import { planRun } from "../../../kernels/discretisation/plan.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { LAWS } from "../../../kernels/physics/hysteresis/index.ts";
import { runOnCpu, startOnCpu } from "../../../kernels/simulation/start.ts";
import { refuseExcess } from "../../../kernels/solvers/gpu/plane/layout.ts";
import { setUpPlane } from "../../../kernels/solvers/plane/problem.ts";
import { box, wavy } from "../../planes.ts";
import { example, simulateOnCpu, withFields } from "../../support.ts";

afterEach(() => vi.unstubAllGlobals());

test("a step that pauses as often as it can gives the same digits", async () => {
  const scenario = box(80, "killough", { times: [0.01] });
  const run = runOnCpu(buildModel(scenario));
  let calls = 0;
  for (; !run.done; calls++) await run.advance(Infinity, -1);
  // Each pass over the 25,600 cells pauses once, and a step has at least six.
  expect(calls).toBeGreaterThan(6 * run.solver.work.steps);
  expect((await run.solution()).plane.S).toEqual((await simulateOnCpu(scenario)).last.plane.S);
});

test("a plane of 4,000,000 cells can be stopped while it is laid out", async () => {
  const model = buildModel(box(1000));
  const stop = () => Promise.reject(new Error("stopped"));
  await expect(startOnCpu(model, planRun(model), stop)).rejects.toThrow("stopped");
});

test("a plane past the machine's memory is refused before any of it is made", () => {
  vi.stubGlobal("navigator", { deviceMemory: 1 });
  const model = buildModel(box(1000));
  expect(() => setUpPlane(model, planRun(model)).next()).toThrow(/needs 1.3 GB, and this machine has 1.1 GB/);
});

test("4,000,000 cells fit WebGPU's default limits, under every law but Lenhard–Parker's", () => {
  const gpu = { device: { limits: { maxStorageBufferBindingSize: 2 ** 27, maxBufferSize: 2 ** 28 } } };
  for (const [rows, columns] of [
    [2000, 2000],
    [4000, 1000],
    [250, 16_000],
    [16_000, 250],
  ])
    for (const { name, memory } of Object.values(LAWS)) {
      const fit = expect(() => refuseExcess(gpu, rows, columns, memory));
      if (name === "lenhard-parker")
        fit.toThrow("the plane needs a buffer of 432 MB, and the GPU allows 134");
      else fit.not.toThrow();
    }
});

test("the frozen half of a plane takes few solves, because its branches do not flicker", async () => {
  const { work } = await simulateOnCpu(wavy(1, 0.5, { "column.halfLength": 8, times: [10] }));
  expect(work.solves / work.steps).toBeLessThan(3);
});

test.each(["fingers", "second-rain", "co2-lenses", "half-thaws"])(
  "each detail of %s is the mesh that it says",
  (name) => {
    const model = buildModel(example(name));
    const plan = planRun(model);
    const throughput = { cpuPerCell: 1e-4, gpuPerStep: Infinity, gpuPerCell: 0 };
    const all = detailsOf(model, plan, { backend: "auto", throughput, taken: { dx: plan.dx, steps: 100 } });
    all.forEach((detail, n) => {
      const own = planRun(buildModel(withFields(model.scenario, detailFields(plan, detail))));
      expect([own.cells, own.columns, own.peclet <= 2]).toEqual([
        detail.rows,
        detail.columns,
        detail.resolves,
      ]);
      expect(own.columns * own.dx).toBeCloseTo(model.plane.width, 9);
      expect(detail.milliseconds).toBeGreaterThan(all[n - 1]?.milliseconds ?? 0);
    });
    // Its own 100 steps, and 35 for the frames.

    expect(all.find(({ rows }) => rows === plan.cells).milliseconds).toBeCloseTo(
      135e-4 * plan.cells * plan.columns,
      6,
    );
    expect(all.at(-1).rows * all.at(-1).columns).toBeGreaterThan(1.5e6);
  },
);
