import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fitTables } from "../../formats/data/fitTables.ts";
import { importData } from "../../formats/data/import.ts";
import { TEXTURE_NAMES } from "../../formats/data/textures.ts";
import { fitRetention } from "../../kernels/analysis/fitting/retention.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { waterContent } from "../../kernels/physics/retention/fitted.ts";
import { seeded } from "../scenarios.ts";
import { refusal } from "../support.ts";
import { measured, opened, refusalOf, tablesOf, workbookOf } from "./given.ts";

const [EAST, WEST] = [
  [0.06, 0.38, 0.05, 2.8],
  [0.1, 0.48, 0.02, 1.7],
];
const lines = (rows, before = "", joint = ",") => rows.map((row) => before + row.join(joint)).join("\n");
const near = (values) => values.map((value) => expect.closeTo(value, 3));
const parametersOf = ({ fit: { thetaR, thetaS, drainage } }) => [thetaR, thetaS, drainage.alpha, drainage.n];
const fitted = (text, options = {}) => fitTables(tablesOf(text), options);
const pair = (drying, wetting) =>
  `branch,head (cm),theta\n${lines(drying, "drying,")}\n${lines(wetting, "wetting,")}`;

test.each([
  ["Suction K Pa", "kPa"],
  ["h (m bar)", "mbar"],
  ["h Pa", "Pa"],
])("%j is in %s", (header, unit) => {
  expect(fitted(`${header},theta\n${lines(measured(EAST))}`).unit).toBe(unit);
});

describe("several samples", () => {
  const [east, west] = [measured(EAST), measured(WEST)];
  test("are the same whatever space their names have, and the one read is named", () => {
    const text = `field,h,theta\n${lines(east, "east bank,")}\n${lines(west, "west bank,")}`;
    expect(fitted(text.replace(" ", "\u00a0"), { sample: "2" }).notes).toContain(
      'This is "west bank", sample 2 of 2, with 9 points.',
    );
  });

  test.each([
    ["a column", `field,h,theta\n${lines(east, "east,")}\n${lines(west, "west,")}`, "west"],
    ["a column of numbers", `code,h,theta\n${lines(east, "2110,")}\n${lines(west, "17,")}`, "17"],
    ["merged cells", `site,h,theta\neast${lines(east, ",")}\nwest${lines(west, ",")}`, "west"],
    [
      "two columns",
      `site,depth,h,theta\n${lines(east, "A,10,")}\n${lines(east, "B,10,")}\n${lines(west, "B,40,")}`,
      "B, 40",
    ],
    [
      "blocks under notes",
      `Sample = east\nDepth = 0 - 30 cm\n${lines(east, "", " ")}\n--\nSample = west\nDepth = 30 - 60 cm\n\n${lines(west, "", " ")}`,
      "west",
    ],
    ["blocks under one header", `h,theta\neast bank\n${lines(east)}\nwest bank\n${lines(west)}`, "west bank"],
    [
      "blocks with their own headers",
      `# Core 1\nh,theta\n${lines(east)}\n# Core 2\ntheta,h\n${lines(west.map((row) => row.toReversed()))}`,
      "Core 2",
    ],
    [
      "blocks that differ in depth",
      `Site: A\nDepth: 5\n${lines(east)}\nSite: A\nDepth: 25\n${lines(west)}`,
      "A, 25",
    ],
  ])("in %s are listed, and picked by name or number", (_, text, name) => {
    expect(refusal(() => fitted(text))).toContain(`"${name}"`);
    expect(parametersOf(fitted(text, { sample: name.toUpperCase() }))).toEqual(near(WEST));
    expect(parametersOf(fitted(text, { sample: "1" }))).toEqual(near(EAST));
    expect(refusal(() => fitted(text, { sample: "9" }))).toMatch(/^sample: .*no sample "9"/);
  });

  test.each([
    [
      "a column of methods",
      `h,theta,method\n${east.map((row, n) => `${row},${n < 4 ? "table" : "plate"}`).join("\n")}`,
    ],
    ["numbered rows", `id,h,theta\n${east.map((row, n) => `${n},${row}`).join("\n")}`],
    [
      "a remark in the middle",
      `Loam\nh,theta\n${lines(east.slice(0, 5))}\nmoved to the plate\n${lines(east.slice(5))}`,
    ],
    [
      "a block for each branch",
      `h,theta\nSample A, drying\n${lines(east)}\nSample A, wetting\n${lines(measured([0.06, 0.38, 0.1, 2.8]))}`,
    ],
  ])("are not seen in %s", (_, text) => expect(parametersOf(fitted(text))).toEqual(near(EAST)));
});

