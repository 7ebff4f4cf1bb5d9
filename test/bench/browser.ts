import { pathToFileURL } from "node:url";
import { chromium } from "playwright";
import { createServer } from "vite";
import { launchOptions } from "../../scripts/browser.js";
import { rippled } from "../scenarios.ts";
import { example } from "../support.ts";
import { figure, heading } from "./report.ts";

async function inChromium(use) {
  const server = await createServer({
    logLevel: "error",
    server: { host: "127.0.0.1", hmr: false, ws: false },
    optimizeDeps: { entries: ["test/bench/inBrowser.ts", "workers/worker.ts"] },
  });
  await server.listen();
  const browser = await chromium.launch(await launchOptions());
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.goto(`${server.resolvedUrls.local[0]}package.json`);
    const call = (name, argument = null) =>
      page.evaluate(
        `import("/test/bench/inBrowser.ts").then((bench) => bench.${name}(${JSON.stringify(argument)}))`,
      );
    const { name, software } = await call("adapter");
    await use(call, software ? `a SOFTWARE adapter (${name}): its times say nothing of a GPU's` : name, page);
  } finally {
    await browser.close();
    await server.close();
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
      figure("  solves a step", run.solves / run.steps);
      figure("  dispatches a step, idle ones included", run.dispatches / run.steps);
      figure(`  read-backs in ${run.steps} steps`, run.readBacks);
    }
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
  });

export const ensemble = () =>
  inChromium(async (call, adapter) => {
    heading(`1,024 small runs; the GPU is ${adapter}`);
    const times = [Infinity, Infinity];
    let last;
    for (const workers of [1, 2, 1, 2, 1, 2]) {
      last = await call("smallRuns", { name: "close", workers });
      times[workers - 1] = Math.min(times[workers - 1], last.seconds);
    }
    figure("one worker", times[0], "s");
    figure("two workers against one", times[0] / times[1], "×", [">=", 1.7]);
    figure("runs that agree with the theory, close curves", last.agreeing);
    figure(
      "runs that agree with the theory, far curves",
      (await call("smallRuns", { name: "far", workers: 2 })).agreeing / 1024,
      "of all",
    );
    const batch = await call("smallRuns", { name: "close" });
    figure("one batch on the GPU", batch.seconds, "s");
    figure("  its runs that agree, close curves", batch.agreeing);
  });

export const fluidity = () =>
  inChromium(async (_, __, page) => {
    heading("The page during a run of 1,000,000 active cells on the CPU");
    await page.goto(pathToFileURL("dist/site/capillary-lab.html").href);
    await page.locator("[data-status=done]").waitFor();
    const { longest, cancel } = await page.evaluate(
      async (scenario) => {
        const lab = document.querySelector("capillary-lab");
        // A timer that is due every millisecond waits for as long as the longest task.
        let [longest, before] = [0, performance.now()];
        const timer = setInterval(
          () => ([longest, before] = [Math.max(longest, performance.now() - before), performance.now()]),
          1,
        );
        const stopped = lab.run(scenario, { backend: "cpu" }).catch(() => performance.now());
        await new Promise((resume) => setTimeout(resume, 15_000));
        clearInterval(timer);
        const asked = performance.now();
        lab.shadowRoot.querySelector(".cancel").click();
        return { longest, cancel: (await stopped) - asked };
      },
      rippled(example("paper-close"), 1e6, 30),
    );
    figure("longest wait on the main thread", longest, "ms", ["<=", 50]);
    figure("from Cancel to the rejected call", cancel, "ms", ["<=", 100]);
  });
