import { unzipSync, strFromU8 } from "fflate";
import { describe, expect, test } from "vitest";
import { fitTables } from "../../formats/data/fitTables.ts";
import { importData } from "../../formats/data/import.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { linspace } from "../../kernels/numbers.ts";
import { UNITS } from "../../kernels/scenario/units.ts";
import { gap, refusal } from "../support.ts";
import { measured, opened, tablesOf, workbookOf, zipOf } from "./given.ts";

// A header is matched whole, or the lab asks.

/** α is per kPa. */
const SOIL = [0.08, 0.42, 0.03, 2.2];
const ROWS = measured(SOIL).slice(1);
const lines = (rows) => rows.map((row) => row.join(",")).join("\n");
const fitted = (text, options = {}) => fitTables(tablesOf(text), options);
const near = (values) => values.map((value) => expect.closeTo(value, 3));
const soilOf = ({ fit: { thetaR, thetaS, drainage }, unit }) => [
  thetaR,
  thetaS,
  (1000 * drainage.alpha) / UNITS.pressure[unit],
  drainage.n,
];

test.each([
  ["suction (kN/m^2)", (p) => p],
  ["Matric potential, J/kg", (p) => -p],
  ["p [dyn/cm²]", (p) => 1e4 * p],
  ["Pc (10⁵ Pa)", (p) => p / 100],
  ["Pc (x 100 kPa)", (p) => p / 100],
  ["Pc (cm of mercury)", (p) => p / 1.333224],
  ["tension in mm Hg", (p) => p / 0.1333224],
  ["head (ft)", (p) => p / 2.989067],
  ["psi (psi)", (p) => p / 6.894757],
  ["suction (N/cm²)", (p) => p / 10],
  ["suction of core 2 at 30 cm (kPa)", (p) => p],
  ["log10 suction (kPa)", Math.log10],
  ["ln(h) [hPa]", (p) => Math.log(10 * p)],
])("%j is converted", (header, from) =>
  expect(soilOf(fitted(`"${header}",theta\n${lines(ROWS.map(([p, theta]) => [from(p), theta]))}`))).toEqual(
    near(SOIL),
  ),
);

test.each([
  ["", "Sr", (theta) => theta],
  ["", "Degree of saturation (%)", (theta) => 100 * theta],
  ["", "Wetting phase saturation", (theta) => theta],
  ["", "Sg", (theta) => 1 - theta],
  ["", "Non-wetting saturation", (theta) => 1 - theta],
  ["", "θ (m³ m⁻³)", (theta) => theta],
  ["Bulk density (kg/m3): 1400\n", "water content (kg/kg)", (theta) => theta / 1.4],
])("%j%j is converted", (title, header, from) =>
  expect(
    soilOf(fitted(`${title}p (kPa),${header}\n${lines(ROWS.map(([p, theta]) => [p, from(theta)]))}`)),
  ).toEqual(near(SOIL)),
);

test.each([
  ["p (furlong),theta", /^unit: .*"p \(furlong\)"/, { unit: "kPa" }],
  [
    "sqrt head (kPa),theta",
    /^columns: .*"sqrt head \(kPa\)"/,
    { columns: { "sqrt head (kPa)": "head (kPa)" } },
  ],
  ["p (kPa),water content deficit", /^columns: .*deficit/, { columns: { "water content deficit": "theta" } }],
  ["p (kPa),Feuchte", /^columns: .*no column of water content/, { columns: { Feuchte: "theta" } }],
  ["p (kPa),gravimetric moisture", /^bulkDensity: /, { bulkDensity: 1 }],
])("%j stops with a question, which an option answers", (header, message, options) => {
  const text = `${header}\n${lines(ROWS)}`;
  expect(refusal(() => fitted(text))).toMatch(message);
  expect(soilOf(fitted(text, options))).toEqual(near(SOIL));
});

test.each([
  "h (kPa),Water content of undisturbed core A (cm3/cm3)",
  "h (kPa),theta sandy loam plot 3",
  "h (kPa),theta (m3/m3)\nkPa,(m3/m3)",
])("words on the sample, and units given twice, change nothing: %j", (header) =>
  expect(soilOf(fitted(`${header}\n${lines(ROWS)}`))).toEqual(near(SOIL)),
);

test.each(["h (kPa),theta of core 1 std", "h (kPa),theta of oil in core 1", "h (kPa),theta\ncm,-"])(
  "words that change the quantity or its unit are asked about: %j",
  (header) => expect(refusal(() => fitted(`${header}\n${lines(ROWS)}`))).toMatch(/does not know/),
);

