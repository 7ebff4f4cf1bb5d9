import { expect, test } from "vitest";
import { TEXTURES } from "../../formats/data/textures.ts";
import { tableOf } from "../cli/command.ts";
import { rain, soilColumn } from "../soils.ts";
import { example } from "../support.ts";
import {
  downloaded,
  field,
  finished,
  linkTo,
  newPage,
  open,
  openFile,
  pointOn,
  press,
  scenarioOf,
  sessionOf,
  SITE,
  textOf,
  type,
} from "./page.ts";

// Every sentence is true of what is on screen.

const captionOf = (page, chart) =>
  expect.poll(() => page.locator(`[data-chart=${chart}] canvas`).getAttribute("aria-label"));

test("the first screen says what the column and the question are, offers rain, and has five tabs", async () => {
  const page = await open(SITE);
  await textOf(page, ".setting").toMatch(
    /^heavy fluid lies on light fluid in a porous column.*Does hysteresis still matter/,
  );
  await textOf(page, "nav button").toBe("Lab Theory Compare Data Talk");
  await press(page, "Add rain");
  await textOf(page, "[data-chart=balance] .legend").toMatch(/inflow/);
});

test("a comparison follows the controls, and any other pin says what it holds", async () => {
  const page = await open(`${SITE}?example=rain-on-sand`);
  await press(page, "Compare");
  await press(page, "Pin this run");
  await type(page, "flow.top.flux", "1.2");
  await expect
    .poll(() => sessionOf(page).pins.map(({ flow }) => flow.top.flux))
    .toEqual(["1.2 cm/min", "0.6 cm/min"]);
  await finished(page);
  await textOf(page, "[data-chart=profile] .legend").toMatch(
    /No hysteresis ?Kool–Parker, [^(]*\(its own flow\)/,
  );
  await page.locator(".scrubber").fill("0.5");
  await textOf(page, "[data-chart=profile] .legend").toMatch(/No hysteresis, t = 60 min/);
});

test("a comparison follows the controls on stage too", async () => {
  const page = await newPage();
  await page.goto(linkTo({ step: "sand" }));
  await page.getByRole("switch", { name: "Hysteresis" }).click();
  await type(page, "flow.top.flux", "0.2");
  await finished(page);
  await textOf(page, ".legend").toMatch(/No hysteresis ?run/);
  // The run now is the pin, and so hides it: none of the pin's colour is left where it went deeper before.
  const pinned = () =>
    page.locator("[data-chart=profile] canvas").evaluate((canvas) => {
      const context = canvas.getContext("2d");
      const pin = [...canvas.getRootNode().querySelectorAll(".legend li")].find((item) =>
        /No hyst/.test(item.textContent),
      );
      const [r, g, b] = getComputedStyle(pin.querySelector("path")).stroke.match(/\d+/g).map(Number);
      const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
      return new Uint32Array(data.buffer).filter(
        (pixel) => pixel === ((255 << 24) | (b << 16) | (g << 8) | r) >>> 0,
      ).length;
    });
  await expect.poll(pinned).toBe(0);
  await page.getByRole("switch", { name: "Hysteresis" }).click();
  await finished(page);
  await textOf(page, ".legend").toMatch(/No hysteresis ?run/);
  await expect.poll(pinned).toBeGreaterThan(0);
});

test("Paper and Shocks show the tracked limit's shocks, and name their time", async () => {
  const page = await open(linkTo({ scenario: example("two-jumps"), view: "paper" }));
  await finished(page);
  await captionOf(page, "shock-flux").toMatch(
    /No shock stands still at t = 10\. One does between t = 0 and \d/,
  );
  await page.locator(".scrubber").fill("0.025");
  await captionOf(page, "shock-pressure").toMatch(/at x = −1\.4 and t = 0\.2\d*, also share one pressure/);
  await press(page, "Shocks");
  await textOf(page, "tr[aria-current]").toMatch(/^undetermined.*imbibition/);
  await textOf(page, "figcaption").toMatch(/Speed 0\.27\d+ at t = 0\.2\d*\. Matched at half height/);
});

test("a barrier is said to hold only at a finite δ", async () => {
  const page = await open(`${SITE}?example=capillary-barrier`);
  await finished(page);
  await textOf(page, ".verdict").toMatch(/holds only at a finite δ.*in the limit the light fluid passes/);
});

test("where capillarity rules, the weather's account leads, and charts against time give their values", async () => {
  const sun = { type: "flux", flux: "-0.5 cm/day", limit: "15000 cmH2O" };
  const flow = { top: rain(2), changes: [{ at: 1, top: sun }] };
  const page = await open(
    linkTo({ scenario: soilColumn(TEXTURES.clay, { depth: 30, suction: 300, flow, times: [8] }) }),
  );
  await finished(page);
  await textOf(page, ".verdict").toMatch(
    /^Rain 2 cm, evaporation [\d.]+ cm of a demand of 3\.5 cm, runoff [\d.]+ cm, drainage [\d.]+ cm\. Capillarity rules here/,
  );
  await press(page, "Flow");
  await textOf(page, "[data-chart=sensors-pressure] h2").toBe("Suction at chosen depths");
  await page.mouse.move(...(await pointOn(page, "balance", 0.5, 0.5)));
  await textOf(page, ".values").toMatch(/^t = [34][\d.]* rain 2 ?evaporation [\d.]+/);
});

test("a storage deck has brine, and a field for its temperature; an old error goes with the next success", async () => {
  const page = await open();
  await openFile(page, "bad.json", "{");
  await textOf(page, ".notice").toMatch(/Could not open/);
  await openFile(
    page,
    "CO2.DATA",
    "RUNSPEC\nOIL\nGAS\nCO2STORE\nMETRIC\nPROPS\nSGOF\n0 0 1 0.01\n0.4 0.25 0.2 0.05\n0.8 1 0 0.2 /\n",
  );
  await textOf(page, ".import .read").toMatch(/^(?!.*oil).*brine wets, CO₂ does not/);
  await textOf(page, ".notice").toBe("");
  await type(page, "import-temperature", "40");
  await type(page, "import-pressure", "100");
  await textOf(page, ".import .notes").toMatch(/at 40 °C and 100 bar/);
});

test("a saved CSV holds the time on screen", async () => {
  const page = await open();
  await finished(page);
  await page.locator(".scrubber").fill("0.25");
  await textOf(page, ".time").toMatch(/^t = 5/);
  const shown = Number(/[\d.]+/.exec(await page.locator(".time").textContent()));
  await press(page, "File");
  const rows = tableOf(String(await downloaded(page, /csv$/, () => press(page, "Save profiles as CSV"))));
  expect([...new Set(rows.map(({ t }) => t))]).toEqual([shown, 10, 20]);
});

test("the changes that a deck needs are one button", async () => {
  const page = await open(linkTo({ view: "compare" }));
  await press(page, "Save a deck for OPM Flow");
  await textOf(page, ".check [role=status]").toMatch(
    /^A deck needs no relaxation τ; closed ends; Killough's law; a start on the drainage curve\./,
  );
  expect(
    String(await downloaded(page, /DATA$/, () => press(page, "Make the changes, and save the deck"))),
  ).toMatch(/EHYSTR/);
  await scenarioOf(page).toMatchObject({ capillary: { hysteresis: "killough" }, column: { ends: "closed" } });
  expect(await field(page, "tau").inputValue()).toBe("");
});
