import { describe, expect, test } from "vitest";
import { buildModel } from "../../kernels/model/build.ts";
import { saturationAt, simulateOnCpu } from "../support.ts";
import { alone, hysteretic, project, read, scenarioOf } from "./hydrus.ts";

// At h = −60 cm, from the formulas of HYDRUS's manual. For Kosugi's, ln(60/60) = 0 and Q(1) = 0.158655.
const cutAt = (1 + 0.04 ** 2) ** -0.5;
const integral = (S) => 1 - Math.sqrt(1 - S * S);
const whole = (1 + 1.2 ** 2) ** -0.5;
const entered = [whole / cutAt, Math.sqrt(whole / cutAt) * (integral(whole) / integral(cutAt)) ** 2];
test.each([
  ["Kosugi's", alone("4 0", "0.05 0.4 60 1 1.5 0.5", -60), [0.5, Math.sqrt(0.5) * 0.15865525 ** 2]],
  ["the air-entry", alone("3 0", "0.05 0.4 0.02 2 1.5 0.5", -60), entered],
  ["the modified", alone("1 0", `0.05 0.4 0.02 2 1.5 0.5 ${0.05 + 0.35 / cutAt} 0.05 0.4 1.5`, -60), entered],
])("%s model has its saturation and its conductivity", async (_, options, [S, relative]) => {
  const { initial, rock } = buildModel(await scenarioOf(options));
  expect(initial.saturation(0)).toBeCloseTo(S, 7);
  expect(rock.mobility.h(S) / rock.mobility.h(1)).toBeCloseTo(relative, 7);
});

test("a porous plate stays full, and brings the soil to the suction below it", async () => {
  const scenario = await scenarioOf({
    switches: "t f f f f t f f f t",
    top: "f f -1 f",
    bottom: "f f f f 1 f 0",
    rates: "0 0 0",
    materials: ["0.05 0.4 0.02 2 150 0.5", "0 1 1e-20 1.001 1 0.5"],
    nodes: ["-20 1", "-10 1", "-100 2"],
    span: "0 500",
  });
  const { last } = await simulateOnCpu(scenario);
  // At rest, 15 cm above the bottom, the suction is 115 cm.
  expect(saturationAt(last, -5)).toBeCloseTo((1 + 2.3 ** 2) ** -0.5, 3);
  expect(saturationAt(last, 8)).toBeCloseTo(1, 8);
});

test("its hysteresis is imported, with a note on how the conductivities differ", async () => {
  const [first, second, third] = await Promise.all(
    [1, 2, 3].map((iHyst) => read(project(hysteretic(iHyst)))),
  );
  expect(first.scenario).toEqual(second.scenario);
  expect(first.scenario).toMatchObject({
    capillary: { hysteresis: "kool-parker", imbibition: { a: 25 }, drainage: { a: 50 } },
    initial: { curve: "drainage" },
  });
  expect(third.scenario.capillary.hysteresis).toBe("lenhard-parker");
  expect(first.notes).toEqual([expect.stringContaining("jump at a reversal")]);
  expect(second.notes).toEqual([expect.stringContaining("a hysteresis of its own")]);
});

test.each([
  [1, "0.4 0.4 0.02 0.75", /a factor of 1 at.*ignores KsW/],
  [2, "0.4 0.4 0.02 1.5", /a factor of 1 at/],
  // Near saturation the factor tends to Ks/KsW = 2, less what the turn's own conductivity keeps.
  [2, "0.4 0.4 0.02 0.75", /towards KsW.*a factor of (1\.[89]|2) at/],
])("with iHyst = %d and one curve, %s has the factor that KsW alone makes", async (iHyst, wetting, note) => {
  expect((await read(project(hysteretic(iHyst, wetting)))).notes[0]).toMatch(note);
});

test("a wetting θ_s of its own is trapping, and the soil wets to just that", async () => {
  const scenario = await scenarioOf(hysteretic(2, "0.4 0.33 0.04 1.5"));
  expect(scenario).toMatchObject({ flux: { trapping: 0.2 }, capillary: { imbibition: { end: 0.8 } } });
  expect(buildModel(scenario).rock.capillary.imbibition(0.8)).toBeCloseTo(0, 6);
});

test("observation nodes are the sensors' depths", async () => {
  expect((await read(project({ observed: "2\n4 2" }))).depths).toEqual([30, 10]);
});

describe("an inverse project", () => {
  const files = project({ switches: "t f f f f t f f t t t" });
  const material = (free) => ["names", "0.05 0.4 0.02 2 1.5 0.5", free, "6*0", "6*0"];
  const asked = [
    "1",
    "a",
    "b",
    "-",
    "0 9 0",
    "-",
    "t f 2",
    "-",
    "0 0",
    ...material("0 0 1 0 0 0"),
    ...material("0 0 1 1 0 0"),
  ].join("\n");
  const found = (...rows) =>
    [" analysis: final results", " ====", " Variable  Value  S.E.Coeff.", ...rows, "", " Contributions"].join(
      "\n",
    );
  const fitted = found("  ALPHA  .40000E-01  .001", "  ALPHA  0.50000E-02  .001", "  N  1.600000  .02");

  test("takes each material's fitted values, and says which", async () => {
    const { scenario, notes } = await read({ ...files, "Fit.in": asked, "FIT.OUT": fitted });
    expect([scenario, scenario.layers[0]].map(({ capillary }) => capillary.imbibition)).toMatchObject([
      { a: 25, m: 0.5 },
      { a: 200, m: 0.375 },
    ]);
    expect(notes[0]).toMatch(
      /FIT.OUT: Alfa of material 1 = 0.04, Alfa of material 2 = 0.005, n of material 2 = 1.6/,
    );
  });

  test.each([
    [{}, "FIT.OUT"],
    [{ "FIT.OUT": fitted }, "FIT.IN"],
  ])("says when it has only first guesses: %#", async (more, lacking) => {
    const { scenario, notes } = await read({ ...files, ...more });
    expect(scenario).toEqual(await scenarioOf());
    expect(notes[0]).toContain(`Without ${lacking}, its soil is only the first guess`);
  });

  test("refuses the results of another fit", async () => {
    await expect(read({ ...files, "FIT.IN": asked, "FIT.OUT": found("  N  1.6  .02") })).rejects.toThrow(
      /^FIT.OUT: has no fitted Alfa/,
    );
  });
});
