import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { importData } from "../../../formats/data/import.ts";
import { brineAt, co2At, hydrogenAt } from "../../../formats/deck/storage.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { gap } from "../../support.ts";
import { imported, opened, refusalOf } from "../given.ts";
import { compareWithFlow, randomDecks } from "./randomDecks.ts";

// Every keyword is applied, harmless, or named.

const SWOF = "SWOF\n0.2 0 1 4\n0.5 0.2 0.3 2\n0.8 0.7 0 1 /\n";
const deck = ({ size = "1 1 4", runspec = "", grid = "", props = SWOF, rest = "" }) =>
  `RUNSPEC\nDIMENS\n${size} /\n${runspec}\nGRID\nEQUALS\nDX 5 /\nDY 5 /\nDZ 3 /\nPORO 0.2 /\nPERMZ 50 /\n/\n${grid}\nPROPS\n${props}\n${rest}\n`;

test("random decks are read as OPM Flow 2022.10 reads them, or refused", async () => {
  const answers = JSON.parse(readFileSync("test/fixtures/flow-init.json", "utf8"));
  const outcomes = await Promise.all(
    randomDecks(answers.length).map((text, n) =>
      answers[n] ? compareWithFlow(text, answers[n]) : "refused",
    ),
  );
  expect(new Set(outcomes)).toEqual(new Set(["same", "refused"]));
  expect(outcomes.filter((outcome) => outcome === "same").length).toBeGreaterThan(0.6 * answers.length);
});

test.each([
  [{ runspec: "NOGRAV" }, /NOGRAV/],
  [
    { runspec: "POLYMER\nWELLDIMS\n2 2 /", grid: "PINCH\n/" },
    /Other keywords \(POLYMER, PINCH\): not applied/,
  ],
  [{ rest: "SUMMARY\nFOPR\nSCHEDULE\nDRSDT\n0 /" }, /Other keywords \(DRSDT\)/],
  [{ props: `${SWOF}RTEMP\n60 /` }, /Other keywords \(RTEMP\)/],
  [{ runspec: "SATOPTS\nHYST /" }, /only HYSTER is applied, and not HYST/],
  [{ runspec: "SATOPTS\nHYSTER /" }, /has no IMBNUM/],
])("%j is named", async (parts, note) => expect((await imported(deck(parts))).notes).toMatch(note));

describe("an edit that is not applied", () => {
  test.each([
    ["MULTIREG\nPERMZ 2 1 /\n/", /^physical.permeability: MULTIREG changes PERMZ/, { permeability: "7 mD" }],
    [
      "OPERATE\nPERMX 6* MULTA PORO 1 1 /\n/\nCOPY\nPERMX PERMZ /\n/",
      /OPERATE changes PERMZ/,
      { permeability: "7 mD" },
    ],
    ["COPY\nSWL PORO /\n/", /^physical.porosity: COPY from SWL changes PORO/, { porosity: 0.3 }],
    ["MULTZ\n1 0.1 2*1 /", /MULTZ changes the flow/, { permeability: "7 mD" }],
    ["EDIT\nMULTIPLY\nPORV 2 4* 1 1 /\n/", /changes PORV/, { porosity: 0.3 }],
    ["EQUALREG\nSATNUM 2 1 /\n/", /^drainage: EQUALREG changes SATNUM/, { drainage: 1 }],
  ])("%j stops the import until the value is given", async (grid, message, options) => {
    expect(await refusalOf(deck({ grid }))).toMatch(message);
    expect((await imported(deck({ grid }), options)).physical).toMatchObject({
      permeability: options.permeability ?? "50 mD",
      porosity: options.porosity ?? 0.2,
    });
  });

  test("stops nothing if it changes nothing that is read", async () =>
    expect(await refusalOf(deck({ grid: "MULTZ\n4*1 /\nMULTIREG\nPERMY 2 1 /\n/" }))).toBeNull());
});

test.each([
  [{ grid: "GRIDUNIT\nFEET /" }, { column: { halfLength: 1.8288 } }],
  [{ grid: "NTG\n3*1 0 /" }, { column: { halfLength: 4.5 } }],
  [{ grid: "EQUALS\nPORO 0.01 4* 1 1 /\n/\nMINPV\n1 /" }, { column: { halfLength: 4.5 } }],
  [{ runspec: "FIELD /" }, { physical: { length: "1 ft" } }],
  [{ props: `ROCKOPTS\nPRESSURE NOSTORE / as usual\n${SWOF}` }, { physical: { porosity: 0.2 } }],
  [{ rest: "SCHEDULE\nRPTRST\nBASIC=0 /\nTSTEP\n3*1 /\nRPTRST\nBASIC=2 /\nTSTEP\n2*1 /" }, { times: [4, 5] }],
  [
    { size: "1 1 8", rest: "SOLUTION\nSWAT\n2*0.8 3*0.2 3*0.5 /" },
    { initial: { profile: { type: "steps", x: [-6, 3], S: [1, 0, 0.5] } } },
  ],
])("%j is applied", async (parts, expected) =>
  expect((await imported(deck(parts))).scenario).toMatchObject(expected),
);

