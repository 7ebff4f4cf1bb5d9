import axe from "axe-core";
import { expect, test } from "vitest";
import { findProvenance } from "../../formats/link.ts";
import { simulate } from "../../library/index.ts";
import { wavy } from "../planes.ts";
import { largestDifference } from "../scenarios.ts";
import {
  checked,
  downloaded,
  finished,
  linkTo,
  newPage,
  open,
  pointOn,
  press,
  sessionOf,
  SITE,
  textOf,
  type,
} from "./page.ts";

const small = (amplitude = 1.5) => wavy(amplitude, 0.5, { "column.halfLength": 8, times: [5] });
const planeOf = (page) => expect.poll(() => sessionOf(page).scenario.plane);

async function openSmall(session = {}) {
  const page = await open(linkTo({ scenario: small(), ...session }));
  await finished(page);
  return page;
}

async function drag(page, from, to) {
  await page.mouse.move(...(await pointOn(page, "plane", ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await pointOn(page, "plane", ...to)), { steps: 4 });
  await page.mouse.up();
}

test("Add width gives a live image at its true aspect, beside the mean over the column's limit", async () => {
  const page = await open(`${SITE}?example=paper-far`);
  await press(page, "Add width");
  await textOf(page, ".engine").toMatch(/^80 × 96 cells on the CPU/);
  await textOf(page, ".verdict").toMatch(/^The frozen top half .*\d+% of it is left.* The mean strays from/);
  await textOf(page, "[data-chart=profile] .legend").toMatch(/mean.*limit/);
  const { width, height } = await page.locator("[data-chart=plane] .u-over").boundingBox();
  expect(width / height).toBeCloseTo(96 / 80, 1);
  await press(page, "Remove width");
  await planeOf(page).toBeUndefined();
});

test("the half survives low waves and thaws under high ones, and the scrubber goes back", async () => {
  const page = await openSmall({ scenario: small(0.3) });
  await textOf(page, ".verdict").toMatch(/^The frozen top half survives: 100%/);
  await type(page, "plane.amplitude", "1.5");
  await textOf(page, ".verdict").toMatch(/^The frozen top half thaws/);
  await finished(page);
  await page.locator(".scrubber").fill("0");
  await textOf(page, ".verdict").toMatch(/100% of it is left/);
});

test("hovering reads a cell and traces its path, and every field is drawn without fault", async () => {
  const page = await openSmall();
  await page.mouse.move(...(await pointOn(page, "plane", 0.3, 0.02)));
  await textOf(page, ".readout").toMatch(/^x = −7\.\d+, y = 2\.\d+, S = 0\.8, p = /);
  await textOf(page, "[data-chart=pressure] .legend").toMatch(/x = −7/);
  const pictures = new Set();
  for (const name of ["p", "State", "Streamlines"]) {
    await press(page, name);
    await expect
      .poll(
        async () =>
          pictures.add(
            await page.locator("[data-chart=plane] canvas").evaluate((canvas) => canvas.toDataURL()),
          ).size,
      )
      .toBeGreaterThan(["p", "State", "Streamlines"].indexOf(name));
  }
  await textOf(page, "[data-chart=plane] .legend").toMatch(/frozen.*wetting.*draining/);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run()");
  expect(violations.filter(({ impact }) => /serious|critical/.test(impact)).map(({ id }) => id)).toEqual([]);
});

test("the interface is drawn, and a lens placed and moved, by dragging", async () => {
  const page = await openSmall({ scenario: small(0) });
  const near = (value) => expect.closeTo(value, 0);
  await press(page, "Draw interface");
  await drag(page, [0.01, 0.25], [0.5, 0.25]);
  await planeOf(page).toMatchObject({ interface: expect.any(Array) });
  const drawn = sessionOf(page).scenario.plane.interface;
  expect([drawn[12], drawn[36]]).toEqual([near(-4), 0]);
  await press(page, "Place lens");
  await drag(page, [0.25, 0.625], [0.75, 0.75]);
  await planeOf(page).toMatchObject({
    lenses: [{ x: near(3), y: near(4), thickness: near(2), width: near(4) }],
  });
  await drag(page, [0.5, 0.6875], [0.5, 0.8125]);
  await planeOf(page).toMatchObject({ lenses: [{ x: near(5), y: near(4) }] });
});

test("a plane saves as a figure and as a video, which hold its scenario", async () => {
  const page = await openSmall();
  const svg = await downloaded(page, /svg$/, () =>
    page
      .getByRole("button", { name: /^Save .* as SVG/ })
      .first()
      .click(),
  );
  expect(String(svg)).toMatch(/<image [^>]*base64/);
  await press(page, "File");
  const video = await downloaded(page, /(mp4|webm)$/, () => press(page, "Save the animation as video"));
  expect([svg, video].map((file) => findProvenance(file).scenario)).toEqual([small(), small()]);
});

test.each(["cpu", "gpu"])("the element runs a plane on the %s, and gives it row by row", async (backend) => {
  const page = await open();
  const found = await page.locator("capillary-lab").evaluate(
    async (lab, [scenario, backend]) => {
      const result = await lab.run(scenario, { backend });
      return { backend: result.backend, S: [...result.snapshots[0].S] };
    },
    [small(), backend],
  );
  const [{ S }] = (await simulate(small())).snapshots;
  expect([found.backend, found.S.length]).toEqual([backend, S.length]);
  expect(largestDifference(found.S, S)).toBeLessThan(2e-3);
});

/** A stored timing, of an adapter in disguise, keeps this machine's own speed out of a test. */
async function timedPage(cpuPerCell) {
  const timing = { version: 1, adapter: "Test GPU", cpuPerCell, gpuPerStep: 1e6, gpuPerCell: 0 };
  const page = await newPage();
  await page.addInitScript(
    `Object.defineProperty(GPUAdapter.prototype, "info", { get: () => ({ description: "Test GPU" }) });
     localStorage.setItem("capillary-lab-plane-speed", '${JSON.stringify(timing)}');`,
  );
  return page;
}

test("a mesh that follows the machine gives way to a finer one, which a choice of detail then fixes", async () => {
  const page = await timedPage(0.01);
  await page.goto(linkTo({ scenario: small(), followsMachine: true }));
  await textOf(page, ".engine").toMatch(/^(?!32 × 16)\d+ × \d+ cells on the CPU/);
  expect(sessionOf(page)).toMatchObject({ followsMachine: true, scenario: { column: { dx: 0.5 } } });
  expect(await page.locator(".banner").count()).toBe(0);

  await textOf(page, "[id='column.detail']").toMatch(/64 × 32, \d s.*× [\d,]+, [\d.]+ (min|h)/);
  await page.getByLabel("Detail").selectOption("64 × 32");
  await textOf(page, ".engine").toMatch(/^64 × 32 cells/);
  await expect.poll(() => sessionOf(page).scenario.column.dx).toBe(0.25);
  expect(sessionOf(page).followsMachine).toBeUndefined();
});

test("on a machine too slow for a finer one, the stage says so in a line, and not in a banner", async () => {
  const page = await timedPage(10);
  const step = { title: "Waves", caption: "", charts: ["plane"], scenario: small(), followsMachine: true };
  await page.goto(linkTo({ talk: { version: 1, steps: [step] }, step: 0 }));
  await textOf(page, ".stage .detail").toMatch(/Fronts are not resolved/);
  expect(await page.locator(".banner").count()).toBe(0);
});

test("a link from before meshes could follow stays fixed, and says in a banner that it is coarse", async () => {
  const page = await openSmall();
  await checked(page);
  await textOf(page, ".engine").toMatch(/^32 × 16 cells/);
  await textOf(page, ".warnings").toMatch(/The mesh is too coarse/);
});
