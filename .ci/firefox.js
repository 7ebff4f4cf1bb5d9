// Opens the single file in Firefox, where the CPU takes over, and waits for the paper's verdict.
// Playwright drives only its own build of Firefox; Puppeteer drives the one that people have.
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { onPath } from "../scripts/browser.js";

const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: onPath("firefox-esr") ?? onPath("firefox"),
});
try {
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 720 });
  await page.goto(String(pathToFileURL("dist/site/capillary-lab.html")));
  const text = (selector) =>
    `document.querySelector("capillary-lab").shadowRoot?.querySelector("${selector}")?.textContent`;
  await page.waitForFunction(`${text(".verdict")}?.includes("from this by 3.4%")`, {
    timeout: 120_000,
  });
  console.log(`${await browser.version()}: ${await page.evaluate(text(".engine"))}`);
} finally {
  await browser.close();
}
