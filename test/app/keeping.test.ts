import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readLink } from "../../formats/link.ts";
import { PROBLEMS } from "../problems.ts";
import { example } from "../support.ts";
import {
  field,
  linkTo,
  newTabs,
  open,
  openFile,
  pointOn,
  press,
  quick,
  scenarioOf,
  sessionOf,
  SITE,
  storedTitles,
  textOf,
  type,
  valueOf,
} from "./page.ts";

// Nothing that the user has brought or typed is lost.

const LOAM = readFileSync("test/fixtures/data/loam.csv", "utf8");
const titlesOf = (page) =>
  expect.poll(() =>
    page.locator(".steps li > input").evaluateAll((inputs) => inputs.map(({ value }) => value)),
  );

async function retitle(page, n, title) {
  await page.getByLabel(`Title of step ${n}`, { exact: true }).fill(title);
  await page.keyboard.press("Tab");
}

test("an import, its answers and the edits of it outlive a reload, and its card goes with its scenario", async () => {
  const page = await open();
  await openFile(page, "loam.csv", LOAM.replace(" (cm)", ""));
  await textOf(page, "#import-unit-help").toMatch(/does not give the unit/);
  await page.reload();
  await type(page, "import-unit", "cm");
  await type(page, "capillary.drainage.a", "0.02");
  await page.reload();
  await textOf(page, "figcaption").toMatch(/Wetting: α = 0\.07 ±/);
  await textOf(page, ".import .read").toMatch(/head ?suction/);
  await type(page, "import-permeability", "7");
  await scenarioOf(page).toMatchObject({
    physical: { conductivity: "7 cm/day" },
    capillary: { drainage: { a: 50 } },
  });
  await field(page, "example").selectOption("case-1");
  await expect.poll(() => page.locator(".import").count()).toBe(0);
  await page.goBack();
  await textOf(page, ".import h2").toBe("loam.csv");

  const elsewhere = await open(page.url());
  await textOf(elsewhere, ".import [role=alert]").toMatch(/not in this browser/);
  await valueOf(elsewhere, "capillary.drainage.a").toBe(0.02);
});

test("another texture keeps the rain, the law and the pins", async () => {
  const page = await open(linkTo({ view: "data" }));
  await field(page, "texture").selectOption("loam");
  await valueOf(page, "capillary.drainage.a").toBe(0.036);
  await field(page, "capillary.hysteresis").selectOption("kool-parker");
  for (const name of ["Lab", "Add rain", "Compare", "Pin this run", "Data"]) await press(page, name);
  const { scenario, pins } = sessionOf(page);
  await field(page, "texture").selectOption("sand");
  await valueOf(page, "capillary.drainage.a").toBe(0.145);
  const { flow, times, column } = scenario;
  expect(flow.top.type).toBe("flux");
  expect(sessionOf(page)).toMatchObject({
    pins,
    scenario: {
      flow,
      times,
      column,
      capillary: { hysteresis: "kool-parker" },
      physical: { time: scenario.physical.time },
    },
  });
});

test("the talk on screen is the one in storage, through Back, Forward and an older tab", async () => {
  const openTab = await newTabs();
  const [older, page] = [await openTab(), await openTab(linkTo({ view: "talk" }))];
  await press(page, "New talk");
  await retitle(page, 1, "First");
  await press(page, "Add the current scenario");
  await retitle(page, 2, "Second");
  const agree = async (titles) => {
    await titlesOf(page).toEqual(titles);
    expect(await storedTitles(page)).toEqual(titles);
  };
  await press(page, "Remove, step 1");
  await agree(["Second"]);
  await page.goBack();
  await agree(["First", "Second"]);
  await press(page, "Return to the built-in talk");
  expect(await storedTitles(page)).toBeUndefined();
  await page.reload();
  await page.goBack();
  await agree(["First", "Second"]);
  await press(older, "Dark");
  await press(older, "Talk");
  await titlesOf(older).toEqual(["First", "Second"]);
  await retitle(older, 1, "Theirs");
  await agree(["Theirs", "Second"]);
  await page.goBack();
  await agree(["Theirs", "Second"]);
});

