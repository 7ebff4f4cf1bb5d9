import { expect, test } from "vitest";
import { TEXTURES } from "../../../formats/data/textures.ts";
import { compareFronts } from "../../../kernels/analysis/frontComparison.ts";
import { balanceOf } from "../../../kernels/analysis/measurements/balance.ts";
import { weatherAt } from "../../../kernels/analysis/measurements/weather.ts";
import { planRun } from "../../../kernels/discretisation/plan.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { showShareOf } from "../../../kernels/text.ts";
import { forecastOf } from "../../../kernels/theory/evolution.ts";
import { movingShocksAt, stationaryShockAt } from "../../../kernels/theory/shocksAt.ts";
import { solveTheory } from "../../../kernels/theory/theory.ts";
import { describePlane } from "../../../presentation/sentences/planeSummary.ts";
import { rain, soilColumn } from "../../soils.ts";
import { example, simulateOnCpu } from "../../support.ts";

test.each([
  [0.034, "3.4% of it"],
  [3.9e-8, "under 0.01% of it"],
  [110, "110 times it"],
  [0, "0% of it"],
])("the share %d reads as %s", (share, words) => expect(showShareOf(share, "it")).toBe(words));

test("weather's terms are gross: the rain that fell, and the demand less what was not met", async () => {
  const flow = {
    top: rain(30),
    changes: [
      { at: 0.2, top: rain(-2) },
      { at: 3, top: rain(1) },
    ],
  };
  const { setup, last } = await simulateOnCpu(soilColumn(TEXTURES.loam, { depth: 30, flow, times: [4] }));
  const balance = balanceOf(setup, last);
  expect(balance.unmet).toBeGreaterThan(1);
  expect(weatherAt(setup.model, 4, balance)).toEqual({
    rain: expect.closeTo(7, 9),
    evaporation: expect.closeTo(5.6 - balance.unmet, 9),
  });
});

const forecastFor = (scenario) => {
  const model = buildModel(scenario);
  return [model, forecastOf(model, planRun(model))];
};

// Until a wave meets something, a jump anywhere is the paper's step. A fan's staircase leaves the sides that close.
test.each(["paper-close", "paper-far"])("the tracked shocks of a shifted step are those of %s", (name) => {
  const step = example(name, { column: { halfLength: 50 } });
  const { interface: sides, waves } = solveTheory(buildModel(step)).limit;
  const [model, forecast] = forecastFor({
    ...step,
    initial: { profile: { type: "steps", x: [-3], S: [0.8, 0.1] } },
  });
  const near = (value) => expect.closeTo(value, 3);
  expect(stationaryShockAt(model, forecast, 10)).toEqual({
    x: -3,
    ...Object.fromEntries(Object.entries(sides).map(([key, value]) => [key, near(value)])),
  });
  expect(movingShocksAt(model, forecast, 10).map(({ x }) => x)).toContainEqual(
    expect.closeTo(-3 + 10 * waves.at(-1).speed, 2),
  );
});

test("a tracked front has its travelling wave", async () => {
  const initial = { profile: { type: "steps", x: [-3], S: [0.8, 0.1] } };
  const { setup, last } = await simulateOnCpu(
    example("paper-far", { initial, delta: 0.02, tau: 0, column: { halfLength: 8 }, times: [20] }),
  );
  const [front, ...others] = compareFronts(setup, last);
  expect(others).toEqual([]);
  // Twice the adaptive mesh's stated accuracy, on a front that is 0.1 high.
  expect(front.largestDifference).toBeLessThan(2e-3);
});

test("a plane's summary counts its fingers, and says how far they reach", async () => {
  const { setup, last } = await simulateOnCpu(example("fingers", { times: [1e-6] }));
  const { cells, columns, dx } = setup.plan;
  const depthOf = (column) => (Math.floor((6 * column) / columns) % 2 ? 40 : 10);
  const S = last.plane.S.map((start, i) => (Math.floor(i / columns) < depthOf(i % columns) ? 0.8 : start));
  expect(cells).toBeGreaterThan(40);
  expect(describePlane(setup, { ...last.plane, S })).toBe(
    `The heavy fluid sinks in 3 fingers: it has reached a depth of ${40 * dx}, and elsewhere only ${10 * dx}.`,
  );
});
