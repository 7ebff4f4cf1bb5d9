import { describe, expect, test } from "vitest";
import { blobSource } from "../../formats/data/source.ts";
import { openProfile } from "../../formats/results/open.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { eclipseArray, restartStep, resultsOf } from "../problems.ts";
import { example } from "../support.ts";
import { workbookOf } from "./given.ts";

/** S_w = 0.2 + 0.7 S and θ = 0.4 S_w, in a column from −20 to 20 cm. */
const soil = example("sand", {
  "physical.porosity": 0.4,
  "physical.residualWetting": 0.2,
  "physical.residualNonWetting": 0.1,
  "physical.length": "1 cm",
  "physical.time": "h",
  column: { halfLength: 20 },
  times: [1, 2],
});
const S = [1, 0.8, 0.5, 0];
const SW = S.map((own) => 0.2 + 0.7 * own);
const X = [-15, -5, 5, 15];
const near = (values) => values.map((value) => expect.closeTo(value, 6));
const table = (header, row) => [header, ...S.map((_, i) => row(i).join(","))].join("\n");

async function profilesOf(files, options) {
  const [{ profiles }] = await resultsOf(
    soil,
    typeof files === "string" ? { "r.csv": files } : files,
    options,
  );
  return profiles.map(({ t, faces, S }) => ({ t, faces: [...faces], S: [...S] }));
}
const expected = (t, faces = [-20, -10, 0, 10, 20]) => ({ t, faces: near(faces), S: near(S) });

describe("a table of results", () => {
  test.each([
    ["x,S", (i) => [X[i], S[i]]],
    ["t_h,x_cm,S,p_cmH2O,S_limit,theta", (i) => [2, X[i], S[i], 7, 0.3, 0.3]],
    ["Time (min),Depth (m),Sw (%)", (i) => [120, (X[i] + 20) / 100, 100 * SW[i]]],
    ["time,x,S\nmin,mm,-", (i) => [120, 10 * X[i], S[i]]],
    ["z [mm],Saturation of gas", (i) => [-10 * (X[i] + 20), 1 - SW[i]]],
    ["elevation (cm),water content (cm3/cm3)", (i) => [20 - X[i], 0.4 * SW[i]]],
    ["depth (m),SWAT", (i) => [1000 + X[i] / 100, SW[i]]],
  ])("%j reads as the same cells", async (header, row) =>
    expect(await profilesOf(table(header, row))).toEqual([expected(2)]),
  );

  test.each([
    ["x,S (t = 1),S (t = 2)", {}],
    ["x,Se 60 min,Se at 2 h", {}],
    ["x,S_t1,S_t2", {}],
    ["x,1,2", { quantity: "S" }],
  ])("%j has a column for each time", async (header, options) =>
    expect(
      await profilesOf(
        table(header, (i) => [X[i], S[i], S[i]]),
        options,
      ),
    ).toEqual([expected(1), expected(2)]),
  );

  test.each([
    ["nodes", [-20, -4, 4, 20], [-20, -12, 0, 12, 20]],
    ["uneven cells", [-12, -2, 1, 11], [-20, -4, 0, 2, 20]],
  ])("knows %s", async (_, x, faces) =>
    expect(await profilesOf(table("x,S", (i) => [x[i], S[i]]))).toEqual([expected(2, faces)]),
  );

  test("may be a workbook", async () =>
    expect(
      await profilesOf({ "r.xlsx": workbookOf({ a: [["x (cm)", "Se"], ...X.map((x, i) => [x, S[i]])] }) }),
    ).toEqual([expected(2)]));

  test.each([
    ["x,1,2\n0,0.5,0.5\n1,0.4,0.4", /^quantity: /],
    ["x (cubits),S\n0,0.5\n1,0.4", /^columns: .*cubits/],
    ["time (weeks),x,S\n1,0,0.5\n1,1,0.4", /^columns: .*weeks/],
    ["x,S,Se\n0,0.5,0.5\n1,0.4,0.4", /several columns that could be S/],
    ["x,S\n0,0.5\n1,-3\n2,0.5", /line 3: -3 is no saturation/],
    ["x,S\n100,0.5\n110,0.4", /from 100 to 110, which do not fit a column/],
  ])("refuses %j", (text, message) => expect(profilesOf(text)).rejects.toThrow(message));

  test("as an overlay, is sorted and taken at its last time", async () => {
    const source = blobSource(
      "p",
      new Blob(["t;Depth (m);S (%)\n1;0,1;50\n1;-0,1;50\n1,5;0,1;20\n1,5;-0,125;80"]),
    );
    expect(await openProfile(source, () => null, { model: buildModel(soil), halfLength: 20 })).toMatchObject({
      t: 1.5,
      x: [-12.5, 10],
      S: [0.8, 0.2],
      notes: expect.arrayContaining(["Of several times, t = 1.5 was taken."]),
    });
  });
});

