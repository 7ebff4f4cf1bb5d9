import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seeded } from "../../scenarios.ts";
import { imported, opened, refusalOf, zipOf } from "../given.ts";
import { anySaving, damaged } from "../saving.ts";

const rock = readFileSync("test/fixtures/data/ROCK.DATA", "utf8");
const ROWS = "0.1 0 1 9\n0.5 0.2 0.3 5\n0.9 0.7 0 1 /\n";
const LIVE = `SWOF\n${ROWS}`;
const DEAD = "SWOF\n0 0 1 77\n0.5 0.5 0.5 66\n1 1 0 55 /\n";
const pressures = async (files) => (await imported(files)).capillary.imbibition.p;

test.each([
  ["a skipped table after", `${LIVE}SKIP\n${DEAD}ENDSKIP`],
  ["a skipped table before", `SKIP100\n${DEAD}END\nENDSKIP\nSKIP300\n${LIVE}ENDSKIP`],
  ["skipped rows", "SWOF\n0.1 0 1 9\nSKIP\n0.2 0 1 8\nENDSKIP\n0.5 0.2 0.3 5\n0.9 0.7 0 1 /"],
  ["commas", "SWOF\n0.1,0,1,9,\n0.5, 0.2 ,0.3,5\n0.9,0.7,0,1/"],
  ["words after the keyword", `SWOF  water/oil, plug 12\n${ROWS}`],
  ["a rule after the keyword", `PROPS======\n  SWOF--table\n${ROWS}=====\n`],
  ["Fortran's exponents and a bare star", "SWOF\n.1 0 1 0.9D1\n0.5 2.D-1 3e-1 *\n0.9 0.7 0 +1.\n/\n/"],
  ["a title that reads like a keyword", `RUNSPEC\nTITLE\nEND of field life\nPROPS\n${LIVE}`],
  ["an empty title", `RUNSPEC\nTITLE\n\nPROPS\n${LIVE}`],
  ["a report that names a keyword", `${LIVE}RPTPROPS\nSWOF\nSGOF /\n`],
  ["a table after END", `${LIVE}END\n${DEAD}`],
  ["a table given twice", DEAD + LIVE],
  [
    "comments with slashes and quotes",
    `-- it's 1/2\nSWOF\n0.1 0 1 9 -- a/b\n0.5 0.2 0.3 5--'\n0.9 0.7 0 1 / 3 4 /`,
  ],
])("%s leaves the live table", async (_, text) => expect(await pressures(text)).toEqual([9, 5, 1]));

test("a word in another keyword's data sets no units", async () => {
  const text = `RUNSPEC\nLAB\nPROPS\n${LIVE}TRACER\nFIELD WAT /\n/\nSCHEDULE\nGCONPROD\nFIELD\nORAT /\n/`;
  expect((await imported(text)).physical.pressure).toBe("1 atm");
});

test.each([
  [`SWOF 0 0 1 12\n${ROWS}`, /numbers beside SWOF at A.DATA, line 1 were taken as a comment/],
  [`${LIVE}SKIP\nDENSITY`, /SKIP at A.DATA, line 5 has no ENDSKIP/],
  [DEAD + LIVE, /SWOF is given more than once/],
])("%j gets a note", async (text, note) => expect((await imported(text)).notes).toMatch(note));

test.each([
  ["SWOF\n0 0 1 1\n1 1 0 0", /line 2: SWOF has no closing slash/],
  ["SWOF\n0 0 1 1\n1 1 0 0\nDENSITY\n/", /line 2: SWOF has no closing slash/],
  ["SWOF\n0 0 1 1\n1 1 0 /", /rows of 4 items, but has 7/],
  ["SWOF\n0 0 1 1\n1 1 O 0 /", /line 3: "O" is not a number/],
  ["SWOF\n0.5 0 1 1\n0.2 1 0 0 /", /must ascend.* row 2 has 0.2/],
  ["SWOF\n0 0 1 1\n100 1 0 0 /", /within \[0, 1\]/],
  ["SWOF\n999999999*1 /", /more than the limit/],
  [`${LIVE}DENSITY 800 1000 1 /`, /line 5: .*put the data on the next line/],
  [`EQUALS\nPORO 0.2 /\nPROPS\n${LIVE}`, /EQUALS has no closing slash/],
])("refuses %j", async (text, message) => expect(await refusalOf(text)).toMatch(message));

