import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright";
import { build } from "vite";
import { launchOptions } from "../../scripts/browser.js";
import { PORTABLE } from "../../scripts/portable.js";
import { BYTES_MOVED } from "../../kernels/solvers/gpu/layout.ts";
import { rippled } from "../scenarios.ts";
import { example } from "../support.ts";
import { figure, heading, median } from "./report.ts";

/** test/bench/inBrowser.ts, built as the page is. */
export async function benchScript(root = ".") {
  const lib = { entry: resolve(root, "test/bench/inBrowser.ts"), name: "bench", formats: ["iife"] };
  const [{ output }] = await build({
    ...PORTABLE,
    root,
    logLevel: "error",
    build: { write: false, license: false, lib },
  });
  return output[0].code;
}

export async function inChromium(use, script = undefined) {
  const browser = await chromium.launch(await launchOptions());
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    // WebGPU needs a secure context, which any local file is.
    await page.goto(String(pathToFileURL("dist/site/licences.txt")));
    await page.addScriptTag({ content: script ?? (await benchScript()) });
    const call = (name, argument = null) => page.evaluate(`bench.${name}(${JSON.stringify(argument)})`);
    const { name, software } = await call("adapter");
    return await use(
      call,
      software ? `a SOFTWARE adapter (${name}): its times say nothing of a GPU's` : name,
      page,
    );
  } finally {
    await browser.close();
  }
}

export const gpu = () =>
  inChromium(async (call, adapter) => {
    heading(`The WGSL kernel, on ${adapter}`);
    for (const name of ["close", "far"]) {
      const run = await call("againstCpu", { name });
      figure(`paper's run, ${name} curves`, run.seconds, "s");
      figure("  largest difference from the CPU", run.largest, "", ["<=", 1e-3]);
      figure("  distance from the CPU", run.l1, "", ["<=", 5e-3]);
      figure("  solves a step", run.rounds / run.steps);
      figure("  share of the cells that a solve takes", run.solves / run.rounds);
      figure("  dispatches a step, idle ones included", run.dispatches / run.steps);
      figure(`  read-backs in ${run.steps} steps`, run.readBacks);
    }
    for (const [halfLength, dx, t, most] of [
      [10, 0.02, 20, 160],
      [100, 0.005, 4, 1400],
    ]) {
      const run = await call("againstCpu", {
        name: "far",
        fields: { column: { halfLength, dx }, times: [t] },
      });
      figure(`dispatches on ${run.cells} cells`, run.dispatches, "", ["<=", most]);
    }
    figure("bytes moved for each cell and solve under play, by count", BYTES_MOVED, "", ["<=", 120]);
    figure("first step of a frozen case, in solves", await call("firstStep"), "", ["<=", 30]);
    for (const dx of [1e-3, 1e-4, 1e-5, 1e-6]) {
      const fields = { column: { halfLength: 2000 * dx, dx }, times: [2000 * dx] };
      const run = await call("againstCpu", { name: "close", fields }).catch(() => ({ largest: Infinity }));
      figure(`dx/δ = ${dx / 0.25}: largest difference from the CPU`, run.largest);
    }
    const runs = [await call("againstCpu", { cells: 1e5 }), await call("againstCpu", { cells: 1e6 })];
    for (const { cells, seconds, steps } of runs)
      figure(`${cells} active cells, per cell and step`, (1e9 * seconds) / (cells * steps), "ns");
    figure(
      "time a step, larger over smaller",
      runs[1].seconds / runs[1].steps / (runs[0].seconds / runs[0].steps),
      "×",
      ["<=", 12],
    );
    figure("largest difference from the CPU at 1,000,000 cells", runs[1].largest, "", ["<=", 1e-3]);
    for (const name of ["none", "play", "extended-play", "lenhard-parker", "killough", "everything"]) {
      const { largest } = await call("largestMesh", name);
      figure(`2,000,000 cells, ${name}: largest difference from the CPU`, largest, "", ["<=", 1e-3]);
    }

    const batch = await call("smallRuns", { name: "close" });
    figure("1,024 small runs as one batch", batch.seconds, "s");
    figure("  those that agree with the theory, close curves", batch.agreeing);
  });

export const ensemble = () =>
  inChromium(async (call) => {
    heading("1,024 small runs on a pool of workers");
    const rounds = [];
    const onPool = (workers) => call("smallRuns", { name: "close", workers });
    while (rounds.length < 7) rounds.push([await onPool(1), await onPool(2)]);
    const gain = (key) => median(rounds.map(([one, two]) => one[key] / two[key]));
    figure("one worker", median(rounds.map(([one]) => one.seconds)), "s");
    figure("two workers against one, with their start", gain("seconds"), "×", [">=", 1.7]);
    figure("  once they are running", gain("warmSeconds"), "×", [">=", 1.7]);
    figure("runs that agree with the theory, close curves", rounds[0][0].agreeing);
    figure("the same, far curves", (await call("smallRuns", { name: "far", workers: 2 })).agreeing);
  });

export const fluidity = () =>
  inChromium(async (_, __, page) => {
    heading("The page during a run of 1,000,000 active cells on the CPU");
    await page.goto(pathToFileURL("dist/site/capillary-lab.html").href);
    await page.getByRole("button", { name: "Play", exact: true }).waitFor();
    const { longest, longTasks, cancel } = await page.evaluate(
      async (scenario) => {
        const lab = document.querySelector("capillary-lab");
        // A timer that is due every millisecond waits for as long as the main thread is busy.
        let [longest, before] = [0, performance.now()];
        const timer = setInterval(
          () => ([longest, before] = [Math.max(longest, performance.now() - before), performance.now()]),
          1,
        );
        let longTasks = 0;
        new PerformanceObserver((list) => (longTasks += list.getEntries().length)).observe({
          type: "longtask",
        });
        await new Promise((resume) => setTimeout(resume));
        const stopped = lab.run(scenario, { backend: "cpu" }).catch(() => performance.now());
        await new Promise((resume) => setTimeout(resume, 15_000));
        clearInterval(timer);
        const asked = performance.now();
        lab.shadowRoot.querySelector(".cancel").click();
        return { longest, longTasks, cancel: (await stopped) - asked };
      },
      rippled(example("paper-close"), 1e6, 30),
    );
    figure("main-thread tasks over 50 ms, in 15 s", longTasks, "", ["<=", 0]);
    figure("longest wait for the main thread, over one or more tasks", longest, "ms");
    figure("from Cancel to the rejected call", cancel, "ms", ["<=", 100]);
  });
