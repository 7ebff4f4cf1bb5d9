import { expect, test } from "vitest";
import { stateBehind } from "../../../kernels/theory/travellingWave/orbit.ts";
import { predict } from "../../../library/index.ts";
import { atDelta, example, gap, saturationAt, simulateOnCpu } from "../../support.ts";

const observed = (name, fields) => predict(example(name, fields), { observed: true });

test.each([
  ["paper-far", {}, 0.8, 0.2, 0],
  ["paper-far", { tau: 1.25 }, 0.7985, 0.2015, null],
  ["paper-close", {}, 0.5877, 0.4123, -0.00033],
  ["paper-close", { tau: 0 }, 0.58764, 0.41236, -0.00049],
  ["frozen-layer", {}, 0.58319, 0.41681, -0.0134],
  ["sand", {}, 0.9441, 0.428, -1.23],
])("the observed limit of %s with %j", (name, fields, above, below, step) => {
  const sides = observed(name, fields).interface;
  expect(Math.max(gap(sides.above, above), gap(sides.below, below))).toBeLessThan(5e-4);
  expect(sides.uncertainty.S).toBeGreaterThan(0);
  if (step !== null) expect(gap(sides.pressureStep, step)).toBeLessThanOrEqual(0.1 * Math.abs(step));
});

/** Air and water, with the curves fitted to an UNSODA sample. */
const soil = (drainage, imbibition, initial) => ({
  version: 1,
  flux: { type: "mualem", M: 1.002 / 0.0181, m: drainage.m },
  capillary: { hysteresis: "play", imbibition, drainage: { type: "vanGenuchten", ...drainage } },
  initial,
  delta: 1,
  times: [100],
});

test("the observed limit of a silt loam, sample 4920", () => {
  const curve = (a, m) => `${a}*(S^(-1/${m})-1)^(1-${m})`;
  const wetting = { type: "formula", p: `min(${curve(13.3228, 0.147124)}, ${curve(152.001, 0.28404)})` };
  const { above, below, pressureStep } = predict(
    soil({ a: 152.001, m: 0.28404 }, wetting, { top: 0.998, bottom: 0.812 }),
    { observed: true },
  ).interface;
  expect(Math.max(gap(above, 0.99449), gap(below, 0.97449))).toBeLessThan(5e-4);
  expect(gap(pressureStep / -5.85, 1)).toBeLessThan(0.02);
});

test("a sand that drains from saturation has its limit as sharply as one that drains from just below", () => {
  const wetting = { type: "vanGenuchten", a: 15.5701, m: 0.833613 };
  const [full, nearly] = [1, 0.999].map(
    (top) =>
      predict(soil({ a: 24.4274, m: 0.8945 }, wetting, { top, bottom: 0.241 }), { observed: true }).interface,
  );
  expect(Math.max(full.uncertainty.S, gap(full.below, nearly.below))).toBeLessThan(5e-4);
});

test("a finer and longer run lies within the stated uncertainty", async () => {
  const { below, uncertainty } = observed("frozen-layer").interface;
  const { last } = await simulateOnCpu(atDelta("frozen-layer", 1e-4), 2);
  expect(gap(saturationAt(last, 1), below)).toBeLessThan(uncertainty.S);
});

test.each([
  [5, 0.367127],
  [20, 0.41955],
  [100, 0.44817],
])("without hysteresis at τ/δ = %d, the sinking front ends on %d, with no run", (ratio, plateau) => {
  const { waves, interface: sides } = observed("plateaus", { tau: 1e-4 * ratio });
  expect(gap(waves.at(-1).above, plateau)).toBeLessThan(1e-5);
  expect(sides.uncertainty).toEqual({ flux: 0, S: 0 });
});

test("a run finds both plateaus", async () => {
  const { waves } = observed("plateaus");
  const [rising, fan, sinking] = waves;
  expect(waves.map(({ type }) => type)).toEqual(["shock", "rarefaction", "shock"]);
  const { last } = await simulateOnCpu(example("plateaus"));
  expect(gap(saturationAt(last, 50 * (rising.speed + fan.fromSpeed)), rising.below)).toBeLessThan(5e-4);
  expect(gap(saturationAt(last, 50 * (sinking.speed + fan.toSpeed)), sinking.above)).toBeLessThan(5e-4);
});

test("a plateau above the state behind it is reached by a second shock, and one too far above is not", async () => {
  const near = { initial: { top: 0.4, bottom: 0.1 } };
  const [back, front] = observed("plateaus", near).waves;
  const { last } = await simulateOnCpu(example("plateaus", near));
  expect(gap(saturationAt(last, 50 * (back.speed + front.speed)), front.above)).toBeLessThan(5e-4);
  expect(observed("plateaus", { initial: { top: 0.2, bottom: 0.1 } }).waves).toHaveLength(1);
});

test.each([
  ["paper-close", 0.5823, 0.4177, [0.6599, 0.4482]],
  ["paper-far", 0.7741, 0.2258, []],
])("at τ/δ = 100 the shock of %s is measured, and its fronts are derived", (name, above, below, plateaus) => {
  const { interface: sides, waves, notes } = observed(name, { tau: 25 });
  expect(Math.max(gap(sides.above, above), gap(sides.below, below))).toBeLessThan(5e-4);
  expect(waves.filter(({ plateau }) => plateau).map(stateBehind)).toEqual(
    plateaus.map((S) => expect.closeTo(S, 3)),
  );
  expect(notes.join(" ")).toContain("Derived: the fronts. Measured: a frozen layer");
});
