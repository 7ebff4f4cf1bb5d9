import { expect, test } from "vitest";
import { predict } from "../../../kernels/index.ts";
import { LAWS } from "../../../kernels/laws/index.ts";
import { buildModel } from "../../../kernels/model/model.ts";
import { runOnCpu } from "../../../kernels/start.ts";
import { massError } from "../../../kernels/studies/distance.ts";
import { atDelta, gap, saturationAt } from "../../support.ts";

const STARTED_AGAIN = /^Near x = .* at t = .* started again .* a frozen layer, is missing\.$/;

async function expectPredictedShock(run, scenario) {
  const [last] = await run.finish();
  const { above, below } = predict(scenario).interface;
  expect(run.warnings).toEqual([expect.stringMatching(STARTED_AGAIN)]);
  expect(gap(saturationAt(last, -0.05), above)).toBeLessThan(5e-4);
  expect(gap(saturationAt(last, 0.05), below)).toBeLessThan(5e-4);
  expect(Math.abs(massError(run.setup, last))).toBeLessThan(1e-10);
}

const withEntryPressure = (a, lambda, ratio) => ({
  imbibition: { type: "brooksCorey", a, lambda },
  drainage: { type: "scaled", ratio },
});

const remembering = Object.values(LAWS).filter(({ memory }) => memory > 0);
test.each(
  remembering.flatMap(({ name }) => [
    [name, "smooth curves"],
    [name, "an entry pressure"],
  ]),
)(
  "under %s with %s, a run that has spent its budget starts again, and reaches the predicted shock",
  async (hysteresis, curves) => {
    const scenario = atDelta("paper-far", 1e-4, {
      "capillary.hysteresis": hysteresis,
      "capillary.scanningSlope": 10,
    });
    if (curves !== "smooth curves") Object.assign(scenario.capillary, withEntryPressure(1.8, 3.5, 2.4));
    const run = runOnCpu(buildModel(scenario));
    await run.advance(1, Infinity);
    const { t } = run;
    run.solver.stepper.effort.spent = Infinity;
    await run.advance(0, 0);
    expect(run.t).toBeGreaterThanOrEqual(t);
    await expectPredictedShock(run, scenario);
  },
);

const pureFluids = {
  version: 1,
  flux: { type: "corey", M: 36.4, nw: 2.98, nn: 3.78 },
  capillary: { hysteresis: "killough", ...withEntryPressure(0.7, 2.05, 1.56) },
  initial: { top: 1, bottom: 0 },
  delta: 1.5e-6,
  times: [100],
};

test("two pure fluids whose pasts hold the steps back still reach the predicted shock", () =>
  expectPredictedShock(runOnCpu(buildModel(pureFluids)), pureFluids));

test("the observed limit is never measured on a run that has lost its frozen layer", () => {
  expect(() => predict(pureFluids, { observed: true })).toThrow(/too short to follow the frozen layer/);
});
