import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { importData } from "../../formats/data/import.ts";
import { readRetention } from "../../formats/data/retention.ts";
import { samplesIn } from "../../formats/data/samples.ts";
import { decodeText } from "../../formats/decode.ts";
import { InputError } from "../../kernels/errors.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { seeded } from "../scenarios.ts";
import { acceptsOrRefuses, refusal } from "../support.ts";
import { tablesOf } from "./given.ts";
import { anySaving, damaged } from "./saving.ts";

const clean = readFileSync("test/fixtures/data/loam.csv", "utf8");
const rows = clean
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","));
function read(text) {
  const samples = [...samplesIn(text, "t.csv").values()];
  if (samples.length > 1) throw new InputError("t.csv", "has several samples");
  return readRetention(samples[0], "t.csv");
}

describe("a retention table", () => {
  const { points } = read(clean);

  test("holds its rows", () => {
    expect(points).toHaveLength(13);
    expect(points[1]).toEqual({ branch: "drainage", suction: 10, theta: 0.395 });
    expect(points[8]).toEqual({ branch: "imbibition", suction: 10, theta: 0.3358 });
  });

  test("reads the same however people save it", () => {
    const habits = fc.record({
      save: anySaving,
      marks: fc.constantFrom([",", "."], [";", ","], ["\t", "."], ["\t", ","], [" ; ", "."]),
      title: fc.constantFrom("", "Échantillon 7\n\n", "# measured in 2024\n"),
      head: fc.constantFrom("head (cm)", "Suction [cm]", "h_cm", "MATRIC POTENTIAL (cm H2O)"),
      water: fc.constantFrom("theta", "Water content", "VWC"),
      names: fc.constantFrom(["drying", "wetting"], ["Drainage", "Imbibition"], ["DRY", "WET"]),
      negative: fc.boolean(),
      percent: fc.boolean(),
      order: fc.shuffledSubarray([...rows, rows[2]], { minLength: rows.length + 1 }),
      gap: fc.constantFrom("\n", "\n\n"),
    });
    fc.assert(
      fc.property(
        habits,
        ({ save, marks: [delimiter, mark], title, head, water, names, negative, percent, order, gap }) => {
          const table = [
            ["Branch", head, percent ? `${water} (%)` : water],
            ...order.map(([branch, h, theta]) => [
              names[Number(branch === "wetting")],
              negative ? `-${h}` : h,
              (percent ? (100 * theta).toFixed(2) : theta).replace(".", mark),
            ]),
          ];
          const text = title + table.map((cells) => cells.join(delimiter)).join(gap);
          expect(read(decodeText(save(text), "t.csv"))).toMatchObject({ points, unit: "cmH2O" });
        },
      ),
      seeded(300),
    );
  });

  test("may give each branch a column", () => {
    expect(read("p (kPa),S drying,S wetting\n1,0.9,0.8\n2,0.7,").points.map(({ theta }) => theta)).toEqual([
      0.9, 0.7, 0.8,
    ]);
  });

  test.each([
    ["h,theta\n1,40\n9,20", /read as percent/],
    ["h,theta\n1,0.4\n9,0.2", /read as drying/],
    ["h,theta (%)\n1,0.4\n9,0.2", /read as fractions/],
    ["h,theta\n1,0.4\n9,0.2\n1,0.5\n9,0.3", /differ widely/],
    ["0.4,1\n0.2,9", /column 1 .* read as water content/],
    ["h,theta\n1,n/a\n5,0.3\n9,0.2", /missing value: line 2/],
    ["h,theta\n1,0.4\n#n/a,0.3\n9,0.2", /missing value: line 3/],
  ])("says what it assumed of %j", (text, note) => expect(read(text).notes.join()).toMatch(note));

  test.each([
    ["h,theta\n1,0.4O\n5,0.3\n9,0.2", /line 2: "0.4O" is not a number/],
    ["h,theta\n1,0.4\n5,0.3\n#DIV/0!,0.2", /line 4: "#DIV\/0!" is not a number/],
    ["h,theta\n1,0,4\n9,0,2", /line 2: .*semicolons/],
    ["h,theta\n1,0.4\n-9,0.2\n20,0.1", /line 3: -9 differs in sign/],
    ["h,theta,saturation\n1,0.4,1\n9,0.2,0.5", /several columns of water content/],
    ["depth,theta\n1,0.4\n9,0.2", /no column of head or pressure/],
    ["0.1,0.4\n0.9,0.2", /does not say which column is which/],
  ])("refuses %j", (text, message) => expect(refusal(() => read(text))).toMatch(message));

  test("is refused past 200,000 rows", () =>
    expect(refusal(() => read(`h,theta\n${"1,0.4\n".repeat(200_001)}`))).toMatch(/limit of 200,000/));

  test("is read or refused when damaged", () =>
    fc.assert(
      fc.property(damaged(clean), (text) => acceptsOrRefuses(() => read(text))),
      seeded(500),
    ));

  test("becomes a scenario whose curves pass through its points", () => {
    const { scenario } = importData(tablesOf(clean), {});
    const { drainage, imbibition } = buildModel(scenario).rock.capillary;
    expect(drainage((0.2228 - 0.05) / 0.35)).toBeCloseTo(40, 0);
    expect(imbibition((0.2459 - 0.05) / 0.35)).toBeCloseTo(20, 0);
  });

  test("with one curve and no unit, asks for the unit and takes a ratio", () => {
    const text = `h,theta\n${rows
      .slice(0, 7)
      .map((cells) => cells.slice(1))
      .join("\n")}`;
    expect(refusal(() => importData(tablesOf(text), {}))).toMatch(/^unit: .*name one/);
    const { capillary } = buildModel(importData(tablesOf(text), { unit: "kPa", ratio: 2 }).scenario).rock;
    expect(capillary.drainage(0.5) / capillary.imbibition(0.5)).toBeCloseTo(2, 8);
  });
});
