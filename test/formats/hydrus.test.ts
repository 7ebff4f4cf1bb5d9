import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { buildModel } from "../../kernels/model/build.ts";
import { contentAt } from "../../kernels/scenario/waterContent.ts";
import { alone, bytesOf, hysteretic, project, read, scenarioOf } from "./hydrus.ts";

const changed = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => change(name, text)));

test("a project keeps its soils, its start, its weather and its times", async () => {
  const scenario = await scenarioOf();
  expect(scenario).toMatchObject({
    name: "Two soils, one shower",
    flux: { type: "mualem", m: 0.5, l: 0.5 },
    capillary: { hysteresis: "none", imbibition: { a: 50, m: 0.5 } },
    layers: [
      { from: 5, permeabilityRatio: 0.2, porosityRatio: 1.25, residualWetting: 0.2, flux: { m: 0.2, l: -1 } },
    ],
    initial: { profile: { type: "pressure", x: [-20, 0, 20], p: [80, 80, 40] } },
    physical: {
      conductivity: "1.5 cm/h",
      porosity: 0.4,
      residualWetting: 0.125,
      waterContent: true,
      time: "h",
    },
    column: { halfLength: 20 },
    times: [3, 6, 12],
  });
  expect(scenario.flow).toEqual({
    richards: true,
    top: { type: "flux", flux: "1 cm/h" },
    bottom: { type: "drainage" },
    changes: [{ at: 2, top: { type: "flux", flux: "-0.1 cm/h", limit: "5000 cmH2O" } }],
  });
  const { saturation } = buildModel(scenario).initial;
  expect(contentAt(scenario, 10, saturation(10))).toBeCloseTo(0.1 + 0.4 * (1 + 0.6 ** 1.25) ** -0.2, 9);
});

const held = (pressure) => ({ type: "pressure", pressure });

test.each([
  ["a constant head on top", { top: "f f 1 f" }, { top: held("80 cmH2O") }],
  [
    "a constant flux on top",
    { switches: "t f f f f t f f f t", top: "f f -1 f", rates: "-2 0 0" },
    { top: { flux: "2 cm/h", limit: "-1e6 mH2O" } },
  ],
  [
    "heads on top",
    { top: "t f 1 f" },
    { top: held("-3 cmH2O"), changes: [{ at: 5, top: held("-4 cmH2O") }] },
  ],
  [
    "a head, then a flux",
    { top: "t f 0 f", records: ["2 0 1 0 0 0 0 3", "12 -0.5 -1 0 0 0 0 0"] },
    { top: held("-3 cmH2O"), changes: [{ top: { flux: "0.5 cm/h" } }] },
  ],
  [
    "a flux where rSoil is 0, and a head where it is any whole number above",
    { top: "t f 0 f", records: ["2 -4 0 0 0 0 0 3", "12 0 3 0 0 0 0 1"] },
    { top: { flux: "4 cm/h" }, changes: [{ top: held("-1 cmH2O") }] },
  ],
  [
    "evaporation through a switching top, down to hCritA",
    { top: "t f 0 f", records: ["12 2 -1 0 60 0 0 0"] },
    { top: { flux: "-2 cm/h", limit: "60 cmH2O" } },
  ],
  [
    "a constant flux that the second record replaces",
    { switches: "t f f f f t f f f t", top: "f f -1 f", bottom: "t f f f 1 f 0", rates: "-5 0 0" },
    { top: { flux: "5 cm/h" }, changes: [{ at: 2, top: { flux: "-0.1 cm/h" } }, { at: 5 }] },
  ],
  [
    "a constant flux that AtmBC replaces at once",
    { top: "f f -1 f", rates: "-5 0 0" },
    { top: { flux: "1 cm/h", limit: "-1e6 mH2O" } },
  ],
  [
    "evaporation shared by leaf area",
    { daily: "f f t f f\nExtinction\n0.5", records: [`12 0 0.4 ${2 * Math.LN2} 100 0 0 0`] },
    { top: { flux: "-0.2 cm/h" } },
  ],
  ["a closed bottom", { bottom: "f f f f -1 f 0", rates: "0 0 0" }, { bottom: { type: "closed" } }],
  ["a constant head below", { bottom: "f f f f 1 f 0" }, { bottom: held("40 cmH2O") }],
  [
    "a seepage face",
    { bottom: "f f f t -1 f -5" },
    { bottom: { type: "flux", flux: "0 cm/h", limit: "5 cmH2O" } },
  ],
  [
    "heads below",
    { bottom: "t f f f 1 f 0" },
    { bottom: held("-10 cmH2O"), changes: [{ at: 2 }, { at: 5, bottom: held("-20 cmH2O") }] },
  ],
  ["fluxes below", { bottom: "t f f f -1 f 0" }, { bottom: { type: "flux", flux: "-0.1 cm/h" } }],
  ["a slope", { counts: "2 1 0.5" }, { gravity: 0.5 }],
  ["a late start", { span: "3 12" }, { top: { flux: "-0.1 cm/h" } }],
  [
    "other units",
    { units: ["mm", "days"] },
    { top: { flux: "1 mm/day" }, changes: [{ top: { limit: "5000 mmH2O" } }] },
  ],
])("it reads %s", async (_, options, flow) => {
  expect((await scenarioOf(options)).flow).toMatchObject(flow);
});

