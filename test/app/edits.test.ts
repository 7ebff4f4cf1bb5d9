import { expect, test } from "vitest";
import { buildModel } from "../../kernels/model/build.ts";
import { CURVES } from "../../kernels/physics/retention/index.ts";
import { measured } from "../formats/given.ts";
import { example, withFields } from "../support.ts";
import {
  field,
  finished,
  linkTo,
  open,
  openFile,
  quick,
  scenarioOf,
  sessionOf,
  textOf,
  type,
  unfold,
  valueOf,
} from "./page.ts";

// An edit does what it says, or is refused on its own.

const helpOf = (page, id) => textOf(page, `[id="${id}-help"]`);
const rain = example("rain-on-sand");
const layered = withFields(rain, {
  "capillary.hysteresis": "none",
  layers: [
    {
      from: 0,
      permeabilityRatio: 0.5,
      porosityRatio: 1.2,
      capillary: { ...rain.capillary, hysteresis: "none" },
    },
  ],
  times: [6],
});

test("a refusal stays at its field, shows through a closed fold, and lets the other edits apply", async () => {
  const page = await open();
  await type(page, "initial.top", "8");
  await unfold(page, "Flux");
  await type(page, "flux.nw", "0");
  await unfold(page, "Flux");
  await type(page, "initial.bottom", "0.2");
  await type(page, "delta", "0.01");
  await field(page, "capillary.hysteresis").selectOption("none");
  await scenarioOf(page).toMatchObject({
    initial: { top: 0.8, bottom: 0.2 },
    delta: 0.01,
    flux: { nw: 2 },
    capillary: { hysteresis: "none" },
  });
  await textOf(page, "aside .error").toBe(
    "ST: must be between 0 and 1, not 8 nw: must be between 1 and 20, not 0",
  );
  expect(await field(page, "initial.top").inputValue()).toBe("8");
  const mark = page
    .locator("summary", { hasText: "Flux" })
    .evaluate((summary) => getComputedStyle(summary, "::after").content);
  expect(await mark).toMatch(/refused/);

  await field(page, "initial.top").focus();
  await page.goBack();
  await valueOf(page, "initial.top").toBe(0.8);
  await textOf(page, "aside .error").toBe("");
});

test("a value that was refused for another field's sake applies once that has made room", async () => {
  const page = await open();
  await type(page, "capillary.imbibition.a", "6");
  await helpOf(page, "capillary.imbibition.a").toMatch(/^a cannot be 6\. The drainage curve lies below/);
  await type(page, "capillary.drainage.a", "9");
  await scenarioOf(page).toMatchObject({ capillary: { imbibition: { a: 6 }, drainage: { a: 9 } } });
  await textOf(page, "aside .error").toBe("");
});

test("a slider stops at the last valid notch, and says why", async () => {
  const page = await open();
  await page.getByRole("group", { name: "imbibition curve" }).getByLabel("a slider").fill("1");
  await helpOf(page, "capillary.imbibition.a").toMatch(
    /^a stops at [\d.]+\. Beyond that, the drainage curve lies below .*\(([\d.]+) < (?!\1\))/,
  );
  const stop = Number(await field(page, "capillary.imbibition.a").inputValue());
  await scenarioOf(page).toMatchObject({ capillary: { imbibition: { a: stop } } });
  // A notch of this slider is 2.3%.
  expect(() => buildModel(quick("paper-far", { "capillary.imbibition.a": 1.03 * stop }))).toThrow(
    /lies below/,
  );
  await page.getByLabel("S_T slider").fill("0.7");
  await scenarioOf(page).toMatchObject({ initial: { top: 0.7 } });
  await textOf(page, "aside :is(.error, .stopped)").toBe("");
});

test("a soil's refusals are in its own terms", async () => {
  const page = await open(linkTo({ scenario: layered }));
  await unfold(page, "Layers");
  for (const [id, text, message] of [
    ["initial.top", "0.9", "θ0: must be between 0.064746 and 0.3589, not 0.9"],
    ["capillary.imbibition.m", "0.8", "n: must be above 1, not 0.8"],
    ["capillary.imbibition.a", "-2", "α: must be above 0, not −2"],
    ["physical.conductivity", "0", "K: must be above 0, not 0"],
    ["layers.0.from", "80", "Depth of layer 1: must be above 0 and below 70, not 80"],
  ]) {
    await type(page, id, text);
    await helpOf(page, id).toBe(message);
  }
});

