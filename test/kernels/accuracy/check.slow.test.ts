import { expect, test } from "vitest";
import { check } from "../../../kernels/analysis/accuracy/check.ts";
import { deltaStudy, meshStudy } from "../../../kernels/analysis/studies/convergence.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { simulate } from "../../../library/index.ts";
import { accuracyOf } from "../../../presentation/sentences/accuracy.ts";
import { describeDistances, digitsWithin } from "../../../presentation/sentences/verdict.ts";
import { solveWith } from "../../comparisons.ts";
import { atDelta, example, refusal, withFields } from "../../support.ts";

/** With h = S and p = −ln S, and no gravity, a cosine between closed ends decays as in the heat equation. */
const cosine = (column, fields = {}) => ({
  version: 1,
  flux: { type: "formula", h: "S" },
  capillary: { hysteresis: "none", imbibition: { type: "formula", p: "-ln(S)" } },
  initial: { profile: { type: "formula", S: "0.5 + 0.3*cos(pi*x)" } },
  flow: { richards: true, gravity: 0 },
  delta: 0.1,
  column: { halfLength: 1, ends: "closed", ...column },
  times: [0, 0.5, 1],
  ...fields,
});

function trueError({ x }, { t, S }) {
  const dx = x[1] - x[0];
  const amplitude =
    0.3 * Math.exp(-0.1 * Math.PI ** 2 * t) * (Math.sin((Math.PI * dx) / 2) / ((Math.PI * dx) / 2));
  const across = S.length / x.length;
  return S.reduce(
    (sum, each, i) =>
      sum + (dx / across) * Math.abs(each - 0.5 - amplitude * Math.cos(Math.PI * x[Math.floor(i / across)])),
    0,
  );
}

// A second-order error is estimated at 3/2 of itself from a finer mesh, and at 3 times from a coarser one.
test.each([
  ["an adaptive mesh", cosine({ mesh: "adaptive", dx: 0.02 }), 1.5],
  ["a uniform mesh", cosine({ dx: 0.05 }), 1.5],
  ["a plane", cosine({ dx: 0.05 }, { plane: { width: 0.2 } }), 3],
])("on %s, the estimate is the exact solution's distance", async (_, scenario, expected) => {
  const run = await simulate(scenario, { check: true });
  for (const snapshot of run.snapshots.slice(1)) {
    expect(snapshot.error / trueError(run, snapshot) / expected).toBeGreaterThan(1 / 2);
    expect(snapshot.error / trueError(run, snapshot) / expected).toBeLessThan(2);
  }
  expect(run.warnings).toEqual([]);
});

test("a check leaves the run as it is, and an unchecked one has no error", async () => {
  const [plain, checked] = [
    await simulate(cosine({ dx: 0.05 })),
    await simulate(cosine({ dx: 0.05 }), { check: true }),
  ];
  expect(checked.snapshots.map(({ S }) => S)).toEqual(plain.snapshots.map(({ S }) => S));
  expect(plain.snapshots[1]).not.toHaveProperty("error");
});

test.each([
  ["an adaptive mesh", cosine({ mesh: "adaptive", dx: 0.02 })],
  ["a uniform mesh", cosine({ dx: 0.05 })],
  ["a plane", cosine({ dx: 0.05 }, { plane: { width: 0.2 } })],
])("on %s, a tolerance is met on the scenario's own cells", async (_, scenario) => {
  const plain = await simulate(scenario);
  const tolerance = trueError(plain, plain.snapshots[2]) / 5;
  const run = await simulate(scenario, { tolerance });
  expect(run.x).toEqual(plain.x);
  for (const snapshot of run.snapshots)
    expect(Math.max(snapshot.error, trueError(run, snapshot))).toBeLessThan(tolerance);
});

test("a tolerance out of reach fails, and says how near it came", async () => {
  await expect(
    simulate(cosine({ mesh: "adaptive", refinement: 16 }, { times: [1e-4] }), { tolerance: 1e-14 }),
  ).rejects.toThrow(
    /^The error came down to [\d.]+e−\d+, and not under the tolerance of 1e−14\. A finer run/,
  );
});

test.each([0, -1, NaN, "0.1"])("a tolerance of %s is refused", async (tolerance) => {
  await expect(simulate(cosine({}), { tolerance })).rejects.toThrow(/^tolerance: must be a number above 0/);
});

