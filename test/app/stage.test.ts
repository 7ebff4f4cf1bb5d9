import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { findProvenance } from "../../formats/link.ts";
import { wavy } from "../planes.ts";
import {
  downloaded,
  field,
  finished,
  linkTo,
  newPage,
  open,
  press,
  quick,
  sessionOf,
  SITE,
  textOf,
  withStorage,
} from "./page.ts";

const step = (title, scenario, more = {}) => ({ title, caption: "", charts: ["profile"], scenario, ...more });
const talk = {
  version: 1,
  steps: [
    step("A & <b>", quick(), { controls: ["delta", "law"], notes: "Say <i>this</i>." }),
    step("Close", quick("paper-close")),
    step("Wavy", wavy(1, 1, { times: [2] }), { charts: ["plane", "profile"] }),
  ],
};

test("a step's controls work on stage, and change neither the talk nor the user's scenario", async () => {
  const page = await open(linkTo({ scenario: quick("case-1"), view: "talk", talk }));
  await press(page, "Show, step 1");
  await page.getByLabel("δ slider").fill("0");
  await expect.poll(() => field(page, "delta").inputValue()).toMatch(/^(1e-6|0\.000001)$/);
  await press(page, "Killough");
  await expect
    .poll(() => page.locator("canvas").first().getAttribute("aria-label"))
    .toMatch(/0\.822 to 0\.178/);
  await expect.poll(() => page.locator(".stage :focus").count()).toBe(0);
  await page.keyboard.press(" ");
  await textOf(page, ".stage h1").toBe("Close");
  await page.keyboard.press("Escape");
  await expect
    .poll(() => sessionOf(page))
    .toEqual({ version: 1, scenario: quick("case-1"), view: "talk", talk });
});

test("a step that has been computed ahead needs no worker to appear", async () => {
  const page = await open(linkTo({ view: "talk", talk }));
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (...message) {
      globalThis.lastAsked = performance.now();
      if (!globalThis.deaf) post.apply(this, message);
    };
  });
  await press(page, "Show, step 1");
  await page.waitForFunction(() => performance.now() - globalThis.lastAsked > 2000);
  await page.evaluate(() => (globalThis.deaf = true));
  for (const title of ["Close", "Wavy"]) {
    await page.keyboard.press("PageDown");
    await textOf(page, ".stage h1").toBe(title);
    expect(await page.locator(".transport").getAttribute("data-status")).toBe("done");
  }
});

test("the notes open in a window of their own, as text, which takes the talk's keys and follows it through a reload", async () => {
  const page = await open(linkTo({ view: "talk", talk }));
  await press(page, "Show, step 1");
  await finished(page);
  const [notes] = await Promise.all([page.waitForEvent("popup"), page.keyboard.press("n")]);
  await textOf(notes, "body").toBe("1. A & <b> Say <i>this</i>. Next: Close");
  await notes.keyboard.press("PageDown");
  await textOf(page, ".count").toBe("2 / 3");
  await textOf(notes, "h2").toBe("2. Close");
  await page.reload();
  await page.locator(".stage").waitFor();
  await page.keyboard.press("PageDown");
  await textOf(notes, "h2").toBe("3. Wavy");
  await notes.keyboard.press("ArrowLeft");
  await textOf(page, ".count").toBe("2 / 3");
});

test("the whole talk saves as slides", async () => {
  const page = await open(linkTo({ view: "talk", talk }));
  const files = unzipSync(await downloaded(page, /zip$/, () => press(page, "Save as slides")));
  const slides = Object.keys(files).filter((name) => name.endsWith(".svg"));
  expect(slides.map((name) => findProvenance(files[name]).scenario)).toEqual(
    talk.steps.map(({ scenario }) => scenario),
  );
  expect(strFromU8(files[slides[0]])).toMatch(/A &#38; &#60;b/);
  expect(strFromU8(files[slides[2]])).toMatch(/<image /);
  expect(strFromU8(files["slides.html"]).match(/slide-\d+\.svg/g)).toEqual(slides);
  expect(strFromU8(files["notes.txt"])).toContain("Say <i>this</i>.");

  await page.route(`${SITE}slides/*`, (route) => {
    const name = route.request().url().split("/").at(-1);
    return route.fulfill({
      body: Buffer.from(files[name]),
      contentType: name.endsWith("svg") ? "image/svg+xml" : "text/html",
    });
  });
  await page.goto(`${SITE}slides/slides.html`);
  for (const [key, slide] of [
    ["ArrowRight", 1],
    ["PageDown", 2],
    ["ArrowLeft", 1],
  ]) {
    await page.keyboard.press(key);
    await expect.poll(() => page.evaluate("scrollY / innerHeight")).toBe(slide);
  }
});

test("the clicker works whichever control has the focus", async () => {
  const steps = ["One", "Two", "Three", "Four", "Five"].map((title) =>
    step(title, quick(), { controls: ["delta"], charts: ["flux"] }),
  );
  const page = await open(linkTo({ view: "talk", talk: { version: 1, steps } }));
  await press(page, "Show, step 1");
  for (const [use, key, title] of [
    [() => field(page, "delta").fill("0.1"), "ArrowRight", "Two"],
    [() => page.getByLabel("δ slider").focus(), "ArrowRight", "Three"],
    [() => page.locator(".handle").first().focus(), "ArrowDown", "Four"],
    [
      () =>
        field(page, "delta")
          .fill("0.2")
          .then(() => page.keyboard.press("Enter")),
      " ",
      "Five",
    ],
  ]) {
    await use();
    await page.keyboard.press(key);
    await textOf(page, ".stage h1").toBe(title);
    expect(await field(page, "delta").inputValue()).toBe("0.25");
    expect(await page.locator(".stage :focus").count()).toBe(0);
  }
  await field(page, "delta").fill("x");
  await page.keyboard.press("Escape");
  await page.locator("header").waitFor();
});

test("a new talk shows its step, which keeps the field that it was made from, and no tool is out on stage", async () => {
  const page = await open(linkTo({ scenario: wavy(0, 1, { times: [2] }) }));
  for (const name of ["State", "Draw interface", "Talk", "Add the current scenario"]) await press(page, name);
  const last = page.getByLabel("Title of step 14");
  await expect.poll(async () => (await last.boundingBox()).y).toBeLessThan(720);
  await press(page, "New talk");
  await expect.poll(() => page.locator(".steps li").count()).toBe(1);
  await press(page, "Show, step 1");
  await textOf(page, "[data-chart=plane] .legend").toMatch(/frozen/);
  await page.keyboard.press("Escape");
  await press(page, "Lab");
  expect(await page.locator(".image").getAttribute("data-tool")).toBe("");
});

test.each([
  [12, "CO₂ pools, then breaks through"],
  [13, "Underground, it traps a rising plume"],
  [11, "And the same model makes fingers"],
  ["sand", "In a real sand, it holds the rain back"],
])("a link to the step %s of the tour opens it, whatever talk the browser holds", async (name, title) => {
  const page = await newPage(withStorage(JSON.stringify({ version: 1, talk })));
  await page.goto(linkTo({ step: name }));
  await textOf(page, ".stage h1").toBe(title);
  await page.keyboard.press("Home");
  await expect.poll(() => sessionOf(page).step).toBe("question");
});
