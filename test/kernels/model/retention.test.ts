import { describe, expect, test } from "vitest";
import { fitRetention } from "../../../kernels/analysis/fitting/retention.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { linspace, midpoints } from "../../../kernels/numbers.ts";
import { CURVES } from "../../../kernels/physics/retention/index.ts";
import { ACCURACY, meanGap, onAdaptive, referenceFor } from "../../comparisons.ts";
import { example, gap } from "../../support.ts";

// [family, parameters, S, p/a, k_w]. The lognormal's are from tables of the normal distribution.
const EXACT = [
  ["vanGenuchten", { m: 0.5 }, 0.6, 4 / 3, 0.04 * Math.sqrt(0.6)],
  ["brooksCorey", { lambda: 2 }, 0.25, 2, 1 / 256],
  [
    "kosugi",
    { sigma: 1 },
    0.15865525393145707,
    Math.E,
    0.15865525393145707 ** 0.5 * 0.02275013194817921 ** 2,
  ],
  [
    "kosugi",
    { sigma: 2 },
    0.9986501019683699,
    Math.exp(-6),
    0.9986501019683699 ** 0.5 * 0.8413447460685429 ** 2,
  ],
  [
    "kosugi",
    { sigma: 1 },
    2.866515718791939e-7,
    Math.exp(5),
    2.866515718791939e-7 ** 0.5 * 9.865876450376981e-10 ** 2,
  ],
  ["airEntry", { m: 0.5, entry: 0.75 }, 0.75, 4 / 3, 0.25 * Math.sqrt(0.75)],
  ["airEntry", { m: 0.5, entry: 0.75 }, 1, 0.75, 1],
];

test.each(EXACT)("the curve %s with %j has its exact p and k_w at S = %d", (name, parameters, S, p, kw) => {
  const { shape, permeability, permeabilityFor } = CURVES[name];
  expect(shape(parameters)(S) / p).toBeCloseTo(1, 11);
  expect(permeability.of(permeabilityFor(parameters))[0].value(S) / kw).toBeCloseTo(1, 11);
});

describe.each(Object.keys(CURVES))("the curve %s", (name) => {
  const { shape, fit, permeability, permeabilityFor } = CURVES[name];
  const n = fit.least + 0.8;
  const parameters = fit.parameters(n);
  const curve = shape(parameters);
  const phases = permeability.of(permeabilityFor(parameters));
  const inside = midpoints(0, 1, 20);

  test("is the inverse of what is fitted", () => {
    for (const S of inside) expect(fit.saturation(curve(S), n)).toBeCloseTo(S, 12);
  });

  test("has permeabilities from 0 to 1, whose slopes are their derivatives", () => {
    expect(phases.flatMap(({ value }) => [value(0), value(1)])).toEqual([0, 1, 1, 0]);
    for (const { value, slope } of phases)
      for (const S of inside) expect((value(S + 1e-6) - value(S - 1e-6)) / 2e-6 / slope(S)).toBeCloseTo(1, 6);
  });

  // A ratio of two integrals keeps clear of the singularity at S = 1.
  test.runIf("l" in permeability.parameters)("has Mualem's k_w", () => {
    const integral = (to) => midpoints(0, to, 20_000).reduce((sum, S) => sum + to / curve(S), 0);
    const root = (S) => Math.sqrt(phases[0].value(S) / Math.sqrt(S));
    expect(root(0.4) / root(0.8)).toBeCloseTo(integral(0.4) / integral(0.8), 6);
  });

  test("is found again by a fit to its own points", () => {
    const saturated = { branch: "drainage", suction: 0, theta: 0.4 };
    const points = linspace(0.05, 0.98, 15).map((S) => ({
      ...saturated,
      suction: 40 * curve(S),
      theta: 0.05 + 0.35 * S,
    }));
    const { drainage, thetaR, thetaS } = fitRetention([saturated, ...points], name);
    const misses = [gap(40 * drainage.alpha, 1), gap(drainage.n, n), gap(thetaR, 0.05), gap(thetaS, 0.4)];
    expect(Math.max(...misses)).toBeLessThan(1e-4);
  });

  test.each([false, true])("runs alike on both meshes (Richards: %s)", async (richards) => {
    const scenario = example("paper-far", {
      flux: { type: permeability.name, ...permeabilityFor(parameters), ...(!richards && { M: 1 }) },
      "capillary.imbibition": { type: name, a: 1, ...parameters },
      "capillary.drainage": { type: "scaled", ratio: 1.5 },
      flow: { richards, top: { type: "closed" }, bottom: { type: "drainage" } },
      column: { halfLength: 1 },
      times: [2],
    });
    expect(buildModel(scenario).rock.capillary.drainage(0.5)).toBe(1.5 * curve(0.5));
    const [adaptive, reference] = [await onAdaptive(scenario), await referenceFor(scenario, 200)];
    expect(meanGap(adaptive, reference.completed)).toBeLessThan(ACCURACY + reference.error);
  });
});
