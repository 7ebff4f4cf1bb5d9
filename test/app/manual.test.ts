import { readdirSync } from "node:fs";
import axe from "axe-core";
import { expect, test } from "vitest";
import { newPage, open, SITE, textOf } from "./page.ts";

const MANUAL = `${SITE}manual/`;
const PAGES = readdirSync("docs").flatMap((name) =>
  name.endsWith(".md") ? name.replace(/md$/, "html") : [],
);

test("the lab links to the manual, whose menu has every page", async () => {
  const page = await open();
  await page.goto(await page.getByRole("link", { name: "Manual" }).evaluate(({ href }) => href));
  expect(await page.locator("nav a").evaluateAll((links) => links.map(({ href }) => href))).toEqual(
    expect.arrayContaining(PAGES.map((name) => MANUAL + name)),
  );
});

test("every link, anchor and picture of the manual leads somewhere", async () => {
  const targets = new Set();
  for (const name of ["index.html", ...PAGES])
    for (const [, target] of (await (await fetch(MANUAL + name)).text()).matchAll(
      /<[^>]* (?:href|src)="(?!data:)([^"]*)"/g,
    ))
      targets.add(String(new URL(target, MANUAL + name)));
  expect(targets.size).toBeGreaterThan(60);
  for (const target of targets) {
    expect(target.startsWith(SITE), target).toBe(true);
    const response = await fetch(target);
    const anchor = decodeURIComponent(new URL(target).hash.slice(1));
    expect(response.ok, target).toBe(true);
    expect((await response.text()).includes(anchor && `id="${anchor}"`), target).toBe(true);
  }
});

test.each([
  ["walk-paper", "light"],
  ["walk-solver", "dark"],
  ["walk-soil", "light"],
  ["plane", "dark"],
  ["walk-experiment", "dark"],
  ["relaxation", "light"],
  ["model", "dark"],
])("the charts of %s run, and it fits a phone", async (name, colorScheme) => {
  const page = await newPage({ colorScheme, viewport: { width: 400, height: 800 } });
  await page.goto(`${MANUAL}${name}.html`);
  const labs = await page.locator("capillary-lab").count();
  expect(labs).toBeGreaterThan(0);
  // A chart of the theory alone has no run to wait for.
  const timed = labs - (await page.locator("capillary-lab:is([chart=rain], [chart=overshoot])").count());
  await expect.poll(() => page.locator("capillary-lab [data-status=done]").count()).toBe(timed);
  expect(await page.locator("capillary-lab .u-over").count()).toBe(labs);
  await textOf(page, "[role=alert]").toBe("");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(400);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run()");
  expect(violations.filter(({ impact }) => /serious|critical/.test(impact)).map(({ id }) => id)).toEqual([]);
});
