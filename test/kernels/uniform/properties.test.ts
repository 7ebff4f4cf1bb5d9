import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { massError } from "../../../kernels/analysis/distance.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { toSolution } from "../../../kernels/simulation/run.ts";
import { runOnCpu } from "../../../kernels/simulation/start.ts";
import { RunError, simulate } from "../../../library/index.ts";
import { largestDifference, randomScenario, seeded } from "../../scenarios.ts";
import { example, simulateOnCpu, withFields } from "../../support.ts";

const short = (name, fields = {}) =>
  example(name, { column: { halfLength: 4, dx: 0.02 }, times: [4], ...fields });
const finalS = async (scenario) => (await simulateOnCpu(scenario)).last.S;

test("random closed columns run to their end and keep their mass", () =>
  fc.assert(
    fc.asyncProperty(randomScenario, async (scenario) => {
      const { setup, last } = await simulateOnCpu(scenario);
      expect(Math.abs(massError(setup, last))).toBeLessThan(1e-10);
    }),
    seeded(60),
  ));

test("S_δ(x, t) = S_1(x/δ, t/δ) at fixed τ/δ", async () => {
  const scaled = (delta) =>
    short("paper-close", {
      delta,
      tau: 0.04 * delta,
      column: { halfLength: 16 * delta, dx: 0.08 * delta },
      times: [16 * delta],
    });
  expect(largestDifference(await finalS(scaled(1)), await finalS(scaled(0.003)))).toBeLessThan(1e-9);
});

test.each(["play", "extended-play"])(
  "exchanging the fluids of a symmetric medium mirrors the %s run",
  async (hysteresis) => {
    const capillary = {
      hysteresis,
      imbibition: { type: "formula", p: "0.9 - 3*S" },
      drainage: { type: "formula", p: "2.1 - 3*S" },
      scanningSlope: 20,
    };
    const S = await finalS(short("paper-far", { capillary, initial: { top: 0.65, bottom: 0.1 } }));
    const mirrored = await finalS(short("paper-far", { capillary, initial: { top: 0.9, bottom: 0.35 } }));
    expect(
      largestDifference(
        S,
        mirrored.reverse().map((value) => 1 - value),
      ),
    ).toBeLessThan(1e-7);
  },
);

test.each(["paper-close", "paper-far"])(
  "solving only where waves are changes nothing in %s",
  async (name) => {
    const windowed = runOnCpu(buildModel(short(name, { "column.halfLength": 20 })));
    const { problem } = windowed.setup;
    const whole = new windowed.solver.constructor({ ...problem, quietEnds: false });
    whole.advance(4 / problem.units.time, Infinity, Infinity);
    const [{ S }] = await windowed.finish();
    expect(largestDifference(S, whole.read().S)).toBeLessThan(1e-8);
    expect(windowed.solver.work.solves).toBeLessThan(whole.work.solves / 3);
  },
);

test("the first step of a frozen case takes at most 30 solves of the mesh", () => {
  const { solver } = runOnCpu(buildModel(example("paper-far", { "column.ends": "closed" })));
  solver.advance(1e9, 0, 0);
  expect(solver.work.steps).toBe(1);
  expect(solver.work.solves).toBeLessThanOrEqual(30);
});

describe.each(LAW_NAMES)("ordinary input under %s", (law) => {
  const scenario = short("three-models-part", { "capillary.hysteresis": law, tau: 0 });

  // Under sloped scanning curves a step in pressure alone moves fluid, so uniform means one pressure too.
  test.each([[0], [0.4, 4], [1]])("a uniform column at %d stays so", async (S, p = undefined) => {
    const initial = { top: S, bottom: S, topPressure: p, bottomPressure: p };
    const found = await finalS(withFields(scenario, { initial }));
    expect(
      largestDifference(
        found,
        found.map(() => S),
      ),
    ).toBeLessThan(1e-9);
  });

  test("pure heavy fluid over pure light fluid sinks", async () => {
    const { setup, last } = await simulateOnCpu(withFields(scenario, { initial: { top: 1, bottom: 0 } }));
    expect(last.S[210]).toBeGreaterThan(0.1);
    expect(Math.abs(massError(setup, last))).toBeLessThan(1e-10);
  });
});

test.each([
  [NaN, 1],
  [1.01, 1],
  [0.5, Infinity],
])("S = %d with p = %d is a failure with a remedy", (S, p) => {
  const { setup } = runOnCpu(buildModel(short("paper-far")));
  const fields = { S: Float64Array.of(S), p: Float64Array.of(p) };
  expect(() => toSolution(setup, fields, 1, "cpu")).toThrow(RunError);
  expect(() => toSolution(setup, fields, 1, "cpu")).toThrow(/Try a smaller column\.dx/);
});

test("simulate lands on each time, 0 included", async () => {
  const { x, snapshots } = await simulate(short("paper-far", { times: [0, 1e-5, 0.3, 0.30001] }));
  expect(snapshots.map(({ t }) => t)).toEqual([0, 1e-5, 0.3, 0.30001]);
  expect([...snapshots[0].S]).toEqual([...x].map((at) => (at < 0 ? 0.8 : 0.1)));
});

test("simulate stops when its signal aborts", async () => {
  await expect(simulate(example("paper-close"), { signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: "AbortError",
  });
});

test("pure fluids are pure at t = 0, and start as promptly on a coarse mesh as on a fine one", async () => {
  const run = (dx) =>
    simulate(
      short("paper-close", { initial: { top: 1, bottom: 0 }, column: { halfLength: 8, dx }, times: [0, 20] }),
    );
  const sunk = ({ snapshots: [, { S }] }) =>
    S.subarray(S.length / 2).reduce((sum, value) => sum + value) / S.length;
  const [coarse, fine] = [await run(0.08), await run(0.02)];
  expect([...new Set(coarse.snapshots[0].S)]).toEqual([1, 0]);
  expect(Math.abs(sunk(coarse) / sunk(fine) - 1)).toBeLessThan(0.05);
});
