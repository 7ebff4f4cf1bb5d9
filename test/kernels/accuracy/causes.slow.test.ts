import { describe, expect, test, vi } from "vitest";
import { TEXTURES } from "../../../formats/data/textures.ts";
import { Newton } from "../../../kernels/solvers/adaptive/newton.ts";
import { simulate } from "../../../library/index.ts";
import { crossings } from "../../crossings.ts";
import { ACCURACY, meanGap, onAdaptive, onUniform, referenceFor } from "../../comparisons.ts";
import { rain, soilColumn } from "../../soils.ts";
import { atDelta, example, gap, saturationAt, simulateOnCpu, withFields } from "../../support.ts";

// One case for each way in which the adaptive mesh can go wrong in silence. A value that is not exact is one on which
// a fine uniform mesh and a separate solver agree.

const vanGenuchten = (a, m) => ({ type: "vanGenuchten", a, m });
const brooksCorey = (a, lambda) => ({ type: "brooksCorey", a, lambda });
const scaled = (ratio) => ({ type: "scaled", ratio });

test("Lenhard–Parker's loop closes after one shower", async () => {
  const { last } = await simulateOnCpu({
    version: 1,
    flux: { type: "corey", M: 10, nw: 2, nn: 2 },
    capillary: { hysteresis: "lenhard-parker", imbibition: vanGenuchten(1, 0.6), drainage: scaled(2) },
    delta: 0.2,
    initial: { top: 0.3, bottom: 0.3, curve: "drainage" },
    flow: {
      top: { type: "flux", flux: 0.4 },
      bottom: { type: "drainage" },
      changes: [{ at: 1, top: { type: "closed" } }],
    },
    column: { halfLength: 1 },
    times: [4],
  });
  expect(gap(last.passed.outflow, 0.5027)).toBeLessThan(2 * ACCURACY);
});

describe("a loam that dries under extended play", () => {
  const flow = {
    top: { type: "flux", flux: "-0.5 cm/day", limit: "15000 cmH2O" },
    bottom: { type: "closed" },
  };
  const loam = (slope) =>
    withFields(soilColumn(TEXTURES.loam, { depth: 50, suction: 20, flow, times: [30] }), {
      "capillary.hysteresis": "extended-play",
      "capillary.imbibition.a": 13.889,
      "capillary.drainage": scaled(2),
      "capillary.scanningSlope": slope,
    });

  test("leaves its main curve where that is the steeper", async () => {
    const { last } = await simulateOnCpu(loam(500));
    // The pores of 50 cm hold 0.352 of that. Uniform meshes of 500 to 8,000 cells close in on it at first order.
    expect(gap(-0.352 * last.passed.inflow, 5.796)).toBeLessThan(0.352 * 50 * ACCURACY);
  });

  test("is told so, unless the line stays the steeper", async () => {
    const notes = async (slope) => (await simulate({ ...loam(slope), times: [0.01] })).warnings;
    expect(await notes(500)).toEqual([
      expect.stringMatching(/^Below S = 0\.\d+ the scanning line is flatter than the main curve/),
    ]);
    expect(await notes(1e7)).toEqual([]);
  });
});

const soil = (fields) => ({
  version: 1,
  delta: 0.08,
  column: { halfLength: 1 },
  ...fields,
  flow: { richards: true, ...fields.flow },
});
const table = (S, curve) => ({ profile: { type: "table", x: [-1, 0, 1], S }, curve });

test.each([
  [
    "a reversal that crosses a zone at rest below its entry pressure",
    soil({
      flux: { type: "corey", nw: 2.2, nn: 2 },
      capillary: { hysteresis: "lenhard-parker", imbibition: brooksCorey(0.9, 3.5), drainage: scaled(2) },
      initial: { top: 0.99, bottom: 0.17, curve: "drainage" },
      flow: { top: { type: "closed" }, bottom: { type: "closed" } },
      times: [3],
    }),
  ],
  [
    "a saturated zone whose cells have trapped unlike amounts",
    soil({
      flux: { type: "mualem", m: 0.62, trapping: 0.3 },
      capillary: { hysteresis: "none", imbibition: vanGenuchten(0.7, 0.8) },
      initial: table([0.1, 0.45, 0.05], "imbibition"),
      flow: { top: { type: "pressure", pressure: 0 }, bottom: { type: "closed" } },
      times: [2],
    }),
  ],
  [
    "water that comes in by free drainage, with relaxation",
    soil({
      flux: { type: "corey", nw: 2.8, nn: 2 },
      capillary: { hysteresis: "none", imbibition: brooksCorey(1.4, 3.4) },
      delta: 0.056,
      tau: 0.027,
      initial: table([0.92, 0.74, 0.33], "drainage"),
      flow: { top: { type: "drainage" }, bottom: { type: "closed" }, gravity: 0.77 },
      times: [0.7],
    }),
  ],
  [
    "an end that dries up at once under play",
    soil({
      flux: { type: "mualem", m: 0.79 },
      capillary: { hysteresis: "play", imbibition: vanGenuchten(1.08, 0.91), drainage: scaled(1.5) },
      delta: 0.13,
      initial: { top: 0.537, bottom: 0.578 },
      flow: { top: { type: "flux", flux: -0.034 }, bottom: { type: "flux", flux: 0.165 } },
      times: [1.5],
    }),
  ],
])("with %s, the two meshes agree", async (_, scenario) => {
  const [adaptive, reference] = [await onAdaptive(scenario), await referenceFor(scenario, 2000)];
  expect(adaptive.warnings).toEqual([]);
  expect(meanGap(adaptive, reference.completed)).toBeLessThan(ACCURACY + reference.error);
});

