import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { simulate } from "../../../library/index.ts";
import { closedExample, deckOf, REFERENCE_DAYS } from "../../peerDeck.ts";
import { distanceFromFlow } from "../../support.ts";
import { imported, refusalOf } from "../given.ts";

const column = readFileSync("test/fixtures/data/COLUMN.DATA", "utf8");

test("a column deck imports whole", async () => {
  const { scenario } = await imported(column);
  expect(scenario).toMatchObject({
    layers: [
      {
        from: -3,
        permeabilityRatio: 0.1,
        porosityRatio: 0.666666667,
        residualWetting: 0.4,
        capillary: { imbibition: { p: [0.12, 0.06, 0.04] } },
      },
      { from: -2, permeabilityRatio: 1, porosityRatio: 1 },
    ],
    column: { halfLength: 4, ends: "closed" },
    times: [0.5, 1, 3, 3.5],
    physical: {
      permeability: "400 mD",
      time: "day",
      wetting: { density: "1000 kg/m3" },
      nonWetting: { density: "80 kg/m3" },
    },
  });
  expect([-3.9, 0.999, 1.001, 3.9].map(buildModel(scenario).initial.saturation)).toEqual([1, 1, 0.5, 0.5]);
});

test.each([
  ["two-rocks", 0.1],
  ["trapping", 0.06],
])("the deck that Flow runs for %s gives Flow's profile", async (name, tolerance) => {
  const { scenario } = await imported(deckOf(closedExample(name)));
  expect(scenario.times.at(-1)).toBeCloseTo(20 * REFERENCE_DAYS, 6);
  expect(
    distanceFromFlow(name, await simulate({ ...scenario, times: scenario.times.slice(-1) })),
  ).toBeLessThan(tolerance);
});

test("with hysteresis, every cell starts on its drainage curve", async () => {
  const text = column
    .replace("METRIC", "SATOPTS\nHYSTER /")
    .replace(/SATNUM\n.*/, "SATNUM\n10*2 /\nIMBNUM\n10*1 /")
    .replace("7*0 3*0.4", "6*0 4*0.3");
  const { initial } = buildModel((await imported(text)).scenario);
  expect(initial.step).toEqual({ top: { S: 1, p: 0.04 }, bottom: { S: 0.5, p: 0.06 } });
  const uniform = text.replace("2*40 ", "2*400 ").replace("2*0.2 ", "2*0.3 ");
  expect(buildModel((await imported(uniform)).scenario).initial.step).toEqual({
    top: { S: 1, p: 0.04 },
    bottom: { S: 0.5, p: 0.06 },
  });
});

test.each([
  [/SGAS\n.*/, "", /does not list its initial saturations/],
  [/TSTEP[^]*/, "", /the lab chose the times/],
  ["TSTEP", "WCONINJE\n'I' GAS /\n/\nTSTEP", /Wells.*WCONINJE.*not applied/],
  ["3*0.4", "3*0.9", /outside the range in which both phases flow/],
  [/DZ\n.*/, "", /lacks its thickness/],
])("with %s changed, it says what it did", async (from, to, note) =>
  expect((await imported(column.replace(from, to))).notes).toMatch(note),
);

test.each([
  ["PROPS", "ACTNUM\n4*1 0 5*1 /\nPROPS", /cell 5 is inactive/],
  ["2 FEB", "2 JAN", /DATES goes back in time/],
  ["2*40 ", "2*0 ", /cell 3 needs a permeability/],
])("with %s changed, it is refused", async (from, to, message) =>
  expect(await refusalOf(column.replace(from, to))).toMatch(message),
);
