import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { planRun } from "../../../kernels/discretisation/plan.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { interpolate } from "../../../kernels/numbers.ts";
import { gap, refusal } from "../../support.ts";
import { imported, refusalOf } from "../given.ts";

const SWOF = "SWOF\n0.2 0 1 4\n0.5 0.2 0.3 2\n0.8 0.7 0 1 /\n";
const amount = (quantity) => Number.parseFloat(quantity);

describe("saturation tables", () => {
  test("are taken over their mobile range, in the deck's units", async () =>
    expect(await imported(readFileSync("test/fixtures/data/ROCK.DATA"), { imbibition: 2 })).toMatchObject({
      flux: { S: [0, 0.333333333, 0.5, 0.666666667, 1], kw: [0, 0.1, 0.2, 0.3, 0.7] },
      capillary: {
        hysteresis: "play",
        drainage: { p: [4, 3, 2.5, 2, 1] },
        imbibition: { p: [2, 1.33333333, 1, 0.833333333, 0.5] },
      },
      physical: {
        residualWetting: 0.2,
        residualNonWetting: 0.2,
        pressure: "1 psi",
        wetting: { density: "63 lb/ft3", viscosity: "0.96 cP" },
      },
    }));

  const WATER = "SWFN\n0.2 0 4\n0.5 0.2 2\n0.8 0.7 1 /\n";
  test.each([
    [`${WATER}SOF2\n0.2 0\n0.5 0.3\n0.8 1 /`, 1000, 800],
    [`${WATER}SOF3\n0.2 0 0\n0.5 0.3 0.1\n0.8 1 1 /`, 1000, 800],
    ["SGOF\n0.2 0 0.7 1\n0.5 0.3 0.2 2\n0.8 1 0 4 /", 800, 150],
    ["SLGOF\n0.2 1 0 4\n0.5 0.3 0.2 2\n0.8 0 0.7 1 /", 800, 150],
    ["SGFN\n0 0 1\n0.3 0.3 2\n0.6 1 4 /\nSOF2\n0.2 0\n0.5 0.2\n0.8 0.7 /\n", 800, 150],
    [`GAS\nWATER\n${WATER}SGFN\n0.2 0 0\n0.5 0.3 0\n0.8 1 0 /`, 1000, 150],
    ["SGWFN\n0.2 0 0.7 1\n0.5 0.3 0.2 2\n0.8 1 0 4 /", 1000, 150],
    ["CO2STORE\nGSF\n0.2 0 1\n0.5 0.3 2\n0.8 1 4 /\nWSF\n0.2 0\n0.5 0.2\n0.8 0.7 /", 1020, 700],
    ["H2STORE\nOIL\nGAS\nSGOF\n0.2 0 0.7 1\n0.5 0.3 0.2 2\n0.8 1 0 4 /", 1020, 7],
  ])("%j says what SWOF does, of its own two fluids", async (text, ...densities) => {
    const { flux, capillary } = await imported(SWOF);
    const found = await imported(text);
    expect(found).toMatchObject({ flux, capillary });
    expect([found.physical.wetting, found.physical.nonWetting].map(({ density }) => amount(density))).toEqual(
      densities,
    );
  });

  test.each([
    "SWOFLET\n0.1 0.2 3 2 1.5 0.6  0.1 0.15 2 1.2 1.1 0.9  1.3 4 0.9 5 0.5 /",
    "SGOFLET\n0.1 0.15 2 1.2 1.1 0.9  0.1 0.2 3 2 1.5 0.6  1.3 4 0.9 5 0.5 /",
  ])("%j gives the LET correlations", async (text) => {
    const { flux, capillary, physical } = await imported(text);
    const shape = (S, L, E, T) => S ** L / (S ** L + E * (1 - S) ** T);
    expect(physical).toMatchObject({ residualWetting: 0.2, residualNonWetting: 0.15 });
    for (const S of [0.1, 0.37, 0.8]) {
      expect(gap(interpolate(flux.S, flux.kw, S), 0.6 * shape(S, 3, 2, 1.5))).toBeLessThan(1e-4);
      expect(gap(interpolate(flux.S, flux.kn, S), 0.9 * shape(1 - S, 2, 1.2, 1.1))).toBeLessThan(1e-4);
      const p = 0.5 + 4.5 * shape(1 - (0.1 + 0.65 * S) / 0.8, 1.3, 4, 0.9);
      expect(gap(interpolate(flux.S, capillary.imbibition.p, S), p)).toBeLessThan(2e-4);
    }
  });

  test("without capillary pressure predict, and run once given an entry pressure", async () => {
    const text = "SWOF\n0.2 0 1 0\n0.5 0.2 0.3 0\n0.8 0.7 0 0 /";
    const { notes, scenario } = await imported(text);
    expect(notes).toMatch(/set an entry pressure/);
    expect(refusal(() => planRun(buildModel(scenario)))).toMatch(/a run needs capillarity/);
    expect(
      planRun(buildModel((await imported(text, { entryPressure: "0.1 bar" })).scenario)).cells,
    ).toBeGreaterThan(100);
  });

  test.each([
    ["SWFN\n0 0 1\n1 1 0 /", {}, /no SOF2 or SOF3/],
    ["GSF\n0 0 1\n1 1 2 /", {}, /no table 1 of WSF/],
    [SWOF, { imbibition: 2 }, /^imbibition: .*from 1 to 1/],
    [`${SWOF}SATNUM\n4*3 /`, {}, /no table 3 of SWOF/],
  ])("refuses %j", async (text, options, message) => expect(await refusalOf(text, options)).toMatch(message));
});

