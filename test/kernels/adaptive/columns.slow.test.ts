import fc from "fast-check";
import { expect, test } from "vitest";
import { distanceBetween, distancesOf, massError } from "../../../kernels/analysis/distance.ts";
import { faceOf } from "../../../kernels/discretisation/grid.ts";
import { planRun } from "../../../kernels/discretisation/plan.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { linspace } from "../../../kernels/numbers.ts";
import { deltaFields } from "../../../kernels/simulation/variants/delta.ts";
import { previewScenario } from "../../../kernels/simulation/variants/preview.ts";
import { previewOf } from "../../../kernels/simulation/variants/previewRun.ts";
import { describeGap } from "../../../presentation/sentences/gap.ts";
import { randomColumn, seeded } from "../../scenarios.ts";
import { columns, example, gap, saturationAt, simulateOnCpu, withDelta, withFields } from "../../support.ts";

const named = (name) => columns.find((column) => column.name === name).scenario;

test.each(columns.flatMap((column) => [1e-4, 1e-6].map((delta) => ({ ...column, delta }))))(
  "$name lands on its limit at δ = $delta",
  async ({ scenario, delta }) => {
    const { setup, snapshots, warnings } = await simulateOnCpu(withDelta(scenario, delta));
    expect(warnings).toEqual([]);
    for (const solution of snapshots) {
      expect(distancesOf(setup, solution).limit).toBeLessThan(5e-3);
      expect(Math.abs(massError(setup, solution))).toBeLessThan(1e-10);
    }
  },
);

test.each([1e-3, 1e-4, 1e-5, 1e-6])("a closed column's frozen half stays put at δ = %d", async (delta) => {
  const { last } = await simulateOnCpu(withDelta(named("closed-far"), delta));
  for (const x of [-0.3, -0.1, -0.01, -3 * delta]) expect(gap(saturationAt(last, x), 0.8)).toBeLessThan(1e-4);
});

test("random columns keep their mass, and land on their limit or say why not", () =>
  fc.assert(
    fc.asyncProperty(randomColumn, async (scenario) => {
      const { setup, model, plan, last, warnings } = await simulateOnCpu(scenario);
      const distances = distancesOf(setup, last);
      expect(Math.abs(massError(setup, last))).toBeLessThan(1e-10);
      if (warnings.length === 0 && describeGap(model, plan, last.t, distances) === "")
        expect(distances.limit).toBeLessThan(2e-2 + 40 * plan.usualWidth);
    }),
    seeded(25),
  ));

test.each([
  [0.3, 0.03765],
  [1, 0.0574],
  [3, 0.0802],
])(
  "a step %d δ wide passes the flux %d, and the verdict says that this is not its limit",
  async (width, flux) => {
    const { setup, model, plan, snapshots, last } = await simulateOnCpu(
      example("smooth-or-sharp", {
        "initial.profile.S": `0.45 - 0.35*tanh(x/${width * 0.001})`,
        delta: 0.001,
        tau: 4e-5,
        times: [2, 3],
      }),
    );
    const below = ({ grid, S }) =>
      S.reduce(
        (sum, each, i) => sum + (faceOf(grid, i) < 0 ? 0 : each * (faceOf(grid, i + 1) - faceOf(grid, i))),
        0,
      );
    const passed = below(last) - below(snapshots[0]) + model.rock.flux.h(0.1);
    expect(gap(passed / flux, 1)).toBeLessThan(0.02);
    expect(describeGap(model, plan, last.t, distancesOf(setup, last))).toMatch(/has not reached its limit/);
  },
);

const variation = (S) => S.reduce((sum, each, i) => sum + Math.abs(each - (S[i - 1] ?? each)), 0);

test.each([
  ["co2-breakthrough", 0.03, false],
  ["co2-breakthrough", 0.3, true],
  ["two-rocks", 0.3, true],
  ["reflections", 0.01, true],
])("the preview of %s at δ = %d is right to the eye, or is not shown", async (name, delta, shown) => {
  const model = buildModel(withFields(example(name), deltaFields(buildModel(example(name)), delta)));
  const preview = await previewOf(buildModel(previewScenario(model, planRun(model))));
  expect(preview !== null).toBe(shown);
  if (!preview) return;
  const full = await simulateOnCpu(model.scenario);
  expect(variation(preview.last.S)).toBeLessThan(variation(full.last.S) + 0.02);
  expect(distanceBetween(full.plan, preview.last, full.last) / full.plan.halfLength).toBeLessThan(5e-3);
});

test("a very short run is the uniform mesh's", async () => {
  const scenario = withFields(example("no-hysteresis"), {
    initial: { profile: { type: "formula", S: "0.5+0.3*cos(pi*x)" } },
    column: { halfLength: 1, ends: "closed" },
    times: [0.001],
  });
  const [adaptive, uniform] = [
    await simulateOnCpu(scenario),
    await simulateOnCpu(withFields(scenario, { "column.dx": 2e-4 })),
  ];
  expect([adaptive.plan.mesh, adaptive.warnings]).toEqual(["adaptive", []]);
  expect(distanceBetween(uniform.plan, uniform.last, adaptive.last)).toBeLessThan(2e-4);
});

test("a plume's trail has no ripples on a uniform mesh that the adaptive one lacks", async () => {
  const on = async (column) => {
    const { last } = await simulateOnCpu(
      withFields(withDelta(named("plume"), 4e-3), { column: { halfLength: 1, ...column } }),
    );
    return variation(linspace(-0.6, 0.3, 2000).map((x) => saturationAt(last, x)));
  };
  expect(await on({ dx: 8e-4 })).toBeLessThan((await on({})) + 2e-3);
});
