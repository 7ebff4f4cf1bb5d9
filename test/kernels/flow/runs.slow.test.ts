import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { TEXTURES } from "../../../formats/data/textures.ts";
import { onCells } from "../../../kernels/analysis/accuracy/estimate.ts";
import { distance, distancesOf, massError } from "../../../kernels/analysis/distance.ts";
import { balanceOf } from "../../../kernels/analysis/measurements/balance.ts";
import { centreOf } from "../../../kernels/discretisation/grid.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { describeGap } from "../../../presentation/sentences/gap.ts";
import { ACCURACY } from "../../comparisons.ts";
import { randomFlow, seeded, under } from "../../scenarios.ts";
import {
  frontErrors,
  imbibitionErrors,
  LOWER_SOILS,
  rain,
  randomStorm,
  showers,
  soilColumn,
  surfaceErrors,
  VANDERBORGHT,
  yearOnLoam,
} from "../../soils.ts";
import { example, gap, saturationAt, simulateOnCpu, withFields } from "../../support.ts";

const worst = (values) => Math.max(...values);
const between = (uniform, adaptive) =>
  distance(uniform.last.grid, uniform.last.S, (x) => saturationAt(adaptive.last, x));

describe.each([
  ["adaptive", undefined],
  ["uniform", 1],
])("on the %s mesh", (mesh, fineness) => {
  const on = (scenario, dx) => withFields(scenario, { "column.mesh": mesh, "column.dx": fineness && dx });

  test("Broadbridge and White's surface is right to 1e-4", async () => {
    expect(worst(surfaceErrors(await simulateOnCpu(on(example("broadbridge-white"), 0.01))))).toBeLessThan(
      1e-4,
    );
  });

  test("McWhorter and Sunada's profile and uptake are right to 0.1%", async () => {
    expect(worst(imbibitionErrors(await simulateOnCpu(on(example("mcwhorter-sunada"), 5e-4))))).toBeLessThan(
      1e-3,
    );
  });

  test.each(VANDERBORGHT.slice(0, fineness ? 1 : 3))(
    "Vanderborght's $name has its front's depth and speed",
    async (soil) => {
      const { snapshots, warnings } = await simulateOnCpu(on(soil.scenario, 0.25));
      expect(worst(frontErrors(soil, snapshots))).toBeLessThan(soil.within);
      expect(warnings).toEqual([]);
    },
  );

  test("a hydrostatic column over a water table stays as it is", async () => {
    const flow = { top: { type: "closed" }, bottom: { type: "pressure", pressure: "-20 cmH2O" } };
    const resting = withFields(soilColumn(TEXTURES.loam, { depth: 100, flow, times: [5] }), {
      "initial.profile": { type: "hydrostatic", waterTable: 30 },
    });
    const { last } = await simulateOnCpu(on(resting, 0.5));
    expect(Math.abs(last.passed.outflow)).toBeLessThan(2e-3);
    expect(worst([...last.p].map((p, i) => gap(p, 30 - centreOf(last.grid, i))))).toBeLessThan(0.02);
  });

  test("two saturated soils in series pass Darcy's flux", async () => {
    const flow = {
      top: { type: "pressure", pressure: "-30 cmH2O" },
      bottom: { type: "pressure", pressure: "-5 cmH2O" },
    };
    const full = withFields(soilColumn(TEXTURES.loam, { depth: 100, suction: -1, flow, times: [0.1] }), {
      layers: [{ from: 0, permeabilityRatio: 0.25 }],
    });
    const { setup, last } = await simulateOnCpu(on(full, 0.1));
    const darcy = (100 + 30 - 5) / (50 / 24.96 + 50 / 6.24);
    expect(gap(balanceOf(setup, last).outflow / (0.1 * darcy), 1)).toBeLessThan(1e-3);
  });

  test("rain on a closed soil fills its pores, and the rest runs off", async () => {
    const flow = { top: rain(2000), bottom: { type: "closed" } };
    const { setup, snapshots } = await simulateOnCpu(
      on(soilColumn(TEXTURES.sand, { depth: 20, flow, times: [0, 0.02] }), 0.1),
    );
    const [first, last] = snapshots.map((solution) => balanceOf(setup, solution));
    expect(gap(last.storage, 20 * 0.43)).toBeLessThan(1e-6);
    expect(gap(last.runoff, 40 - (last.storage - first.storage))).toBeLessThan(1e-9);
  });

  test("evaporation from a water table is cut to Gardner's greatest rate", async () => {
    // With k = e^(−p), a table at the depth L gives at most 1/(e^L − 1).
    const scenario = {
      version: 1,
      flux: { type: "formula", h: "S" },
      capillary: { hysteresis: "none", imbibition: { type: "formula", p: "-ln(S)" } },
      initial: { profile: { type: "hydrostatic", waterTable: 1 } },
      flow: { richards: true, top: { type: "flux", flux: -1 }, bottom: { type: "pressure", pressure: 0 } },
      delta: 1,
      column: { halfLength: 1 },
      times: [9, 10],
    };
    const { snapshots } = await simulateOnCpu(on(scenario, 0.002));
    const [earlier, later] = snapshots.map(({ passed }) => passed);
    expect(gap((earlier.inflow - later.inflow) * Math.expm1(2), 1)).toBeLessThan(2e-3);
    expect(gap(later.unmet - later.inflow, 10)).toBeLessThan(1e-9);
  });
});

