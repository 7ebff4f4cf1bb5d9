import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../formats/decode.ts";
import { readJson } from "../../formats/readJson.ts";
import { writeJson } from "../../formats/writeJson.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { randomScenario, seeded } from "../scenarios.ts";
import { acceptsOrRefuses, refusal } from "../support.ts";
import { anySaving, damaged } from "./saving.ts";

const read = (bytes) => readJson(decodeText(bytes, "a.json"), "a.json");

test("a scenario reads back the same, however it was saved", () =>
  fc.assert(
    fc.property(randomScenario, anySaving, (scenario, save) => {
      const named = { ...scenario, name: 'Grès "0,5" // à 20 °C' };
      expect(read(save(writeJson(named)))).toEqual(named);
    }),
    seeded(100),
  ));

test.each([
  ['{ "a": 0.5, // why\n "b": [1, 2,], }', { a: 0.5, b: [1, 2] }],
  ["{ “a”: −0,25, “b”:\u00a0[1,2] }", { a: -0.25, b: [1, 2] }],
])("%j", (text, value) => expect(read(Buffer.from(text))).toEqual(value));

test.each([
  [
    "a missing comma",
    '{\n "a": 1\n "b": 2 }',
    /^a\.json: broken JSON in line 3, column 2.*a comma is missing/,
  ],
  ["a key given twice", '{ "a": { "b": 1, "b": 2 } }', /^a\.b: is given twice/],
  ["one or a thousand", '{ "a": 1,000 }', /broken JSON in line 1/],
  ["deep nesting", "[".repeat(1e5), /nested too deeply/],
  ["nothing", " \n", /is empty/],
  ["a workbook", "PK\x03\x04", /save as CSV/],
  ["a file past the limit", " ".repeat(20_000_001), /limit of 20 MB/],
])("refuses %s", (_, text, message) => expect(refusal(() => read(Buffer.from(text)))).toMatch(message));

test("a damaged scenario is read or refused, and never crashes", () =>
  fc.assert(
    fc.property(damaged(readFileSync("examples/sand.json", "utf8")), (text) =>
      acceptsOrRefuses(() => buildModel(read(Buffer.from(text)))),
    ),
    seeded(400),
  ));
