import { expect, test } from "vitest";
import { simulate } from "../../library/index.ts";
import { largestDifference, rippled } from "../scenarios.ts";
import {
  checked,
  field,
  finished,
  linkTo,
  newPage,
  open,
  press,
  quick,
  showAreas,
  SITE,
  textOf,
  type,
} from "./page.ts";

/** How many pixels of the profile have the run's blue. */
const runPixels = (page) =>
  page.locator("[data-chart=profile] canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xffb27200).length;
  });

const runOnPage = (page, scenario, backend) =>
  page.locator("capillary-lab").evaluate(
    (lab, [scenario, backend]) =>
      lab.run(scenario, { backend }).then(
        ({ backend, snapshots }) => ({
          backend,
          times: snapshots.map(({ t }) => t),
          S: [...snapshots.at(-1).S],
        }),
        ({ name, message }) => ({ name, message }),
      ),
    [scenario, backend],
  );

test("the page opens with the paper's run streaming, and ends on its verdict", async () => {
  const page = await open(SITE, { reducedMotion: "no-preference" });
  await textOf(page, ".time").toMatch(/^t = \d\d?(\.\d+)?$/);
  await textOf(page, ".time").toBe("t = 100");
  await textOf(page, ".finding").toBe(
    "Capillarity is all but gone, and yet hysteresis holds a shock where classical theory has none. " +
      "Case A: a stationary shock from 0.588 to 0.412. " +
      "The run strays from this by 3.4% of the fluid moved, and from classical theory by 16%. δ causes the 3.4%.",
  );
  await showAreas(page);
  await textOf(page, ".verdict").toBe(
    "Case A: a stationary shock from 0.588 to 0.412. The run is 0.61 from this prediction and 2.83 from the classical one. δ causes the 0.61.",
  );
  expect(await runPixels(page)).toBeGreaterThan(500);
});

test("with reduced motion it shows the end, and the scrubber goes back", async () => {
  const page = await open(`${SITE}?example=paper-far&backend=cpu`);
  await finished(page);
  expect(await page.locator(".play").getAttribute("aria-label")).toBe("Play");
  await checked(page);
  await showAreas(page);
  await textOf(page, ".verdict").toMatch(/top half frozen.* 0\.027 from this prediction and 17\.5 from/);
  await page.locator(".scrubber").fill("0.5");
  await textOf(page, ".time").toBe("t = 50");
});

test("in a closed column at δ = 1e-6 the run is on its limit at every time shown", async () => {
  const page = await open(`${SITE}?example=reflections`);
  await type(page, "delta", "1e-6");
  await finished(page);
  await showAreas(page);
  await textOf(page, ".verdict").toMatch(
    /^No pressure holds.* The run is 0\.00[0-4]\d* from this prediction/,
  );
  await page.locator(".scrubber").fill("0.5");
  await textOf(page, ".verdict").toMatch(
    /^A stationary shock from 0\.800 to 0\.200.* The run is 0\.00[0-4]\d* from/,
  );
});

test("the width of a smooth start takes the run from the paper's shock to the classical limit", async () => {
  const page = await open(`${SITE}?example=smooth-or-sharp`);
  await showAreas(page);
  await textOf(page, ".verdict").toMatch(
    /limit is the classical one.* 0\.41 from.*has not reached its limit/,
  );
  await type(page, "width", "0.5");
  await textOf(page, ".verdict").toMatch(
    /limit is the classical one.* The run is 0\.0\d+ from this prediction\.( |$)/,
  );
});

test.each([
  ["cpu", 1e-12],
  ["gpu", 1e-3],
])("run() on the %s gives a snapshot for each time", async (backend, tolerance) => {
  const page = await open();
  const scenario = quick("paper-close", { times: [0, 1, 2] });
  const found = await runOnPage(page, scenario, backend);
  expect(found).toMatchObject({ backend, times: [0, 1, 2] });
  expect(largestDifference((await simulate(scenario)).snapshots[2].S, found.S)).toBeLessThan(tolerance);
  await textOf(page, ".engine").toContain(`800 cells on the ${backend.toUpperCase()}`);
  expect(await runOnPage(page, { ...scenario, delta: -1 }, backend)).toMatchObject({
    name: "InputError",
    message: expect.stringMatching(/^delta:/),
  });
});

test("with no WebGPU the page says why it is on the CPU, and asking for the GPU fails clearly", async () => {
  const page = await newPage();
  // An address that is not a secure context has no WebGPU. Its files come from the local server.
  await page.route("http://lab.test/**", async (route) =>
    route.fulfill({
      response: await route.fetch({ url: route.request().url().replace("http://lab.test/", SITE) }),
    }),
  );
  await page.goto(linkTo({}).replace(SITE, "http://lab.test/"));
  await textOf(page, ".engine").toBe("800 cells on the CPU, because WebGPU is not available here.");
  expect((await runOnPage(page, quick(), "gpu")).message).toMatch(
    /^The GPU kernel cannot run: WebGPU is not available/,
  );
});

