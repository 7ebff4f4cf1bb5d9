import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { findProvenance } from "../../formats/link.ts";
import { lab, tableOf } from "../cli/command.ts";
import {
  downloaded,
  field,
  finished,
  linkTo,
  newPage,
  open,
  openFile,
  press,
  quick,
  SITE,
  textOf,
  type,
  withStorage,
} from "./page.ts";

const stored = (name) => readFileSync(`test/fixtures/stored/${name}`, "utf8").trim();
const topOf = (page) => expect.poll(() => field(page, "initial.top").inputValue());

test("back and forward undo and redo, and a reload loses nothing", async () => {
  const page = await open();
  await type(page, "initial.top", "0.7");
  const before = page.url();
  await press(page, "Compare");
  await expect.poll(() => page.url()).not.toBe(before);
  await page.goBack();
  await page.goBack();
  await topOf(page).toBe("0.8");
  await page.goForward();
  await page.goForward();
  await page.reload();
  await topOf(page).toBe("0.7");
  await textOf(page, "[aria-current=page]").toBe("Compare");
});

test("a stored link opens on its step, with its talk, pins and overlay", async () => {
  const page = await newPage();
  await page.goto(`${SITE}#${stored("link-1.txt")}`);
  await textOf(page, ".stage h1").toBe("A frozen half");
  await press(page, "Leave");
  await textOf(page, ".legend").toMatch(/A pin.*measured\.csv/);
});

test("a damaged link gets a message and a working lab", async () => {
  const page = await open(linkTo({}).slice(0, -20));
  await textOf(page, ".notice").toMatch(/link: is damaged or cut short/);
  await textOf(page, ".verdict").toMatch(/^Case A/);
});

test("stored settings are used", async () => {
  const page = await open(linkTo({}), withStorage(stored("storage-1.json")));
  expect(await page.locator(".root").getAttribute("data-theme")).toBe("dark");
  await press(page, "Tour");
  await textOf(page, ".count").toBe("1 / 2");
});

test.each(["{broken", '{"version":2}'])("the unreadable storage %s is reported and kept", async (value) => {
  const page = await open(linkTo({}), withStorage(value));
  await textOf(page, ".notice").toMatch(/could not be read/);
  await press(page, "Dark");
  expect(await page.evaluate('localStorage.getItem("capillary-lab")')).toBe(value);
});

test("a talk is built, reordered, saved and opened again, with its words as text", async () => {
  const name = '<img src=x onerror="throw 1">';
  const page = await open(linkTo({ view: "talk", scenario: quick("paper-far", { name }) }));
  await press(page, "Add the current scenario");
  await press(page, "Move up, step 14");
  const file = await downloaded(page, /json$/, () => press(page, "Save the talk"));
  const other = await open();
  await openFile(other, "talk.json", file);
  await press(other, "Show, step 13");
  await textOf(other, ".stage h1").toBe(name);
  expect(await other.locator("img").count()).toBe(0);
});

test("a figure saves as SVG and PNG, and opening either restores its scenario", async () => {
  const scenario = quick("paper-far", { name: "A < B & C", "initial.top": 0.75 });
  const page = await open(linkTo({ scenario }));
  await finished(page);
  const svg = await downloaded(page, /svg$/, () => press(page, "Save Saturation profile as SVG"));
  const png = await downloaded(page, /png$/, () => press(page, "Save Saturation profile as PNG"));
  const words = await page.evaluate(
    (text) =>
      new DOMParser().parseFromString(text, "image/svg+xml").querySelector("parsererror, svg").textContent,
    String(svg),
  );
  expect(words).toMatch(/predicted limit[^]*depth x[^]*A < B & C\. Case B/);
  expect(
    await page.evaluate(
      async (bytes) => (await createImageBitmap(new Blob([Uint8Array.from(bytes)]))).width,
      [...png],
    ),
  ).toBe(2880);
  expect(findProvenance(svg).scenario).toEqual(scenario);
  const other = await open();
  await openFile(other, "figure.png", png);
  await topOf(other).toBe("0.75");
});

