import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { massError } from "../../../kernels/analysis/distance.ts";
import { centreOf } from "../../../kernels/discretisation/grid.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { extent } from "../../../kernels/numbers.ts";
import { runOnCpu } from "../../../kernels/simulation/start.ts";
import { PivotingSolver } from "../../../kernels/solvers/adaptive/pivoting.ts";
import { predict } from "../../../library/index.ts";
import { openScenario, seeded } from "../../scenarios.ts";
import { atDelta, gap, saturationAt } from "../../support.ts";

/** The solver's own count of work, at which a run takes about ten times the paper's. The benchmark times it. */
const MOST_WORK = 1.2e7;

async function check(scenario) {
  const run = runOnCpu(buildModel(scenario));
  const [last] = await run.finish();
  expect(run.solver.effort?.spent ?? 0).toBeLessThan(MOST_WORK);
  expect(Math.abs(massError(run.setup, last))).toBeLessThan(1e-10);
  return { last, warnings: run.warnings, run };
}

test("random scenarios end within their work, and keep their mass", () =>
  fc.assert(
    fc.asyncProperty(openScenario, async (scenario) => void (await check(scenario))),
    seeded(30),
  ));

test("with one curve and τ = 0, they stay between their initial states, and little is clipped to keep them there", () =>
  fc.assert(
    fc.asyncProperty(openScenario, async (scenario) => {
      const { last, run } = await check({
        ...scenario,
        tau: 0,
        capillary: { ...scenario.capillary, hysteresis: "none" },
      });
      const [[low, high], [least, most]] = [extent(Object.values(scenario.initial)), extent(last.S)];
      expect(Math.max(low - least, most - high)).toBeLessThan(1e-12);
      // Spread over the way that the fastest wave has gone, all that was clipped is within the tolerance.
      const { asked, endTime } = run.setup.problem;
      if (asked) expect(run.solver.clipped).toBeLessThanOrEqual(asked.tolerance * endTime);
    }),
    seeded(20),
  ));

const brooksCorey = (hysteresis, a, lambda, ratio) => ({
  hysteresis,
  imbibition: { type: "brooksCorey", a, lambda },
  drainage: { type: "scaled", ratio },
});

test.each([
  [
    "a front into nearly dry rock",
    { type: "mualem", M: 20, m: 0.85 },
    brooksCorey("play", 0.7, 0.4, 1.5),
    0.9,
    0.001,
  ],
  [
    "a half that rests below its entry pressure",
    { type: "corey", M: 8, nw: 1.6, nn: 3.2 },
    brooksCorey("lenhard-parker", 0.36, 4.6, 1.85),
    0.85,
    0.5,
  ],
  [
    "a large jump in the initial pressure",
    { type: "corey", M: 20, nw: 1.2, nn: 3.6 },
    brooksCorey("lenhard-parker", 1.4, 4, 2.3),
    0.64,
    0.45,
  ],
  [
    "a trace of fluid that is nearly all trapped",
    { type: "mualem", M: 1, m: 0.47, trapping: 0.5 },
    { ...brooksCorey("play", 1, 1, 1.8), imbibition: { type: "vanGenuchten", a: 0.9, m: 0.74 } },
    0.995,
    0.999,
  ],
])("%s keeps its tolerance", async (_, flux, capillary, top, bottom) => {
  expect(
    (await check({ version: 1, flux, capillary, initial: { top, bottom }, delta: 0.2, times: [100] }))
      .warnings,
  ).toEqual([]);
});

test("a fine soil that drains from saturation into trapping soil keeps its tolerance", async () => {
  const { warnings } = await check({
    version: 1,
    flux: { type: "mualem", M: 55.36, m: 0.269, trapping: 0.086 },
    capillary: { hysteresis: "none", imbibition: { type: "vanGenuchten", a: 1, m: 0.269 } },
    initial: { top: 1, bottom: 0.7 },
    delta: 1,
    times: [40],
  });
  expect(warnings).toEqual([]);
});

const scanning = (slope, capillary) => ({ ...capillary, scanningSlope: slope });