test("an edit redraws the prediction, and a bad one leaves the last result with the cause beside the field", async () => {
  const page = await open();
  await type(page, "initial.top", "0,7");
  await textOf(page, ".verdict").toMatch(/from 0\.700 to 0\.300\. The run strays from this by [\d.]+%/);
  await checked(page);
  const verdict = await page.locator(".verdict").textContent();
  // The check's words may take a line from the chart, which is then drawn again.
  await page.evaluate(
    () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
  );
  const pixels = await runPixels(page);
  expect(pixels).toBeGreaterThan(0);
  for (const [id, text, message] of [
    ["initial.top", "1.5", /^ST: must be between 0 and 1, not 1\.5/],
    ["delta", "abc", /^δ: "abc" is not a number/],
  ]) {
    await type(page, id, text);
    await textOf(page, `[id="${id}-help"]`).toMatch(message);
    expect(await page.locator(".verdict").textContent()).toBe(verdict);
    expect(await runPixels(page)).toBe(pixels);
  }
});

test("S_T moves by mouse and by keyboard on the h–S plane", async () => {
  const page = await open();
  const handle = page.getByRole("slider", { name: "S_T on The h–S plane" });
  await handle.press("ArrowLeft");
  await expect.poll(() => field(page, "initial.top").inputValue()).toBe("0.79");
  const { x, y, width, height } = await page.locator("[data-chart=flux] .u-over").boundingBox();
  await handle.hover();
  await page.mouse.down();
  await page.mouse.move(x + 0.4 * width, y + height / 2, { steps: 4 });
  await page.mouse.up();
  await textOf(page, ".verdict").toMatch(/^Case I:/);
});

test("charts share a cursor, and a click traces a cell", async () => {
  const page = await open();
  await finished(page);
  await page.locator("[data-chart=profile] .u-over").click({ position: { x: 100, y: 50 } });
  await textOf(page, ".readout").toMatch(/S = 0\.8, p = 3\.965/);
  await textOf(page, "[data-chart=pressure] .legend").toMatch(/x = −/);
  expect(await page.locator(".spot").count()).toBe(4);
});

test("a long run can be paused and cancelled", async () => {
  const page = await open(linkTo({ scenario: rippled(quick(), 200_000, 1000) }));
  await press(page, "Pause");
  await page.locator("[data-status=paused]").waitFor();
  await press(page, "Cancel");
  expect(await page.locator(".transport").getAttribute("data-status")).toBe("cancelled");
});

test("a killed worker is replaced, and the run still ends right", async () => {
  const page = await open();
  await checked(page);
  const verdict = await page.locator(".verdict").textContent();
  const [worker] = page.workers();
  await Promise.all([
    new Promise((closed) => worker.on("close", closed)),
    worker.evaluate("setTimeout(close)"),
  ]);
  await page.keyboard.press("r");
  await page.locator("[data-status=running]").waitFor();
  await checked(page);
  expect(await page.locator(".verdict").textContent()).toBe(verdict);
});

test("a lost device leaves the run to the CPU, and the page says so", async () => {
  const page = await open(linkTo({ backend: "gpu" }));
  await checked(page);
  const verdict = await page.locator(".verdict").textContent();
  await page.workers()[0].evaluate(() => {
    const { createCommandEncoder } = GPUDevice.prototype;
    GPUDevice.prototype.createCommandEncoder = function () {
      this.destroy();
      return createCommandEncoder.call(this);
    };
  });
  await page.keyboard.press("r");
  await textOf(page, ".engine").toBe("800 cells on the CPU, because the GPU device was lost.");
  await checked(page);
  expect(await page.locator(".verdict").textContent()).toBe(verdict);
});

test("two hundred rapid changes leave the right result and no growth in memory", async () => {
  const page = await open();
  // The folded controls come once the first run has ended, and would count as growth.
  await field(page, "times").waitFor({ state: "attached" });
  const devTools = await page.context().newCDPSession(page);
  async function afterChanges() {
    await field(page, "initial.top").evaluate(async (input) => {
      for (let n = 199; n >= 0; n--) {
        input.value = String(0.7 + n / 1000);
        input.dispatchEvent(new Event("change"));
        await new Promise((resume) => setTimeout(resume, n % 40 === 0 ? 200 : 0));
      }
    });
    await checked(page);
    await devTools.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await devTools.send("Runtime.getHeapUsage");
    return {
      bytes: usedSize + backingStorageSize,
      nodes: (await devTools.send("Memory.getDOMCounters")).nodes,
    };
  }
  const [first, second] = [await afterChanges(), await afterChanges()];
  // One run's frames are 2 MB, so a single run kept by mistake would show.
  expect(second.bytes - first.bytes).toBeLessThan(1e6);
  expect(second.nodes).toBeLessThanOrEqual(first.nodes);
  expect(page.workers()).toHaveLength(1);
  const fresh = await open(linkTo({ scenario: quick("paper-far", { "initial.top": 0.7 }) }));
  await checked(fresh);
  await textOf(page, ".verdict").toBe(
    (await fresh.locator(".verdict").textContent()).replace(/\s+/g, " ").trim(),
  );
});