test("it reads Brooks and Corey's soil, and a start by water content", async () => {
  const scenario = await scenarioOf({
    model: "2 0",
    top: "t f -1 t",
    nodes: ["0.12 1", "0.12 1", "0.3 2", "0.9 2"],
  });
  expect(scenario).toMatchObject({
    flux: { type: "corey", nw: 3.5 },
    capillary: { imbibition: { type: "brooksCorey", a: 50, lambda: 2 } },
  });
  const { saturation } = buildModel(scenario).initial;
  expect([-15, -0.01, 0.01, 15].map((x) => contentAt(scenario, x, saturation(x)))).toEqual(
    [0.12, 0.12, 0.3, 0.5].map((theta) => expect.closeTo(theta, 9)),
  );
});

test("the head that an end holds puts no water into the start", async () => {
  const { initial, flow } = await scenarioOf({ top: "f f 1 f", nodes: ["0 1", "-80 1", "-80 1", "-80 1"] });
  expect([initial.profile.p, flow.top]).toEqual([[80, 80], held("0 cmH2O")]);
});

test("a plain flux runs off once WLayer is set", async () => {
  const { flow } = await scenarioOf({ switches: "t f f f f t f f f t", top: "t t -1 f" });
  expect(flow.top).toEqual({ type: "flux", flux: "1 cm/h" });
});

test.each([
  [0, { bottom: "f f t f -1" }],
  [3, { bottom: "f f t f -1 f", more: "f t t t" }],
  [5, { more: "f f f f f f f t t" }],
])("version %d reads as version 4 does", async (version, options) => {
  expect(await scenarioOf({ version, ...options })).toEqual(await scenarioOf());
});

test("each file is read by its own version, and a switch that is set and unknown is named", async () => {
  const mixed = {
    ...project({ version: 0 }),
    "SELECTOR.IN": project({ more: "f f f f f f f f f t" })["SELECTOR.IN"],
  };
  const { scenario, notes } = await read(mixed);
  expect(scenario).toEqual(await scenarioOf());
  expect(notes[0]).toMatch(/^SELECTOR.IN, line 12: switch 10 is set/);
});

test.each([
  ["roots", "lSink", { switches: "t f f t t t f f t t" }],
  ["heat", "lWDep", { switches: "t f t f f t t f t t" }],
  ["snow", "lSnow", { switches: "t f t f f t f f t t", more: "t f f f f f" }],
  ["meteo", "lMeteo", { more: "f f t f f f" }],
  ["vapour", "lVapor", { more: "f f f t f f" }],
  ["irrigation", "lIrrig", { more: "f f f f f f t" }],
  ["scaling", "Bxz", { scaling: "1 2 1" }],
  ["variation", "lSinPrec", { daily: "f t f" }],
  ["variation", "lHeadInt", { version: 5, daily: "f f f f f t" }],
  ["cycles", "lBCCycles", { daily: "f f f t\nNumber of cycles\n3" }],
  ["interception", "lInterc", { daily: "f f f f t\nInterception\n0.25" }],
  ["ponding", "WLayer", { top: "t t -1 f", surface: "2" }],
])(
  "%s (%s) is refused until it is left out, and the scenario then says so",
  async (without, flag, options) => {
    await expect(read(project(options))).rejects.toThrow(new RegExp(`\\(${flag}\\).* --without ${without}$`));
    const { scenario, notes } = await read(project(options), { without });
    expect(scenario).toEqual({ ...(await scenarioOf()), description: expect.stringMatching(/^Left out: /) });
    expect(notes[0]).toBe(scenario.description);
  },
);