test("the profiles save as the command's CSV, and the animation as a video", async () => {
  const page = await open(linkTo({ backend: "cpu" }));
  const save = async (item) => {
    await press(page, "File");
    await press(page, item);
  };
  const rows = tableOf(String(await downloaded(page, /csv$/, () => save("Save profiles as CSV"))));
  const near = (row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key, expect.closeTo(value, 9)]));
  expect(rows).toEqual(tableOf(lab(["run", "-"], quick()).stdout).map(near));
  const video = await downloaded(page, /(mp4|webm)$/, () => save("Save the animation as video"));
  expect(findProvenance(video).scenario).toEqual(quick());
  const played = await page.evaluate(async (base64) => {
    const element = Object.assign(document.createElement("video"), {
      src: `data:video/mp4;base64,${base64}`,
    });
    await new Promise((loaded, failed) => Object.assign(element, { onloadeddata: loaded, onerror: failed }));
    return [element.videoWidth, element.duration > 5];
  }, video.toString("base64"));
  expect(played).toEqual([1920, true]);
});

test("the single file runs over file://, holds its manual, and asks for nothing else", async () => {
  const page = await newPage({ offline: true });
  const requests = [];
  page.context().on("request", (request) => requests.push(request.url()));
  const url = `${pathToFileURL("dist/site/capillary-lab.html")}?example=paper-far`;
  await page.goto(url);
  await textOf(page, ".verdict").toMatch(/this by 0\.97%/);
  await openFile(page, "loam.csv", readFileSync("test/fixtures/data/loam.csv"));
  await textOf(page, "figcaption").toMatch(/Drying: α/);
  expect(requests.filter((request) => !/^(blob|data):/.test(request))).toEqual([url]);

  const [manual] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("link", { name: "Manual" }).click(),
  ]);
  await manual.locator("nav").getByRole("link", { name: "Reproduce the paper" }).click();
  await manual.locator("capillary-lab [data-status=done]").first().waitFor();
  await manual.locator("nav").getByRole("link", { name: "Two dimensions" }).click();
  await expect
    .poll(() =>
      manual
        .locator("main img")
        .first()
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  expect(
    requests.filter((request) => !/^(blob|data):/.test(request) && !request.startsWith(url.split("?")[0])),
  ).toEqual([]);
});

test("the site works under a sub-path, and its first screen takes under 150 kB of gzipped script", async () => {
  const page = await newPage();
  let bytes = 0;
  await page.route(`${SITE}**`, async (route) => {
    const [, name] = /\/course\/lab\/(.*)/.exec(route.request().url()) ?? [];
    if (name === undefined) return route.abort();
    const path = `dist/site/${name || "index.html"}`;
    // Once the first run is on show, the lab fetches the adaptive solver to measure the observed limit.
    const early =
      /^(index|worker)-/.test(name) ||
      (name.endsWith(".js") && (await page.locator("[data-status=done]").count()) === 0);
    if (early) bytes += gzipSync(readFileSync(path)).length;
    return route.fulfill({ path });
  });
  await page.goto(`${SITE}course/lab/`);
  await textOf(page, ".verdict").toMatch(/this by 3\.4%/);
  await page.unrouteAll({ behavior: "ignoreErrors" });
  expect(bytes).toBeGreaterThan(50_000);
  expect(bytes).toBeLessThan(150_000);
});

test("two labs on one page, one whole and one a single chart, keep to themselves", async () => {
  const page = await newPage();
  const body = `<!doctype html><meta charset="utf-8"><script src="capillary-lab.js"></script>
    <capillary-lab id="whole" link="${linkTo({})}"></capillary-lab>
    <capillary-lab id="one" example="case-1" chart="profile" theme="dark"></capillary-lab>`;
  await page.route(`${SITE}slides`, (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`${SITE}slides`);
  await type(page, "initial.top", "0.7");
  await textOf(page, "#whole .verdict").toMatch(/from 0\.700 to 0\.300\. The run strays/);
  await page.locator("#one [data-status=done]").waitFor();
  expect(await page.locator("#one canvas").getAttribute("aria-label")).toMatch(/Case I: .*The run /);
  expect([page.url(), await page.evaluate("localStorage.length")]).toEqual([`${SITE}slides`, 0]);
});

test("the single file holds the licences of what the page and its workers bundle", () => {
  const page = readFileSync("dist/site/capillary-lab.html", "utf8");
  for (const name of ["lit", "uplot", "wesl", "@fontsource/stix-two-text"])
    expect(page).toContain(`## ${name} - `);
});
