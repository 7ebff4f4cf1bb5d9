import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../kernels/errors.ts";
import { simulate } from "../../library/index.ts";
import { project } from "../formats/hydrus.ts";
import { eclipseArray, PROBLEMS, restartStep, verified } from "../problems.ts";
import { seeded } from "../scenarios.ts";
import { withFields } from "../support.ts";

/** Rain on 120 cm of loam, in which θ = 0.06 + 0.34 S. */
const RAIN = {
  version: 1,
  flux: { type: "mualem", m: 0.5 },
  capillary: { hysteresis: "none", imbibition: { type: "vanGenuchten", a: 30, m: 0.5 } },
  initial: { top: 0.25, bottom: 0.25 },
  flow: { richards: true, top: { type: "flux", flux: "8 cm/day" }, bottom: { type: "drainage" } },
  physical: {
    conductivity: "40 cm/day",
    porosity: 0.4,
    residualWetting: 0.15,
    waterContent: true,
    wetting: { density: "1000 kg/m3", viscosity: "1 cP" },
    length: "1 cm",
    pressure: "1 cmH2O",
    time: "day",
  },
  column: { halfLength: 60, dx: 5, mesh: "adaptive" },
  times: [0.75, 1.5],
};
const { x, snapshots } = await simulate(RAIN);

/** The solver under test is this much too wet everywhere, so its distance is that times the length that it covers. */
const BIAS = 0.004;
const rowsAt = (n) =>
  Array.from(x, (at, i) => ({ depth: at + 60, t: RAIN.times[n], S: snapshots[n].S[i] + BIAS }));

const writings = fc.record({
  way: fc.constantFrom(1, -1),
  origin: fc.constantFrom(0, 60, 120, -12345),
  unit: fc.constantFrom(["m", 0.01], ["cm", 1], ["mm", 10]),
  withUnit: fc.boolean(),
  name: fc.constantFrom("x", "y", "z", "position", "true"),
  quantity: fc.constantFrom(
    ["Se", (S) => S],
    ["theta", (S) => 0.06 + 0.34 * S],
    ["saturation", (S) => 0.15 + 0.85 * S],
  ),
  layout: fc.constantFrom("long", "wide", "xyz", "bare", "swapped", "tecplot"),
  cells: fc.constantFrom(24, 24, 12),
  reversed: fc.boolean(),
});

function written({
  way,
  origin,
  unit: [unit, size],
  withUnit,
  name,
  quantity: [label, value],
  layout,
  cells,
  reversed,
}) {
  const header = `${name !== "true" ? name : way > 0 ? "depth" : "elevation"}${withUnit ? ` [${unit}]` : ""}`;
  const [early, late] = [0, 1].map((n) => {
    const rows = rowsAt(n)
      .slice(0, cells)
      .map(({ depth, t, S }) => [+(way * (depth - origin) * size).toPrecision(12), value(S), t]);
    return reversed ? rows.reverse() : rows;
  });
  const lines = {
    long: [`${header},${label},time (day)`, ...early, ...late],
    wide: [
      `${header},${label} (t = 18 h),${label} (t = 36 h)`,
      ...late.map(([at, own], i) => [at, early[i][1], own]),
    ],
    xyz: [`id,X coordinate,${header},${label}`, ...late.map(([at, own], i) => [i, 0.5, at, own])],
    bare: late.map(([at, own]) => `${at} ${own}`),
    swapped: late.map(([at, own]) => `${own} ${at}`),
    tecplot: [
      'TITLE = "3.6E+01 [h]"',
      `VARIABLES="${header}",\n"${label}"`,
      ...[early, late].flatMap((rows) => [
        `ZONE T="a", SOLUTIONTIME=${24 * rows[0][2]}, DATAPACKING=POINT`,
        ...rows.map(([at, own]) => ` ${at} ${own}`),
      ]),
    ],
  };
  return lines[layout].join("\n");
}

test("a known profile in any orientation, origin, unit and layout gives its true distance, or a question", async () => {
  let answered = 0;
  const all = fc.sample(writings, seeded(120));
  for (const writing of all) {
    const report = await verified(RAIN, { "out.txt": written(writing) }).catch((error) => error);
    // Half of a column at an unknown origin or in an unknown unit cannot be placed. All else can.
    const hopeless =
      writing.cells < 24 &&
      (writing.origin < 0 ||
        (writing.unit[1] !== 1 && (!writing.withUnit || /bare|swapped/.test(writing.layout))));
    if (report instanceof InputError && hopeless) continue;
    expect(report, JSON.stringify(writing)).not.toBeInstanceOf(Error);
    const { t, run } = report.files[0].distances.at(-1);
    // The reference is refined until its own error is a tenth of the distance, and so may differ from the run above.
    expect([t, run / (BIAS * 5 * writing.cells)], JSON.stringify(writing)).toEqual([
      1.5,
      expect.closeTo(1, 0.7),
    ]);
    answered++;
  }
  expect(answered).toBeGreaterThan(all.length / 2);
});

const table = (header, rows) => ({ "out.csv": [header, ...rows].join("\n") });