describe("the rock", () => {
  const rockOf = async (grid, size = "2 1 2") => {
    const { physical, notes } = await imported(`RUNSPEC\nDIMENS\n${size} /\nGRID\n${grid}\nPROPS\n${SWOF}`);
    return { K: amount(physical.permeability), porosity: physical.porosity, notes };
  };

  test.each([
    ["PERMZ\n2*100 2*400 /\nPORO\n0.1 0.2 0.3 0.4 /", 160, 0.25],
    ["PERMX\n4*500 /\nCOPY\nPERMX PERMZ /\n/\nMULTIPLY\n'PERMZ' 0.1 /\n/\nEQUALS\nPORO 0.3 /\n/", 50, 0.3],
    ["EQUALS\nPORO 0.1 /\nPERMZ 100 /\nPERMZ 400 4* 2 2 /\n/", 160, 0.1],
    // A record without a box keeps the last one, so the top layer has no pores.
    ["EQUALS\nPERMZ 100 /\nPERMZ 400 4* 2 2 /\nPORO 0.1 /\n/", 400, 0.1],
    [
      "PORO\n4*0.1 /\nPERMZ\n4*100 /\nBOX\n1 2 1 1 2 2 /\nPERMZ\n2*400 /\nADD\nPORO 0.2 /\n/\nENDBOX",
      160,
      0.2,
    ],
    ["PERMZ\n1 3*70 /\nPORO\n0.9 3*0.2 /\nACTNUM\n0 3*1 /", 70, 0.2],
    ["PERMZ\n2*100 2*300 /\nPORO\n2*0.1 2*0.3 /\nDZ\n2*1 2*3 /", 200, 0.25],
  ])("%j averages to %d mD and %d", async (grid, K, porosity) => {
    expect(await rockOf(grid)).toMatchObject({
      K,
      porosity,
      notes: expect.stringMatching(/harmonic mean of PERMZ.*arithmetic mean of PORO/),
    });
  });

  test("of a very large grid is sampled evenly, and says so", async () => {
    const { K, notes } = await rockOf("PERMZ\n15000000*100 15000000*400 /", "1000 1000 30");
    expect(gap(K, 160)).toBeLessThan(1e-3);
    expect(notes).toMatch(/one cell in 17/);
  });

  test.each([
    ["PERMX\n4*9 /", /PERMX, for want of PERMZ/],
    ["ENDSCALE\n/\nEQUALS\nSWCR 0.3 /\n/", /End-point scaling \(ENDSCALE, SWCR\): not applied/],
  ])("%j gets a note", async (grid, note) => expect((await rockOf(grid)).notes).toMatch(note));

  test("is refused if it does not fit the grid", async () => {
    await expect(rockOf("PORO\n3*0.2 /")).rejects.toThrow(/line 5: PORO has 3 values for 4 cells/);
    await expect(rockOf("EQUALS\nPORO 0.2 1 3 /\n/")).rejects.toThrow(
      /does not lie within the grid of 2 × 1 × 2/,
    );
  });

  // The constants are those of the simulators' manuals.
  test.each([
    ["METRIC", "WATER 25", 0.318316 * 25 * Math.sqrt(0.3 / 150)],
    ["FIELD", "BOTH 25 9 0.4 0.6 Z", (4.61678 * 25 * 0.3 ** 0.4) / 10 ** 0.6],
    ["METRIC", "GAS 1* 25", 1],
  ])("in %s, JFUNC %s scales the table", async (units, record, factor) => {
    const grid = "EQUALS\nPERMX 100 /\nPERMY 200 /\nPERMZ 10 /\nPORO 0.3 /\n/";
    const { capillary } = await imported(`${units}\n${grid}\nJFUNC\n${record} /\n${SWOF}`);
    expect(capillary.imbibition.p[2] / factor).toBeCloseTo(1, 5);
  });
});