test("no link carries a talk unasked, nor ever its notes, and one that does leaves the recipient's own alone", async () => {
  const sender = await (
    await newTabs({ permissions: ["clipboard-read", "clipboard-write"] })
  )(linkTo({ view: "talk" }));
  const copied = async () => {
    await textOf(sender, ".notice").toMatch(/is copied/);
    return sender.evaluate("navigator.clipboard.readText()");
  };
  await press(sender, "New talk");
  await retitle(sender, 1, "Sent");
  await sender.locator(".steps summary").click();
  await sender.getByLabel("Notes of step 1").fill("Private");
  await press(sender, "File");
  await press(sender, "Copy the link");
  for (const link of [await copied(), sender.url()])
    expect(readLink(link.split("#")[1])).toEqual({ version: 1, scenario: quick(), view: "talk" });
  await press(sender, "Copy its link");
  await textOf(sender, ".notice").toMatch(/link to the talk/);
  const link = await copied();
  expect(JSON.stringify(readLink(link.split("#")[1]))).toMatch(/^(?!.*Private).*Sent/);

  const openTab = await newTabs();
  const own = await openTab(linkTo({ view: "talk" }));
  await press(own, "New talk");
  await retitle(own, 1, "Mine");
  const guest = await openTab(link);
  await retitle(guest, 1, "Changed");
  await guest.reload();
  await titlesOf(guest).toEqual(["Changed"]);
  expect(await storedTitles(guest)).toEqual(["Mine"]);
  await press(guest, "Return to mine");
  await titlesOf(guest).toEqual(["Mine"]);
});

test("a folder of results is checked past its stray files, outlives a reload, and leaves the scenario alone", async () => {
  const folder = join(mkdtempSync(join(tmpdir(), "results-")), "out");
  const files = {
    "coarse/CASE.UNRST": readFileSync("test/fixtures/flow-trapping-100.UNRST"),
    "coarse/CASE.DATA": "RUNSPEC",
    "fine/CASE.UNRST": readFileSync("test/fixtures/flow-trapping-200.UNRST"),
    "fine/log.txt": "done",
    "timings.csv": "mesh,seconds\n100,3",
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  const page = await open(linkTo({ scenario: PROBLEMS.trapping, view: "compare" }));
  await page.getByLabel("A folder…").setInputFiles(folder);
  await textOf(page, ".check .error").toMatch(/^Left out\./);
  await page.reload();
  await textOf(page, '[aria-label="Distances"]').toMatch(
    /^(?=.*CASE\.UNRST \(coarse\))(?=.*CASE\.UNRST \(fine\))/,
  );
  await press(page, "Remove timings.csv");
  await textOf(page, ".check .error").toBe("");
  await textOf(page, ".check .judgement").toMatch(/converges to the lab's run/);
  expect(sessionOf(page)).toMatchObject({ scenario: PROBLEMS.trapping, view: "compare" });
});

test("a click where there is no regime map changes nothing", async () => {
  const page = await open(linkTo({ scenario: example("two-rocks"), view: "regimes" }));
  await page.locator("[data-chart=map] .absent").waitFor();
  const before = page.url();
  await page.mouse.click(...(await pointOn(page, "map", 0.7, 0.1)));
  await press(page, "Dark");
  expect(page.url()).toBe(before);
});

test("removing width gives the column back, with the edits since", async () => {
  const page = await open(`${SITE}?example=paper-far`);
  await press(page, "Add width");
  await page.locator(".plane-view").waitFor();
  await type(page, "initial.top", "0.75");
  await page.reload();
  await press(page, "Remove width");
  await scenarioOf(page).toEqual(
    example("paper-far", { "initial.top": 0.75, $schema: sessionOf(page).scenario.$schema }),
  );
});