test("a deck reads the same in any encoding and letter case", async () => {
  const { scenario } = await imported(rock);
  await fc.assert(
    fc.asyncProperty(anySaving, fc.boolean(), async (save, lower) => {
      expect((await imported(save(lower ? rock.toLowerCase() : rock))).scenario).toEqual(scenario);
    }),
    seeded(30),
  );
});

test.each(["ROCK.DATA", "COLUMN.DATA"])("a damaged %s is read or refused", (file) =>
  fc.assert(
    fc.asyncProperty(damaged(readFileSync(`test/fixtures/data/${file}`, "utf8")), async (text) => {
      expect(await refusalOf(text)).not.toBeUndefined();
    }),
    seeded(150),
  ),
);

describe("INCLUDE", () => {
  const split = {
    "run/A.DATA":
      "RUNSPEC\nPATHS\n'SCAL' '../rock' /\n/\nGRID\nINCLUDE\n'grid.inc' /\nPROPS\nINCLUDE\n'$SCAL\\all.inc'\n/\nEND",
    "rock/all.inc": `INCLUDE\n ../rock/deep/Curves.INC /\nENDINC\n${DEAD}`,
    "rock/deep/curves.inc": LIVE,
    "other/curves.inc": DEAD,
  };

  test("nests, follows PATHS, and notes a missing file", async () => {
    expect(await pressures(split)).toEqual([9, 5, 1]);
    expect((await imported(split)).notes).toMatch(/Not found: grid.inc. Any permeability or porosity/);
  });

  test("reads the same from a zip, and from files that have lost their folders", async () => {
    expect(await pressures({ "deck.zip": zipOf(split) })).toEqual([9, 5, 1]);
    const loose = Object.entries(split).slice(0, 3);
    expect(
      await pressures(Object.fromEntries(loose.map(([path, text]) => [path.replace(/.*\//, ""), text]))),
    ).toEqual([9, 5, 1]);
  });

  test("may hold a keyword's data", async () => {
    const files = {
      "A.DATA": "RUNSPEC\nSWOF\nINCLUDE\n'a'\n/\n0.9 0.7 0 1 /",
      a: "0.1 0 1 9\n0.5 0.2 0.3 5",
    };
    expect(await pressures(files)).toEqual([9, 5, 1]);
  });

  test("names the file that it needs", async () =>
    expect(await refusalOf("PROPS\nINCLUDE\n'a b.inc' /")).toMatch(
      /no saturation table.* includes a b.inc, which could not be found/,
    ));

  test("refuses a cycle by name, and nesting or repetition past the limits", async () => {
    const include = (name) => `INCLUDE\n'${name}' /\n`;
    const chain = (length, times) =>
      Object.fromEntries(
        Array.from({ length }, (_, n) => [
          `f${n}`,
          (n ? "" : "RUNSPEC\n") + include(`f${n + 1}`).repeat(times),
        ]),
      );
    expect(
      await refusalOf({ "A.DATA": `RUNSPEC\n${include("b")}`, b: include("c"), c: include("./b") }),
    ).toMatch(/c, line 2: .*cycle: b → c → b/);
    expect(await refusalOf(chain(30, 1))).toMatch(/deeper than the limit of 20/);
    expect(await refusalOf(chain(4, 200))).toMatch(/limit of 10,000 files/);
  });

  test("asks which of several decks is meant", async () => {
    const files = { "A.DATA": `RUNSPEC\n${DEAD}`, "B.DATA": `RUNSPEC\n${LIVE}` };
    expect(await refusalOf(files)).toMatch(/1 "A.DATA", 2 "B.DATA"/);
    expect((await opened(files, "b.data")).deck.name).toBe("B.DATA");
  });

  test("streams a line of several megabytes", async () => {
    const grid = `DIMENS\n1000 600 1 /\nPORO\n${"0.125 0.375 ".repeat(3e5)}/ ${"9 ".repeat(6e5)}\n`;
    expect((await imported(`RUNSPEC\n${grid}${LIVE}`)).physical.porosity).toBe(0.25);
  });
});