describe("the fluids", () => {
  const fluidsOf = async (text, options) => {
    const { wetting, nonWetting } = (await imported(text, options)).physical;
    return [wetting, nonWetting].flatMap(({ density, viscosity }) => [amount(density), amount(viscosity)]);
  };
  const near = (values) => values.map((value) => expect.closeTo(value, 3));

  test("take the simulators' defaults, at the reference pressure or a chosen one", async () => {
    const deck = `DENSITY\n840 /\nPVTW\n150 1.03 /\nPVCDO\n150 1.2 2e-4 4 /\n${SWOF}`;
    expect(await fluidsOf(deck)).toEqual(near([999.014 / 1.03, 0.5, 700, 4]));
    expect((await imported(deck)).notes).toMatch(/at 150 bar, the first pressure of PVTW/);
    expect(await fluidsOf(deck, { pressure: "25 MPa" })).toEqual(
      near([(999.014 / 1.03) * 1.004008, 0.5, 700 * 1.0202, 4]),
    );
  });

  const live =
    "FIELD\nDENSITY\n50 64 0.06 /\nPVTO\n0.5 1000 1.2 2 /\n1 3000 1.5 1\n5000 1.4 1.2 /\n/\nPVDG\n1000 4 0.01\n5000 0.8 0.03 /\n";
  const SGOF = "SGOF\n0 0 1 0\n0.4 0.3 0.2 1\n0.8 1 0 2 /\n";
  const gas = 0.06 * 178.107607;
  test.each([
    ["saturated at the datum", "EQUIL\n8000 3000 /", [(50 + gas) / 1.5, 1, gas * 0.75, 0.0225]],
    [
      "above its bubble point",
      "EQUIL\n8000 5000 /\nRSVD\n0 1\n9000 1 /",
      [(50 + gas) / 1.4, 1.2, gas / 0.8, 0.03],
    ],
    [
      "on a row that borrows its compression",
      "EQUIL\n8000 3000 /\nPBVD\n0 1000 /",
      [((50 + gas / 2) / 1.2) * (1.5 / 1.4), 2.4, gas * 0.75, 0.0225],
    ],
  ])("live oil holds its gas, %s", async (_, start, expected) =>
    expect(await fluidsOf(live + SGOF + start)).toEqual(near(expected)),
  );

  test("with oil heavier than water, the water starts below", async () => {
    const { initial } = await imported(`GRAVITY\n5 /\n${SWOF}`);
    expect(initial.top).toBeLessThan(initial.bottom);
  });
});

describe("hysteresis", () => {
  const tables =
    "SWOF\n0.2 0 1 2\n0.5 0.1 0.2 1\n0.65 0.3 0 0.5 /\n0.2 0 1 4\n0.5 0.2 0.3 2\n0.8 0.7 0 1 /\n";
  const deck = (ehystr, options = "SATOPTS\nHYSTER /") =>
    `RUNSPEC\n${options}\nPROPS\nEHYSTR\n${ehystr} /\n${tables}REGIONS\nSATNUM\n9*2 /\nIMBNUM\n9*1 /`;

  test.each([
    ["0.05 2 1* 0", { hysteresis: "killough", curvature: expect.closeTo(0.05 / 0.6, 8) }, 0.25],
    ["1* 2 2* PC", { hysteresis: "killough", curvature: expect.closeTo(0.1 / 0.6, 8) }, 0],
    ["0.1 2 2* 'KR'", { hysteresis: "none", imbibition: { p: [4, 2, 1.5, 1] } }, 0.25],
  ])("EHYSTR %s pairs the tables as SATNUM and IMBNUM do", async (record, capillary, trapping) => {
    const { scenario } = await imported(deck(record));
    expect(scenario.capillary).toMatchObject(capillary);
    expect(buildModel(scenario).rock.capillary.trapping).toBeCloseTo(trapping, 9);
  });

  test("model 3 takes k_w from the imbibition table", async () =>
    expect((await imported(deck("0.1 3"))).flux.kw).toEqual([0, 0.1, 0.3, 0.3]));

  test("says where the lab's model differs, and when the deck's is switched off", async () => {
    expect((await imported(deck("0.1 0"))).notes).toMatch(/asks for Carlson's/);
    expect(await imported(deck("0.1 2", ""))).toMatchObject({
      capillary: { hysteresis: "none" },
      notes: expect.stringMatching(/does not switch hysteresis on/),
    });
  });
});
