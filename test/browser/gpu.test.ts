import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { massError } from "../../kernels/analysis/distance.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { runWithFallback } from "../../kernels/simulation/fallback.ts";
import { setUp } from "../../kernels/simulation/run.ts";
import { trappedVolume } from "../../kernels/simulation/solution.ts";
import { runOnCpu } from "../../kernels/simulation/start.ts";
import { trustedGpu } from "../../kernels/simulation/startOnGpu.ts";
import { openGpu } from "../../kernels/solvers/gpu/device.ts";
import { GpuEnsemble } from "../../kernels/solvers/gpu/ensemble.ts";
import { featuresOf } from "../../kernels/solvers/gpu/shader.ts";
import { GpuSolver } from "../../kernels/solvers/gpu/solver.ts";
import { Stream } from "../../workers/stream.ts";
import { everything, largestDifference, randomScenario, rippled, seeded } from "../scenarios.ts";
import { againstCpu, ON_GPU, small } from "./support.ts";

describe("the WGSL kernel matches the CPU", () => {
  test.each(ON_GPU)("under %s", async (law) => {
    const { last, expected, setup } = await againstCpu(
      small("three-models-part", { "capillary.hysteresis": law }),
    );
    expect(largestDifference(last.p, expected.p)).toBeLessThan(5e-3);
    expect(Math.abs(massError(setup, last))).toBeLessThan(1e-6);
  });

  test("where rounding turns Lenhard–Parker cells through tiny loops", async () => {
    const fields = { "capillary.hysteresis": "lenhard-parker", "column.halfLength": 10, times: [12] };
    const { last, expected } = await againstCpu(small("paper-far", fields));
    expect(largestDifference(last.S, expected.S)).toBeLessThan(2e-4);
  });

  test("where a Lenhard–Parker half turns from drying to wetting, and ripples could grow", async () => {
    const { last, expected } = await againstCpu(
      small("lenhard-parker", { "column.halfLength": 30, times: [50] }),
    );
    expect(largestDifference(last.S, expected.S)).toBeLessThan(2e-4);
  });

  test.each([
    ["paper-close", {}],
    ["paper-close", { initial: { top: 1, bottom: 0 }, tau: 0 }],
    ["bottom-frozen", {}],
    ["overshoot", {}],
    ["wet-layer", {}],
    ["closed-column", { column: { halfLength: 1, dx: 0.02, ends: "closed" }, times: [30] }],
  ])("on %s with %j", (name, fields) => againstCpu(small(name, fields)));

  test.each([
    ["in one workgroup", { halfLength: 6, dx: 0.02 }],
    ["in three dispatches", { halfLength: 6, dx: 0.004 }],
    ["in a closed column", { halfLength: 1.5, dx: 0.01, ends: "closed" }],
  ])("with layers, trapping and Killough's law together, %s", async (_, column) => {
    const { setup, last, expected } = await againstCpu(everything(column));
    expect(Math.abs(trappedVolume(setup.model, last) - trappedVolume(setup.model, expected))).toBeLessThan(
      1e-3,
    );
    expect(Math.abs(massError(setup, last))).toBeLessThan(1e-6);
  });

  test("with a wetting phase that is the lighter", () => againstCpu(small("oil-wet", { times: [0.05] })));

  test("on a mesh of more blocks than lanes", () => againstCpu(rippled(small("paper-close"), 70_000, 0.002)));

  test("on 1,000 cells in at most 160 dispatches", async () => {
    const { solver } = await againstCpu(
      small("paper-far", { column: { halfLength: 10, dx: 0.02 }, times: [20] }),
    );
    expect(solver.traffic.dispatches).toBeLessThanOrEqual(160);
  });

  test("on 40,000 cells in at most 1,400 dispatches, within a window", async () => {
    const { solver } = await againstCpu(
      small("paper-far", { column: { halfLength: 100, dx: 0.005 }, times: [4] }),
    );
    expect(solver.traffic.dispatches).toBeLessThanOrEqual(1400);
    expect(solver.work.solves).toBeLessThan(solver.traffic.rounds / 10);
  });

  test("on random fluids", () =>
    fc.assert(
      fc.asyncProperty(
        randomScenario,
        async (scenario) => void (await againstCpu({ ...scenario, times: [0.2] })),
      ),
      seeded(8),
    ));

  test("with its frozen half exactly still, in about one solve a step", async () => {
    const { last, solver } = await againstCpu(small("paper-far", { times: [12] }));
    expect(new Set(last.S.subarray(0, 600)).size).toBe(1);
    expect(solver.traffic.rounds).toBeLessThan(2 * solver.work.steps);
  });

  test("in an ensemble, a workgroup a run", async () => {
    const setups = [0.3, 0.6, 0.8, 0.95].map((top) =>
      setUp(buildModel(small("paper-far", { "initial.top": top, "column.halfLength": 3, times: [3] }))),
    );
    const problems = setups.map(({ problem }) => problem);
    const ensemble = await GpuEnsemble.create(
      await openGpu(),
      problems,
      problems.map(({ units }) => 3 / units.time),
    );
    while ((await ensemble.advance()) < 1);
    for (const [n, { S }] of (await ensemble.read()).entries()) {
      expect(largestDifference(S, (await runOnCpu(setups[n].model).finish())[0].S)).toBeLessThan(1e-3);
    }
  });
});

