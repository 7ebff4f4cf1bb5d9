import { expect, test } from "vitest";
import { experimentOf } from "../../formats/hydrus/experiment.ts";
import { outcomeOf } from "../../kernels/analysis/calibration/objective.ts";
import { calibrate, simulate } from "../../library/index.ts";
import { exactReadings, guess, noisy, sand, TRUTH } from "../experiments.ts";
import { opened } from "../formats/given.ts";
import { project } from "../formats/hydrus.ts";
import { example, withFields } from "../support.ts";

const exact = await exactReadings();
const free = Object.keys(TRUTH);

test("a fit finds the sand that the readings were made from, with their noise as its misfit", async () => {
  const { parameters, series, scenario, warnings } = await calibrate(guess(), noisy(exact, 1), { free });
  // Twice the 95% interval is four standard errors.
  for (const { field, value, low, high } of parameters)
    expect(Math.abs(value - TRUTH[field])).toBeLessThan(high - low);
  for (const { rmse, error } of series) {
    // The root mean square of 20 readings scatters by 16%.
    expect(Math.abs(rmse / 0.02 - 1)).toBeLessThan(0.5);
    expect(error).toBeLessThan(rmse / 3);
  }
  expect(warnings.join()).not.toMatch(/correlated|cannot/);
  expect((await calibrate(scenario, noisy(exact, 1))).series).toMatchObject(
    series.map(({ rmse }) => ({ rmse: expect.closeTo(rmse, 4) })),
  );
});

test("readings between a run's steps are as those of a run that lands on them", async () => {
  const { series } = await calibrate(sand({ times: [20], "column.refinement": 4 }), exact);
  // Both runs are good to a few parts in 1e4 at this refinement.
  for (const { rmse } of series) expect(rmse).toBeLessThan(1e-3);
});

test("the wrong law leaves correlated residuals, and ranks last", async () => {
  const readings = noisy(exact, 2, 0.01);
  const { laws } = await calibrate(sand({ times: [20] }), readings, {
    free: ["capillary.drainage.a"],
    laws: true,
  });
  expect(laws.at(-1).law).toBe("none");
  expect(laws.find(({ law }) => law === "kool-parker").aicc - laws[0].aicc).toBeLessThan(4);
  const { warnings } = await calibrate(sand({ "capillary.hysteresis": "none" }), readings, {
    free: ["capillary.imbibition.a"],
  });
  expect(warnings.join()).toMatch(/residuals are correlated/);
});

test.each([
  [[{ ...exact[0], depth: 31 }], free, /^S at 31 cm: 31 is outside the column/],
  [
    [{ ...exact[0], t: exact[0].t.map((t) => t + 1) }],
    free,
    /^S at 4 cm: has a reading at t = 21 min, outside the run/,
  ],
  [exact, ["capillary.hysteresis"], /^free: "capillary.hysteresis" is no number/],
  [exact, ["capillary.imbibition.b"], /^free: "capillary.imbibition.b" is not in the scenario/],
  [exact, ["flux.m=0.9:0.2"], /^free: flux.m has no room/],
  [
    [{ ...exact[0], t: [1, 2], values: [0.1, 0.2] }],
    free,
    /^free: has 3 parameters, which needs more than the 2 readings/,
  ],
  [[{ quantity: "theta", t: [1], values: [0.1] }], [], /^data.0.depth: /],
])("bad input is refused by name: %#", (data, fields, message) =>
  expect(calibrate(guess(), data, { free: fields })).rejects.toThrow(message),
);

test("simulate gives the balance against time", async () => {
  const { t, balance } = (await simulate(withFields(sand(), { times: [20] }), { depths: [] })).series;
  expect(t.length).toBeGreaterThan(50);
  balance.forEach(({ inflow }, n) => expect(inflow).toBeCloseTo(0.6 * Math.min(t[n], 5), 9));
});

