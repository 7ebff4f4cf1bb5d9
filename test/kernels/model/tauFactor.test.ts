import { expect, test } from "vitest";
import { planRun } from "../../../kernels/discretisation/plan.ts";
import { propertiesAt } from "../../../kernels/discretisation/rockTable.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { adaptiveProblem } from "../../../kernels/solvers/adaptive/problem.ts";
import { observedModel } from "../../../kernels/theory/observed.ts";
import { solveTheory } from "../../../kernels/theory/theory.ts";
import { example, gap, refusal, simulateOnCpu } from "../../support.ts";

const withFactor = (tauFactor, fields) =>
  example("paper-far", { "capillary.tauFactor": tauFactor, ...fields });

test.each([
  ["S-0.5", /is −0.5 at S = 0, but must be 0 or more/],
  ["1/(S-0.3)^2", /not a finite number at S = 0.3/],
  ["sqrt(0.5-S)", /not a finite number at S = 0.5/],
  ["x", /unknown name "x"/],
])("the factor %s is refused", (formula, cause) => {
  expect(refusal(() => buildModel(withFactor(formula)))).toMatch(/^capillary.tauFactor/);
  expect(refusal(() => buildModel(withFactor(formula)))).toMatch(cause);
});

test.each([
  ["uniform mesh", { column: { halfLength: 4, dx: 0.02 } }],
  ["adaptive mesh", { column: { halfLength: 4, mesh: "adaptive" } }],
  ["plane", { column: { halfLength: 4, dx: 0.05 }, plane: { width: 0.2 } }],
])("on the %s, a constant factor is a larger τ", async (_, fields) => {
  const run = async (factor, tau) =>
    (await simulateOnCpu(withFactor(factor, { tau, times: [2], ...fields }))).last.S;
  const [scaled, larger, plain] = [
    await run("64", 1 / 8),
    await run(undefined, 8),
    await run(undefined, 1 / 8),
  ];
  const from = (other) => Math.max(...scaled.map((S, i) => gap(S, other[i])));
  expect(from(larger)).toBeLessThan(1e-9);
  expect(from(plain)).toBeGreaterThan(1e-2);
});

test("a cell's evaluation gives τ and its derivative", () => {
  const model = buildModel(withFactor("S^3"));
  const [{ rock }] = adaptiveProblem(model, planRun(model)).segments;
  const { tau, tauSlope } = propertiesAt(rock, 0.5, 0.5, 8);
  expect([tau, tauSlope]).toEqual([expect.closeTo(1, 6), expect.closeTo(6, 4)]);
});

// The heights are from shooting in a separate implementation, to five digits.
test.each([
  ["1-S", 0.76687],
  ["S", 0.68175],
])("with τ times %s, the travelling wave ends on %d", (formula, height) => {
  const fields = {
    initial: { top: 0.55, bottom: 0.1 },
    flow: { total: 1 },
    tau: 0.5,
    "capillary.hysteresis": "none",
  };
  const { limit } = solveTheory(observedModel(buildModel(withFactor(formula, fields))));
  expect(gap(limit.waves.at(-1).above, height)).toBeLessThan(1e-5);
});

test("a factor divides the τ/δ at which fronts overshoot, and one of 0 leaves them monotone", () => {
  const onset = (formula) => solveTheory(buildModel(withFactor(formula, { tau: 25 }))).overshootOnset;
  expect(onset("4") / onset("1")).toBeCloseTo(1 / 4, 3);
  expect(onset("0")).toBeNull();
});
