import { describe, expect, test } from "vitest";
import { reimported } from "../../app/edits/merge.ts";
import { factorOf, referenceFields } from "../../app/edits/units.ts";
import { importData } from "../../formats/data/import.ts";
import { writeDeck } from "../../formats/deck/export.ts";
import { writableColumn } from "../../formats/deck/unwritable.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { rocksOf } from "../../kernels/model/model.ts";
import { lawFields } from "../../kernels/simulation/variants/law.ts";
import { measured } from "../formats/given.ts";
import { example, EXAMPLE_NAMES, withFields } from "../support.ts";

const physical = EXAMPLE_NAMES.map((name) => [name, example(name)]).filter(
  ([, scenario]) => scenario.physical,
);

const formulas = example("co2-lenses", {
  "capillary.hysteresis": "extended-play",
  "capillary.scanningSlope": 40,
  "capillary.imbibition": { type: "formula", p: "0.5*S^(-0.5)" },
  "capillary.drainage": { type: "table", S: [0.01, 0.5, 1], p: [9, 5, 2] },
  initial: { profile: { type: "formula", S: "0.5 + 0.3*tanh(x - y/width)" } },
  "plane.interface": "0.2*cos(pi*y/width)",
});

/** Every function of a model, at points that are fixed in metres, seconds and pascals, and in those units. */
function inSi(model, metre) {
  const { scales, flow, initial, plane, layers } = model;
  const second = (scales.pores * metre) / scales.si.flux;
  const pascal = scales.si.pressure;
  const halfLength = model.scenario.column?.halfLength ?? 1 / metre;
  return [
    model.delta * (metre / pascal),
    model.tau * pascal * second,
    halfLength * metre,
    ...model.scenario.times.map((t) => t * second),
    ...layers.slice(1).map(({ from }) => from * metre),
    ...flow.periods.flatMap(({ from, total, top }) => [
      from * second,
      (total * metre) / second,
      (top.inflow * metre) / second,
    ]),
    ...rocksOf(model).flatMap(({ mobility, capillary: { imbibition, drainage, parameters } }) => [
      (mobility.h(0.4) * metre) / second,
      ...[imbibition(0.4), drainage(0.4), parameters.scanningSlope ?? 0].map((p) => p * pascal),
    ]),
    ...[-0.3, 0.1, 0.6].map((share) => initial.saturation(share * halfLength)),
    ...(plane
      ? [
          plane.width,
          plane.offset(plane.width / 5),
          ...plane.lenses.flatMap(({ x, y, thickness, width }) => [x, y, thickness, width]),
        ].map((x) => x * metre)
      : []),
  ];
}

describe.each([
  ["length", "2 ft"],
  ["time", "year"],
  ["pressure", "3 psi"],
])("with the %s in %s", (kind, text) => {
  test.each([...physical, ["a plane of formulas", formulas]])("%s is the same problem", (_, scenario) => {
    const converted = withFields(scenario, referenceFields(scenario, kind, text));
    const [before, after] = [scenario, converted].map((each) =>
      inSi(buildModel(each), factorOf(each, "length", "1 m")),
    );
    expect(converted.physical[kind]).toBe(text);
    expect(
      after.map((value, n) => Object.is(value, before[n]) || Math.abs(value / before[n] - 1) < 1e-9),
    ).toEqual(before.map(() => true));
  });
});

test.each(EXAMPLE_NAMES)("a law goes to every rock of %s, and its column can be made a deck", (name) => {
  const scenario = example(name);
  const model = buildModel(withFields(scenario, lawFields(scenario, "lenhard-parker")));
  expect(new Set(rocksOf(model).map(({ law }) => law.name))).toEqual(new Set(["lenhard-parker"]));
  if (scenario.plane) return;
  const writable = buildModel(writableColumn(buildModel(scenario)).scenario);
  expect(writeDeck(writable, 20)).toMatch(/SWOF/);
  expect(writableColumn(writable).changes).toEqual([]);
});

describe("a new answer keeps the user's edits", () => {
  const rows = [["head (cm)", "theta"], ...measured([0.08, 0.45, 0.02, 1.7])];
  const table = { kind: "tables", name: "loam.csv", sheets: new Map([["loam.csv", rows.join("\n")]]) };
  const imported = (data, answers) => importData(data, answers).scenario;
  const texture = (name, answers = {}) => imported({ kind: "texture", name }, answers);

  test("when a ratio makes the lone curve the drying one, and when it is taken away", () => {
    const [lone, pair] = [imported(table, {}), imported(table, { ratio: 2 })];
    const { scenario } = reimported(lone, withFields(lone, { "capillary.imbibition.a": 40 }), pair, false);
    expect(scenario.capillary).toEqual(withFields(pair, { "capillary.drainage.a": 40 }).capillary);
    expect(reimported(pair, scenario, lone, false).scenario.capillary).toEqual(
      withFields(lone, { "capillary.imbibition.a": 40 }).capillary,
    );
  });

  test("but for the field that it is about, which it names", () => {
    const base = texture("loam");
    const edited = withFields(base, { "physical.conductivity": "3 cm/day", "capillary.drainage.a": 40 });
    expect(reimported(base, edited, texture("loam", { permeability: "9 cm/day" }), false)).toMatchObject({
      scenario: { physical: { conductivity: "9 cm/day" }, capillary: { drainage: { a: 40 } } },
      overruled: ["physical.conductivity"],
    });
  });

  test("and their units, in which another soil is still the published one", () => {
    const base = texture("loam");
    const edited = withFields(base, referenceFields(base, "pressure", "1 mH2O"));
    const { scenario } = reimported(base, edited, texture("sand"), false);
    expect(scenario.physical.pressure).toBe("1 mH2O");
    expect(1 / scenario.capillary.drainage.a).toBeCloseTo(14.5, 3);
  });
});