describe("a workbook", () => {
  const sheet = (soil) => [["Measured in May"], ["head (cm)", "theta"], ...measured(soil)];
  const conductivities = [
    ["head (cm)", "K"],
    [1, 30],
    [10, 3],
  ];

  test("gives the one sheet that has retention data", async () => {
    const data = await opened({ "a.xlsx": workbookOf({ K: conductivities, curve: sheet(WEST) }) });
    expect(parametersOf(fitTables(data, {}))).toEqual(near(WEST));
  });

  test("asks which of several", async () => {
    const data = await opened({ "a.xlsx": workbookOf({ east: sheet(EAST), west: sheet(WEST) }) });
    expect(refusal(() => fitTables(data, {}))).toMatch(/^sheet: .*1 "east", 2 "west"/);
    expect(parametersOf(fitTables(data, { sheet: "West" }))).toEqual(near(WEST));
  });

  test.each([
    [() => workbookOf({ a: " ".repeat(51e6) }), /unpacks to more than the limit of 50 MB/],
    [
      () => workbookOf({ a: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' }),
      /limit of 5,000,000 cells/,
    ],
    [() => workbookOf({ a: sheet(EAST) }).subarray(0, 300), /cannot be unpacked/],
    [() => workbookOf({ a: [...sheet(EAST), [9000, "0.o6"]] }), /line 12: "0.o6" is not a number/],
    [() => Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /old or encrypted workbook/],
  ])("is refused with its cause (%#)", async (bytes, message) =>
    expect(await refusalOf({ "a.xlsx": bytes() })).toMatch(message),
  );
});

describe("a fit", () => {
  test("shares n where the wetting points are few", () => {
    const { fit, notes } = fitted(pair(measured(EAST), measured([0.06, 0.38, 0.11, 2.8], [6, 14])));
    expect([fit.imbibition.alpha, fit.imbibition.n]).toEqual(near([0.11, 2.8]));
    expect(notes.join()).toMatch(/wetting branch has too few points/);
  });

  const entrapped = pair(measured(EAST), measured([0.06, 0.3, 0.1, 2.5]));

  test("allows for entrapped air only when asked, and says where that would help", () => {
    expect(fitted(entrapped).fit.imbibition.thetaS).toBeUndefined();
    expect(fitted(entrapped).notes.join()).toMatch(/--entrapped-air/);
    for (const entrappedAir of [true, "auto"])
      expect(Object.values(fitted(entrapped, { entrappedAir }).fit.imbibition)).toEqual(
        near([0.1, 2.5, 0.3]),
      );
    const whole = pair(measured(EAST), measured([0.06, 0.38, 0.1, 2.5]));
    expect(fitted(whole, { entrappedAir: "auto" })).toMatchObject({ notes: [], fit: fitted(whole).fit });
  });

  test("with entrapped air becomes trapping, and a wetting curve through the points", () => {
    const { capillary } = buildModel(importData(tablesOf(entrapped), { entrappedAir: true }).scenario).rock;
    const [[head, theta]] = measured([0.06, 0.3, 0.1, 2.5], [12]);
    expect(capillary.trapping).toBeCloseTo(0.25, 4);
    expect(capillary.imbibition((theta - 0.06) / 0.32)).toBeCloseTo(head, 2);
  });

  test("that cannot cross does not, whatever the data", () => {
    const shape = fc.tuple(fc.integer({ min: 10, max: 90 }), fc.integer({ min: 12, max: 50 }));
    fc.assert(
      fc.property(
        shape,
        shape,
        fc.constantFrom("vanGenuchten", "brooksCorey"),
        fc.boolean(),
        (a, b, model, entrappedAir) => {
          const [drying, wetting] = [a, b].map(([alpha, n]) => measured([0.05, 0.4, alpha / 1000, n / 10]));
          const { fit } = fitted(pair(drying, wetting), { model, entrappedAir, crossing: false });
          for (let h = 1e-3; h < 1e7; h *= 3)
            expect(waterContent(model, fit, "imbibition", h)).toBeLessThanOrEqual(
              waterContent(model, fit, "drainage", h),
            );
        },
      ),
      seeded(12),
    );
  });

  test("states the errors that noise really causes", () => {
    const noise = fc.sample(fc.noBias(fc.integer({ min: -1000, max: 1000 })), { ...seeded(200 * 9) });
    const fits = Array.from({ length: 200 }, (_, trial) =>
      fitRetention(
        measured(EAST).map(([suction, theta], n) => ({
          branch: "drainage",
          suction,
          theta: theta + 5e-6 * noise[9 * trial + n],
        })),
        "vanGenuchten",
      ),
    );
    const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
    EAST.forEach((truth, n) => {
      const scatter = rms(fits.map((fit) => parametersOf({ fit })[n] - truth));
      const stated = rms(fits.map((fit) => parametersOf({ fit: fit.standardErrors })[n]));
      // 200 trials know a scatter to 5%.
      expect(Math.abs(stated / scatter - 1)).toBeLessThan(0.15);
    });
  });
});

test("loam is Carsel and Parrish's, and wets at half the suction", () => {
  const { scenario } = importData({ kind: "texture", name: "loam" }, {});
  const { drainage, imbibition } = buildModel(scenario).rock.capillary;
  const [[head, theta]] = measured([0.078, 0.43, 0.036, 1.56], [60]);
  const S = (theta - 0.078) / (0.43 - 0.078);
  expect([drainage(S) / head, imbibition(S) / head]).toEqual(near([1, 0.5]));
  expect(scenario).toMatchObject({
    description: expect.stringMatching(/Carsel and Parrish.*Kool and Parker/),
    physical: { conductivity: "24.96 cm/day", porosity: 0.43, waterContent: true },
  });
});

test.each(TEXTURE_NAMES)("%s opens in a column of at most five metres", (name) => {
  const { column, physical } = importData({ kind: "texture", name }, {}).scenario;
  expect(physical.length).toBe("1 cm");
  expect(column.halfLength).toBeLessThanOrEqual(250);
});
