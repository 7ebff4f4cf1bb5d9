import { describe, expect, test } from "vitest";
import { massError, distanceBetween, distancesOf } from "../../../kernels/analysis/distance.ts";
import { measureInterface } from "../../../kernels/analysis/measurements/measure.ts";
import { linspace } from "../../../kernels/numbers.ts";
import { trappedVolume } from "../../../kernels/simulation/solution.ts";
import { solveTheory, withTheory } from "../../../kernels/theory/theory.ts";
import { predict, simulate } from "../../../library/index.ts";
import { everything, largestDifference } from "../../scenarios.ts";
import { distanceFromFlow, example, gap, saturationAt, simulateOnCpu, withFields } from "../../support.ts";
import { REFERENCES } from "./references.ts";

test.each(REFERENCES)(
  "at δ = 1e-4, the run of $name finds its sides",
  async ({ scenario, sides, freezes }) => {
    const { setup, last } = await simulateOnCpu({ ...scenario, delta: 1e-4 });
    const { above, below } = measureInterface(setup, last);
    const observed = predict(scenario, { observed: true }).interface;
    for (const expected of [freezes ? [0.6981, 0.2021] : sides.slice(1), [observed.above, observed.below]])
      expect(Math.max(gap(above, expected[0]), gap(below, expected[1]))).toBeLessThan(5e-4);
  },
);

describe.each(["uniform", "adaptive"])("on the %s mesh", (mesh) => {
  const column = { halfLength: 4, dx: 0.02, mesh };
  const finalS = async (scenario) => (await simulate(scenario)).snapshots.at(-1).S;
  const short = (fields) => example("paper-far", { column, times: [4], ...fields });

  test.each([
    ["two-rocks", 0.1],
    ["trapping", 0.06],
  ])("%s matches OPM Flow", async (name, most) => {
    const scenario = example(name, {
      delta: 0.25,
      column: { halfLength: 20, dx: 0.01, ends: "closed", mesh },
      times: [20],
    });
    expect(distanceFromFlow(name, await simulate(scenario))).toBeLessThan(most);
  });

  test.each([[{ layers: [{ from: -1 }, { from: 0.3, permeabilityRatio: 1 }] }], [{ "flux.trapping": 0 }]])(
    "%j changes nothing",
    async (fields) => {
      expect(await finalS(short(fields))).toEqual(await finalS(short({})));
    },
  );

  test("a hundred layers keep their mass, weighted by porosity", async () => {
    const layers = linspace(-3, 3, 99).map((from, n) => ({
      from,
      permeabilityRatio: 1 + (n % 3) / 2,
      porosityRatio: 0.6 + (n % 4) / 5,
    }));
    const { setup, last } = await simulateOnCpu(
      short({ layers, "flux.trapping": 0.2, "column.ends": "closed" }),
    );
    expect(Math.abs(massError(setup, last))).toBeLessThan(1e-10);
  });

  test.each([
    [0.4, false],
    [0.1, true],
  ])("at δ = %d, light fluid passes an entry pressure: %s", async (delta, passes) => {
    // The pool is under 2.5 tall, and must be 7 δ tall and a little more to pass.
    const { last } = await simulateOnCpu(
      example("capillary-barrier", { delta, "column.mesh": mesh, times: [150] }),
    );
    expect(saturationAt(last, -0.1) < 1 - 1e-6).toBe(passes);
  });

  test("a wetting phase that is the lighter gives the mirror image", async () => {
    const other = { type: "corey", nw: 3, nn: 2, trapping: 0.2 };
    const rising = example("oil-wet", { column, layers: [{ from: 1, flux: other }], times: [0.05] });
    const sinking = withFields(rising, {
      "physical.wetting.density": "1000 kg/m3",
      "physical.nonWetting.density": "800 kg/m3",
      initial: { top: 0.9, bottom: 0.1 },
      flux: other,
      layers: [{ from: -1, flux: rising.flux }],
    });
    const [up, down] = [await finalS(rising), (await finalS(sinking)).reverse()];
    expect(gap(up[190], 0.1)).toBeGreaterThan(0.1);
    expect(largestDifference(up, down)).toBeLessThan(1e-9);
  });
});

test("a closed column's steps stay stable where only a scanning curve's waves are fast", async () => {
  const column = { halfLength: 20, dx: 0.02, ends: "closed" };
  const { last } = await simulateOnCpu(example("trapping", { delta: 0.25, column, times: [20] }));
  const behindFront = last.S.subarray(400, 800);
  expect(behindFront.findIndex((S, i) => S < behindFront[i - 1])).toBe(-1);
});

test("with layers, trapping and Killough's law together, the two solvers agree", async () => {
  const [uniform, adaptive] = [
    await simulateOnCpu(everything({ halfLength: 6, dx: 0.002 })),
    await simulateOnCpu(everything({ halfLength: 6 })),
  ];
  expect(distanceBetween(uniform.plan, uniform.last, adaptive.last)).toBeLessThan(5e-3);
  expect(
    gap(trappedVolume(uniform.model, uniform.last), trappedVolume(adaptive.model, adaptive.last)),
  ).toBeLessThan(2e-3);
});

test("with a lighter wetting phase, the run closes in on the prediction", async () => {
  const { setup, last } = await simulateOnCpu(
    example("oil-wet", { "physical.pressure": "0.001 kPa", "capillary.hysteresis": "none" }),
  );
  expect(distancesOf(setup, last).limit).toBeLessThan(0.03);
});

test("a second boundary sends out the waves that are predicted for it", async () => {
  const { setup, model, last } = await simulateOnCpu(
    example("two-rocks", {
      delta: 1e-3,
      "initial.bottom": 0.25,
      "layers.1": { from: 30, permeabilityRatio: 0.05 },
      times: [10],
    }),
  );
  const theory = solveTheory(model);
  const alone = withTheory(model, { ...theory, limit: { ...theory.limit, elsewhere: [] } });
  expect(distancesOf(setup, last).limit).toBeLessThan(
    distancesOf({ ...setup, model: alone }, last).limit / 5,
  );
});

test.each([{}, { dx: 0.002 }])(
  "a column that is flooded for good keeps what Land's rule traps, with %j",
  async (mesh) => {
    // A table's own imbibition curve that ends at S = 0.75 means a trapping of 0.25.
    const S = linspace(0, 1, 20);
    const table = {
      type: "table",
      M: 1,
      S,
      kw: S.map((s) => s * s),
      kn: S.map((s) => 1 - s),
      knImbibition: S.map((s) => Math.max(0.75 - s, 0)),
    };
    const scenario = example("trapping", {
      flux: table,
      initial: { top: 0.4, bottom: 0.4 },
      column: { halfLength: 1, ends: "closed", ...mesh },
      times: [200],
    });
    const { last } = await simulateOnCpu(scenario);
    expect(gap(1 - saturationAt(last, 0.9), 0.6 / (1 + 3 * 0.6))).toBeLessThan(1e-3);
  },
);
