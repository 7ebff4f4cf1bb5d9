import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { interpolate } from "../../../kernels/numbers.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { limitProfiles } from "../../../kernels/theory/cellMeans.ts";
import { ascends } from "../../../kernels/theory/nonclassical.ts";
import { observedModel } from "../../../kernels/theory/observed.ts";
import { solveTheory } from "../../../kernels/theory/theory.ts";
import { stateBehind } from "../../../kernels/theory/travellingWave/orbit.ts";
import { leadingFront, onsetsOf, peaksOf } from "../../../kernels/theory/travellingWave/overshootMap.ts";
import { travellingWave } from "../../../kernels/theory/travellingWave/profile.ts";
import { shocksOf, speedsOf } from "../../../kernels/theory/waves.ts";
import { predict, predictProfiles } from "../../../library/index.ts";
import { predictModel } from "../../../presentation/prediction.ts";
import { PLATEAUS } from "../../plateaus.ts";
import { soilFront } from "../../relaxation.ts";
import { relaxingStep, seeded, under } from "../../scenarios.ts";
import { distanceOfMeans, example, gap, withFields } from "../../support.ts";

const derivedModel = (scenario) => observedModel(buildModel(scenario));
const derived = (scenario) => predictModel(derivedModel(scenario), []);
const plateausOf = ({ waves }) => waves.filter(({ plateau }) => plateau).map(stateBehind);

const stepOf = ({ ratio, top, bottom, total, curve, tauFactor, curves = "paper-far" }, fields = {}) =>
  example(curves, {
    "capillary.tauFactor": tauFactor,
    initial: { top, bottom, curve: curve ?? "imbibition" },
    delta: 1e-4,
    tau: ratio * 1e-4,
    flow: total ? { total } : undefined,
    column: { halfLength: 1 },
    times: [0.4],
    ...fields,
  });

// The heights are from shooting in a separate implementation, to five digits.
describe.each(Object.values(PLATEAUS))("the plateau $name", (plateau) => {
  test.each(LAW_NAMES.filter((law) => law !== "none" || !plateau.curve))("under %s", (law) => {
    const [height] = plateausOf(derived(stepOf(plateau, under(law))));
    expect(gap(height, plateau.height)).toBeLessThan(2e-5);
  });

  test("is front tracking's too", () => {
    const step = stepOf(plateau);
    const { top, bottom, curve } = step.initial;
    const tracked = withFields(step, {
      initial: { curve, profile: { type: "steps", x: [0], S: [top, bottom] } },
    });
    const [front] = derived(tracked).fronts.filter((each) => each.plateau);
    // Its tables have a third of the intervals, and so nine times the error.
    expect(gap(stateBehind(front), plateau.height)).toBeLessThan(1e-4);
    const [exact, found] = [step, tracked].map((each) =>
      limitProfiles(derivedModel(each), { halfLength: 1, cells: 400, dx: 0.005 }),
    );
    expect(distanceOfMeans(exact[0].S, found[0].S)).toBeLessThan(1e-4);
  });
});

test.each([
  [1, undefined, 0.3812],
  [10, undefined, 0.47924],
  [30, undefined, 0.51569],
  [1, "0.3/S", 0.39454],
  [10, "0.3/S", 0.54599],
  [30, "0.3/S", 0.61571],
])("at τ/δ = %d, with the factor %s, a front in a soil has the tip %d", (ratio, tauFactor, tip) => {
  const scenario = soilFront(ratio, { "capillary.tauFactor": tauFactor });
  const { waves } = predict(scenario, { observed: true });
  expect(waves).toMatchObject([{ type: "shock", above: 0.35, below: 0.15 }]);
  expect(gap(waves[0].tip, tip)).toBeLessThan(2e-5);
  expect(predict(scenario).waves[0]).not.toHaveProperty("tip");
});