test("the law goes to every layer, and the top layer's K and θ_s to no other", async () => {
  const page = await open(linkTo({ scenario: layered }));
  const laws = () =>
    expect.poll(() => buildModel(sessionOf(page).scenario).layers.map(({ rock }) => rock.law.name));
  await field(page, "capillary.hysteresis").selectOption("kool-parker");
  await laws().toEqual(["kool-parker", "kool-parker"]);
  await unfold(page, "Layers");
  await field(page, "layers.0.capillary.hysteresis").selectOption("play");
  await laws().toEqual(["kool-parker", "play"]);
  await unfold(page, "Physical units");
  await type(page, "physical.conductivity", "500");
  await type(page, "physical.porosity", "0.45");
  await scenarioOf(page).toMatchObject({ physical: { conductivity: "500 cm/day", porosity: 0.45 } });
  await valueOf(page, "layers.0.permeabilityRatio").toBe(1220);
  await valueOf(page, "layers.0.porosityRatio").toBeCloseTo(1.2 * 0.3589, 6);
  await valueOf(page, "physical.residualWetting").toBeCloseTo(0.1804 * 0.3589, 4);
});

test("other units give the same storm, and a number alone keeps its unit", async () => {
  const page = await open(linkTo({ scenario: rain, view: "flow", depths: [10] }));
  await unfold(page, "Physical units");
  await type(page, "physical.time", "h");
  await type(page, "physical.length", "1 m");
  await type(page, "physical.pressure", "1 kPa");
  await type(page, "physical.wetting.density", "1000");
  await scenarioOf(page).toMatchObject({
    times: [expect.closeTo(1 / 12, 9), expect.closeTo(1 / 3, 9), 1],
    physical: { wetting: { density: "1000 kg/m3" } },
  });
  await finished(page);
  await textOf(page, ".verdict").toMatch(/^Inflow 0\.03 m,/);
  await textOf(page, "[data-chart=sensors] .legend").toBe("0.1 m");
  await type(page, "depths", "10,30");
  await helpOf(page, "depths").toMatch(/one depth or two\? Write "10\.30" or "10, 30"/);
});

test("a typical soil is the published one without hysteresis, and one θ is one state", async () => {
  const page = await open(linkTo({ view: "data" }));
  await field(page, "texture").selectOption("loam");
  await valueOf(page, "capillary.drainage.a").toBe(0.036);
  await type(page, "initial.top", "0.2");
  await type(page, "initial.bottom", "0.2");
  await expect.poll(() => sessionOf(page).scenario.initial).toMatchObject({ curve: "drainage" });
  await field(page, "capillary.hysteresis").selectOption("none");
  await valueOf(page, "capillary.drainage.a").toBe(0.036);
  await type(page, "import-permeability", "500");
  await textOf(page, ".control:has(#import-permeability) .unit").toBe("cm/day");
  await scenarioOf(page).toMatchObject({ physical: { conductivity: "500 cm/day" } });
  // At a suction of 1/α, van Genuchten's S is 2^−m.
  expect(buildModel(sessionOf(page).scenario).rock.capillary.imbibition(2 ** -(1 - 1 / 1.56))).toBeCloseTo(
    1 / 0.036,
    2,
  );
});

test("fitted curves that cross, or entrap air, keep their α and n", async () => {
  const page = await open();
  const branches = { drying: [0.05, 0.42, 0.007, 1.5], wetting: [0.05, 0.36, 0.05, 1.2] };
  const rows = Object.entries(branches).flatMap(([name, soil]) =>
    measured(soil).map((row) => [name, ...row]),
  );
  await openFile(page, "silt.csv", ["branch,head (cm),theta", ...rows].join("\n"));
  await scenarioOf(page).toMatchObject({
    capillary: { crossing: true, imbibition: { end: expect.any(Number) } },
  });
  await valueOf(page, "capillary.imbibition.m").toBeCloseTo(1.2, 1);
});

test("the factor on τ is refused where it is negative, and otherwise reaches every layer", async () => {
  const page = await open(linkTo({ scenario: layered }));
  await unfold(page, "Physical units");
  await type(page, "capillary.tauFactor", "0.5-S");
  await helpOf(page, "capillary.tauFactor").toMatch(/must be 0 or more/);
  await type(page, "capillary.tauFactor", "1-S");
  const capillary = { tauFactor: "1-S" };
  await scenarioOf(page).toMatchObject({ capillary, layers: [{ capillary }] });
});

test.each(Object.keys(CURVES))("a soil runs with the curve %s and its permeabilities", async (name) => {
  const { permeability, parameters } = CURVES[name];
  const page = await open(linkTo({ scenario: { ...layered, layers: undefined } }));
  await field(page, "capillary.imbibition").selectOption(name);
  await unfold(page, "Flux");
  await field(page, "flux").selectOption(permeability.name);
  await scenarioOf(page).toMatchObject({
    flux: { type: permeability.name },
    capillary: { imbibition: { type: name } },
  });
  for (const key of Object.keys(parameters))
    await valueOf(page, `capillary.imbibition.${key}`).toBeGreaterThan(0);
  await finished(page);
});
