import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { importData } from "../../formats/data/import.ts";
import { decodeText } from "../../formats/decode.ts";
import { buildModel } from "../../kernels/model/model.ts";
import { planRun } from "../../kernels/run/plan.ts";
import { seeded } from "../scenarios.ts";
import { acceptsOrRefuses, refusal } from "../support.ts";
import { anySaving, damaged } from "./saving.ts";

const deck = readFileSync("test/fixtures/data/ROCK.DATA", "utf8");
const scenarioOf = (text, options = {}) => importData(text, "ROCK.DATA", options).scenario;

test("a deck gives its tables over the mobile range, its units and its fluids", () => {
  expect(scenarioOf(deck, { imbibition: 2 })).toMatchObject({
    flux: { S: [0, 0.333333333, 0.5, 0.666666667, 1], kw: [0, 0.1, 0.2, 0.3, 0.7] },
    capillary: {
      drainage: { p: [4, 3, 2.5, 2, 1] },
      imbibition: { p: [2, 1.33333333, 1, 0.833333333, 0.5] },
    },
    physical: {
      residualWetting: 0.2,
      residualNonWetting: 0.2,
      pressure: "1 psi",
      wetting: { density: "63 lb/ft3", viscosity: "0.96 cP" },
    },
  });
});

test("it reads the same in any encoding and letter case", () =>
  fc.assert(
    fc.property(anySaving, fc.boolean(), (save, lower) => {
      const text = decodeText(save(lower ? deck.toLowerCase() : deck), "d");
      expect(scenarioOf(text)).toEqual(scenarioOf(deck));
    }),
    seeded(30),
  ));

test.each([
  "SWFN\n0.2 0 4\n0.5 0.2 2\n0.8 0.7 1 /\nSOF2\n0.2 0\n0.5 0.3\n0.8 1 /",
  "SWFN\n0.2 0 4\n0.5 0.2 2\n0.8 0.7 1 /\nSOF3\n0.2 0 0\n0.5 0.3 0.1\n0.8 1 1 /",
  "SGOF\n0.2 0 0.7 1\n0.5 0.3 0.2 2\n0.8 1 0 4 /",
  "SGFN\n0 0 1\n0.3 0.3 2\n0.6 1 4 /\nSOF2\n0.2 0\n0.5 0.2\n0.8 0.7 /\n",
])("%j says what SWOF does", (text) => {
  const { flux, capillary } = scenarioOf("SWOF\n0.2 0 1 4\n0.5 0.2 0.3 2\n0.8 0.7 0 1 /");
  expect(scenarioOf(text)).toMatchObject({ flux, capillary });
});

test("without capillary pressure it predicts, and runs once given an entry pressure", () => {
  const text = "SWOF\n0.2 0 1 0\n0.5 0.2 0.3 0\n0.8 0.7 0 0 /";
  expect(importData(text, "d", {}).notes.join()).toMatch(/set an entry pressure/);
  expect(refusal(() => planRun(buildModel(scenarioOf(text))))).toMatch(/a run needs capillarity/);
  expect(planRun(buildModel(scenarioOf(text, { entryPressure: "0.1 bar" }))).cells).toBeGreaterThan(100);
});

test.each([
  ["PROPS\nINCLUDE\n'a.inc' /", {}, /included files are not read/],
  ["SWOF\n0 0 1 1\n1 1 0 0", {}, /line 2: SWOF has no closing slash/],
  ["SWOF\n0 0 1 1\n1 1 0 /", {}, /rows of 4 items, but has 7/],
  ["SWOF\n0.5 0 1 1\n0.2 1 0 0 /", {}, /must ascend .* row 2 has 0.2/],
  ["SWOF\n999999999*1 /", {}, /repeats an item more than/],
  ["SWFN\n0 0 1\n1 1 0 /", {}, /no SOF2 or SOF3/],
  ["SWOF\n0 0 1 1\n1 1 0 0 /", { imbibition: 2 }, /^imbibition: .*from 1 to 1/],
])("refuses %j", (text, options, message) =>
  expect(refusal(() => scenarioOf(text, options))).toMatch(message),
);

test("a damaged deck is read or refused", () =>
  fc.assert(
    fc.property(damaged(deck), (text) => acceptsOrRefuses(() => scenarioOf(text))),
    seeded(300),
  ));