test("rain at the same flux has the same tip", () => {
  const flow = { richards: true, top: { type: "flux", flux: 0.35 ** 3 }, bottom: { type: "drainage" } };
  const rain = soilFront(10, { flow, initial: { top: 0.15, bottom: 0.15 }, column: { halfLength: 50 } });
  expect(gap(predict(rain, { observed: true }).fronts.at(-1).tip, 0.47924)).toBeLessThan(1e-4);
});

test("a tip that reaches saturation is said to", () => {
  const { waves, notes } = predict(soilFront(30, { initial: { top: 0.8, bottom: 0.05 } }), {
    observed: true,
  });
  expect(waves[0].tip).toBe(1);
  expect(notes[0]).toBe("The tip of the sinking front reaches saturation.");
});

test("a front has a tip just if it overshoots", () => {
  const at = (ratio) => derivedModel(soilFront(ratio));
  const onset = solveTheory(at(30)).overshootOnset;
  expect(solveTheory(at(0.99 * onset)).limit.waves[0].tip).toBeUndefined();
  expect(solveTheory(at(2 * onset)).limit.waves[0].tip).toBeGreaterThan(0.35);
});

test("with no capillary slope, the tip follows from the equal-area rule", () => {
  // For p_c → 0 the orbit turns where ∫ (c (S − S_a) − F + F_a)/h dS = 0. With h = F = S² that is elementary.
  const flat = {
    flux: { type: "formula", h: "S^2" },
    "capillary.imbibition": { type: "formula", p: "-1e-9*S" },
  };
  const { tip } = derived(soilFront(1, flat)).waves[0];
  const area = (S) => 0.5 * Math.log(S) + (0.35 * 0.15) / S - S;
  expect(gap(area(tip), area(0.15))).toBeLessThan(1e-6);
});

test("under a strong flux, a front that sinks is not called rising", () => {
  const { notes, waves } = derived(stepOf({ ...PLATEAUS.injected, top: 0.8 }));
  expect(waves.map(({ type }) => type)).toEqual(["rarefaction", "shock"]);
  expect(notes[0]).toBe("The sinking front leaves a plateau at 0.750.");
});

test("an inlet with a given flux feeds the same plateau, and its arrival puts the limit in doubt", () => {
  const { h } = buildModel(stepOf(PLATEAUS.injected)).rock.flux;
  const flow = { total: 1, top: { type: "flux", flux: h(0.55) }, bottom: { type: "drainage" } };
  const { fronts, notes } = derived(stepOf({ ...PLATEAUS.injected, top: 0.1 }, { flow, times: [1, 2] }));
  expect(gap(fronts.find(({ plateau }) => plateau).above, 0.74956)).toBeLessThan(1e-4);
  const arrival = (2 * (0.74956 - 0.1)) / (h(0.74956) - h(0.1));
  expect(notes.join()).toContain(`in doubt from t = ${arrival.toPrecision(3)}, when a plateau meets an end`);
});

test("the paper's limit of a driven column says when it lacks a plateau", () => {
  const flow = { total: 1, top: { type: "flux", flux: 0.7 }, bottom: { type: "drainage" } };
  const notes = (ratio) => predict(stepOf({ ...PLATEAUS.injected, top: 0.1, ratio }, { flow })).notes.join();
  expect(notes(2)).toMatch(/no longer applies/);
  expect(notes(0.01)).not.toMatch(/no longer applies/);
});

test("a front into immobile fluid has no travelling wave, and the limit says so", () => {
  const notes = (bottom) => derived(stepOf({ ...PLATEAUS.sinking, bottom }, { "flux.nw": 3 })).notes.join();
  expect(notes(0)).toMatch(/in doubt: a front runs into fluid that cannot move/);
  expect(notes(0.05)).not.toMatch(/doubt/);
});

