import fc from "fast-check";
import { expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { midpoints } from "../../../kernels/numbers.ts";
import { halvesAt, solveTheory } from "../../../kernels/theory/theory.ts";
import { quickProfile, speedsOf } from "../../../kernels/theory/waves.ts";
import { predict } from "../../../library/index.ts";
import { between, randomScenario, seeded } from "../../scenarios.ts";
import { example, gap, refusal } from "../../support.ts";
import { REFERENCES } from "./references.ts";

test.each(REFERENCES)("$name", ({ scenario, sides }) => {
  const { flux, above, below } = predict(scenario).interface;
  expect(Math.max(...[flux, above, below].map((value, n) => gap(value, sides[n])))).toBeLessThan(1e-6);
});

test("two random rocks that trap: the waves are in order, and bring in what the ends let through", () =>
  fc.assert(
    fc.property(
      randomScenario,
      randomScenario,
      between(0.2, 5),
      between(0.5, 2),
      between(0, 0.4),
      (upper, lower, K, porosityRatio, trapping) => {
        const layers = [
          {
            from: 0,
            permeabilityRatio: K,
            porosityRatio,
            flux: { ...lower.flux, trapping },
            capillary: lower.capillary,
          },
        ];
        const model = buildModel({ ...upper, layers, tau: 0 });
        const { limit } = solveTheory(model);
        fc.pre(limit !== null);
        const speeds = limit.waves.flatMap(speedsOf);
        speeds.slice(1).forEach((speed, n) => expect(speed).toBeGreaterThanOrEqual(speeds[n] - 1e-8));
        const { top, bottom } = halvesAt(model, model.initial.step);
        const profile = quickProfile(limit);
        const edges = [0, ...speeds].sort((a, b) => a - b);
        const gains = edges
          .slice(1)
          .flatMap((to, n) =>
            midpoints(edges[n], to, 400).map(
              (xi) =>
                ((to - edges[n]) / 400) *
                (xi < 0 ? profile(xi) - top.S : porosityRatio * (profile(xi) - bottom.S)),
            ),
          );
        const scale = Math.max(top.flux.h(top.flux.peak), bottom.flux.h(bottom.flux.peak));
        expect(
          gap(
            gains.reduce((sum, gain) => sum + gain, 0),
            top.flux.h(top.S) - bottom.flux.h(bottom.S),
          ),
        ).toBeLessThan(1e-3 * scale);
      },
    ),
    seeded(60),
  ));

test("a rock that differs by a rounding error gives the paper's cases from the general construction", () => {
  const xi = [-0.3, -0.1, 0.05, 0.25];
  for (const name of [
    "paper-close",
    "paper-far",
    "no-hysteresis",
    "case-1",
    "case-2",
    "bottom-frozen",
    "lenhard-parker",
  ]) {
    const [one, two] = [undefined, [{ from: 0, permeabilityRatio: 1 + 1e-13 }]].map((layers) =>
      predict(example(name, { layers }), { xi }),
    );
    expect(two.case, name).toBe(one.case);
    two.samples.forEach(({ S }, n) => expect(gap(S, one.samples[n].S), name).toBeLessThan(1e-6));
  }
});

test("with another boundary, the prediction says until when it holds", () => {
  expect(predict(example("paper-far", { layers: [{ from: 10, porosityRatio: 2 }] })).notes.join()).toMatch(
    /hold until t = 36,/,
  );
});

test.each([
  [{ layers: [{ from: 1 }, { from: 0 }] }, /^layers\.1\.from: must lie below/],
  [{ layers: [{ from: 200 }] }, /^layers\.0\.from: is 200, outside the column/],
  [
    { layers: [{ from: 0 }, { from: 1, permeabilityRatio: 0 }] },
    /^layers\.1\.permeabilityRatio: must be above 0/,
  ],
  [{ layers: [{ from: 0, porosityRatio: -1 }] }, /^layers\.0\.porosityRatio: must be above 0/],
  [
    { layers: [{ from: 0, flux: { type: "corey", M: 1, nw: 2, nn: 2, trapping: 1 } }] },
    /^layers\.0\.flux\.trapping: must be 0 or more and below 1/,
  ],
  [{ layers: [{ from: 0, porosity: 1 }] }, /^layers\.0\.porosity: unknown key; did you mean "porosityRatio"/],
  [
    { layers: Array.from({ length: 201 }, (_, n) => ({ from: n / 10 })) },
    /^layers: has more than the limit of 200/,
  ],
  [{ "flux.trapping": -0.1 }, /^flux\.trapping: must be 0 or more/],
])("refusal %#", (fields, message) =>
  expect(refusal(() => buildModel(example("paper-far", fields)))).toMatch(message),
);
