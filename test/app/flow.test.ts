import { expect, test } from "vitest";
import { project } from "../formats/hydrus.ts";
import { example } from "../support.ts";
import { downloaded, field, finished, linkTo, open, pointOn, press, SITE, textOf, type } from "./page.ts";

test("a HYDRUS project opens with its water's account, and hysteresis can be switched on", async () => {
  const page = await open(linkTo({}));
  const files = Object.entries(project()).map(([name, text]) => ({
    name,
    mimeType: "",
    buffer: Buffer.from(text),
  }));
  await page.locator("#file-menu input").setInputFiles(files.slice(0, 2));
  await textOf(page, ".import").toMatch(/ATMOSPH\.IN: is missing/);
  await page.locator("#file-menu input").setInputFiles(files.slice(2));
  const account = /^Rain 2 cm, evaporation 1 cm, runoff 0 cm, drainage .* Capillarity rules here/;
  await textOf(page, ".verdict").toMatch(account);
  const before = await page.locator(".verdict").textContent();
  await field(page, "capillary.hysteresis").selectOption("kool-parker");
  await expect.poll(() => page.locator(".verdict").textContent()).not.toBe(before);
  await textOf(page, ".verdict").toMatch(account);
});

test("the total flux weakens the stationary shock, and sweeps it away", async () => {
  const page = await open(`${SITE}?example=swept-shock`);
  await textOf(page, ".verdict").toMatch(/a stationary shock from 0\.800 to 0\.502/);
  await type(page, "flow.total", "0.6");
  await textOf(page, ".verdict").toMatch(/^Case I: every wave moves down/);
});

test("the Flow view gives the balance and the chosen depths, as charts and as CSV", async () => {
  const page = await open(`${SITE}?example=vanderborght`);
  await press(page, "Flow");
  await finished(page);
  await textOf(page, ".verdict").toMatch(/^Inflow 5\d\.\d+ cm, .* runoff 4\d/);
  await type(page, "depths", "10, 300");
  await textOf(page, "#depths-help").toMatch(/300 is outside the column/);
  await type(page, "depths", "10,5 30");
  await textOf(page, "[data-chart=sensors] .legend").toMatch(/10\.5 cm ?30 cm/);
  const lines = async (name) =>
    String(await downloaded(page, /csv$/, () => press(page, name)))
      .trim()
      .split("\n");
  const depths = await lines("Depths as CSV");
  expect([depths[0], depths.at(-1)]).toEqual([
    "t_day,depth_cm,S,p_cmH2O,theta,scenario",
    expect.stringMatching(/^1,30,/),
  ]);
  expect((await lines("Balance as CSV"))[0]).toMatch(
    /^t_day,inflow_cm,outflow_cm,runoff_cm,unmet_cm,storage_cm,balance_cm/,
  );
});

test("in physical units depth points down the page, for the pointer too", async () => {
  const page = await open(linkTo({ scenario: example("barrier-under-rain") }));
  await finished(page);
  await page.mouse.move(...(await pointOn(page, "profile", 0.5, 0.9)));
  await textOf(page, ".readout").toMatch(/^depth = (8[89]|9[01])[\d.]* cm, θ = 0\.04/);
});

test("ends that contradict the total flux are refused at their control, and the run stays", async () => {
  const page = await open(`${SITE}?example=swept-shock`);
  await page.getByText("Flow and ends").click();
  await field(page, "flow.bottom").selectOption("closed");
  await textOf(page, '[id="flow.bottom-help"]').toMatch(/^flow\.total: .* flow\.bottom is closed/);
  await textOf(page, ".verdict").toMatch(/^Case B/);
});

test("a flow keeps its limit when its units are taken away", async () => {
  const page = await open(linkTo({ scenario: example("co2-chase") }));
  await textOf(page, ".verdict").toMatch(/from 1\.000 to 0\.909 is at a depth of 5\.79 m/);
  await page.getByText("Physical units", { exact: true }).click();
  await field(page, "physical").selectOption("none");
  await textOf(page, ".verdict").toMatch(/from 1\.000 to 0\.909 is at a depth of 5\.79,/);
});
