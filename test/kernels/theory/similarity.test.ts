import fc from "fast-check";
import { expect, test } from "vitest";
import { distancesOf } from "../../../kernels/analysis/distance.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { forecastOf } from "../../../kernels/theory/evolution.ts";
import { predict, predictProfiles } from "../../../library/index.ts";
import { randomScenario, seeded, under } from "../../scenarios.ts";
import { example, gap, refusal, simulateOnCpu, withFields } from "../../support.ts";

const level = (name, fields = {}) =>
  example(name, { flow: { gravity: 0 }, delta: 1, tau: 0, column: undefined, times: [1], ...fields });

// From a separate implementation.
test.each([
  ["no-hysteresis", [3.58335, 0.457056, 0.457056, 0.137536]],
  ["paper-close", [3.6722, 0.567014, 0.384932, 0.104269]],
])("the similarity solution of %s", (name, expected) => {
  const [{ pressure, above, below, sorptivity }] = predict(level(name)).similarity.sources;
  [pressure, above, below, sorptivity].forEach((found, n) =>
    expect(gap(found, expected[n])).toBeLessThan(1e-5),
  );
});

test("with the far curves the column is at rest", () => {
  const { interface: sides, notes } = predict(level("paper-far"));
  expect(sides).toEqual({ flux: 0, above: 0.8, below: 0.1, pressure: null });
  expect(notes[0]).toMatch(/^The column is at rest/);
});

test("where the wet half has the higher pressure and scanning curves slope, fluid flows from dry to wet", () => {
  const { similarity, notes } = predict(
    level("paper-far", { ...under("extended-play"), "initial.top": 0.5, "initial.bottom": 0.4 }),
  );
  expect(similarity.sources[0].sorptivity).toBeLessThan(0);
  expect(notes[0]).toMatch(/from dry to wet/);
});

test("linear diffusion gives the error function", () => {
  const linear = {
    flux: { type: "formula", h: "1" },
    "capillary.imbibition": { type: "formula", p: "-S" },
    delta: 0.25,
  };
  const { samples, similarity } = predict(level("no-hysteresis", linear), { xi: [0, 0.5, -1] });
  // S = 0.45 − 0.35 erf(x/(2 √(δ t))), with erf(1/2) and erf(1) from tables.
  expect(samples.map(({ S }) => S)).toEqual(
    [0, 0.5204998778, -0.8427007929].map((erf) => expect.closeTo(0.45 - 0.35 * erf, 5)),
  );
  expect(gap(similarity.sources[0].sorptivity, 0.35 / Math.sqrt(Math.PI))).toBeLessThan(1e-6);
});

test("McWhorter and Sunada's uptake and depth", () => {
  const { similarity, samples } = predict(example("mcwhorter-sunada"), {
    xi: [1 - 5e-4, 1 + 5e-4].map((share) => (share * 0.11377) / Math.sqrt(1000)),
  });
  expect(gap(similarity.sources[0].sorptivity / (2 * 3.848e-4), 1)).toBeLessThan(5e-4);
  expect(samples.map(({ S }) => S > 0.48 / 0.979)).toEqual([true, false]);
});

test("it stops when it reaches an end, and profiles after that are refused", () => {
  const scenario = level("paper-close", { column: { halfLength: 1, ends: "closed" }, times: [100] });
  const { until } = predict(scenario).similarity;
  expect(refusal(() => predictProfiles(scenario))).toMatch(/^times: go past t = /);
  const [{ S }] = predictProfiles({ ...scenario, times: [until] }).snapshots;
  expect(Math.max(gap(S[0], 0.8), gap(S.at(-1), 0.1))).toBeLessThan(0.02);
});

test("an end with a given flux has none, and says so", () => {
  const { notes, similarity } = predict(
    level("paper-close", { flow: { gravity: 0, top: { type: "flux", flux: 0.1 } } }),
  );
  expect([similarity, notes[0]]).toEqual([
    undefined,
    expect.stringMatching(/no prediction: an end with a given flux/),
  ]);
});

test("any level step keeps its volume", () => {
  fc.assert(
    fc.property(randomScenario, (scenario) => {
      const model = buildModel(withFields(scenario, { flow: { gravity: 0 }, column: undefined }));
      const [{ above, below }] = forecastOf(model, { halfLength: 1 }).similarity.sources;
      expect(Math.abs(above.volume + below.volume)).toBeLessThanOrEqual(1e-3 * Math.abs(below.volume) + 1e-7);
    }),
    seeded(40),
  );
});

const ponded = {
  gravity: 0,
  richards: true,
  top: { type: "pressure", pressure: -2 },
  bottom: { type: "closed" },
};

test.each([
  ...LAW_NAMES.map((law) => [law, level("paper-close", under(law))]),
  ["two rocks", level("two-rocks")],
  ["trapping", level("paper-close", { "flux.trapping": 0.3 })],
  [
    "ponding",
    level("paper-close", {
      flow: ponded,
      "flux.M": undefined,
      initial: { top: 0.1, bottom: 0.1 },
      column: { halfLength: 12 },
    }),
  ],
])("a run with %s lies on it", async (_, scenario) => {
  const { setup, last } = await simulateOnCpu(withFields(scenario, { "column.mesh": "adaptive" }), 2);
  const { limit, moved } = distancesOf(setup, last);
  // The adaptive mesh's error is a few thousandths of the fluid moved, and a quarter of that here.
  expect(limit / moved).toBeLessThan(2e-3);
});
