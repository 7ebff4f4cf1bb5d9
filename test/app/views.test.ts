import axe from "axe-core";
import { expect, test } from "vitest";
import { VIEWS } from "../../formats/session.ts";
import { EXAMPLE_NAMES } from "../support.ts";
import { field, linkTo, open, press, quick, textOf, type } from "./page.ts";

const WAY_THROUGH = [
  "Lab",
  "Flow",
  "Theory",
  "Shocks",
  "Regimes",
  "Relaxation",
  "Compare",
  "Converge",
  "Speed",
  "Data",
  "Measurements",
  "Talk",
];

test.each(["light", "dark"])(
  "axe finds nothing serious in any view or on stage, in the %s theme",
  async (colorScheme) => {
    const page = await open(linkTo({ scenario: quick("paper-far", { "flow.gravity": 1 }) }), { colorScheme });
    await page.evaluate(axe.source);
    await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
    const seen = new Set();
    for (const name of [...WAY_THROUGH, "Tour"]) {
      await press(page, name);
      seen.add(await page.locator("main").getAttribute("aria-label"));
      const { violations, passes } = await page.evaluate("axe.run()");
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect(serious.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0].target}`)).toEqual([]);
      expect(passes.map(({ id }) => id)).toContain("color-contrast");
    }
    expect([...seen]).toEqual(expect.arrayContaining(VIEWS.map((view) => `The ${view} view`)));
  },
);

test("every example draws every figure of the paper", async () => {
  const page = await open(linkTo({ view: "paper" }));
  for (const name of EXAMPLE_NAMES) {
    await field(page, "example").selectOption(name);
    // The example of a fit opens on its readings.
    if (name === "probes-in-sand") await press(page, "Theory");
    await textOf(page, ".engine").toMatch(/cells on the/);
    expect(await page.locator("figure canvas").count()).toBe(10);
    expect(await page.locator("main").textContent()).not.toMatch(/NaN|undefined/);
  }
});

test("the shocks view marks the current shock, judges another, and matches the front to its wave", async () => {
  const page = await open(linkTo({ view: "shocks" }));
  await textOf(page, "tr[aria-current]").toMatch(/^undetermined.*imbibition/);
  await textOf(page, "figcaption").toMatch(/differ by at most 0\.00/);
  await type(page, "above", "0.95");
  await type(page, "below", "0.05");
  await textOf(page, ".judgement").toMatch(/^Not admissible, stationary\..*pressure cannot be continuous/);
});

test("the regime map loads a clicked point, and its survey agrees with it", async () => {
  const page = await open(linkTo({ view: "regimes", backend: "cpu" }));
  const map = page.locator("[data-chart=map] .u-over");
  const { width, height } = await map.boundingBox();
  await map.click({ position: { x: 0.7 * width, y: 0.1 * height } });
  await textOf(page, ".verdict").toMatch(/^Case II:/);
  await press(page, "Simulate 1,024 runs");
  await textOf(page, ".judgement").toMatch(/^1,0\d\d of 1,024 runs agree, on the CPU/);
  const [, worst] = /= ([\d.]+),/.exec((await page.locator(".judgement").textContent()).replace(/\s/g, " "));
  await press(page, "Load the worst case");
  await expect.poll(async () => Number(await field(page, "initial.top").inputValue())).toBeCloseTo(worst, 2);
});

test("the compare view measures the run, pins it and takes an overlay", async () => {
  const page = await open(linkTo({ view: "compare" }));
  await textOf(page, "tbody").toMatch(/S below x = 0 ?0\.2 ?0\.2.*Sinking shock: speed ?0\.27769 ?0\.27[78]/);
  await press(page, "Pin this run");
  await page
    .getByLabel("Load a profile…")
    .setInputFiles({ name: "<b>.csv", mimeType: "", buffer: Buffer.from("x,S\n-3,0.7\n-1,0.7") });
  await textOf(page, ".legend").toMatch(/Play-type, 0\.8 over 0\.1.*<b>\.csv/);
  await textOf(page, ".caption").toContain("<b>.csv is 0.2 from the run");
});

test("the converge view opens running, and finds first order in δ and second in dx", async () => {
  const page = await open(
    linkTo({ view: "converge", scenario: quick("paper-far", { column: { dx: 0.01 } }) }),
  );
  const order = (title, row) =>
    expect.poll(async () =>
      Number(
        (await page.locator(`[aria-label="${title}"] tbody tr`).nth(row).locator("td").allTextContents())[2],
      ),
    );
  await order("Sweep in δ", 6).toBeCloseTo(1, 1);
  await order("Mesh study", 2).toBeCloseTo(2, 0);
});

test("the speed view opens timing both kernels, and can be cancelled", async () => {
  const page = await open(linkTo({ view: "speed" }));
  await textOf(page, "tbody").toMatch(/^CPU ?1,000.*GPU ?1,000.*CPU ?4,000/);
  await textOf(page, ".caption").toMatch(/a software adapter/);
  await press(page, "Cancel");
  await expect.poll(() => page.workers().length).toBe(1);
  await page.evaluate("navigator.clipboard.writeText = async (text) => void (globalThis.copied = text)");
  await press(page, "Copy the result");
  const report = await page.evaluate("globalThis.copied");
  expect(report).toMatch(
    /GPU: .*swiftshader[^]*Self-check[^]*\ncolumn,,\d+,[\d.]+,CPU[^]*\ncolumn,[\d.e-]+,\d+,[\d.]+,GPU/i,
  );
});

test("a clicker's keys walk through the talk, and Escape returns to the user's scenario", async () => {
  const page = await open();
  await page.keyboard.press("?");
  await expect.poll(() => page.locator("dialog").isVisible()).toBe(true);
  await page.keyboard.press("Escape");
  await press(page, "Present");
  await expect.poll(() => page.evaluate("document.fullscreenElement?.localName")).toBe("capillary-lab");
  for (const [key, step] of [
    ["ArrowRight", 2],
    ["PageDown", 3],
    [" ", 4],
    ["PageUp", 3],
    ["ArrowLeft", 2],
    ["End", 13],
  ]) {
    await page.keyboard.press(key);
    await textOf(page, ".count").toBe(`${step} / 13`);
  }
  await page.keyboard.press("Escape");
  await textOf(page, ".engine").toMatch(/^800 cells/);
});
