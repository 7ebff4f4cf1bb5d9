import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { runOnCpu } from "../../kernels/cpu/start.ts";
import { trustedGpu } from "../../kernels/gpu/choose.ts";
import { openGpu } from "../../kernels/gpu/device.ts";
import { GpuEnsemble } from "../../kernels/gpu/ensemble.ts";
import { GpuSolver } from "../../kernels/gpu/solver.ts";
import { buildModel } from "../../kernels/model/model.ts";
import { LAW_NAMES } from "../../kernels/model/scenario.ts";
import { Run, setUp } from "../../kernels/run/run.ts";
import { massError } from "../../kernels/studies/distance.ts";
import { Stream } from "../../workers/stream.ts";
import { largestDifference, randomScenario, seeded } from "../scenarios.ts";
import { small } from "./support.ts";

// Without an adapter `openGpu` throws, so these tests fail and never compare the CPU with itself.

async function againstCpu(scenario) {
  const setup = setUp(buildModel(scenario));
  const solver = await GpuSolver.create(await openGpu(), setup.problem);
  const last = (await new Run(setup, solver).finish()).at(-1);
  const expected = (await runOnCpu(setup.model).finish()).at(-1);
  expect(largestDifference(last.S, expected.S)).toBeLessThan(1e-3);
  expect(setup.plan.dx * last.S.reduce((sum, S, i) => sum + Math.abs(S - expected.S[i]), 0)).toBeLessThan(
    5e-3,
  );
  return { setup, solver, last, expected };
}

describe("the WGSL kernel matches the CPU", () => {
  test.each(LAW_NAMES)("under %s", async (law) => {
    const { last, expected, setup } = await againstCpu(
      small("three-models-part", { "capillary.hysteresis": law }),
    );
    expect(largestDifference(last.p, expected.p)).toBeLessThan(5e-3);
    expect(Math.abs(massError(setup, last))).toBeLessThan(1e-6);
  });

  test.each([
    ["paper-close", {}],
    ["paper-close", { initial: { top: 1, bottom: 0 }, tau: 0 }],
    ["bottom-frozen", {}],
    ["overshoot", {}],
    ["wet-layer", {}],
    ["closed-column", { column: { halfLength: 1, dx: 0.02, ends: "closed" }, times: [30] }],
  ])("on %s with %j", (name, fields) => againstCpu(small(name, fields)));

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
    expect(solver.work.solves).toBeLessThan(2 * solver.work.steps);
  });

  test("in an ensemble, a workgroup a run", async () => {
    const setups = [0.3, 0.6, 0.8, 0.95].map((top) =>
      setUp(buildModel(small("paper-far", { "initial.top": top, "column.halfLength": 3, times: [3] }))),
    );
    const problems = setups.map(({ problem }) => problem);
    const ensemble = await GpuEnsemble.create(
      await openGpu(),
      problems,
      problems.map(({ timeUnit }) => 3 / timeUnit),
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
      fields.S[600] += 0.01;
      return fields;
    });
    onTestFinished(() => faulty.mockRestore());
    await expect(trustedGpu(setup, "gpu")).rejects.toThrow("failed its check against the CPU, by 0.01");
    await expect(new Stream(small("paper-far"), "gpu").next()).rejects.toThrow(
      /GPU kernel cannot run: .*Choose the CPU/,
    );
  });

  test("on a mesh too fine for 32-bit floats", async () => {
    const fine = setUp(
      buildModel(small("paper-far", { column: { halfLength: 0.01, dx: 1e-5 }, times: [0.01] })),
    );
    await expect(trustedGpu(fine, "gpu")).rejects.toThrow(/too fine/);
  });
});