test.each([
  ["f t f f -1 f 0", "GWL0L Aqh Bqh\n0 -1 -0.1"],
  ["f f f f -1 t 0", "iPosDr\n1\nzBotDr\n30 100 0\nrKhTop\n2"],
])("without its drains, %s is closed below", async (switches, values) => {
  const { scenario } = await read(project({ bottom: `${switches}\n${values}` }), { without: "drains" });
  expect(scenario.flow.bottom).toEqual({ type: "closed" });
});

test("all that the lab lacks is listed at once", async () => {
  const files = project({ switches: "t f t t f t f f t t", more: "t f f f f f", scaling: "2 1 1" });
  await expect(read(files)).rejects.toThrow(
    /root water uptake \(lSink\), snow \(lSnow\) and scaling factors \(Axz\)/,
  );
  await expect(read(files, { without: "roots" })).rejects.toThrow(
    /has snow .* --without roots,snow,scaling$/,
  );
  await expect(read(files, { without: "root" })).rejects.toThrow(/"root" is unknown/);
});

test("solutes, heat and records that stop early get a note each", async () => {
  const { notes, scenario } = await read(project({ switches: "t t t f f t f f t t", span: "0 20" }));
  expect(notes.join(" ")).toMatch(/Solute.*Heat.*end at 12 h, before tMax/);
  expect(scenario.times.at(-1)).toBe(12);
});

test.each([
  [{ switches: "f t f f f t f f t t" }, "(lWat = f)"],
  [{ model: "6 0" }, "dual porosity (iModel = 6)"],
  [alone("1 0", "0.05 0.4 0.02 2 1.5 0.5 0.4 0.05 0.3 1", -60), "the lab has only thm"],
  [hysteretic(2, "0.4 0.45 0.04 1.5"), "thsW ≤ ths"],
  [{ observed: "1\n9" }, "an observation node must be a whole number from 1 to 5"],
  [hysteretic(2, "0.4 0.4 0.01 1.5"), "AlfaW at least as large as Alfa"],
  [{ units: ["ft", "days"] }, 'line 6: "ft" is no unit of length'],
  [{ nodes: ["-80 1", "-80 3"] }, "Mat must be a whole number from 1 to 2, not 3"],
  [{ materials: ["0,05 0,4 0,02 2 1,5 0,5", "0.1 0.5 0.01 1.25 0.3 -1"] }, "has decimal commas"],
  [{ records: ["2 1 0 0 0 0 0 0", "1 1 0 0 0 0 0 0"] }, "tAtm is 1, but must come after 2"],
])("with %j it is refused by name", async (options, message) => {
  await expect(read(project(options))).rejects.toThrow(message);
});

describe("the files", () => {
  const files = project();

  test.each([
    [
      "saved on Windows, in lower case",
      changed(files, (name, text) => [name.toLowerCase(), `\ufeff${text.replaceAll("\n", "\r\n")}`]),
    ],
    [
      "in a zip with a folder",
      { "a.zip": zipSync(changed(files, (name, text) => [`run/${name}`, bytesOf(text)])) },
    ],
    ["beside HYDRUS's own output", { ...files, "NOD_INF.OUT": "Node Depth", "notes.txt": "x" }],
    [
      "with Fortran's other spellings",
      changed(files, (name, text) => [
        name,
        text.replace("f f f f f f f", "7*.false.").replace("0 12", "0.,\n\n1.2D+1"),
      ]),
    ],
  ])("%s read as clean ones do", async (_, given) => {
    expect(await read(given)).toEqual(await read(files));
  });

  test.each([
    [{ "SELECTOR.IN": files["SELECTOR.IN"] }, "PROFILE.DAT: is missing"],
    [{ ...files, "SELECTOR.IN": files["SELECTOR.IN"].slice(0, 300) }, /^SELECTOR\.IN: ends before/],
    [{ ...files, "PROFILE.DAT": files["PROFILE.DAT"].replace("=4", "=6") }, 'is of file version "6"'],
    [
      {
        ...changed(files, (name, text) => [`a/${name}`, text]),
        ...changed(files, (name, text) => [`b/${name}`, text]),
      },
      "has 2 projects",
    ],
  ])("that are missing, cut short, too new or many are named: %#", async (given, message) => {
    await expect(read(given)).rejects.toThrow(message);
  });
});