describe("the CPU takes over", () => {
  const setup = setUp(buildModel(small("paper-far")));

  async function drain(stream) {
    for (let delivery; ;) if ((delivery = await stream.next()).done) return delivery;
  }

  test("from a software adapter, unless the GPU is asked for", async () => {
    const { software } = await openGpu();
    expect((await drain(new Stream(small("paper-far"), "auto"))).engine.backend).toBe(
      software ? "cpu" : "gpu",
    );
    expect((await drain(new Stream(small("paper-far"), "gpu"))).engine.backend).toBe("gpu");
  });

  test("when the device is lost, with the right result; the next run gets a new device", async () => {
    const stream = new Stream(small("paper-far"), "gpu");
    await stream.next();
    (await openGpu()).device.destroy();
    expect((await drain(stream)).engine).toEqual({ backend: "cpu", detail: "the GPU device was lost" });
    expect(stream.history.requested).toEqual(await runOnCpu(setup.model).finish());
    expect((await drain(new Stream(small("paper-far"), "gpu"))).engine.backend).toBe("gpu");
  });

  test("when a driver gets the tiny run wrong", async ({ onTestFinished }) => {
    const old = await openGpu();
    old.device.destroy();
    await old.device.lost;
    const { read } = GpuSolver.prototype;
    const faulty = vi.spyOn(GpuSolver.prototype, "read").mockImplementation(async function () {
      const fields = await read.call(this);
      fields.S[300] += 0.01;
      return fields;
    });
    onTestFinished(() => faulty.mockRestore());
    await expect(trustedGpu(setup.plan, featuresOf(setup.problem))).rejects.toThrow(
      "failed its check against the CPU, by 0.01",
    );
    expect((await drain(new Stream(small("paper-far"), "gpu"))).engine).toEqual({
      backend: "cpu",
      detail: expect.stringMatching(/failed its check/),
    });
    const { device } = await openGpu();
    device.destroy();
    await device.lost;
  });

  test.each([1200, 6000])("when the device is out of memory for %d cells", async (cells) => {
    const scenario = small("paper-far", { column: { halfLength: cells / 100, dx: 0.02 } });
    await drain(new Stream(scenario, "gpu"));
    const { device } = await openGpu();
    const full = vi.spyOn(device, "popErrorScope").mockImplementationOnce(async () => {
      await GPUDevice.prototype.popErrorScope.call(device);
      return new GPUOutOfMemoryError("no room");
    });
    const { engine, done } = await drain(new Stream(scenario, "gpu"));
    full.mockRestore();
    expect([engine, done]).toEqual([{ backend: "cpu", detail: "the GPU is out of memory" }, true]);
  });

  test("between two of the command's times, and gives each time once", async () => {
    const wide = setUp(buildModel(rippled(small("paper-far"), 5000, 0.1)));
    const model = buildModel({ ...wide.model.scenario, times: [0.05, 0.1] });
    const { run } = await runWithFallback(model, wide.plan);
    const seen = [];
    for await (const solution of run.solutions()) {
      seen.push([solution.t, run.solver.backend]);
      if (run.solver.backend === "gpu") (await openGpu()).device.destroy();
    }
    expect([run.solver.handover, seen]).toEqual([
      "the GPU device was lost",
      [
        [0.05, "gpu"],
        [0.1, "cpu"],
      ],
    ]);
  });

  test("for a law without a WGSL version, and on the adaptive mesh", async () => {
    await expect(trustedGpu(setup.plan, { ...featuresOf(setup.problem), laws: ["absent"] })).rejects.toThrow(
      '"absent" has no WGSL version',
    );
    const { engine } = await drain(new Stream(small("paper-far", { column: { mesh: "adaptive" } }), "gpu"));
    expect(engine).toEqual({ backend: "cpu", detail: "the adaptive mesh has no GPU kernel" });
  });

  test("on a mesh too fine for 32-bit floats", async () => {
    const fine = setUp(
      buildModel(small("paper-far", { column: { halfLength: 0.01, dx: 1e-5 }, times: [0.01] })),
    );
    await expect(trustedGpu(fine.plan, featuresOf(fine.problem))).rejects.toThrow(/too fine/);
  });
});