test("a refinement past the limit is refused", () => {
  expect(refusal(() => buildModel(cosine({ refinement: 17 })))).toMatch(
    /^column\.refinement: is above the limit of 16/,
  );
});

test("where refining shows nothing, the second scheme does", async () => {
  // Equal cells stop the waves at the ends of a column that has none, however fine they are.
  const cut = example("paper-close", { column: { halfLength: 2, dx: 0.01 }, times: [12] });
  const found = await check(await solveWith(cut, {}));
  const [{ S: own }, { S: whole }] = await Promise.all(
    ["uniform", "adaptive"].map(
      async (mesh) => (await simulate(withFields(cut, { "column.mesh": mesh }))).snapshots[0],
    ),
  );
  const truth = own.reduce((sum, S, i) => sum + 0.01 * Math.abs(S - whole[i]), 0);
  expect(found.errors[0] / truth).toBeGreaterThan(0.9);
  expect(accuracyOf(found)).toMatchObject({
    line: expect.stringMatching(/; a second scheme disagrees$/),
    doubt: expect.stringMatching(/^The adaptive and the uniform mesh disagree: they are [\d.]+ apart/),
  });
});

test("fronts too thin for equal cells are compared at a δ that those can afford", async () => {
  expect(accuracyOf(await check(await solveWith(atDelta("paper-close", 1e-4), {}))).line).toMatch(
    /^Good to (under )?[\d.]+% of the fluid moved; a second scheme agrees at δ = [\d.]+$/,
  );
});

// The first has a larger error at the δ of the comparison than at its own. The second's jumps lie off the faces of equal cells.
test.each(["five-laws", "two-jumps"])(
  "on %s, which is right, the schemes are not said to disagree",
  async (name) => {
    expect((await check(await solveWith(example(name), {}))).second).toMatchObject({ agrees: true });
  },
);

test("a run that has loosened its tolerance is not trusted", async () => {
  const completed = await solveWith(cosine({ mesh: "adaptive" }), {});
  expect(accuracyOf(await check({ ...completed, warnings: ["It loosened."] })).line).toMatch(
    /^Not to be trusted/,
  );
});

test.each([
  [0.6123, 0.004, 2],
  [0.6123, 0.02, 1],
  [2.834, 0.004, 3],
  [0.001, 0.5, 1],
  [0.6123, 0, 3],
])("%d ± %d has %d sure digits", (distance, uncertainty, digits) => {
  expect(digitsWithin(distance, uncertainty, 3)).toBe(digits);
});

test.each([
  [0.004, "0.61 from this prediction and 2.83 from the classical one. δ causes the 0.61."],
  [
    0.18,
    "0.6 from this prediction and 3 from the classical one. Of the 0.6, the mesh may cause 0.2, and δ the rest.",
  ],
  [0.7, "0.6 from this prediction and 3 from the classical one. The mesh may cause all of the 0.6."],
])("with an error of %d, the run is %s", (uncertainty, sentence) => {
  const distances = { limit: 0.6123, classical: 2.834, moved: 10, layerAt: null };
  expect(describeDistances(buildModel(example("paper-close")), null, distances, uncertainty)).toBe(
    `The run is ${sentence}`,
  );
});

async function rowsOf(study) {
  const rows = [];
  for await (const row of study) rows.push(row);
  return rows;
}

test("the study of an adaptive mesh doubles its cells, and finds the scheme's order", async () => {
  const rows = await rowsOf(meshStudy(buildModel(atDelta("paper-close", 0.25))));
  for (const n of [1, 2]) {
    expect(Math.abs(Math.log2(rows[n - 1].dx / rows[n].dx) - 1)).toBeLessThan(0.25);
    expect(Math.abs(rows[n].order - 2)).toBeLessThan(0.5);
  }
});

test("a sweep in δ marks the rows that are only the solver's error, and gives them no order", async () => {
  const rows = await rowsOf(
    deltaStudy(buildModel(example("reflections", { times: [3] })), [1e-2, 3e-3, 1e-7]),
  );
  expect(rows.map(({ solverLimited, order }) => [solverLimited, order === null])).toEqual([
    [false, true],
    [false, false],
    [true, true],
  ]);
});
