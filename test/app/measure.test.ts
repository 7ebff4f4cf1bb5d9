import { expect, test } from "vitest";
import { example, turned } from "../support.ts";
import { finished, linkTo, open, openFile, press, sessionOf, SITE, textOf, type } from "./page.ts";

const misfitOn = (page) =>
  expect.poll(async () =>
    Number(/readings by ([\d.]+)/.exec(await page.locator(".verdict").innerText())?.[1]),
  );

test("the example is fitted to its noise with one click, and Back returns to its start", async () => {
  const page = await open(`${SITE}?example=probes-in-sand`);
  await misfitOn(page).toBeGreaterThan(0.02);
  await press(page, "Fit");
  await page.locator(".fit .judgement").waitFor();
  // The noise is 0.006, and the root mean square of 160 readings scatters by 6%.
  await misfitOn(page).toBeLessThan(0.0072);
  await textOf(page, '[aria-label="Parameters"]').toMatch(/Conductivity K \(cm\/day\) ?2[345]\d\d/);
  await textOf(page, ".legend").toContain("95% band");
  await page.goBack();
  await misfitOn(page).toBeGreaterThan(0.02);
});

test("a fit that is stopped keeps its best point", async () => {
  const page = await open(`${SITE}?example=probes-in-sand`);
  await misfitOn(page).toBeGreaterThan(0.02);
  await press(page, "Fit each law, and rank them");
  await textOf(page, ".fit").toMatch(/\b\d\d runs/);
  await press(page, "Stop, and keep the best");
  await expect.poll(() => sessionOf(page).scenario.physical.conductivity).not.toBe("1200 cm/day");
});

test("a logger's file is corrected on the page, follows the sliders, and outlives a reload", async () => {
  const page = await open(linkTo({ scenario: example("rain-on-sand"), view: "measure" }));
  await openFile(
    page,
    "log.csv",
    "date,<b>P1</b>\n2024-03-01 10:00,0.07\n2024-03-01 10:04,0.25\n2024-03-01 10:30,0.15",
  );
  await textOf(page, ".readings .error").toMatch(/needs columns such as/);
  await page.getByLabel("Correct <b>P1</b>").fill("theta at 5 cm");
  await page.keyboard.press("Tab");
  await textOf(page, '[aria-label="Misfits"]').toMatch(/at 5 cm ?3/);
  const before = await page.locator(".verdict").innerText();
  await type(page, "flow.top.flux", "0.1");
  await textOf(page, ".verdict").not.toBe(before);
  const after = await page.locator(".verdict").innerText();
  await page.reload();
  await textOf(page, ".verdict").toBe(after);
});

test("the column's picture turns with it", async () => {
  const page = await open(linkTo({ scenario: turned("paper-far") }));
  await finished(page);
  expect(await page.locator(".tube canvas").getAttribute("style")).toMatch(/rotate\(-3\.14/);
});
