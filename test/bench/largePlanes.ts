import { pathToFileURL } from "node:url";
import { LAW_NAMES } from "../../kernels/physics/hysteresis/index.ts";
import { box } from "../planes.ts";
import { example, EXAMPLE_NAMES } from "../support.ts";
import { inChromium } from "./browser.ts";
import { figure, heading, median } from "./report.ts";
export const gpuPlane = () =>
  inChromium(async (call, adapter) => {
    heading(`The tilted box on 320 × 80 cells, on ${adapter}`);
    for (const law of LAW_NAMES) {
      const run = await call("planeOnBoth", { scenario: box(80, law) });
      figure(law, run.seconds, "s");
      figure("  largest difference from the CPU", run.largest, "", ["<=", 2e-3]);
      figure("  cycles a step", run.cycles / run.steps);
      figure("  solves a step", run.solves / run.steps);
      figure("  dispatches a step, idle ones included", run.dispatches / run.steps);
      figure("  share that are idle", run.idleDispatches / run.dispatches, "", ["<=", 0.25]);
      if (law === "none" || law === "play")
        figure("  bytes moved for each cell and step", Math.round(run.bytes / run.steps), "", ["<=", 700]);
    }
  });

function report(name, run, target = undefined) {
  figure(`${name}: ${run.cells} cells, in ${run.steps} steps, on the CPU`, run.cpuSeconds, "s");
  figure("  on the adapter", run.seconds, "s");
  figure("  largest difference", run.largest, "", target);
  figure("  the time that it has reached, over the CPU's", run.times);
  figure("  mean difference", run.mean);
}

export const largePlanes = () =>
  inChromium(async (call, adapter) => {
    heading(`The tilted box on both kernels, within WebGPU's default limits, on ${adapter}`);
    for (const law of ["play", "killough"])
      for (const [columns, steps] of [
        [500, 50],
        [1000, 5],
      ])
        report(law, await call("planeOnBoth", { scenario: box(columns, law), steps }), ["<=", 2e-3]);
  });

export const resolvedFingers = () =>
  inChromium(async (call, adapter) => {
    heading(`The example's fingers, resolved, to their end, on ${adapter}`);
    report("fingers", await call("planeOnBoth", { scenario: example("fingers", { "column.dx": 0.15 }) }));
  });

export const silence = () =>
  inChromium(async (call) => {
    heading("A worker with a plane of 4,000,000 cells, under Killough's law");
    const scenario = box(1000, "killough");
    for (const [name, backend, waits, patience] of [
      ["in its set-up", "cpu", false, 500],
      ["in a step", "cpu", true, 5000],
      ["on the adapter", "gpu", false, 40_000],
    ]) {
      const { longest, cancel } = await call("responsiveness", { scenario, backend, waits, patience });
      figure(`cancelled ${name}: longest wait for an answer`, longest, "ms", ["<=", 500]);
      figure("  from Cancel until the worker has let go", cancel, "ms", ["<=", 500]);
    }
  });

/** Runs in the page, because Playwright's own search for an element is a long task there. */
async function play(name) {
  const root = document.querySelector("capillary-lab").shadowRoot;
  const wait = (ms) => new Promise((resume) => setTimeout(resume, ms));
  await wait(0);
  Object.assign(root.querySelector("#example"), { value: name }).dispatchEvent(new Event("change"));
  await wait(3000);
  while (root.querySelector('[aria-label="Pause"]')) await wait(200);
}

/** The longest task in ms, by the thread's own time and by the clock, which also counts its waits for a core. */
async function longestTask(page, name) {
  const browser = page.context().browser();
  await browser.startTracing(page, {
    categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"],
  });
  await page.evaluate(play, name);
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const { tid } = traceEvents.find((event) => event.name === "Layout");
  const tasks = traceEvents.filter((event) => event.name === "RunTask" && event.tid === tid);
  return ["tdur", "dur"].map((time) => Math.max(...tasks.map((task) => task[time] ?? 0)) / 1000);
}

export const mainThread = () =>
  inChromium(async (_, __, page) => {
    heading("The longest task of the main thread, while each example is chosen and played");
    await page.goto(pathToFileURL("dist/site/capillary-lab.html").href);
    await page.getByRole("button", { name: "Play", exact: true }).waitFor({ timeout: 0 });
    const rows = [];
    for (const name of EXAMPLE_NAMES.toSorted(
      (a, b) => Number(a === "probes-in-sand") - Number(b === "probes-in-sand"),
    ))
      rows.push({ name, times: await longestTask(page, name) });
    ["by the thread's own time", "by the clock"].forEach((measure, n) => {
      const [worst] = rows.toSorted((a, b) => b.times[n] - a.times[n]);
      figure(`${measure}, on ${worst.name}`, worst.times[n], "ms", ["<=", 50]);
      figure("  in the median example", median(rows.map(({ times }) => times[n])), "ms");
      figure(`  examples over 50 ms, of ${rows.length}`, rows.filter(({ times }) => times[n] > 50).length);
    });
  });
