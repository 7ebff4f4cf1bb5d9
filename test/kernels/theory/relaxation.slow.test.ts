import { expect, test } from "vitest";
import { THAW_RATIOS, thawStudy } from "../../../kernels/analysis/studies/thawing.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { interpolate } from "../../../kernels/numbers.ts";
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

test("the frozen region shrinks as τ/δ grows, and loses the paper's own scenario", async () => {
  const points = [];
  for await (const point of thawStudy(buildModel(example("paper-far")))) points.push(point);
  const [small, middling, large] = THAW_RATIOS.map((ratio) =>
    points.filter((point) => point.ratio === ratio),
  );
  const shrunk = ({ half, top, bottom }) => (half === "top" ? bottom : 1 - top);
  small.forEach((point, n) => {
    expect(shrunk(middling[n])).toBeGreaterThanOrEqual(shrunk(point));
    expect(shrunk(large[n])).toBeGreaterThanOrEqual(shrunk(middling[n]));
  });
  // A separate solver has 0.8 over 0.1 frozen at a small τ/δ, and thawed at 100.
  const edgeAt = (edge) => {
    const own = edge.filter(({ half }) => half === "top");
    return interpolate(
      own.map(({ top }) => top),
      own.map(({ bottom }) => bottom),
      0.8,
    );
  };
  expect(edgeAt(small)).toBeLessThan(0.1);
  expect(edgeAt(large)).toBeGreaterThan(0.1);
});
