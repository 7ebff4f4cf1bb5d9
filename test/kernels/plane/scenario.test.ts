import { expect, test } from "vitest";
import { planRun } from "../../../kernels/discretisation/plan.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { widened } from "../../../kernels/simulation/variants/widened.ts";
import { layoutOf } from "../../../kernels/solvers/plane/layout.ts";
import { warningsOf } from "../../../presentation/sentences/verdict.ts";
import { fingers, wavy } from "../../planes.ts";
import { example, EXAMPLE_NAMES, refusal } from "../../support.ts";

function planned(scenario) {
  const model = buildModel(scenario);
  return { model, plan: planRun(model) };
}

const lens = { x: 4, y: 4, thickness: 2, width: 4, permeabilityRatio: 0.1 };

test.each([
  [{ flux: { type: "formula", h: "S*(1-S)" } }, /^flux: is a formula, which has no mobilities/],
  [
    { "plane.lenses": [{ ...lens, flux: { type: "formula", h: "S*(1-S)" } }] },
    /^plane\.lenses\.0\.flux: is a formula/,
  ],
  [
    { "column.dx": 0.004 },
    /^column\.dx: gives 8,000 × 2,000 = 16,000,000 cells, which would need 5\.3 GB .* 4,000,000/,
  ],
  [{ "column.mesh": "adaptive" }, /^column\.mesh: is adaptive/],
  [{ "plane.width": 0.05 }, /^plane\.width: is less than a cell/],
  [{ "plane.width": -1 }, /^plane\.width: must be above 0/],
  [{ "plane.interface": "cos(x)" }, /^plane\.interface: unknown name "x"/],
  [{ "plane.interface": "log(y - 1)" }, /^plane\.interface: is not a finite number at y = 0/],
  [{ "plane.interface": true }, /^plane\.interface: must be a formula in y, a number or a list/],
  [{ "plane.amplitude": 17 }, /^plane\.interface: goes 17 from x = 0, beyond column\.halfLength/],
  [{ "plane.inflow": "1 + y" }, /^plane\.inflow: .*flow\.top is never of the type "flux"/],
  [{ "plane.lenses": [{ ...lens, y: 11 }] }, /^plane\.lenses\.0\.y: is 11, which puts the lens outside/],
  [
    { "plane.lenses": [{ ...lens, thicknes: 1 }] },
    /^plane\.lenses\.0\.thicknes: unknown key; did you mean "thickness"/,
  ],
  [
    { initial: { profile: { type: "formula", S: "y/4" } } },
    /^initial\.profile\.S: must be between 0 and 1.* y = 4\.1/,
  ],
  [{ plane: undefined, initial: { profile: { type: "formula", S: "y/9" } } }, /unknown name "y"/],
])("%j is refused by name", (fields, message) =>
  expect(refusal(() => planned(wavy(1, 0.25, fields)))).toMatch(message),
);

test("the largest plane is planned at once", () => {
  const { plan } = planned(wavy(1, 0.008));
  expect(plan.cells * plan.columns).toBe(4_000_000);
});

test("coarse cells and a rounded width are each said, with no advice to use the adaptive mesh", () => {
  const warnings = (scenario) => warningsOf(...Object.values(planned(scenario)));
  expect(warnings(wavy(1, 0.25))).toEqual([]);
  expect(warnings(wavy(1, 0.25, { "plane.width": 8.1 }))).toEqual([
    "The width is taken as 8, to hold whole cells.",
  ]);
  expect(warnings(fingers()).join()).toMatch(
    /does not resolve the fronts\..* Set column\.dx to 0\.08 or less/,
  );
});

test("cells left to the lab are square, and fit the width", () => {
  const { plan } = planned(wavy(1, undefined));
  expect(plan.columns * plan.dx).toBeCloseTo(8, 12);
  expect(plan.peclet).toBeLessThan(1.1);
});

test("a lens has its area, and a later one lies over an earlier", () => {
  const lenses = [lens, { ...lens, shape: "rectangle", thickness: 1, width: 1, permeabilityRatio: 3 }];
  const { rockOf } = layoutOf(planned(wavy(1, 0.05, { "plane.lenses": lenses })));
  const area = (rock) => 0.05 ** 2 * rockOf.filter((each) => each === rock).length;
  expect(area(2)).toBeCloseTo(1, 12);
  expect(area(1)).toBeCloseTo(2 * Math.PI - 1, 1);
});

test("an interface passes through its values, and meets the walls squarely", () => {
  const { offset } = buildModel(wavy(2, 0.25, { "plane.interface": [1, 0, -1, 0.5, 0] })).plane;
  expect([0, 2, 4, 6, 8].map(offset)).toEqual([2, 0, -2, 1, 0]);
  expect(Math.abs(offset(1e-4) - 2)).toBeLessThan(1e-7);
});

test("noise is seeded, bounded, and the same on a finer mesh", () => {
  const noisy = (seed, dx) =>
    layoutOf(planned(wavy(0, dx, { "plane.noise": { seed, interface: 0.5 } }))).offset;
  expect(noisy(1, 0.25)).toEqual(noisy(1, 0.25));
  expect(noisy(2, 0.25)).not.toEqual(noisy(1, 0.25));
  const largest = Math.max(...noisy(1, 0.25).map(Math.abs));
  expect(largest > 0.2 && largest <= 0.5).toBe(true);
  // Every third of the finer cells has the centre of a coarse one.
  noisy(1, 0.25).forEach((offset, n) => expect(noisy(1, 0.25 / 3)[3 * n + 1]).toBeCloseTo(offset, 12));
});

test.each(EXAMPLE_NAMES.filter((name) => !example(name).plane))("%s can be given a width", (name) => {
  const { model, plan } = planned(example(name));
  const { scenario } = widened(model, plan);
  if (scenario.flux.type === "formula" && !scenario.flow?.richards)
    return expect(refusal(() => planned(scenario))).toMatch(/^flux: is a formula/);
  const wide = planned(scenario).plan;
  expect([wide.cells, wide.columns]).toEqual([80, 96]);
  if (!scenario.physical) expect(wide.peclet).toBeLessThan(2);
});
