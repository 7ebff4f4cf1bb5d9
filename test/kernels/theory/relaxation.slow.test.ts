import { expect, test } from "vitest";
import { thawStudy } from "../../../kernels/analysis/studies/thawing.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { regimeAt } from "../../../kernels/theory/regimes.ts";
import { againstLimits, NEAR, relaxingSteps } from "../../relaxation.ts";
import { example } from "../../support.ts";

const DELTA = 1e-4;
const OPEN = { column: { halfLength: 1, mesh: "adaptive" }, times: [2] };
const CLOSED = { column: { halfLength: 1, mesh: "adaptive", ends: "closed" } };
const TRAPPING = { "flux.trapping": 0.3 };
const INLET = {
  flow: { total: 1, top: { type: "flux", flux: 0.72 }, bottom: { type: "drainage" } },
  initial: { top: 0.1, bottom: 0.1 },
  times: [1.2],
};
const STOPPED = { ...INLET, "flow.changes": [{ at: 0.3, top: { type: "flux", flux: 0.05 } }], times: [1.3] };

test.each([
  ["a wetting plateau with trapping", "paper-far", 50, { ...TRAPPING, initial: { top: 0.36, bottom: 0.1 } }],
  ["a draining tip that traps", "no-hysteresis", 100, { ...TRAPPING, initial: { top: 0.9, bottom: 0.78 } }],
  ["a shock that trapping holds", "paper-close", 50, TRAPPING],
  ["two rocks", "no-hysteresis", 100, { layers: [{ from: 0, permeabilityRatio: 0.6, porosityRatio: 0.8 }] }],
  ["a closed column", "no-hysteresis", 100, CLOSED],
  ["a closed column with hysteresis", "paper-close", 100, CLOSED],
  ["an inlet", "paper-far", 2, INLET],
  ["an inlet that is turned down", "no-hysteresis", 2, STOPPED],
])("%s: the run is on the observed limit, and not on the paper's", async (_, name, ratio, fields) => {
  const { observed, paper } = await againstLimits(
    example(name, { delta: DELTA, tau: ratio * DELTA, ...OPEN, ...fields }),
  );
  expect(observed).toBeLessThan(NEAR);
  expect(paper).toBeGreaterThan(NEAR);
});

test.each(relaxingSteps(16))("seeded step %# stays on its line", async (scenario) => {
  expect((await againstLimits(scenario)).observed).toBeLessThan(NEAR);
});

test("the frozen region lies within the paper's, and shrinks as τ/δ grows", async () => {
  const model = buildModel(example("paper-far"));
  const edges = new Map();
  for await (const point of thawStudy(model))
    edges.set(point.ratio, [...(edges.get(point.ratio) ?? []), point]);
  for (const { top, bottom } of [...edges.values()].flat())
    expect(regimeAt(model.rock, top, bottom)).not.toBe("A");
  const [small, middling, large] = [...edges.values()].map((edge) =>
    edge.map(({ top, bottom }) => 1 - top + bottom),
  );
  small.forEach((depth, ray) => {
    expect(middling[ray]).toBeGreaterThanOrEqual(depth);
    expect(large[ray]).toBeGreaterThanOrEqual(middling[ray]);
  });
  expect(large).not.toEqual(small);
});
