import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { importData } from "../../formats/data/import.ts";
import { openTogether } from "../../formats/data/open.ts";
import { blobSource } from "../../formats/data/source.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { contentAt } from "../../kernels/scenario/waterContent.ts";
import { project } from "./hydrus.ts";

const bytesOf = (text) => (typeof text === "string" ? new TextEncoder().encode(text) : text);

async function read(files) {
  const sources = Object.entries(files).map(([path, text]) => blobSource(path, new Blob([bytesOf(text)])));
  return importData(await openTogether(sources), {});
}

const scenarioOf = async (options) => (await read(project(options))).scenario;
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

const hysteretic = (iHyst, wetting = "0.4 0.4 0.04 1.5") => ({
  counts: "1 1 1",
  model: `0 ${iHyst}`,
  kappa: "-1",
  materials: [`0.05 0.4 0.02 2 1.5 0.5 ${wetting}`],
  nodes: ["-80 1", "-80 1"],
});

test("both of its hysteresis options are Kool and Parker's law, and the first gets a note", async () => {
  const [first, second] = await Promise.all([1, 2].map((iHyst) => read(project(hysteretic(iHyst)))));
  expect(first.scenario).toEqual(second.scenario);
  expect(first.scenario).toMatchObject({
    capillary: { hysteresis: "kool-parker", imbibition: { a: 25 }, drainage: { a: 50 } },
    initial: { curve: "drainage" },
  });
  expect([first.notes, second.notes]).toEqual([[expect.stringContaining("jump at a reversal")], []]);
});

test("solutes, heat and records that stop early get a note each", async () => {
  const { notes, scenario } = await read(project({ switches: "t t t f f t f f t t", span: "0 20" }));
  expect(notes.join(" ")).toMatch(/Solute.*Heat.*end at 12 h, before tMax/);
  expect(scenario.times.at(-1)).toBe(12);
});

test.each([
  [{ switches: "t f f t f t f f t t" }, "SELECTOR.IN, line 10: root water uptake (lSink)"],
  [{ switches: "t f f f t t f f t t" }, "(lRoot)"],
  [{ switches: "f t f f f t f f t t" }, "(lWat = f)"],
  [{ switches: "t f t f f t t f t t" }, "(lWDep)"],
  [{ more: "t f f f f f" }, "(lSnow)"],
  [{ more: "f f t f f f" }, "(lMeteo)"],
  [{ more: "f f f t f f" }, "(lVapor)"],
  [{ more: "f f f f f f t" }, "(lIrrig)"],
  [{ bottom: "f t f f -1 f 0" }, "(qGWLF)"],
  [{ bottom: "f f f f -1 t 0" }, "(qDrain)"],
  [{ model: "6 0" }, "dual porosity (iModel = 6)"],
  [{ model: "3 0" }, "air entry of 2 cm"],
  [hysteretic(3), "(iHyst = 3)"],
  [hysteretic(2, "0.4 0.35 0.04 1.5"), "(thsW)"],
  [hysteretic(2, "0.4 0.4 0.04 1"), "(KsW)"],
  [hysteretic(2, "0.4 0.4 0.01 1.5"), "AlfaW at least as large as Alfa"],
  [{ scaling: "1 2 1" }, "PROFILE.DAT, line 5: a scaling factor for the conductivity (Bxz)"],
  [{ daily: "f t f" }, "(lSinPrec)"],
  [{ daily: "f f f t" }, "(lBCCycles)"],
  [{ top: "t t -1 f", surface: "2" }, "stored on the surface"],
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
    [{ ...files, "PROFILE.DAT": files["PROFILE.DAT"].replace("=4", "=3") }, 'is of file version "3"'],
    [
      {
        ...changed(files, (name, text) => [`a/${name}`, text]),
        ...changed(files, (name, text) => [`b/${name}`, text]),
      },
      "has 2 projects",
    ],
  ])("that are missing, cut short, old or many are named: %#", async (given, message) => {
    await expect(read(given)).rejects.toThrow(message);
  });
});
