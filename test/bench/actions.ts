import { pathToFileURL } from "node:url";
import { chromium } from "playwright";
import { LAW_NAMES } from "../../kernels/physics/hysteresis/index.ts";
import { EXAMPLE_NAMES } from "../support.ts";
import { figure, heading, median } from "./report.ts";
import { launchOptions } from "../../scripts/browser.js";

/** In the page: opens an example, takes one action, and times the first picture of the new run and its end. */
async function timeAction([example, action, patience]) {
  const lab = document.querySelector("capillary-lab");
  const find = (selector) => lab.shadowRoot.querySelector(selector);
  async function set(input, value, event) {
    input.value = value;
    input.dispatchEvent(new Event(event));
    await lab.updateComplete;
    await new Promise(requestAnimationFrame);
  }
  await set(find("#example"), example, "change");
  const start = performance.now();
  if (action?.law) await set(find('[id="capillary.hysteresis"]'), action.law, "change");
  else if (action)
    await set(find(`[type=range][aria-describedby="${action.slider}-help"]`), action.end, "input");
  if (find("aside .error")) return { refused: true };
  let picture = Infinity;
  for (let elapsed = 0; elapsed < patience; elapsed = performance.now() - start) {
    const { status } = find(".transport").dataset;
    // A preview, or the run itself at some time after its start. A legend lists only what is drawn.
    const drawn = /preview|run|mean/.test(find("[data-chart=profile] .legend").textContent);
    const shown = status === "done" || (drawn && !/= 0(?![.\d])/.test(find(".time").textContent));
    if (shown) picture = Math.min(picture, elapsed);
    if (status !== "running") return { picture, end: elapsed, failure: find(".failure")?.textContent.trim() };
    await new Promise((resume) => setTimeout(resume, 10));
  }
  return { picture, end: Infinity };
}

/** `ACTIONS=sand,fingers` tries those examples alone. */
export async function actions() {
  heading("Every example under every law, and with each slider in view at each end, on the page");
  const browser = await chromium.launch(await launchOptions());
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: "reduce" });
  await page.goto(`${pathToFileURL("dist/site/capillary-lab.html")}?backend=cpu`);
  await page.locator("[data-status=done]").waitFor();
  const time = (...parameters) => page.evaluate(timeAction, parameters);
  const papers = [];
  for (const name of Array(5).fill(["case-1", "paper-close"]).flat())
    papers.push((await time(name, null, 60_000)).end);
  const paper = median(papers.filter((_, n) => n % 2));
  figure("the paper's run, on the page", paper, "ms");

  const all = [];
  for (const example of process.env.ACTIONS?.split(",") ?? EXAMPLE_NAMES) {
    await time(example, null, 0);
    const sliders = await page
      .locator("aside [type=range]:visible")
      .evaluateAll((inputs) => inputs.map((input) => input.getAttribute("aria-describedby").slice(0, -5)));
    const tried = [
      ...LAW_NAMES.map((law) => ({ law })),
      ...sliders.flatMap((slider) => ["0", "1"].map((end) => ({ slider, end }))),
    ];
    for (const action of tried) {
      const result = await time(example, action, 12 * paper);
      all.push(result);
      const { picture, end, failure = "" } = result;
      if (picture > 1000 || end > 10 * paper || failure)
        console.log(
          `  ${example}, ${Object.values(action).join(" at ")}: ${Math.round(picture)} ms, ${(end / paper).toFixed(1)} × ${failure.slice(0, 120)}`,
        );
    }
  }
  await browser.close();
  const run = all.filter(({ refused }) => !refused);
  figure("actions", all.length);
  figure("  refused, with the last picture left on show", all.length - run.length);
  figure("median time to a picture", median(run.map(({ picture }) => picture)), "ms");
  figure("median time to the end, over the paper's run", median(run.map(({ end }) => end)) / paper, "×");
  figure("without a picture for more than a second", run.filter(({ picture }) => picture > 1000).length, "", [
    "<=",
    0,
  ]);
  figure("unfinished after ten times the paper's run", run.filter(({ end }) => end > 10 * paper).length, "", [
    "<=",
    0,
  ]);
  figure("failed", run.filter(({ failure }) => failure).length, "", ["<=", 0]);
}
