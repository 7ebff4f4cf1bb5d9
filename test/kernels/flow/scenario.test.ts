import { expect, test } from "vitest";
import { TEXTURES } from "../../../formats/data/textures.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { soilColumn } from "../../soils.ts";
import { example, gap, refusal, withFields } from "../../support.ts";

const closed = { type: "closed" };
const many = Array.from({ length: 10_001 }, (_, at) => ({ at, total: 0 }));

test.each([
  ["paper-far", { flow: { total: 0.1, bottom: closed } }, /^flow\.total: .* flow\.bottom is closed/],
  ["closed-column", { flow: { total: 0.1 } }, /^flow\.total: .* column\.ends is closed/],
  [
    "paper-far",
    { flow: { total: 0.1, changes: [{ at: 1, top: closed }] } },
    /^flow\.total: .* flow\.changes\.0\.top is closed/,
  ],
  [
    "paper-far",
    { flow: { top: closed, changes: [{ at: 1, total: 1 }] } },
    /^flow\.changes\.0\.total: .* flow\.top is closed/,
  ],
  ["paper-far", { flow: { total: 0.1, richards: true } }, /^flow\.total: .* flow\.richards/],
  [
    "paper-far",
    { flow: { total: 0.1 }, flux: { type: "formula", h: "S*(1-S)" } },
    /^flow\.total: .* flux is a formula/,
  ],
  [
    "paper-far",
    { flow: { richards: true }, flux: { type: "formula", h: "S*(1-S)" } },
    /^flux\.h: .* flow\.richards/,
  ],
  ["paper-far", { flow: { gravity: 1.5 } }, /^flow\.gravity: must be between 0 and 1/],
  ["paper-far", { flow: { top: { type: "flux", flux: "5 cm/day" } } }, /^flow\.top\.flux: must be a number/],
  ["paper-far", { flow: { top: { type: "rain" } } }, /^flow\.top\.type: "rain" is unknown/],
  [
    "paper-far",
    {
      flow: {
        changes: [
          { at: 2, total: 1 },
          { at: 1, total: 0 },
        ],
      },
    },
    /^flow\.changes: must ascend/,
  ],
  ["paper-far", { flow: { changes: [{ at: 2 }] } }, /^flow\.changes\.0: changes nothing/],
  ["paper-far", { flow: { changes: many } }, /^flow\.changes: has more than the limit of 10,000/],
  ["vanderborght", { "flow.top.flux": 5 }, /^flow\.top\.flux: needs a unit/],
  ["vanderborght", { "flow.top.flux": "5 bar" }, /^flow\.top\.flux: "bar" is no unit/],
  ["vanderborght", { "flow.richards": false }, /^physical\.nonWetting: is missing/],
  ["vanderborght", { "flux.l": -6 }, /^flux\.l: is -6, but k_w vanishes .* above −5\.333/],
  [
    "vanderborght",
    { "flow.gravity": 0, "initial.profile": { type: "hydrostatic", waterTable: 0 } },
    /^initial\.profile: .* flow\.gravity is 0/,
  ],
  [
    "paper-far",
    { layers: [{ from: 0, residualWetting: 0.1 }] },
    /^layers\.0\.residualWetting: needs the physical block/,
  ],
])("%s with %j is refused", (name, fields, message) => {
  expect(refusal(() => buildModel(example(name, fields)))).toMatch(message);
});

test("a negative l keeps its digits in dry soil, where k_w = m² S^(l + 2/m)", () => {
  const clay = withFields(soilColumn(TEXTURES.clay, { times: [1] }), { "flux.l": -20 });
  const { h, speed, height } = buildModel(clay).rock.mobility;
  const { m } = clay.flux;
  expect(gap(h(0.02) / height / (m * m * 0.02 ** (2 / m - 20)), 1)).toBeLessThan(1e-9);
  expect(gap((0.02 * speed(0.02)) / h(0.02), 2 / m - 20)).toBeLessThan(1e-9);
});

test("a hydrostatic start has the suction of its height above the water table, in each soil", () => {
  const { initial } = buildModel(
    example("barrier-under-rain", { "initial.profile": { type: "hydrostatic", waterTable: 30 } }),
  );
  const vanGenuchten = (a, m, suction) => (1 + (suction / a) ** (1 / (1 - m))) ** -m;
  expect(gap(initial.saturation(-20), vanGenuchten(27.778, 0.35897, 50))).toBeLessThan(1e-12);
  expect(gap(initial.saturation(20), vanGenuchten(6.897, 0.62687, 10))).toBeLessThan(1e-12);
  expect([initial.saturation(40), initial.pressure(40)]).toEqual([1, expect.closeTo(-10, 9)]);
});
