import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { linspace } from "../../../kernels/numbers.ts";
import { regimeAt, regimePatches } from "../../../kernels/theory/regimes.ts";
import { solveTheory } from "../../../kernels/theory/theory.ts";
import { exactProfile, shocksOf, speedsOf } from "../../../kernels/theory/waves.ts";
import { predict } from "../../../library/index.ts";
import { between, randomScenario, saturation, seeded } from "../../scenarios.ts";
import { example, gap } from "../../support.ts";

/** Random relative permeabilities in a short table: kinks, and often several peaks. */
const tabulated = fc.array(between(0.01, 1), { minLength: 12, maxLength: 12 }).map((rises) => {
  const summed = (from) =>
    linspace(0, 6, 6).map((n) => rises.slice(from, from + n).reduce((a, b) => a + b, 0) ** 2);
  return { type: "table", M: 1, S: linspace(0, 1, 6), kw: summed(0), kn: summed(6).reverse() };
});

describe.each([
  ["smooth", randomScenario],
  ["tabulated", fc.tuple(randomScenario, tabulated).map(([scenario, flux]) => ({ ...scenario, flux }))],
])("for random %s fluids", (_, scenarios) => {
  function forAllLimits(check) {
    const property = fc.property(scenarios, (scenario) => {
      const model = buildModel({ ...scenario, tau: 0 });
      const { limit } = solveTheory(model);
      fc.pre(limit !== null);
      check(limit, model.rock, scenario.initial);
    });
    fc.assert(property, seeded(120));
  }

  test("the waves join the two states, in order of speed", () =>
    forAllLimits(({ waves }, __, { top, bottom }) => {
      expect([top, ...waves.map(({ below }) => below)]).toEqual([...waves.map(({ above }) => above), bottom]);
      const speeds = waves.flatMap(speedsOf);
      speeds.slice(1).forEach((speed, n) => expect(speed).toBeGreaterThanOrEqual(speeds[n] - 1e-9));
    }));

  test("shocks meet Rankine–Hugoniot, and moving ones Oleinik", () =>
    forAllLimits((limit, { flux: { h } }) => {
      for (const { above, below, speed } of shocksOf(limit)) {
        const excess = (S) => h(S) - h(above) - speed * (S - above);
        expect(Math.abs(excess(below))).toBeLessThan(1e-10);
        if (speed === 0) continue;
        expect(
          Math.min(...linspace(above, below, 100).map((S) => Math.sign(below - above) * excess(S))),
        ).toBeGreaterThan(-1e-9);
      }
    }));

  test("a held shock has one pressure that both of its sides allow", () =>
    forAllLimits((limit, { capillary }) => {
      const { above, below, pressure } = limit.interface;
      if (!["A", "B"].includes(limit.case) || pressure === null) return;
      for (const S of [above, below]) {
        expect(pressure).toBeGreaterThan(capillary.imbibition(S) * (1 - 1e-6));
        expect(pressure).toBeLessThan(capillary.drainage(S) * (1 + 1e-6));
      }
    }));

  test("the mass gained is what the ends let in", () =>
    forAllLimits((limit, { flux }, { top, bottom }) => {
      const profile = exactProfile(limit);
      const edges = [0, ...limit.waves.flatMap(speedsOf)].sort((a, b) => a - b);
      let gained = 0;
      for (let n = 1; n < edges.length; n++) {
        const width = (edges[n] - edges[n - 1]) / 400;
        for (const xi of linspace(edges[n - 1] + width / 2, edges[n] - width / 2, 399)) {
          gained += width * (profile(xi) - (xi < 0 ? top : bottom));
        }
      }
      // The midpoint rule's error, on a fan with a vertical tangent.
      expect(gap(gained, flux.h(top) - flux.h(bottom))).toBeLessThan(1e-4 * flux.h(flux.peak));
    }));
});

test("exchanging the fluids of a symmetric medium mirrors the limit", () => {
  const capillary = {
    hysteresis: "play",
    imbibition: { type: "formula", p: "0.3 - S" },
    drainage: { type: "formula", p: "0.7 - S" },
  };
  const sample = (top, bottom, xi) =>
    predict(example("paper-far", { capillary, initial: { top, bottom } }), { xi: [xi] }).samples[0].S;
  fc.assert(
    fc.property(saturation, saturation, between(0.001, 0.45), (top, bottom, xi) => {
      expect(gap(sample(top, bottom, xi), 1 - sample(1 - bottom, 1 - top, -xi))).toBeLessThan(1e-7);
    }),
    seeded(80),
  );
});

describe("outside the paper's assumptions", () => {
  const twoPeaks = { type: "formula", h: "S^2*(1-S)^2*(0.2 + 30*(S-0.5)^2)" };

  test("a shock among the peaks of h gets no prediction, and says so", () => {
    const { case: kind, samples, notes } = predict(example("paper-close", { flux: twoPeaks }), { xi: [0] });
    expect([kind, samples[0].S]).toEqual([null, null]);
    expect(notes[0]).toMatch(/^There is no prediction: .*one peak/);
  });

  test("a shock below all of its dips is predicted", () => {
    const scenario = example("paper-far", { flux: { type: "formula", h: "S^2*(1-S)^2*(1 + 12*(S-0.5)^2)" } });
    expect(buildModel(scenario).rock.flux.singlePeak).toBe(false);
    expect(predict(scenario).interface.below).toBeCloseTo(0.2, 10);
  });

  test("a scanning line from an infinite pressure gets none", () => {
    expect(predict(example("extended-play", { "initial.bottom": 0 })).notes[0]).toMatch(
      /no prediction: .*infinite pressure/,
    );
  });

  test("a profile that is no step gets none", () => expect(predict(example("wet-layer")).case).toBeNull());
});

test("the regime map tiles the square with the regimes of its points", () => {
  const { rock } = buildModel(example("paper-far"));
  const patches = regimePatches(rock, 32);
  expect(patches.reduce((area, { size }) => area + size ** 2, 0)).toBe(1);
  for (const [top, bottom, regime] of [
    [0.95, 0.05, "A"],
    [0.7, 0.1, "B top"],
    [0.9, 0.3, "B bottom"],
    [0.4, 0.1, "I"],
    [0.9, 0.6, "II"],
    [0.2, 0.7, "stable"],
  ]) {
    const patch = patches.find(
      (p) => top >= p.top && top < p.top + p.size && bottom >= p.bottom && bottom < p.bottom + p.size,
    );
    expect([patch.regime, regimeAt(rock, top, bottom)]).toEqual([regime, regime]);
  }
});
