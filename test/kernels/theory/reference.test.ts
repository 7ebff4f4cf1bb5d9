import { expect, test } from "vitest";
import { predict } from "../../../library/index.ts";
import { example, gap, limits } from "../../support.ts";

function expectWithin(tolerance, pairs) {
  for (const [found, expected] of pairs)
    expect(gap(found, expected), `${found} for ${expected}`).toBeLessThan(tolerance);
}

test.each(limits)("$name", ({ scenario, interface: sides, samples }) => {
  const found = predict(scenario, { xi: samples.map(({ xi }) => xi) });
  expectWithin(1e-6, [
    ...Object.keys(sides).map((key) => [found.interface[key], sides[key]]),
    ...samples.map(({ S }, n) => [found.samples[n].S, S]),
  ]);
});

test("the points of the close curves", () => {
  const { points, waves } = predict(example("paper-close"));
  expectWithin(1e-8, [
    [points.peak, 0.5],
    [points.tangentBottom, 0.3606046684],
    [waves.at(-1).speed, 0.3406617974],
    [points.tangentTop, 0.6809208676],
    [waves[0].speed, -0.3848982704],
    [points.lowerStar, 0.4121879216],
    [points.upperStar, 0.5878120784],
    [points.starPressure, 3.6377993823],
    [points.starFlux, 0.1138949972],
  ]);
  // The reference gives these to five decimals.
  expect(points.inflections.map((S) => S.toFixed(5))).toEqual(["0.28083", "0.71917"]);
});

test("the points of the far curves", () => {
  const { points, waves, interface: sides } = predict(example("paper-far"));
  expectWithin(1e-8, [
    [points.lowerStar, 0.1241938861],
    [points.upperStar, 0.8758061139],
    [points.starPressure, 4.1595121335],
    [points.twinTop, 0.2],
    [waves[1].speed, 0.2776901004],
    [sides.pressure, 3.9647105779],
  ]);
});

test.each([
  ["paper-far", { "initial.topPressure": 3.2 }, 0.8],
  ["extended-play", { "initial.topPressure": undefined, "capillary.scanningSlope": 100 }, 0.804307],
  ["extended-play", { "initial.topPressure": undefined }, 0.835829],
  ["extended-play", {}, 0.731684],
  ["lenhard-parker", {}, 0.823383],
])("the scanning model of %s with %j", (name, fields, above) => {
  const sides = predict(example(name, fields)).interface;
  expectWithin(1e-6, [
    [sides.above, above],
    [sides.below, 1 - above],
  ]);
});

test("the three laws agree in case A and part in case B", () => {
  const spread = (name) => {
    const states = ["play", "extended-play", "lenhard-parker"].map(
      (law) => predict(example(name, { "capillary.hysteresis": law })).interface.above,
    );
    return Math.max(...states) - Math.min(...states);
  };
  expect(spread("three-models-agree")).toBeLessThan(1e-10);
  expect(spread("three-models-part")).toBeGreaterThan(0.03);
});

test("h = S(1 − S) opens the linear fan S = (1 − ξ)/2", () => {
  const scenario = example("no-hysteresis", {
    flux: { type: "formula", h: "S*(1-S)" },
    initial: { top: 1, bottom: 0 },
  });
  const { samples } = predict(scenario, { xi: [-0.9, -0.2, 0, 0.5] });
  expectWithin(
    1e-10,
    samples.map(({ xi, S }) => [S, (1 - xi) / 2]),
  );
});