describe("NOD_INF.OUT", () => {
  const block = (t) =>
    ` Time: ${t}\n\n Node Depth Head Moisture K\n [L] [L] [-] [L/T]\n\n${[0, 0.16, 0.24, 0.4].map((depth, i) => ` ${i + 1} ${-depth} -1.0 ${(0.4 * SW[i]).toFixed(4)} 0.1E-02`).join("\n")}\nend\n`;
  const text = ` Date: 0. 0.  Time: ***:**:31\n Units: L = m , T = days , M = mmol\n${["5.0000", "5.0417"].map(block).join("\n")}`;

  test("counts from its first time, and undoes the rounding of the others", async () =>
    expect(await profilesOf(text)).toEqual([expected(1, [-20, -12, 0, 12, 20])]));

  test("is refused if it is cut short", () =>
    expect(profilesOf(text.slice(0, -30))).rejects.toThrow(/cut short/));
});

describe("a restart file", () => {
  const file = Buffer.concat(
    [0, 1 / 24, 2 / 24].map((days) => restartStep(days, { PRESSURE: [9, 9, 9, 9], SWAT: SW })),
  );

  test.each([
    ["SWAT", file],
    [
      "SGAS",
      Buffer.concat(
        [1, 2].map((h) =>
          restartStep(h / 24, { SWAT: [0.2, 0.2, 0.2, 0.2], SGAS: SW.map((own) => 1 - own) }),
        ),
      ),
    ],
    [
      "layers",
      Buffer.concat(
        [1, 2].map((h) =>
          restartStep(h / 24, { SWAT: SW.flatMap((own) => [own - 0.05, own + 0.05]) }, [2, 1, 4]),
        ),
      ),
    ],
  ])("gives each time after the start, from %s", async (_, bytes) =>
    expect(await profilesOf({ "A.UNRST": bytes })).toEqual([expected(1), expected(2)]),
  );

  test.each([2, 2 / 24])(
    "in LAB units, has its time in hours or in days, as its dates show (%d)",
    async (time) => {
      const bytes = Buffer.concat([
        eclipseArray("INTEHEAD", "INTE", [0, 0, 3, 0, 0, 0, 0, 0, 1, 1, 4, 4]),
        eclipseArray("DOUBHEAD", "DOUB", [time, ...Array(159).fill(0), 737_805, 737_805 + 2 / 24]),
        eclipseArray("SWAT", "REAL", SW),
      ]);
      expect(await profilesOf({ "A.UNRST": bytes })).toEqual([expected(2)]);
    },
  );

  test("takes its cells from the INIT file, which must fit the column", async () => {
    const beside = (DZ) => profilesOf({ "A.UNRST": file, "A.INIT": eclipseArray("DZ", "REAL", DZ) });
    expect((await beside([0.16, 0.04, 0.02, 0.18]))[0]).toEqual({
      ...expected(1),
      faces: [-20, -4, 0, 2, 20].map((x) => expect.closeTo(x, 5)),
    });
    await expect(beside([1, 1, 1, 1])).rejects.toThrow(/A.INIT: has a column of length 400/);
  });

  test("that is cut anywhere in its last report is refused", async () => {
    for (let cut = 1; cut < 140; cut += 3)
      await expect(profilesOf({ "A.UNRST": file.subarray(0, -cut) })).rejects.toThrow(/cut short/);
  });

  test.each([
    [Buffer.from("x,S\n0,1\n1,1"), /does not start as an Eclipse restart file/],
    [eclipseArray("PORV", "REAL", [1, 2]), /has no SWAT or SGAS/],
    [Buffer.concat([file.subarray(0, 30), Buffer.from("junk"), file.subarray(30)]), /is damaged/],
  ])("that is foreign or damaged says so (%#)", (bytes, message) =>
    expect(profilesOf({ "A.UNRST": bytes })).rejects.toThrow(message),
  );

  test("with too many times keeps an even share, the scenario's own and the last", async () => {
    const steps = Array.from({ length: 2500 }, (_, n) => restartStep((n + 1) / 24 / 999, { SWAT: SW }));
    const times = (await profilesOf({ "A.UNRST": Buffer.concat(steps) })).map(({ t }) => t);
    expect(times).toHaveLength(627);
    expect(times).toEqual(expect.arrayContaining([1, 2, expect.closeTo(2500 / 999, 8)]));
  });
});
