import { describe, expect, test } from "vitest";
import { planRun } from "../../../kernels/discretisation/plan.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { solveTheory } from "../../../kernels/theory/theory.ts";
import { warningsOf } from "../../../presentation/sentences/verdict.ts";
import { example, refusal } from "../../support.ts";

const formula = (p) => ({ "capillary.drainage": { type: "formula", p } });

test.each([
  [{ "initial.top": 1.2 }, /^initial\.top: must be between 0 and 1, not 1\.2/],
  [{ "initial.top": "0.8" }, /^initial\.top: must be a number/],
  [{ "initial.bottom": undefined }, /^initial\.bottom: is missing/],
  [{ "initial.topPressure": 9 }, /^initial\.topPressure: must lie between the curves/],
  [{ "initial.profile": { type: "formula", S: "0.5" } }, /^initial\.profile: takes the place/],
  [{ initial: { profile: { type: "formula", S: "x" } } }, /^initial\.profile\.S: must be between 0 and 1/],
  [{ delta: undefined, detla: 0.25 }, /^detla: unknown key; did you mean "delta"/],
  [{ "flux.mw": 2 }, /^flux\.mw: unknown key/],
  [{ delta: 0 }, /^delta: must be above 0/],
  [{ delta: Infinity }, /^delta: must be a finite number/],
  [{ tau: -1 }, /^tau: must be 0 or more/],
  [{ version: 2 }, /^version: .*newer/],
  [{ version: undefined }, /^version: is missing/],
  [{ "capillary.hysteresis": "paly" }, /^capillary\.hysteresis: .*did you mean "play"/],
  [{ "capillary.hysteresis": "extended-play" }, /^capillary\.scanningSlope: is missing/],
  [{ "capillary.drainage": undefined }, /^capillary\.drainage: is missing/],
  [formula("5 + S"), /^capillary\.drainage\.p: rises/],
  [formula("1 - S"), /^capillary\.drainage: lies below the imbibition curve/],
  [formula("alert(1)"), /^capillary\.drainage\.p: unknown name "alert"/],
  [formula("S+".repeat(600) + "S"), /^capillary\.drainage\.p: is too long/],
  [formula(`${"(".repeat(40)}S${")".repeat(40)}`), /^capillary\.drainage\.p: .*too deep/],
  [formula("log(S - 0.5)"), /^capillary\.drainage\.p: is not a finite number/],
  [{ flux: { type: "formula", h: "S - 0.5" } }, /^flux\.h: must not be negative/],
  [{ flux: { type: "table", M: 1, S: [0, 1], kw: [0, 1, 1], kn: [1, 0] } }, /^flux\.kw: has 3 rows/],
  [{ times: [100, 50] }, /^times: must ascend/],
  [{ times: [] }, /^times: needs at least one/],
  [{ "column.dx": 1e-7 }, /^column\.dx: gives 2,000,000,000 cells, more than the limit/],
  [{ times: [1e9] }, /^times: .* steps, more than the limit/],
  [{ "column.dx": 90 }, /^column\.dx: must be at most/],
])("refuses %j", (fields, message) => {
  expect(refusal(() => planRun(buildModel(example("paper-close", fields))))).toMatch(message);
});

test.each([null, 3, [], "text"])("refuses %j as a scenario", (input) => {
  expect(refusal(() => buildModel(input))).toBe("scenario: must be a JSON object");
});

describe("warnings", () => {
  function warnings(fields) {
    const model = buildModel(example("paper-far", fields));
    return warningsOf(model, planRun(model), solveTheory(model)).join();
  }

  test("the paper's run has none, though its curves cross at the very end", () =>
    expect(warnings({})).toBe(""));
  test("a coarse mesh", () => expect(warnings({ "column.dx": 0.5 })).toMatch(/too coarse for δ/));
  test("a wave that reaches an open end", () => {
    expect(warnings({ "column.halfLength": 10 })).toMatch(/reaches an open end at t = 36,/);
  });
  test.each([0.02, 0.25, 4])("a column left to the lab needs none at δ = %d", (delta) => {
    expect(warnings({ column: undefined, delta, tau: 0 })).toBe("");
  });
});
