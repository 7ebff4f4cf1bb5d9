import { describe, expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { bisect } from "../../../kernels/numbers.ts";
import { regimeAt } from "../../../kernels/theory/regimes.ts";
import { predict, predictProfiles } from "../../../library/index.ts";
import { example, gap, withFields } from "../../support.ts";

describe("one step under a total flux, against a separate implementation", () => {
  test.each([
    ["paper-close", -0.3, [0.02004184, 0.3937323, 0.2002965]],
    ["paper-close", -0.05, [0.08954261, 0.5571544, 0.3723765]],
    ["paper-close", 0.02, [0.12467806, 0.5997322, 0.4282687]],
    ["paper-close", 0.2, [0.24538957, 0.6972712, 0.570505]],
    ["paper-close", 0.6, [0.60235294, 0.8, 0.8]],
    ["paper-far", -0.3, [0.00621951, 0.4374093, 0.1]],
    ["paper-far", -0.05, [0.00926829, 0.7545431, 0.1]],
    ["paper-far", 0.02, [0.05647059, 0.8, 0.245637]],
    ["paper-far", 0.2, [0.22588235, 0.8, 0.5022245]],
  ])("%s at u = %d", (name, total, expected) => {
    const { flux, above, below } = predict(example(name, { flow: { total } })).interface;
    [flux, above, below].forEach((found, n) => expect(gap(found, expected[n])).toBeLessThan(1e-6));
  });

  test("the shock weakens as u grows, until it is swept away, on the regime map too", () => {
    const scenarios = [0, 0.1, 0.3, 0.45, 0.6].map((total) => example("paper-far", { flow: { total } }));
    const heights = scenarios
      .map((scenario) => predict(scenario).interface)
      .map(({ above, below }) => above - below);
    expect(heights).toEqual(heights.toSorted((a, b) => b - a));
    expect(heights.at(-1)).toBe(0);
    const regimes = scenarios.map((scenario) => regimeAt(buildModel(scenario).rock, 0.8, 0.1));
    expect([regimes[0], regimes.at(-1)]).toEqual(["B top", "I"]);
  });

  test("a tilt slows every wave by its cosine, and leaves the sides as they are", () => {
    const [upright, tilted] = [1, 0.25].map((gravity) =>
      predict(example("paper-close", { flow: { gravity } })),
    );
    expect(gap(tilted.interface.above, upright.interface.above)).toBeLessThan(1e-9);
    expect(gap(4 * tilted.waves[0].speed, upright.waves[0].speed)).toBeLessThan(1e-9);
  });
});

/** k_w = S², in a column from −1 to 1. */
const soil = (fields) =>
  withFields(
    {
      version: 1,
      flux: { type: "corey", nw: 2, nn: 2 },
      capillary: { hysteresis: "none", imbibition: { type: "vanGenuchten", a: 1, m: 0.6 } },
      initial: { top: 0, bottom: 0 },
      flow: { richards: true, bottom: { type: "drainage" } },
      delta: 0.01,
      column: { halfLength: 1, dx: 0.002 },
      times: [1],
    },
    fields,
  );

/** The limit's water above and below x = 0 at the last time. */
function halves(scenario) {
  const { S } = predictProfiles(scenario).snapshots.at(-1);
  return [S.slice(0, 500), S.slice(500)].map((half) => 0.002 * half.reduce((sum, each) => sum + each));
}

describe("front tracking against closed forms", () => {
  test("Buckley and Leverett's shock has the height 1/√2 and the speed u (1 + √2)/2", () => {
    const fields = { "flux.M": 1, "flow.gravity": 0, times: [1], "column.dx": 0.002 };
    const { x, snapshots } = predictProfiles(example("buckley-leverett", fields));
    const last = snapshots[0].S.findLastIndex((S) => S > 0.7);
    expect(gap(x[last] + 1, (0.5 * (1 + Math.SQRT2)) / 2)).toBeLessThan(0.003);
    expect(gap(snapshots[0].S[last], Math.SQRT1_2)).toBeLessThan(0.003);
  });

  test("rain past the conductivity goes in at the conductivity", () => {
    const [upper, lower] = halves(soil({ "flow.top": { type: "flux", flux: 3 }, times: [0.8] }));
    expect(gap(upper + lower, 0.8)).toBeLessThan(1e-9);
  });

  test("a head H on the surface fills the depth L of Green and Ampt: t = L − H ln(1 + L/H)", () => {
    const [H, L] = [0.3, 1.4];
    const [upper, lower] = halves(
      soil({ "flow.top": { type: "pressure", pressure: -H / 0.01 }, times: [L - H * Math.log1p(L / H)] }),
    );
    expect(gap(upper + lower, L)).toBeLessThan(5e-3);
  });

  test("water that perches on a tight layer presses more through it than its conductivity", () => {
    // From t = 2 the zone has heights a above and b below: b′ = F, a′ = 2 (1/4 − F), and F = (a + b)/(a + b/K).
    const K = 0.05;
    const F = bisect(K, 0.25, (flux) => flux > (0.5 - flux) / (0.5 - 2 * flux + flux / K));
    const layers = [{ from: 0, permeabilityRatio: K }];
    const [, lower] = halves(soil({ "flow.top": { type: "flux", flux: 0.25 }, layers, times: [4] }));
    expect(F).toBeGreaterThan(1.5 * K);
    expect(gap(lower / 2 / F, 1)).toBeLessThan(5e-3);
  });

  test("a water table under steady rain settles where K (1 − H/L) passes it", () => {
    const flow = {
      richards: true,
      top: { type: "flux", flux: 0.25 },
      bottom: { type: "pressure", pressure: -30 },
    };
    const [, lower] = halves(soil({ flow, times: [20] }));
    expect(gap((lower - 0.5) / 0.5, 0.3 / 0.75)).toBeLessThan(3e-3);
  });
});