test("a value that is carried down from an inactive cell is not trusted", async () => {
  const grid = "BOX\n1 2 1 1 1 1 /\nPORO\n0.1 0.3 /\nENDBOX\nACTNUM\n0 3*1 /";
  expect(await refusalOf(`RUNSPEC\nDIMENS\n2 1 2 /\nGRID\n${grid}\nPROPS\n${SWOF}`)).toMatch(
    /ACTNUM in the top layer changes PORO/,
  );
});

test("Land's rule and Killough's curvature hold in true saturation, where water is connate below its critical value", async () => {
  const props =
    "EHYSTR\n0.08 2 1 0 /\nSWOF\n0.2 0 1 4\n0.5 0 0.5 3\n1 1 0 1 /\n0.2 0 1 4\n0.5 0 0.2 2\n0.6 0.2 0 1\n1 1 0 0 /";
  const { scenario } = await imported(
    deck({ runspec: "SATOPTS\nHYSTER /", props, rest: "REGIONS\nIMBNUM\n4*2 /" }),
  );
  const land = 1 / 0.4 - 1 / 0.8;
  expect(0.5 * buildModel(scenario).rock.capillary.trapping).toBeCloseTo(0.5 / (1 + land * 0.5), 8);
  expect(scenario.capillary.curvature).toBe(0.16);
});

test("without oil, JFUNC takes the gas's tension", async () => {
  const props = "SWFN\n0.2 0 2\n1 1 1 /\nSGFN\n0 0 0\n0.8 1 0 /";
  const { capillary } = await imported(
    deck({ runspec: "GAS\nWATER", grid: "JFUNC\nGAS 1* 40 2* Z /", props }),
  );
  expect(capillary.imbibition.p[1]).toBeCloseTo(0.318316 * 40 * Math.sqrt(0.2 / 50), 5);
});

test("RS sets the gas that the oil holds", async () => {
  const props = `${SWOF}DENSITY\n850 1000 1 /\nPVTO\n10 20 1.1 4\n100 1.05 5 /\n90 100 1.3 1\n200 1.2 2 /\n/`;
  const { physical } = await imported(deck({ props, rest: "SOLUTION\nPRESSURE\n4*100 /\nRS\n4*10 /" }));
  expect(physical.nonWetting).toEqual({ name: "oil", density: "819.048 kg/m3", viscosity: "5 cP" });
});

describe("a storage deck", () => {
  // Rounded handbook values.
  test.each([
    [co2At, 10, 20, 19.1, 0.0148],
    [co2At, 200, 40, 840, 0.0783],
    [co2At, 100, 80, 222, 0.022],
    [hydrogenAt, 100, 40, 7.31, 0.0093],
    [(p, T) => brineAt(p, T, 0), 100, 40, 996.5, 0.654],
  ])("has its fluids within a few percent (%#)", (fluid, bar, celsius, density, viscosity) => {
    expect(gap(fluid(bar, celsius).density / density, 1)).toBeLessThan(0.05);
    expect(gap(fluid(bar, celsius).viscosity / viscosity, 1)).toBeLessThan(0.1);
  });

  test("takes its own temperature, and asks for one where typical values would not do", async () => {
    const parts = {
      runspec: "CO2STORE\nOIL\nGAS",
      props: "SGOF\n0 0 1 0\n0.8 1 0 1 /",
      rest: "SOLUTION\nPRESSURE\n4*10 /",
    };
    expect(await refusalOf(deck(parts))).toMatch(/^temperature: CO2STORE at 10 bar/);
    const { physical } = await imported(deck({ ...parts, props: `${parts.props}\nRTEMP\n20 /` }));
    expect(physical).toEqual((await imported(deck(parts), { temperature: 20 })).physical);
    expect(physical.nonWetting.density).toBe("19.06 kg/m3");
  });
});

test("what was read comes with its meaning, unit and range", async () => {
  const { read } = importData(await opened(deck({ grid: "PERMZ\n2*50 2*400 /" })), {});
  expect(read).toContainEqual({
    source: "PERMZ",
    meaning: "permeability",
    unit: "mD",
    range: "50 to 400",
    option: "permeability",
  });
});

test("a zip with one digit changed is refused", async () => {
  const zip = Buffer.from(zipSync({ "A.DATA": strToU8(deck({})) }, { level: 0 }));
  expect(await refusalOf({ "a.zip": zip })).toBeNull();
  zip.write("7", zip.indexOf("PERMZ 50") + 6);
  expect(await refusalOf({ "a.zip": zip })).toMatch(/A.DATA: is damaged/);
});
