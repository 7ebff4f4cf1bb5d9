import { expect, test } from "vitest";
import { calibrate } from "../../kernels/analysis/calibration/calibrate.ts";
import { fieldProblem, underLaw } from "../../kernels/analysis/calibration/problem.ts";
import { studentT } from "../../kernels/analysis/calibration/statistics.ts";
import { calibrationOf } from "../../presentation/calibration.ts";
import { example } from "../support.ts";

// The fit itself, with formulas in place of runs. The scenario only carries the parameters.

const scenario = example("rain-on-sand", { "flux.l": 1, "initial.top": 0.5 });
const t = [1, 2, 3, 4, 5, 6];
const fitOf = (values, free, curve) =>
  calibrate(
    fieldProblem(scenario, [{ name: "probe", quantity: "S", t, depths: t.map(() => 5), values }], free),
    async (own) => {
      const found = t.map((time) => curve(own, time));
      return found.some(Number.isNaN) ? { error: "refused" } : { values: [found], warnings: [] };
    },
  );
const straight = ({ flux, initial }, time) => initial.top + flux.l * time;
const LINE = [1.4, 2.6, 3.4, 4.6, 5.4, 6.6];

test("a straight line has the estimates, the intervals and the band of linear regression", async () => {
  const { parameters, correlation, bands, series } = await fitOf(LINE, ["flux.l", "initial.top"], straight);
  // Σ(t − t̄)² = 17.5 and Σ(t − t̄) y = 17.8, so the residuals' squares sum to 0.06 − 0.3²/17.5.
  const [slope, squares] = [17.8 / 17.5, 0.06 - 0.3 ** 2 / 17.5];
  const half = 2.7764 * Math.sqrt(squares / 4);
  // A fit stops within a third of a standard error.
  expect(Math.abs(parameters[0].value - slope)).toBeLessThan(Math.sqrt(squares / 4 / 17.5) / 3);
  expect((parameters[0].high - parameters[0].low) / 2 / (half / Math.sqrt(17.5))).toBeCloseTo(1, 1.5);
  expect(bands[0][0] / (half * Math.sqrt(1 / 6 + 2.5 ** 2 / 17.5))).toBeCloseTo(1, 1.5);
  // A scenario holds 8 digits, and a difference may be as short as 5e-4.
  expect(correlation[0][1]).toBeCloseTo(-3.5 / Math.sqrt(91 / 6), 4);
  expect(series[0].rmse).toBeCloseTo(Math.sqrt(squares / 6), 2);
});

test.each([
  [3, 3.1824],
  [10, 2.2281],
  [100, 1.984],
])("Student's t for %d is %d", (freedom, value) =>
  expect(Math.abs(studentT(freedom) / value - 1)).toBeLessThan(2e-3),
);

test("a parameter that ends on a bound, and two that only act together, are said to", async () => {
  const bound = calibrationOf(await fitOf(LINE, ["flux.l=0:0.9"], straight));
  expect(bound.parameters[0].value).toBe(0.9);
  expect(bound.warnings.join()).toContain("ends on a bound of flux.l");
  const ratio = ({ capillary }, time) => 0.5 + (time * capillary.drainage.a) / capillary.imbibition.a;
  const { warnings } = calibrationOf(
    await fitOf(LINE, ["capillary.drainage.a", "capillary.imbibition.a"], ratio),
  );
  expect(warnings[0]).toContain("cannot determine capillary.drainage.a and capillary.imbibition.a");
});

test("a run that fails is a rejected step", async () => {
  const { parameters } = await fitOf(
    t.map((time) => 0.5 + 3 * time),
    ["flux.l"],
    (own, time) => (own.flux.l > 2 ? NaN : straight(own, time)),
  );
  expect(parameters[0].value).toBeGreaterThan(1.9);
  expect(parameters[0].value).toBeLessThanOrEqual(2);
  await expect(fitOf(LINE, ["flux.l"], () => NaN)).rejects.toThrow(
    "No run of this calibration succeeded. refused",
  );
});

test("other starts leave a local minimum", async () => {
  // The start, l = 1, lies in a dip of its own, and the readings are met at l = 2.5.
  const twoDips = ({ flux: { l } }) => Math.min(0.5 + (l - 1) ** 2, Math.abs(l - 2.5));
  const { parameters } = await fitOf([0.01, -0.01, 0.01, -0.01, 0.01, -0.01], ["flux.l"], twoDips);
  expect(parameters[0].value).toBeCloseTo(2.5, 1);
});

test("a law is charged for its own parameters, and for no curve that it does not use", () => {
  const problem = fieldProblem(scenario, [], ["capillary.imbibition.a", "capillary.drainage.a"]);
  const fieldsUnder = (law) => underLaw(problem, law).parameters.map(({ field }) => field);
  expect(fieldsUnder("none")).toEqual(["capillary.drainage.a"]);
  expect(underLaw(problem, "none").scenarioAt([5]).capillary).toMatchObject({
    hysteresis: "none",
    imbibition: { a: 5 },
  });
  expect(fieldsUnder("killough").at(-1)).toBe("capillary.curvature");
});