test("an inverse project brings its data, their weights, its free parameters and their bounds", async () => {
  const material = (flags, low) => ["names", "0.05 0.4 0.02 2 1.5 0.5", flags, low, "6*0"];
  const data = [
    "2 0.2 2 1 1",
    "4 0.3 2 1 3",
    "2 -1 0 1 1",
    "4 -3 0 1 1",
    "-50 0.3 5 1 10",
    "3 1 3 2 1",
    "3 0.25 2 0 1",
    "-50 0.1 6 1 1",
    "3 1 4 1 1",
  ];
  const asked = [
    "1",
    "a",
    "b",
    "-",
    "9 9 2",
    "-",
    "t f 2",
    "-",
    "0 0",
    ...material("0 0 1 0 0 0", "0 0 0.01 0 0 0"),
    ...material("0 0 0 1 0 0", "6*0"),
    "-",
    ...data,
  ];
  const files = {
    ...project({ switches: "t f f f f t f f t t t", observed: "1\n2" }),
    "FIT.IN": asked.join("\n"),
  };
  const { problem, notes } = experimentOf(await opened(files), {});
  expect(problem.parameters).toMatchObject([
    { field: "Alfa.1", start: 0.02, least: 0.01, most: Infinity },
    { field: "n.2", start: 1.25, least: 1 },
  ]);
  expect(problem.series).toMatchObject([
    { name: "θ at 10 cm", t: [2, 4], values: [0.2, 0.3] },
    { name: "inflow", values: [1, 3] },
    { name: "flux at the bottom", values: [-1] },
    { name: "mean θ of the column", spans: [[0, 40]] },
  ]);
  // Each weight is over its type's count times its variance.
  expect(problem.weights).toEqual([
    [expect.closeTo(200), expect.closeTo(600)],
    [0.5, 0.5],
    [1],
    [expect.closeTo(200)],
  ]);
  expect(problem.known[0].predict([0.02, 1.25])).toBeCloseTo(0.05 + 0.35 / Math.SQRT2, 9);
  // Mualem's K at S = 1/√2, with m = l = 1/2.
  expect(problem.known[1].predict([0.02, 1.25])).toBeCloseTo(1.5 * 2 ** -0.25 * (1 - Math.SQRT1_2) ** 2, 9);
  expect(problem.scenarioAt([0.04, 2])).toMatchObject({
    capillary: { imbibition: { a: 25 } },
    layers: [{ flux: { m: 0.5 } }],
  });
  expect(notes.at(-1)).toMatch(/^1 of FIT.IN's data, of type 4/);
});

test("a flux is the rate of its volume, and jumps with the rain", async () => {
  const t = [1, 5, 5 + 1e-6, 12];
  const { values } = await outcomeOf(sand({ times: [20] }), [{ quantity: "topFlux", t }]);
  expect(values[0]).toEqual([0.6, 0.6, 0, 0].map((rain) => expect.closeTo(rain, 8)));

  // Imbibition goes as √t, so its rate is half its volume over t. The mean over a step of 5% would be up to 1.2% off.
  const scenario = example("mcwhorter-sunada");
  const late = [0.3, 0.5, 0.7, 0.9].map((share) => share * scenario.times.at(-1));
  const [volumes, fluxes] = (
    await outcomeOf(
      scenario,
      ["inflow", "topFlux"].map((quantity) => ({ quantity, t: late })),
    )
  ).values;
  late.forEach((time, k) => expect(Math.abs((2 * time * fluxes[k]) / volumes[k] - 1)).toBeLessThan(2e-3));
});

test("the means of θ over the parts of a column gain what has come in", async () => {
  const t = [0, 3, 12];
  const mean = (...spans) => ({ quantity: "theta", spans, t });
  const [outer, inner, inflow, outflow] = (
    await outcomeOf(sand({ times: [20] }), [
      mean([0, 7], [20, 30]),
      mean([7, 20]),
      { quantity: "inflow", t },
      { quantity: "outflow", t },
    ])
  ).values;
  const stored = t.map((_, k) => 17 * outer[k] + 13 * inner[k]);
  t.forEach((_, k) => expect(stored[k] - stored[0]).toBeCloseTo(inflow[k] - outflow[k], 8));
});