test("the travelling wave solves its equation through every turn of its spiral", () => {
  const [front] = solveTheory(derivedModel(soilFront(10))).fronts;
  const { s, S, p, turns } = travellingWave(front, 10);
  expect(turns.length).toBeGreaterThan(3);
  expect(gap(Math.max(...S), 0.47924)).toBeLessThan(5e-4);
  // The classical Runge–Kutta method in s, from the half-way point.
  const { speed: c } = front.shock;
  const slopes = ([at, pressure]) => [
    (front.ahead.curve(at) - pressure) / (10 * c),
    -(c * (at - 0.15) - at ** 3 + 0.15 ** 3) / at ** 3,
  ];
  const step = (y, by, k) => y.map((each, n) => each + by * k[n]);
  let y = [S[s.indexOf(0)], p[s.indexOf(0)]];
  const ds = turns[2] / 3000;
  for (let n = 1; n <= 3000; n++) {
    const k1 = slopes(y);
    const k2 = slopes(step(y, ds / 2, k1));
    const k3 = slopes(step(y, ds / 2, k2));
    const k4 = slopes(step(y, ds, k3));
    y = step(
      y,
      ds / 6,
      k1.map((k, i) => k + 2 * k2[i] + 2 * k3[i] + k4[i]),
    );
    // A pixel of the chart that shows it.
    expect(gap(interpolate(s, S, n * ds), y[0])).toBeLessThan(2e-3);
  }
});

test("any step's derived limit is a weak solution, whose waves are in order", () => {
  fc.assert(
    fc.property(relaxingStep, (scenario) => {
      const model = derivedModel(scenario);
      const { limit } = solveTheory(model);
      if (!limit) return;
      const { h } = model.rock.flux;
      expect(limit.waves.map(({ above }) => above).slice(1)).toEqual(
        limit.waves.slice(0, -1).map(({ below }) => expect.closeTo(below, 8)),
      );
      expect(ascends(limit.waves.flatMap(speedsOf))).toBe(true);
      for (const { above, below, speed } of shocksOf(limit))
        expect(gap(speed * (above - below), h(above) - h(below))).toBeLessThan(1e-9);
    }),
    seeded(60),
  );
});

test("a lighter wetting phase has the same plateaus, upside down", () => {
  const fields = (wetting, nonWetting, top, bottom) => ({
    "physical.wetting.density": `${wetting} kg/m3`,
    "physical.nonWetting.density": `${nonWetting} kg/m3`,
    "capillary.hysteresis": "none",
    initial: { top, bottom },
  });
  const [heavy, light] = [fields(1000, 800, 0.8, 0.1), fields(800, 1000, 0.1, 0.8)].map((each) =>
    derived(example("oil-wet", { ...each, "physical.relaxation": "1e10 Pa s" })),
  );
  expect(plateausOf(heavy).length).toBeGreaterThan(0);
  expect(plateausOf(light)).toEqual(plateausOf(heavy).reverse());
});

test("the profiles of the observed limit hold the plateau, and the paper's do not", () => {
  const scenario = stepOf(PLATEAUS.injected);
  const highest = (options) => Math.max(...predictProfiles(scenario, options).snapshots[0].S);
  expect([highest({ observed: true }), highest()]).toEqual([expect.closeTo(0.74956, 4), 0.55]);
});

test("the map of overshoot agrees with the limit on both sides of its edges", () => {
  const at = (ratio, top = 0.38) => derivedModel(stepOf({ ratio, top, bottom: 0.1 }));
  const kindAt = (ratio, top) => {
    const front = solveTheory(at(ratio, top)).limit.waves.at(-1);
    return front.plateau ? "plateau" : front.tip === undefined ? "monotone" : "tip";
  };
  const rows = onsetsOf(leadingFront(at(1)), 8).filter(
    ({ tip, passing }) => 3 * tip < passing && passing < 1e3,
  );
  expect(rows.length).toBeGreaterThan(0);
  // A spiral's first turn is too small to show until well past its onset.
  for (const { behind, tip, passing } of rows)
    expect([0.95 * tip, 0.95 * passing, 1.05 * passing].map((ratio) => kindAt(ratio, behind))).toEqual([
      "monotone",
      "tip",
      "plateau",
    ]);
});

test("the curve of tips against the rain passes through the reference tip", () => {
  expect(peaksOf(leadingFront(buildModel(soilFront(10))), [0.35], 10)).toEqual([expect.closeTo(0.47924, 3)]);
});
