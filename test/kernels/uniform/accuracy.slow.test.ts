import { describe, expect, test } from "vitest";
import { distance, massError } from "../../../kernels/analysis/distance.ts";
import { measureInterface } from "../../../kernels/analysis/measurements/measure.ts";
import { meshStudy } from "../../../kernels/analysis/studies/convergence.ts";
import { cellAt, centreOf } from "../../../kernels/discretisation/grid.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { interpolate } from "../../../kernels/numbers.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { predict } from "../../../library/index.ts";
import { restingBands } from "../../../presentation/pixels/hydrostatic.ts";
import { distanceFromReference, example, gap, simulateOnCpu } from "../../support.ts";

test.each(["close", "far"])("the paper's run with %s curves, on its own mesh", async (name) => {
  const { setup, plan, last } = await simulateOnCpu(example(`paper-${name}`));
  expect(plan.cells).toBe(20_000);
  expect(distanceFromReference(name, plan, last.S)).toBeLessThan(3e-3);
  expect(Math.abs(massError(setup, last))).toBeLessThan(1e-10);
});

test.each([
  ["paper-far", 0, 0.8],
  ["bottom-frozen", 1, 0.2],
])("the frozen half of %s stays still", async (name, half, initial) => {
  const { S } = (await simulateOnCpu(example(name, { "column.mesh": "uniform" }))).last;
  const frozen = S.subarray((half * S.length) / 2, ((half + 1) * S.length) / 2);
  expect(frozen.reduce((most, value) => Math.max(most, gap(value, initial)), 0)).toBeLessThan(1e-6);
});

test("with a constant h, the run is the error function of the heat equation", async () => {
  const { plan, last } = await simulateOnCpu(
    example("no-hysteresis", {
      flux: { type: "formula", h: "1" },
      "capillary.imbibition": { type: "formula", p: "-S" },
      tau: 0,
      column: { halfLength: 6, dx: 0.01 },
      times: [1],
    }),
  );
  // 4 δ t = 1, so S falls by 0.7 (1 + erf x)/2. Simpson's rule gives erf.
  const weights = Array.from({ length: 201 }, (_, n) => (n % 200 === 0 ? 1 : 2 + 2 * (n % 2)));
  const erf = (x) =>
    (x / (300 * Math.sqrt(Math.PI))) *
    weights.reduce((sum, w, n) => sum + w * Math.exp(-(((n * x) / 200) ** 2)), 0);
  expect(distance(plan, last.S, (x) => 0.45 - 0.35 * erf(x))).toBeLessThan(1e-4);
});

test("the scheme is second order", async () => {
  const orders = [];
  for await (const { order } of meshStudy(
    buildModel(example("paper-far", { "column.halfLength": 10, times: [20] })),
  ))
    orders.push(order);
  expect(orders).toHaveLength(3);
  for (const order of orders.slice(1)) expect(gap(order, 2)).toBeLessThan(0.15);
});

test.each([
  ["extended-play", { "initial.topPressure": undefined, "capillary.scanningSlope": 100 }, 0.804307],
  ["extended-play", { "initial.topPressure": undefined }, 0.835829],
  ["extended-play", {}, 0.731684],
  ["lenhard-parker", {}, 0.823383],
])("the run of %s with %j holds its predicted shock", async (name, fields, above) => {
  const { setup, last } = await simulateOnCpu(example(name, { ...fields, column: { dx: 0.04 } }));
  const found = measureInterface(setup, last);
  expect(gap(found.above, above)).toBeLessThan(5e-3);
  expect(gap(found.below, 1 - above)).toBeLessThan(5e-3);
});

test.each(LAW_NAMES)("under %s, a half that turns from drying to wetting has no ripples", async (law) => {
  const { last } = await simulateOnCpu(
    example("lenhard-parker", {
      "capillary.hysteresis": law,
      "capillary.scanningSlope": 25,
      "column.halfLength": 60,
    }),
  );
  const rise = last.S.subarray(0, last.S.indexOf(Math.max(...last.S)));
  expect(rise.reduce((falls, S, i) => falls + Math.max(S - last.S[i + 1], 0), 0)).toBeLessThan(1e-5);
});

test("a scanning line that runs into the other main curve still gives the predicted shock", async () => {
  const scenario = example("extended-play", { initial: { top: 1, bottom: 0.1 }, column: { dx: 0.04 } });
  const { setup, last } = await simulateOnCpu(scenario);
  expect(gap(measureInterface(setup, last).flux, predict(scenario).interface.flux)).toBeLessThan(5e-3);
});

test.each([
  [2.5, 0.2],
  [5, 0.2009],
  [20, 0.2157],
])("overshoot at τ/δ = %d", async (ratio, highest) => {
  const { plan, last } = await simulateOnCpu(example("overshoot", { tau: 0.25 * ratio }));
  // The state behind is 0.2, and the overshoots are given to 1e-4.
  expect(gap(Math.max(...last.S.subarray(cellAt(plan, 15))), highest)).toBeLessThan(
    1e-4 + (highest - 0.2) / 20,
  );
});

test("a layer that freezes at the start shifts the shock, however fine the mesh and late the time", async () => {
  const predicted = predict(example("frozen-layer")).interface.below;
  for (const [dx, t] of [
    [0.01, 30],
    [0.005, 30],
    [0.01, 120],
  ]) {
    const { plan, last } = await simulateOnCpu(example("frozen-layer", { column: { dx }, times: [t] }));
    expect(gap(last.S[cellAt(plan, 0.02 * t)] - predicted, 0.0047)).toBeLessThan(2e-4);
  }
});

describe.each(["uniform", "adaptive"])("a closed column at rest on the %s mesh", async (mesh) => {
  const { model, setup, plan, last } = await simulateOnCpu(example("closed-column", { "column.mesh": mesh }));
  const x = last.S.map((_, i) => centreOf(last.grid, i));
  const [band] = restingBands(model, plan.halfLength, { ...last, x });
  const mobile = [...x.keys()].filter((i) => gap(last.S[i], 0.5) < 0.4);

  test("has kept its mass", () => expect(Math.abs(massError(setup, last))).toBeLessThan(1e-12));

  test("is hydrostatic where both fluids can move, and within the band", () => {
    expect(mobile.length).toBeGreaterThan(100);
    for (const i of mobile) {
      expect(gap(last.p[i], band.level - x[i] / 0.25)).toBeLessThan(0.02);
      expect(last.S[i]).toBeGreaterThan(interpolate(band.x, band.lowS, x[i]) - 0.01);
      expect(last.S[i]).toBeLessThan(interpolate(band.x, band.highS, x[i]) + 0.01);
    }
  });
});
