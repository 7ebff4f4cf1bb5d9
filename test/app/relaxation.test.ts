import { expect, test } from "vitest";
import { example } from "../support.ts";
import { finished, linkTo, open, pointOn, scenarioOf, sessionOf, textOf } from "./page.ts";

test("the point of the overshoot map drags τ and the state behind, from a plateau to a monotone front", async () => {
  const page = await open(linkTo({ scenario: example("plateau-with-hysteresis"), view: "relaxation" }));
  await finished(page);
  await textOf(page, ".verdict").toMatch(/leaves a plateau at 0\.4\d\d.*Derived from the travelling wave/);
  await textOf(page, "[data-chart=orbit]").toContain("ends on a second saddle");

  await page.mouse.move(...(await pointOn(page, "overshoot", 0.9, 0.3)));
  await page.mouse.down();
  // A third of the way across is τ/δ = 1, and half-way up is between 0.1 and the peak of the flux.
  await page.mouse.move(...(await pointOn(page, "overshoot", 1 / 3, 0.5)), { steps: 5 });
  await page.mouse.up();
  await scenarioOf(page).toMatchObject({ initial: { top: expect.closeTo(0.3, 2), bottom: 0.1 } });
  const { tau, delta } = sessionOf(page).scenario;
  expect(tau / delta).toBeCloseTo(1, 1);
  await textOf(page, ".verdict").not.toContain("plateau");
  await textOf(page, "[data-chart=orbit]").toContain("without passing it");
});

test("a frozen half that thaws is said to, with what was measured", async () => {
  const page = await open(linkTo({ scenario: example("relaxation-thaws") }));
  await textOf(page, ".verdict").toMatch(
    /The top half thaws, beside a stationary shock from 0\.774 to 0\.226.*Measured/,
  );
});

test("a level column is shown against x/√t", async () => {
  const page = await open(
    linkTo({ scenario: example("paper-close", { flow: { gravity: 0 }, column: { halfLength: 50 } }) }),
  );
  await finished(page);
  await textOf(page, ".verdict").toMatch(/a jump from 0\.567 to 0\.385, with a sorptivity of 0\.0521/);
  await textOf(page, "[data-chart=similarity]").toMatch(/Against x\/√t.*earlier.*run/);
});
