import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workbookOf, zipOf } from "../formats/given.ts";
import { project } from "../formats/hydrus.ts";
import { PROBLEMS } from "../problems.ts";
import { downloaded, linkTo, open, openFile, press, sessionOf, textOf } from "./page.ts";

async function correct(page, source, text) {
  await page.getByLabel(`Correct ${source}`).fill(text);
  await page.keyboard.press("Tab");
}

test("a column goes out as a deck, and Flow's results on three meshes give its order", async () => {
  const page = await open(linkTo({ scenario: PROBLEMS.trapping, view: "compare" }));
  expect(String(await downloaded(page, /DATA$/, () => press(page, "Save a deck for OPM Flow")))).toMatch(
    /DIMENS\n1 1 400/,
  );
  for (const cells of [100, 200, 400]) {
    await openFile(page, "CASE.UNRST", readFileSync(`test/fixtures/flow-trapping-${cells}.UNRST`));
    await textOf(page, ".check .judgement").toMatch(
      cells === 100 ? /finer meshes would give its order/ : /converges to the lab's run at order/,
    );
  }
  await textOf(page, '[aria-label="Distances"]').toMatch(/CASE.UNRST \(3\) ?15 ?0.05/);
  await textOf(page, ".check").toMatch(/from the run: order [01]\.\d/);
});

test("a column of results that is not understood is corrected on the page, and its name stays text", async () => {
  const page = await open(linkTo({ scenario: PROBLEMS.classical, view: "compare" }));
  await openFile(page, "a.csv", "x,<b>u</b>\n-5,0.7\n5,0.2");
  await textOf(page, ".check .error").toMatch(/needs columns named/);
  await correct(page, "<b>u</b>", "S");
  await textOf(page, ".check .read").toMatch(/<b>u<\/b> ?effective saturation/);
  await textOf(page, ".check .judgement").toMatch(/from the lab's run/);
});

test("an import says what it read, and a line can be corrected", async () => {
  const page = await open();
  await openFile(page, "loam.csv", readFileSync("test/fixtures/data/loam.csv"));
  await textOf(page, ".import .read").toMatch(/head \(cm\) ?suction ?cm/);
  await correct(page, "head (cm)", "suction (kPa)");
  await textOf(page, ".import .read").toMatch(/head \(cm\) ?suction ?kPa/);
});

test("a workbook's sheet is chosen, and a table that could lie either way up is asked about", async () => {
  const page = await open(linkTo({ scenario: PROBLEMS.classical, view: "compare" }));
  const rows = [2.5, 7.5, 12.5, 17.5].map((z) => [z, 0.45 + z / 400]);
  await openFile(
    page,
    "a.xlsx",
    workbookOf({
      first: [["z", "S"], ...rows],
      second: [
        ["x", "S"],
        [-5, 0.7],
        [5, 0.2],
      ],
    }),
  );
  await page.getByLabel("Sheet").selectOption("first");
  await textOf(page, ".check .error").toMatch(/does not say which way its positions run/);
  await page.getByLabel("Positions").selectOption("height above the bottom");
  await textOf(page, ".check .read").toMatch(/z ?height above the bottom/);
  await textOf(page, ".check .judgement").toMatch(/from the lab's run/);
});

test("a project with roots runs after one click, with its observation nodes as sensors", async () => {
  const page = await open();
  const files = project({ switches: "t f f t f t f f t t", observed: "2\n2 4" });
  await openFile(page, "a.zip", zipOf(files));
  await textOf(page, ".import .failure").toBe(
    "The project has root water uptake (lSink), which the lab does not model.",
  );
  await press(page, "Go on without it");
  await textOf(page, ".import .notes").toMatch(/^Left out: root water uptake, so nothing transpires/);
  await expect.poll(() => sessionOf(page).depths).toEqual([10, 30]);
});
