import { expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { interpolate } from "../../../kernels/numbers.ts";
import { judgeShock, rowOf, STATIONARY_SHOCKS } from "../../../kernels/theory/admissibility.ts";
import { frontsOf, halvesAt, solveTheory } from "../../../kernels/theory/theory.ts";
import { travellingWave } from "../../../kernels/theory/travellingWave/profile.ts";
import { predict } from "../../../library/index.ts";
import { example, gap } from "../../support.ts";

test.each([
  ["paper-close", 0.3, 0.1, true, false, /Oleinik's condition holds/],
  ["paper-close", 0.1, 0.3, false, false, /cannot hold a moving shock/],
  ["paper-close", 0.2, 0.8, true, true, /Oleinik's condition holds/],
  ["paper-close", 0.55, 0.45, true, true, /pressure be continuous/],
  ["paper-close", 0.5878, 0.4122, true, true, /pressure be continuous/],
  ["paper-close", 0.8, 0.2, false, true, /pressure cannot be continuous/],
  ["paper-far", 0.8, 0.2, true, true, /pressure be continuous/],
  ["no-hysteresis", 0.55, 0.45, false, true, /no hysteresis to hold it/],
])("%s: a shock from %d to %d", (name, above, below, admissible, stationary, reason) => {
  const judgement = judgeShock(buildModel(example(name)).rock, above, below);
  expect(judgement).toMatchObject({ admissible, stationary, reason: expect.stringMatching(reason) });
});

test.each([
  ["paper-close", "drainage", "imbibition"],
  ["paper-far", "undetermined", "imbibition"],
  ["bottom-frozen", "drainage", "undetermined"],
  ["both-frozen", "undetermined", "undetermined"],
])("%s holds the shock from %s to %s", (name, above, below) => {
  const model = buildModel(example(name));
  const { limit } = solveTheory(model);
  expect(STATIONARY_SHOCKS[rowOf(model.rock, limit.interface, limit.frozen)]).toMatchObject({
    above,
    below,
  });
});

test("a travelling wave with an exact solution", () => {
  // With h = S(1 − S) and p = −S it reads S(1 − S) S′ = (S − 0.1)(0.5 − S), which integrates in logarithms.
  const model = buildModel(
    example("no-hysteresis", {
      flux: { type: "formula", h: "S*(1-S)" },
      "capillary.imbibition": { type: "formula", p: "-S" },
      initial: { top: 0.1, bottom: 0.5 },
    }),
  );
  const shock = { type: "shock", above: 0.1, below: 0.5, speed: 0.4 };
  const wave = travellingWave(frontsOf(halvesAt(model, model.initial.step), [shock])[0], 0);
  const eta = (S) => S + (0.09 * Math.log(S - 0.1) - 0.25 * Math.log(0.5 - S)) / 0.4;
  for (const S of [0.11, 0.2, 0.4, 0.49]) {
    expect(gap(interpolate(wave.s, wave.S, eta(0.3) - eta(S)), S)).toBeLessThan(1e-6);
  }
});

test("the prediction lapses at τ/δ = h p_i′² / (4 c (h′ − c))", () => {
  const { flux, capillary } = buildModel(example("paper-far")).rock;
  const c = 0.2776901004;
  const slope = (capillary.imbibition(0.2 + 1e-6) - capillary.imbibition(0.2 - 1e-6)) / 2e-6;
  const onset = (flux.h(0.2) * slope ** 2) / (4 * c * (flux.speed(0.2) - c));
  const notes = (ratio) => predict(example("paper-far", { tau: 0.25 * ratio })).notes.join();
  expect(notes(0.99 * onset)).toBe("");
  expect(notes(1.01 * onset)).toMatch(/no longer applies: .* overshoot once τ\/δ passes 2\.1/);
});