test.each(LAW_NAMES)("under %s, rain and redistribution are the same on both meshes", async (law) => {
  const fields = {
    "capillary.hysteresis": law,
    "capillary.scanningSlope": 200,
    "flux.trapping": 0.1,
    "flow.top.flux": "1.2 cm/min",
  };
  const scenario = example("rain-on-sand", { ...fields, times: [40] });
  const [adaptive, uniform] = await Promise.all(
    [undefined, 0.1].map((dx) => simulateOnCpu(withFields(scenario, { "column.dx": dx }))),
  );
  const gaps = [...uniform.last.S.subarray(0, 400)].map((S, i) =>
    gap(S, saturationAt(adaptive.last, centreOf(uniform.last.grid, i))),
  );
  expect(worst(gaps)).toBeLessThan(0.01);
  expect(between(uniform, adaptive)).toBeLessThan(0.1);
});

test("a lighter wetting phase does what a heavier one does upside down", async () => {
  const heavy = example("co2-chase", { times: [12] });
  const { wetting, nonWetting } = heavy.physical;
  const light = withFields(heavy, {
    "physical.wetting.density": nonWetting.density,
    "physical.nonWetting.density": wetting.density,
    flow: {
      total: "0.3 m/day",
      top: { type: "flux", flux: "0 m/day" },
      bottom: { type: "drainage" },
      changes: [{ at: 10, top: { type: "flux", flux: "0.3 m/day" } }],
    },
  });
  const [down, up] = await Promise.all([heavy, light].map((scenario) => simulateOnCpu(scenario)));
  expect(up.last.S.toReversed()).toEqual(down.last.S);
  expect([up.last.passed.inflow, distancesOf(up.setup, up.last).limit]).toEqual([
    -down.last.passed.outflow,
    expect.closeTo(distancesOf(down.setup, down.last).limit, 3),
  ]);
});

test("a year of weather ends, and what fell is accounted for to 1e-8", async () => {
  const scenario = yearOnLoam();
  const { setup, last, warnings } = await simulateOnCpu(scenario);
  const { inflow, runoff, unmet, balance } = balanceOf(setup, last);
  const offered = scenario.flow.changes.reduce((sum, { top }) => sum + parseFloat(top.flux), 0);
  expect(worst([Math.abs(balance), gap(inflow + runoff - unmet, offered)])).toBeLessThan(1e-8);
  expect([warnings, unmet > 1]).toEqual([[], true]);
});

// Weather widens the cells threefold, and a run twice as fine has a quarter of the error.
test.each([
  ["sand", "none", []],
  ["loam", "lenhard-parker", LOWER_SOILS],
  ["loamy sand", "play", []],
  ["clay loam", "kool-parker", []],
])("under weather, %s with %s keeps the stated accuracy on its wider cells", async (texture, law, lower) => {
  const scenario = showers(TEXTURES[texture], { law, lower });
  const [coarse, fine] = [await simulateOnCpu(scenario), await simulateOnCpu(scenario, 2)];
  const completed = ({ setup, snapshots }) => ({ setup, solutions: snapshots });
  const [distance] = onCells({ halfLength: 100, cells: 100, dx: 2 })(completed(coarse), completed(fine));
  expect(coarse.problem.coarsening).toBe(3);
  expect([coarse.warnings, distance / 200]).toEqual([
    [],
    expect.toSatisfy((mean) => mean < (3 / 4) * ACCURACY),
  ]);
});

test("random soils under random storms end, and lose no water", () =>
  fc.assert(
    fc.asyncProperty(randomStorm, async (scenario) => {
      const { setup, last } = await simulateOnCpu(scenario);
      expect(Math.abs(massError(setup, last))).toBeLessThan(1e-9);
    }),
    seeded(25),
  ));

test("as their capillarity vanishes, they land on their limit, saturated zones and all", () =>
  fc.assert(
    fc.asyncProperty(randomStorm, async (scenario) => {
      const { setup, last } = await simulateOnCpu(
        withFields(scenario, { "physical.pressure": "0.003 cmH2O" }),
      );
      expect(distancesOf(setup, last).limit).toBeLessThan(0.2);
    }),
    seeded(10),
  ));

test("random flows of two phases keep their mass, and are the same on both meshes", () =>
  fc.assert(
    fc.asyncProperty(randomFlow, async (scenario) => {
      const resolved = withFields(scenario, { delta: 0.05, tau: 0.002 });
      const runs = [
        await simulateOnCpu(withFields(resolved, { "column.dx": 0.005 })),
        await simulateOnCpu(resolved),
      ];
      expect(worst(runs.map(({ setup, last }) => Math.abs(massError(setup, last))))).toBeLessThan(1e-10);
      expect(between(...runs)).toBeLessThan(0.03);
    }),
    seeded(18),
  ));

test("a run that a held end keeps from its limit is told so", async () => {
  const scenario = fc.sample(randomFlow, { seed: 2020, numRuns: 21, unbiased: true })[20];
  const { setup, last } = await simulateOnCpu(scenario);
  const gapOf = (distances) => describeGap(setup.model, setup.plan, last.t, distances);
  expect(gapOf(distancesOf(setup, last))).toMatch(/held end depends on its history/);
  expect(gapOf({ limit: 1e-4, layerAt: null })).toBe("");
});

test.each(LAW_NAMES)("under %s, water goes into a column that holds none", async (law) => {
  const fields = { ...under(law), "capillary.drainage": { type: "scaled", ratio: 1.3 }, times: [0.5] };
  const { last, warnings } = await simulateOnCpu(example("buckley-leverett", fields));
  expect([last.passed.inflow, warnings]).toEqual([expect.closeTo(0.25, 10), []]);
});