test("a reading that the names leave open is taken with a warning, and one that they settle without", async () => {
  const rows = rowsAt(1).map(({ depth, S }) => [120 - depth, S]);
  expect((await verified(RAIN, table("z,S", rows))).warnings).toEqual([
    expect.stringContaining("read as height above the bottom"),
  ]);
  expect((await verified(RAIN, table("height,S", rows))).warnings).toEqual([]);
  expect(
    (
      await verified(
        RAIN,
        table(
          "x,S",
          rowsAt(1).map(({ depth, S }) => [depth - 60, S]),
        ),
      )
    ).warnings,
  ).toEqual([]);
});

test("a profile that is like the run neither way up is asked about, and the answer is taken", async () => {
  const files = table(
    "z,S",
    rowsAt(1).map(({ depth }) => [depth, 0.5 + depth / 2000]),
  );
  await expect(verified(RAIN, files)).rejects.toThrow(
    /^positions: .*1 "depth below the top", 2 "height above the bottom"/,
  );
  const [down, up] = await Promise.all(
    ["1", "height above the bottom"].map((positions) => verified(RAIN, files, { positions })),
  );
  expect(down.files[0].distances[0].run).toBeGreaterThan(up.files[0].distances[0].run);
});

test("rows that share a position are averaged only when asked, and the column that parts them is named", async () => {
  const files = table(
    "depth,S,pressure,step",
    [0, 1].flatMap((n) => rowsAt(n).map(({ depth, S, t }) => [depth, S, depth + t, t])),
  );
  await expect(verified(RAIN, files)).rejects.toThrow(/lines 2 and 26. "step" tells them apart/);
  expect((await verified(RAIN, files, { columns: { step: "time" } })).files[0].distances).toHaveLength(2);
  expect((await verified(RAIN, files, { average: true })).files[0].distances).toHaveLength(1);
});

test("a column that is renamed keeps its unit", async () => {
  const files = table(
    "Z [m],S",
    rowsAt(1)
      .slice(0, 12)
      .map(({ depth, S }) => [1.2 - depth / 100, S]),
  );
  expect((await verified(RAIN, files, { columns: { "Z [m]": "elevation" } })).files[0].dx).toBeCloseTo(5, 9);
});

const SWAT = [0.2, 0.2, 0.2, 0.2, 0.7, 0.7, 0.7, 0.7];

test("restart files of one run's separate times are one mesh, and the start's is passed over", async () => {
  const files = Object.fromEntries([0, 1, 2].map((t) => [`A.X000${t}`, restartStep(t, { SWAT })]));
  expect((await verified(PROBLEMS.classical, files)).files).toMatchObject([
    { distances: [{ t: 1 }, { t: 2 }] },
  ]);
});

test("a grid with width has the cells of its INIT file", async () => {
  const [DZ, twice] = [[1, 1, 2, 6, 6, 2, 1, 1], (values) => values.flatMap((own) => [own, own])];
  const [narrow, wide] = await Promise.all([
    verified(PROBLEMS.classical, {
      "A.UNRST": restartStep(1, { SWAT }),
      "A.INIT": eclipseArray("DZ", "REAL", DZ),
    }),
    verified(PROBLEMS.classical, {
      "A.UNRST": restartStep(1, { SWAT: twice(SWAT) }, [2, 1, 8]),
      "A.INIT": eclipseArray("DZ", "REAL", twice(DZ)),
    }),
  ]);
  expect(wide.files).toEqual(narrow.files);
});

test("HYDRUS's series are set against the run's, and its tables and what was left out are told", async () => {
  // A soil at rest under a rain that equals its conductivity: nothing changes, and the rain passes through.
  const K = 40 * Math.sqrt(0.6) * 0.2 ** 2;
  const steady = withFields(RAIN, {
    initial: { top: 0.6, bottom: 0.6 },
    "flow.top.flux": `${K} cm/day`,
    description: "Left out: snow.",
  });
  const output = (...lines) => [" Units: L = mm   , T = hours, M = mmol", ...lines, "end"].join("\n");
  const rows = (row) => [2, 7, 14].map((t) => ` ${t} ${row(t - 1).join(" ")}`);
  const { series, warnings } = await verified(steady, {
    ...project({ units: ["mm", "hours"], span: "1 14", tables: "1e-6 1e4" }),
    "T_LEVEL.OUT": output(
      " Time rTop sum(vTop) sum(vBot)",
      " [T] [L/T] [L] [L]",
      ...rows((t) => [0, (-K * t) / 2.4, (-K * t) / 2.4 - 3]),
    ),
    "OBS_NODE.OUT": output(" Node(  4)", " time h theta Temp", ...rows(() => [-400, 0.274, 20])),
  });
  expect(Object.fromEntries(series.map(({ name, rmse }) => [name, rmse]))).toEqual({
    inflow: expect.closeTo(0, 6),
    outflow: expect.closeTo(0.3, 4),
    "θ at 3 cm": expect.closeTo(0.01, 5),
    "head at 3 cm": expect.closeTo(0, 2),
  });
  expect(warnings).toEqual(["Left out: snow.", expect.stringContaining("set hTab to 0 0")]);
});
