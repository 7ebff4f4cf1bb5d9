import { expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { readQuantity } from "../../../kernels/scenario/units.ts";
import { readNumber } from "../../../kernels/text.ts";
import { predict } from "../../../library/index.ts";
import { largestDifference } from "../../scenarios.ts";
import { example, gap, refusal, simulateOnCpu } from "../../support.ts";

const physical = {
  permeability: "1000 mD",
  porosity: 0.25,
  wetting: { density: "1000 kg/m3", viscosity: "1 cP" },
  nonWetting: { density: "800 kg/m3", viscosity: "1 cP" },
  length: "1 m",
  pressure: "490.3325 Pa",
  time: "day",
};
const inUnits = (fields = {}) =>
  example("paper-far", { "flux.M": undefined, delta: undefined, tau: undefined, physical, ...fields });

test("the scales of a sandstone", () => {
  const { scales } = buildModel(inUnits());
  expect(gap(scales.time, 1.49483)).toBeLessThan(5e-6);
  expect(scales.delta).toBeCloseTo(0.25, 12);
  expect(scales.M).toBe(1);
});

test("residual saturations shrink the time scale with the mobile range", () => {
  const { scales } = buildModel(
    inUnits({ "physical.residualWetting": 0.3, "physical.residualNonWetting": 0.2 }),
  );
  expect(gap(scales.time, 1.49483 / 2)).toBeLessThan(5e-6);
});

test("a run in centimetres and hours is the dimensionless run, relabelled", async () => {
  const fields = { "physical.length": "100 cm", "physical.time": "h", column: { halfLength: 500, dx: 2 } };
  const { time } = buildModel(inUnits(fields)).scales;
  const scenario = inUnits({ ...fields, times: [5 * time] });
  const plain = example("paper-far", { tau: 0, column: { halfLength: 5, dx: 0.02 }, times: [5] });
  const [found, expected] = [(await simulateOnCpu(scenario)).last, (await simulateOnCpu(plain)).last];
  expect(largestDifference(found.S, expected.S)).toBeLessThan(1e-7);
  expect(found.p[200] / expected.p[200]).toBeCloseTo(490.3325, 4);
  expect((predict(scenario).waves[1].speed * time) / 100).toBeCloseTo(0.2776901004, 9);
});

test.each([
  ["1 darcy", "permeability", 9.869233e-13],
  ["2 m²", "permeability", 2],
  ["864 cm/d", "conductivity", 1e-4],
  ["1,5 mPa·s", "viscosity", 1.5e-3],
  ["10 cm of water", "pressure", 980.665],
  ["1 PSI", "pressure", 6894.757293],
  ["1 MPa", "pressure", 1e6],
  ["years", "time", 31557600],
])("%s", (text, dimension, si) => expect(readQuantity(text, dimension, "f").si / si).toBeCloseTo(1, 9));

test.each([
  [{ "physical.permeability": "1000" }, /^physical\.permeability: needs a unit/],
  [{ "physical.permeability": "3 bar" }, /^physical\.permeability: "bar" is no unit of permeability/],
  [{ "physical.pressure": "1 mPa" }, /^physical\.pressure: "mPa" is no unit/],
  [{ "physical.wetting.density": "800 kg/m3" }, /^physical\.wetting\.density: equals/],
  [{ "physical.conductivity": "1 m/s" }, /not both/],
  [{ delta: 0.25 }, /^delta: follows from the physical block/],
])("refuses %j", (fields, message) => expect(refusal(() => buildModel(inUnits(fields)))).toMatch(message));

test.each([
  ["0,25", 0.25],
  ["−1.5e−3", -0.0015],
  [" 1.0D+02 ", 100],
  ["1 000,5", 1000.5],
  ["1,000", NaN],
  ["0x10", NaN],
  ["", NaN],
])("the number %j", (text, value) => expect(readNumber(text)).toBe(value));
