import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { findProvenance } from "../../formats/link.ts";
import { wavy } from "../planes.ts";
import { downloaded, field, finished, linkTo, open, press, quick, sessionOf, textOf } from "./page.ts";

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

test("the notes open in a window of their own, as text, which follows the talk and takes its keys", async () => {
  const page = await open(linkTo({ view: "talk", talk }));
  await press(page, "Show, step 1");
  await finished(page);
  const [notes] = await Promise.all([page.waitForEvent("popup"), page.keyboard.press("n")]);
  await textOf(notes, "body").toBe("1. A & <b> Say <i>this</i>. Next: Close");
  await notes.keyboard.press("PageDown");
  await textOf(page, ".count").toBe("2 / 3");
  await textOf(notes, "h2").toBe("2. Close");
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
});
