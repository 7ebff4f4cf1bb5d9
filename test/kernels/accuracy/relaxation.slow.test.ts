import { describe, expect, test } from "vitest";
import { extent } from "../../../kernels/numbers.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { ACCURACY } from "../../comparisons.ts";
import { missOfPlateau, PLATEAUS } from "../../plateaus.ts";
import { gap, simulateOnCpu } from "../../support.ts";

// `npm run bench -- plateaus` takes every plateau down to δ = 1e-6.

describe.each(LAW_NAMES)("under %s", (law) => {
  test.each([
    ["injected", 1e-4, false],
    ["sinking", 1e-4, false],
    ["sinking", 1e-4, true],
  ])("the %s plateau stands at δ = %d (closed: %s)", async (name, delta, closed) => {
    const { miss, warnings } = await missOfPlateau(PLATEAUS[name], law, delta, closed);
    expect(miss).toBeLessThan(4e-3);
    expect(warnings).toEqual([]);
  });
});

test("a plateau stands in a closed column whose floor is far wider than its front", async () => {
  const { miss, warnings } = await missOfPlateau(PLATEAUS.sinking, "none", 1e-6, true);
  expect(miss).toBeLessThan(4e-3);
  expect(warnings).toEqual([]);
}, 240_000);

// The classical fan is only 4e-3 from this plateau, so the bound is the mesh's own.
test("a plateau stands ahead of a fan that runs on into a stationary shock", async () => {
  const { miss, warnings } = await missOfPlateau(PLATEAUS.rising, "play", 1e-5);
  expect(miss).toBeLessThan(ACCURACY);
  expect(warnings).toEqual([]);
});

const SCHEMES = [
  ["adaptive mesh", { column: { halfLength: 300, mesh: "adaptive" } }],
  ["uniform mesh", { column: { halfLength: 300, dx: 0.02 } }],
  ["plane", { column: { halfLength: 150, dx: 0.04 }, plane: { width: 0.16 } }],
];

// The tips' heights are from shooting in a separate implementation. A quarter more τ would raise the first by 0.008.
describe.each([
  ["1", 0.47924],
  ["0.3/S", 0.54599],
])("with τ times %s", (tauFactor, tip) => {
  test.each(SCHEMES)(
    "on the %s, a front in soil overshoots to its travelling wave's tip",
    async (_, fields) => {
      const { last } = await simulateOnCpu({
        version: 1,
        flux: { type: "corey", nw: 3, nn: 2 },
        capillary: { hysteresis: "none", imbibition: { type: "vanGenuchten", a: 1, m: 0.85 }, tauFactor },
        initial: { top: 0.35, bottom: 0.15 },
        flow: { richards: true },
        delta: 1,
        tau: 10,
        times: [600],
        ...fields,
      });
      expect(gap(extent(last.S)[1], tip)).toBeLessThan(1e-3);
    },
  );
});

test.each(["wetFactor", "dryFactor"])("the plateau %s stands where τ depends on S", async (name) => {
  const { miss, warnings } = await missOfPlateau(PLATEAUS[name], "play", 1e-4);
  expect(miss).toBeLessThan(4e-3);
  expect(warnings).toEqual([]);
});