test("what was read is listed", () =>
  expect(
    fitted(`Pc (cm Hg),Sw (%)\n${lines(ROWS.map(([p, theta]) => [p, (100 * theta).toFixed(2)]))}`).read,
  ).toMatchObject([
    { source: "Pc (cm Hg)", meaning: "suction", unit: "cm Hg", range: "5 to 4000" },
    { source: "Sw (%)", meaning: "wetting saturation, drying", unit: "%" },
  ]));

describe("branches", () => {
  const wetting = measured([0.08, 0.42, 0.07, 2.2]).slice(1, -1).toReversed();
  const alphas = (text) => [fitted(text).fit.drainage?.alpha, fitted(text).fit.imbibition?.alpha];

  test("are not named by a remark", () =>
    expect(
      alphas(
        `Rewetting\nh,theta,state\n${lines(wetting.map((row, n) => [...row, n ? "" : "air dry sample"]))}`,
      ),
    ).toEqual([undefined, ...near([0.07])]));

  test("follow from the order of a loop", () =>
    expect(alphas(`h,theta\n${lines([...ROWS, ...wetting])}`)).toEqual(near([0.03, 0.07])));

  test.each(['"refilled', '"refilled\ndrying,4000,0.081088,then "dried"'])(
    "survive the stray quote %j",
    (remark) => {
      const rows = (name, own) => lines(own.map((row) => [name, ...row, ""]));
      expect(
        alphas(`branch,h,theta,note\n${rows("drying", ROWS)}${remark}\n${rows("wetting", wetting)}`),
      ).toEqual(near([0.03, 0.07]));
    },
  );
});

test("a table's own permeabilities are the scenario's", () => {
  const rows = measured([0.25, 1, 0.03, 2.2]).map(([p, Sw]) => [
    Sw,
    ((Sw - 0.25) / 0.75) ** 2,
    (1 - Sw) / 0.75,
    p,
  ]);
  const { flux } = importData(tablesOf(`Sw,k_rw,Krg,Pc (kPa)\n${lines(rows)}`), {}).scenario;
  expect(flux.S.length).toBeGreaterThan(8);
  expect([...flux.kw, ...flux.kn.slice(1)]).toEqual(
    near([...flux.S.map((S) => S * S), ...flux.S.slice(1).map((S) => 1 - S)]),
  );
});

test("a capillary pressure that changes sign keeps it", () => {
  const rows = measured([0.25, 1, 0.03, 2.2])
    .slice(1)
    .map(([p, Sw]) => [Sw, p - 20]);
  const { imbibition } = buildModel(importData(tablesOf(`Sw,Pc (kPa)\n${lines(rows)}`), {}).scenario).rock
    .capillary;
  for (const [Sw, p] of rows.slice(0, 5)) expect(gap(imbibition((Sw - 0.25) / 0.75), p)).toBeLessThan(0.02);
});

test("a table of parameters gives each soil its own", () => {
  const text =
    "Horizon,θr,θs,α [m⁻¹],n,Ksat (cm d-1),l,clay\nAp,0.04,0.41,2.5,1.8,30,0.5,12\nBt,0.09,0.44,1.25,1.4,4,-1.5,31";
  expect(refusal(() => fitted(text))).toMatch(/^sample: .*1 "Ap", 2 "Bt"/);
  const { scenario, notes } = importData(tablesOf(text), { sample: "Bt" });
  expect(scenario).toMatchObject({
    flux: { m: 0.285714, l: -1.5 },
    capillary: { imbibition: { a: 0.8 } },
    physical: { porosity: 0.44, conductivity: "4 cm/day", pressure: "1 mH2O" },
  });
  expect(notes.join()).toMatch(/not used: "clay"/);
  expect(refusal(() => fitted(text.replace("cm d-1", "log cm/d"), { sample: "1" }))).toMatch(
    /^columns: .*Ksat/,
  );
});

test("a logger's long table is thinned, and says so", () => {
  const found = fitted(`p (kPa),theta\n${lines(measured(SOIL, linspace(1, 900, 12_000)))}`);
  expect(soilOf(found)).toEqual(near(SOIL));
  expect(found.notes.join()).toMatch(/12,001 rows were thinned/);
});

test("a workbook's chart sheet is passed over", async () => {
  const parts = unzipSync(workbookOf({ Chart: "", Data: [["p (kPa)", "theta"], ...ROWS] }));
  const texts = Object.fromEntries(
    Object.entries(parts).map(([path, bytes]) => [
      path,
      strFromU8(bytes).replace(
        '/worksheet" Target="worksheets/sheet0',
        '/chartsheet" Target="chartsheets/sheet0',
      ),
    ]),
  );
  expect(soilOf(fitTables(await opened({ "a.xlsx": zipOf(texts) }), {}))).toEqual(near(SOIL));
});
