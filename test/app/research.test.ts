import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { predict } from "../../library/index.ts";
import { example } from "../support.ts";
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

test("δ slides to 1e-6, the adaptive mesh takes over, and its cells can be shown", async () => {
  const page = await open(SITE);
  await page.getByLabel("δ slider").fill("0");
  await checked(page);
  await showAreas(page);
  await textOf(page, ".verdict").toMatch(
    /The run is 0\.00[56]\d? from this prediction and 2\.2\d from the classical one\. (δ|Of the|The mesh) /,
  );
  await textOf(page, ".engine").toMatch(/^Adaptive mesh: [\d,]+ cells on the CPU\.$/);
  await press(page, "Cells");
  await textOf(page, "[data-chart=profile] .legend").toMatch(/cells/);
});

test("on the measured sand, the run lands on the observed limit, and one click shows the pressure step", async () => {
  const page = await open(`${SITE}?example=sand`);
  await showAreas(page);
  await page.getByText("Physical units", { exact: true }).click();
  await page.getByLabel("δ slider").fill("0");
  // The limit is measured on finer cells than the run's. A flux off by ΔF moves each half by ΔF t.
  const { uncertainty } = predict(example("sand"), { observed: true }).interface;
  const sentence = /The run is ([\d.]+) cm from this prediction[^]*Measured, not derived: .* 26% more flux/;
  await expect
    .poll(async () => Number(sentence.exec(await page.locator(".verdict").innerText())?.[1]), {
      timeout: 30_000,
    })
    .toBeLessThan(2 * 20 * uncertainty.flux);
  await textOf(page, "[data-chart=profile] .legend").toMatch(/predicted limit.*paper's limit/);
  await press(page, "Close-up");
  await textOf(page, "[data-chart=layer-pressure] .legend").toMatch(/measured limit/);
});

test("a mesh that does not resolve its fronts says so, and one click mends it", async () => {
  const page = await open(linkTo({ scenario: quick("paper-close", { delta: 1e-3, tau: 0 }) }));
  await textOf(page, ".warnings").toMatch(/does not resolve/);
  await press(page, "Use the adaptive mesh");
  await textOf(page, ".engine").toMatch(/^Adaptive mesh/);
  await textOf(page, ".warnings").toBe("");
});

test("the equation and the meaning of a distance are on the page", async () => {
  const page = await open();
  await page.locator(".equation").click();
  await textOf(page, "#equation:popover-open").toMatch(/δ[^]*area between two profiles/);
});

test("the flux plane follows the limit past the first reflection", async () => {
  const page = await open(`${SITE}?example=closed-column`);
  await finished(page);
  await textOf(page, "[data-chart=flux] .legend").toMatch(/^fan ?shock$/);
  await page.locator(".scrubber").fill("0.05");
  await textOf(page, "[data-chart=flux] .legend").toMatch(/stationary/);
});

test("a layer is added, edited and dragged, and a bad one names its field", async () => {
  const page = await open();
  expect(await page.getByRole("button", { name: "Add a layer" }).isVisible()).toBe(false);
  await page.getByText("Layers and trapping", { exact: true }).click();
  await press(page, "Add a layer");
  await type(page, "layers.0.permeabilityRatio", "0");
  await textOf(page, '[id="layers.0.permeabilityRatio-help"]').toMatch(
    /^K of layer 1: must be above 0, not 0/,
  );
  await type(page, "layers.0.permeabilityRatio", "0.2");
  await textOf(page, ".verdict").toMatch(/the change of rock holds a stationary shock/);
  await textOf(page, "[data-chart=pressure] .legend").toMatch(/other rock/);
  const { x, y, height } = await page.locator(".tube").boundingBox();
  await page.getByRole("slider", { name: "Top of layer 1" }).hover();
  await page.mouse.down();
  await page.mouse.move(x, y + 0.75 * height);
  await page.mouse.up();
  await expect.poll(async () => Number(await field(page, "layers.0.from").inputValue())).toBeGreaterThan(1);
});

test("a plume shows its trapped volume, and a probe its path in k_n", async () => {
  const page = await open(linkTo({ scenario: example("rising-plume", { times: [5] }), probe: 13 }));
  await finished(page);
  await textOf(page, "[data-chart=trapped] .legend").toMatch(/^trapped volume, [01]\.\d+$/);
  expect(await page.locator("[data-chart=permeability] canvas").count()).toBe(1);
});

test("one click checks an adaptive run on the GPU, after saying what it costs", async () => {
  const page = await open(
    linkTo({ view: "compare", scenario: quick("paper-far", { column: { halfLength: 3 }, times: [4] }) }),
  );
  await textOf(page, ".caption").toMatch(/takes [\d,]+ cells and about [\d,]+ steps/);
  await press(page, "Check on the GPU");
  await textOf(page, ".judgement").toMatch(
    /^The two runs are (0\.000\d+|[\d.]+e−\d) apart at the last time\.$/,
  );
});

/** A page on which the software adapter passes for hardware. */
async function withHardware(stored) {
  const page = await newPage();
  const disguise = `Object.defineProperty(GPUAdapter.prototype, "info", { get: () => ({ description: "Test GPU" }) });`;
  await page.addInitScript(
    `${disguise} ${stored ? `localStorage.setItem("capillary-lab-speed", ${JSON.stringify(stored)});` : ""}`,
  );
  await page.route("**/worker-*.js", async (route) =>
    route.fulfill({ contentType: "text/javascript", body: disguise + (await (await route.fetch()).text()) }),
  );
  return page;
}

test("auto starts on the CPU, times both kernels, and remembers that for the adapter", async () => {
  const page = await withHardware();
  await page.goto(linkTo({}));
  await textOf(page, ".engine").toBe("800 cells on the CPU, because the GPU has yet to be timed.");
  await textOf(page, ".engine").toBe(
    "800 cells on the CPU, because it is the quicker for a run of this size.",
  );
  expect(JSON.parse(await page.evaluate('localStorage.getItem("capillary-lab-speed")'))).toMatchObject({
    version: 1,
    adapter: "Test GPU",
  });
});

test("auto takes the GPU for a run on which a stored timing says that it is the quicker", async () => {
  const page = await withHardware(readFileSync("test/fixtures/stored/speed-1.json", "utf8"));
  await page.goto(linkTo({ scenario: quick("paper-far", { times: [0.01] }) }));
  await textOf(page, ".engine").toMatch(/on the CPU, because it is the quicker/);
  await page.getByText("Time, mesh and kernel").click();
  await type(page, "times", "20");
  await textOf(page, ".engine").toBe("800 cells on the GPU (Test GPU).");
});
