import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { example } from "../support.ts";
import { finished, linkTo, open, openFile, press, scenarioOf, SITE, textOf, type, valueOf } from "./page.ts";

test("in physical units a slider's imported value is one click away", async () => {
  const scenario = example("co2-brine");
  const page = await open(linkTo({ scenario }));
  await page.getByLabel("p_c slider").fill("0");
  await scenarioOf(page).not.toMatchObject({ physical: scenario.physical });
  await page.getByRole("button", { name: /^Put p_c back to/ }).click();
  await scenarioOf(page).toMatchObject({ physical: scenario.physical });
  await textOf(page, ".back").toBe("");
  await textOf(page, "aside .help").toMatch(/Share of brine/);
});

test("a soil is edited as α, n and θ", async () => {
  const page = await open(linkTo({ scenario: example("rain-on-sand") }));
  await valueOf(page, "capillary.drainage.a").toBeCloseTo(1 / 24.427, 5);
  await type(page, "capillary.drainage.a", "0.025");
  await type(page, "capillary.drainage.m", "8");
  await scenarioOf(page).toMatchObject({ capillary: { drainage: { a: 40, m: 0.875 } } });
  await valueOf(page, "initial.top").toBeCloseTo(0.3589 * (0.1804 + 0.02 * (1 - 0.1804)), 4);
});

test("layers are edited in a table, in depth and conductivity, and a new one splits the thickest", async () => {
  const page = await open(linkTo({ scenario: example("rain-on-sand", { layers: [{ from: -25 }] }) }));
  await page.getByText("Layers and trapping", { exact: true }).click();
  await valueOf(page, "layers.0.from").toBe(10);
  await press(page, "Add a layer");
  await valueOf(page, "layers.1.from").toBe(40);
  await type(page, "layers.1.permeabilityRatio", "244");
  await scenarioOf(page).toMatchObject({ layers: [{ from: -25 }, { from: 5, permeabilityRatio: 0.1 }] });
});

test("an overlay leaves with its scenario", async () => {
  const page = await open(linkTo({ overlay: { name: "measured", x: [-3, -1], S: [0.7, 0.7] } }));
  await textOf(page, "[data-chart=profile] .legend").toMatch(/measured/);
  await openFile(page, "loam.csv", readFileSync("test/fixtures/data/loam.csv"));
  await press(page, "Lab");
  await textOf(page, ".verdict").toMatch(/θ/);
  await textOf(page, "[data-chart=profile] .legend").not.toMatch(/measured/);
});

test("no control moves while a slider is dragged", async () => {
  const page = await open(`${SITE}?example=paper-far`);
  await finished(page);
  const places = () =>
    page
      .locator("aside input:visible")
      .evaluateAll((inputs) => inputs.map((input) => input.getBoundingClientRect().top));
  const before = await places();
  const { x, y, width, height } = await page.locator("aside input[type=range]").first().boundingBox();
  await page.mouse.move(x + 0.8 * width, y + height / 2);
  await page.mouse.down();
  for (const share of [1, 0.5, 0]) {
    await page.mouse.move(x + share * width, y + height / 2);
    await valueOf(page, "initial.top").toBeCloseTo(share, 1);
    expect(await places()).toEqual(before);
  }
});