test.each([
  [
    "a half that dries until its main curve is steeper than its scanning line",
    { M: 0.56, nw: 3.5, nn: 1.8 },
    scanning(498, brooksCorey("extended-play", 4.04, 3.05, 2.44)),
    { top: 0.0067, bottom: 0.8086 },
    6e-6,
  ],
  [
    "a half that idles between an entry pressure and its main curve",
    { M: 0.08571503451164302, nw: 1.548406, nn: 2.416957 },
    brooksCorey("lenhard-parker", 4.2422405, 4.934948, 1.58845024),
    { top: 0.10842, bottom: 0.529009 },
    1.6590596462822335e-4,
  ],
  [
    "rounding that a scanning line spreads far beyond the waves",
    { M: 47.2136, nw: 2.493634, nn: 1.061086 },
    scanning(4.35127, brooksCorey("extended-play", 3.221708, 2.138064, 2.40336)),
    { top: 0.460191, bottom: 0.001 },
    8.55e-4,
  ],
  [
    "a start on a corner between a flat curve and a steep one",
    { M: 2.9044841065069704, nw: 3.549841, nn: 1.739581 },
    {
      hysteresis: "lenhard-parker",
      imbibition: { type: "vanGenuchten", a: 3.657884, m: 0.9492174499999999 },
      drainage: { type: "scaled", ratio: 2.4778148 },
    },
    { top: 0.99, bottom: 0.061419 },
    0.0008403031663243985,
  ],
  [
    "a half that drains on a flat curve and turns onto a steep one",
    { M: 0.086, nw: 2.59, nn: 2.71 },
    brooksCorey("lenhard-parker", 3.26, 4.74, 1.89),
    { top: 0.3736, bottom: 0.8054 },
    0.846,
    0.0338,
  ],
  [
    "a nearly full half in which even the shortest step diverges",
    { M: 1.2196100777856325, nw: 1.141969, nn: 2.128579 },
    brooksCorey("play", 3.271253, 2.644272, 2.0408995599999997),
    { top: 0.001, bottom: 0.999 },
    0.000005554462000560343,
    0,
  ],
])(
  "%s ends within its work, and keeps its mass",
  async (_, flux, capillary, initial, delta, tau = 0.04 * delta) => {
    const rest = { capillary, initial, delta, tau, times: [100] };
    expect((await check({ version: 1, flux: { type: "corey", ...flux }, ...rest })).last.t).toBe(100);
  },
);

test.each([0.7, 0.75, 0.85])(
  "under Lenhard–Parker from %s, joined cells freeze no dip into the top half",
  async (top) => {
    const scenario = atDelta("paper-far", 1e-3, {
      "capillary.hysteresis": "lenhard-parker",
      "initial.top": top,
    });
    const { last, warnings } = await check(scenario);
    expect(warnings).toEqual([]);
    expect(gap(saturationAt(last, 0.3), predict(scenario).interface.below)).toBeLessThan(5e-5);
    const above = last.S.filter((_, i) => centreOf(last.grid, i) < 0);
    expect(extent(above)[0]).toBeGreaterThan(top - 1e-3);
  },
);

// Without minWidths.ts, the foot of this front crosses thin cells one by one until the budget is spent.
test("a front with an infinitely sharp foot keeps its tolerance", async () => {
  const { warnings } = await check({
    version: 1,
    flux: { type: "mualem", M: 2, m: 0.5 },
    capillary: brooksCorey("lenhard-parker", 3, 3, 2),
    initial: { top: 0.8, bottom: 0.001 },
    delta: 0.4,
    tau: 0.016,
    times: [100],
  });
  expect(warnings).toEqual([]);
});

test("a step whose branches never settle is not accepted in silence", async () => {
  const solve = PivotingSolver.prototype.solve;
  const spy = vi.spyOn(PivotingSolver.prototype, "solve").mockImplementation(function (step, ...rest) {
    return Math.max(solve.call(this, step, ...rest), step.t === 0 ? step.tolerance / 10 : 0);
  });
  const { warnings } = await check(atDelta("paper-far", 1e-3)).finally(() => spy.mockRestore());
  expect(warnings).toEqual([expect.stringMatching(/converge/)]);
});
