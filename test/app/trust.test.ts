import { expect, test } from "vitest";
import { example } from "../support.ts";
import { linkTo, open, quick, sessionOf, textOf, type } from "./page.ts";

const shareOf = async (page) =>
  Number(/Good to ([\d.]+)%/.exec(await page.locator(".trust").textContent())?.[1]);

test.each([
  ["uniform", { halfLength: 12, dx: 0.04 }, { dx: 0.02 }],
  ["adaptive", { halfLength: 12, mesh: "adaptive" }, { refinement: 2 }],
])("a run on the %s mesh checks itself, and a click refines it", async (_, column, finer) => {
  const page = await open(linkTo({ scenario: quick("paper-close", { column }) }));
  await textOf(page, ".trust").toMatch(/^Good to [\d.]+% of the fluid moved; a second scheme agrees/);
  await textOf(page, ".distances").toMatch(/δ causes the [\d.]+%\.$/);
  const before = await shareOf(page);
  await page.locator(".trust").click();
  await expect.poll(() => shareOf(page)).toBeLessThan(before);
  await expect.poll(() => sessionOf(page).scenario.column).toMatchObject(finer);
});

test("a check gives way to an edit, and its result is never shown for another run", async () => {
  const page = await open(linkTo({ scenario: example("paper-close") }));
  await textOf(page, ".trust").toBe("Checking the run…");
  await type(page, "initial.top", "0.1");
  await textOf(page, ".trust").toMatch(/^A finer mesh changes nothing/);
});

test("two schemes that disagree are said to, plainly", async () => {
  const page = await open(
    linkTo({ scenario: quick("paper-close", { column: { halfLength: 2, dx: 0.01 }, times: [12] }) }),
  );
  await textOf(page, ".warnings").toMatch(/The adaptive and the uniform mesh disagree/);
  await textOf(page, ".trust").toMatch(/a second scheme disagrees$/);
});

test("a worker in a long step is not taken for a dead worker", async () => {
  const scenario = example("paper-far", {
    initial: { profile: { type: "formula", S: "0.45 - 0.35*tanh((x - cos(pi*y/20))/3)" } },
    plane: { width: 20 },
    column: { halfLength: 10, dx: 0.02, ends: "closed" },
    times: [1e-3],
  });
  const page = await open(linkTo({ scenario, backend: "cpu" }));
  // Others come and go, to time the CPU and to track the limit.
  const [worker] = page.workers();
  await expect.poll(() => page.locator(".scrubber").getAttribute("style")).not.toMatch(/computed:\s*0%/);
  expect([page.workers()[0], await page.locator(".failure").count()]).toEqual([worker, 0]);
});
