import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { measured, workbookOf, zipOf } from "../formats/given.ts";
import { field, finished, linkTo, open, openFile, press, showAreas, textOf, type } from "./page.ts";

const csvOf = (rows) => rows.map((cells) => cells.join(",")).join("\n");
const [SAND, LOAM] = [
  [0.05, 0.36, 0.045, 3],
  [0.08, 0.45, 0.02, 1.7],
];
const MASTER = "RUNSPEC\nMETRIC\nOIL\nWATER\nPROPS\nINCLUDE\n 'props/curves.inc' /\n";
const CURVES = "SWOF\n0.2 0 1 2\n0.4 0.1 0.45 0.8\n0.6 0.4 0.1 0.4\n0.8 1 0 0.2 /\n";

test("a table without a unit is asked for one, then fitted and run in physical units", async () => {
  const page = await open();
  await openFile(page, "loam.csv", readFileSync("test/fixtures/data/loam.csv", "utf8").replace(" (cm)", ""));
  await textOf(page, "#import-unit-help").toMatch(/does not give the unit/);
  await type(page, "import-unit", "cm");
  await textOf(page, "figcaption").toMatch(/Wetting: α = 0\.07 ± [^,]+, n = 2\.1 ± /);
  await press(page, "Lab");
  await finished(page);
  await showAreas(page);
  await textOf(page, ".verdict").toMatch(/from θ = .*The run is [\d.]+ cm from this prediction/);
});

test("several samples are offered, and the choice can be changed", async () => {
  const page = await open();
  const rows = Object.entries({ "<b>sand": SAND, loam: LOAM }).flatMap(([name, soil]) =>
    measured(soil).map((row) => [name, ...row]),
  );
  await openFile(page, "pits.csv", csvOf([["sample", "head (cm)", "theta"], ...rows]));
  await textOf(page, "#import-sample option").toBe("Choose… <b>sand loam");
  for (const [label, shape] of [
    ["loam", /n = 1\.7 /],
    ["<b>sand", /n = 3 /],
  ]) {
    await field(page, "import-sample").selectOption({ label });
    await textOf(page, "figcaption").toMatch(shape);
  }
});

test("a workbook opens on its sheet of retention data", async () => {
  const page = await open();
  const sheets = { Notes: [["Pit 4"]], Retention: [["head (cm)", "theta"], ...measured(SAND)] };
  await openFile(page, "pit.xlsx", workbookOf(sheets));
  await textOf(page, "figcaption").toMatch(/α = 0\.045 /);
});

test("the data set the switch for entrapped air, which becomes trapping", async () => {
  const page = await open();
  const branches = { drying: [0.05, 0.42, 0.02, 3], wetting: [0.05, 0.36, 0.04, 3] };
  const rows = Object.entries(branches).flatMap(([name, soil]) =>
    measured(soil).map((row) => [name, ...row]),
  );
  await openFile(page, "air.csv", csvOf([["branch", "head (cm)", "theta"], ...rows]));
  await textOf(page, ".legend").toMatch(/trapped/);
  await page.getByLabel("Entrapped air").click();
  await textOf(page, ".legend").not.toMatch(/trapped/);
  expect(await page.getByLabel("Entrapped air").isChecked()).toBe(false);
});

test("a deck names the file that it needs, and takes it afterwards or in a zip", async () => {
  const page = await open();
  await openFile(page, "FIELD.DATA", MASTER);
  await textOf(page, ".import [role=alert]").toMatch(/curves\.inc/);
  await openFile(page, "curves.inc", CURVES);
  await textOf(page, "#example option:checked").toBe("FIELD.DATA, SWOF");
  await openFile(page, "case.zip", zipOf({ "case/ZIPPED.DATA": MASTER, "case/props/curves.inc": CURVES }));
  await textOf(page, "#example option:checked").toBe("ZIPPED.DATA, SWOF");
});

test("a texture needs no data, and its faint shock gets enough digits but not the headline", async () => {
  const page = await open(linkTo({ view: "data" }));
  await field(page, "texture").selectOption("clay");
  await textOf(page, ".verdict").toMatch(
    /^A front from θ = 0\.380 to 0\.371 .*from θ = (0\.379\d+) to (?!\1)0\.379\d+, is too faint to see/,
  );
});