test("Kool and Parker's law pumps no noise into a front in dry sand", async () => {
  const flow = { top: rain(10), changes: [{ at: 0.3, top: rain(0) }] };
  const scenario = soilColumn(TEXTURES.sand, {
    depth: 100,
    suction: 1e5,
    law: "kool-parker",
    flow,
    times: [2],
  });
  const [adaptive, uniform] = [
    await simulateOnCpu(scenario),
    await simulateOnCpu(withFields(scenario, { "column.dx": 0.1 })),
  ];
  const variation = ({ last: { S } }) =>
    S.reduce((sum, each, i) => sum + Math.abs(each - S[Math.max(i - 1, 0)]), 0);
  expect(adaptive.warnings).toEqual([]);
  expect(variation(adaptive)).toBeLessThan(1.1 * variation(uniform));
});

describe.each([
  ["adaptive", { "column.mesh": "adaptive" }],
  ["uniform", { "column.dx": 0.5 }],
])("on the %s mesh", (_, mesh) => {
  test("a surface that is drier than its limit draws no water in", async () => {
    // On p_d the suction is 200 cm, and at the same S on p_i only 100.
    const flow = { top: { type: "flux", flux: "-1 cm/day", limit: "150 cmH2O" }, bottom: { type: "closed" } };
    const scenario = soilColumn(TEXTURES.loam, {
      depth: 20,
      suction: 200,
      law: "kool-parker",
      flow,
      times: [1],
    });
    expect((await simulateOnCpu(withFields(scenario, mesh))).last.passed.inflow).toBeCloseTo(0, 12);
  });
});

test("no fluid passes a junction into rock that it cannot enter", async () => {
  // The upper rock's entry pressure is above any that the light fluid beneath it can reach.
  const { last } = await simulateOnCpu(
    example("paper-far", {
      capillary: { hysteresis: "none", imbibition: brooksCorey(20, 2) },
      layers: [{ from: 0, capillary: { hysteresis: "none", imbibition: brooksCorey(1, 2) } }],
      initial: { top: 1, bottom: 0.6 },
      delta: 0.1,
      column: { halfLength: 0.5, ends: "closed" },
      times: [20],
    }),
  );
  expect(gap(saturationAt(last, -0.01), 1)).toBeLessThan(1e-12);
  expect(saturationAt(last, 0.01)).toBeLessThan(0.5);
});

test("a step that Newton's method leaves unconverged is never accepted in silence", async () => {
  const solve = Newton.prototype.solve;
  const spy = vi.spyOn(Newton.prototype, "solve").mockImplementation(function (step) {
    return { ...solve.call(this, step), ...(step.t === 0 && { residual: 5 }) };
  });
  const { warnings } = await simulateOnCpu(atDelta("paper-close", 1e-3)).finally(() => spy.mockRestore());
  expect(warnings).toEqual([expect.stringMatching(/Newton's method did not converge.* 0.0012 in S/)]);
});

// Its mean of h is far below its own, so with that mean for a derivative the cell would swing by 0.02 from step to step.
test("the cell beside a Dirichlet boundary does not oscillate on equal cells", async () => {
  const [
    {
      solutions: [coarse],
    },
    {
      solutions: [fine],
    },
  ] = [await onUniform(crossings(6)[5], 100), await onUniform(crossings(6)[5], 800)];
  for (const end of [0, -1]) {
    const mean = (end ? fine.S.slice(-8) : fine.S.slice(0, 8)).reduce((sum, S) => sum + S / 8, 0);
    expect(gap(coarse.S.at(end), mean)).toBeLessThan(10 * ACCURACY);
  }
});
