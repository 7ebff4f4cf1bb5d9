import { readFileSync } from "node:fs";
import { chromium } from "playwright";
import { afterAll, expect, onTestFinished } from "vitest";
import { readLink, writeLink } from "../../formats/link.ts";
import { startServer } from "../cli/command.ts";
import { example } from "../support.ts";
import { launchOptions } from "../../scripts/browser.js";

// The built page, served by the built command, in Chromium.

const server = await startServer();
const browser = await chromium.launch(await launchOptions());
afterAll(async () => {
  await browser.close();
  server.stop();
});

export const SITE = server.url;

export const quick = (name = "paper-far", fields = {}) =>
  example(name, { column: { halfLength: 8, dx: 0.02 }, times: [10, 20], ...fields });

export const linkTo = (session) => `${SITE}#${writeLink({ version: 1, scenario: quick(), ...session })}`;

/** A fresh visitor, who by default asks for no animation. Any uncaught error on the page fails the test. */
async function newVisitor(options) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    reducedMotion: "reduce",
    ...options,
  });
  context.setDefaultTimeout(120_000);
  const errors = [];
  context.on("weberror", (error) => errors.push(error.error().message));
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  return context;
}

export const newPage = async (options = {}) => (await newVisitor(options)).newPage();

export const finished = (page) => page.locator("[data-status=done]").first().waitFor();

/** The verdict takes its last form once the run is checked. */
export const checked = (page) =>
  page.locator(".trust", { hasNotText: "Checking" }).waitFor({ timeout: 120_000 });

export async function open(url = linkTo({}), options = {}) {
  const page = await newPage(options);
  await page.goto(url);
  await page.locator(".engine:not(:empty)").waitFor();
  return page;
}

export const field = (page, id) => page.locator(`[id="${id}"]`);

export async function type(page, id, text) {
  await field(page, id).fill(text);
  await field(page, id).blur();
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Has the verdict give its distances as numbers, in place of shares. */
export const showAreas = (page) => page.locator(".distances").click();

/** An expectation that waits for the text of an element, with any run of spaces as one. */
export const textOf = (page, selector) =>
  expect.poll(async () =>
    (await page.locator(selector).allTextContents()).join(" ").replace(/\s+/g, " ").trim(),
  );

/** The point of a chart at these shares of its width and height. */
export async function pointOn(page, chart, across, down) {
  const { x, y, width, height } = await page.locator(`[data-chart=${chart}] .u-over`).boundingBox();
  return [x + across * width, y + down * height];
}

export const sessionOf = (page) => readLink(new URL(page.url()).hash.slice(1));

export async function downloaded(page, ending, action) {
  const [download] = await Promise.all([
    page.waitForEvent("download", (file) => ending.test(file.suggestedFilename())),
    action(),
  ]);
  return readFileSync(await download.path());
}

export const openFile = (page, name, content) =>
  page.locator("#file-menu input").setInputFiles({ name, mimeType: "", buffer: Buffer.from(content) });

export const withStorage = (value) => ({
  storageState: {
    cookies: [],
    origins: [{ origin: new URL(SITE).origin, localStorage: [{ name: "capillary-lab", value }] }],
  },
});

export const valueOf = (page, id) => expect.poll(async () => Number(await field(page, id).inputValue()));

export const scenarioOf = (page) => expect.poll(() => sessionOf(page).scenario);

export const unfold = (page, title) => page.locator("aside summary", { hasText: title }).click();

/** Tabs of one browser, which share its storage. */
export async function newTabs(options = {}) {
  const context = await newVisitor(options);
  return async (url = linkTo({})) => {
    const page = await context.newPage();
    await page.goto(url);
    await page.locator(".root").waitFor();
    return page;
  };
}

export const storedTitles = (page) =>
  page.evaluate(() =>
    JSON.parse(localStorage.getItem("capillary-lab") ?? "{}").talk?.steps.map(({ title }) => title),
  );
