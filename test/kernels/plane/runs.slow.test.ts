import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { massError } from "../../../kernels/analysis/distance.ts";
import { halfOf } from "../../../kernels/analysis/measurements/halves.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { atOnce } from "../../../kernels/slices.ts";
import { simulate } from "../../../library/index.ts";
import { box, boxMeans, fingerDepths, fingers, planeDistance, randomPlane, wavy } from "../../planes.ts";
import { everything, largestDifference, seeded, under } from "../../scenarios.ts";
import { boxReference, example, simulateOnCpu, withFields } from "../../support.ts";

const cellsOf = async (scenario) => (await simulateOnCpu(scenario)).last.plane.S;

describe("the tilted box", () => {
  test.each([
    ["none", "none"],
    ["play", "far"],
  ])(
    "under %s it closes in on its reference at second order, in few cycles, and keeps its mass",
    async (law, name) => {
      const distances = [];
      for (const columns of [20, 40, 80]) {
        const { last, work } = await simulateOnCpu(box(columns, law));
        distances.push(planeDistance(boxMeans(last.plane.S), boxReference(name)));
        expect(work.cycles / work.steps).toBeLessThanOrEqual(5);
        // The start's mean is 0.45, by symmetry.
        expect(
          Math.abs(last.plane.S.reduce((sum, S) => sum + (20 * (S - 0.45)) / last.plane.S.length, 0)),
        ).toBeLessThan(1e-10);
      }
      expect(distances[2]).toBeLessThan(6e-3);
      expect(Math.log2(distances[0] / distances[2]) / 2).toBeGreaterThan(2);
    },
  );

  test("mirrored, it gives the mirror image", async () => {
    const mirrored = { "initial.profile.S": "0.45 - 0.35*tanh((x + cos(pi*y/5))/0.5)" };
    const [left, right] = [await cellsOf(box(20, "play")), await cellsOf(box(20, "play", mirrored))];
    expect(
      largestDifference(
        left,
        right.map((_, i) => right[i + 19 - 2 * (i % 20)]),
      ),
    ).toBeLessThan(1e-4);
  });
});

describe("a start that does not depend on y gives the column's run", () => {
  const short = (name, fields) =>
    example(name, { column: { halfLength: 8, dx: 0.04 }, times: [10], ...fields });
  const COLUMNS = [
    ...LAW_NAMES.map((law) => [law, short("paper-far", under(law))]),
    ["the close curves", short("paper-close")],
    ["closed ends", short("paper-far", { column: { halfLength: 2, dx: 0.04, ends: "closed" }, times: [20] })],
    ["layers that trap", everything()],
    [
      "a total flux that turns",
      short("paper-far", { flow: { total: 0.2, changes: [{ at: 4, total: -0.1 }] } }),
    ],
    [
      "rain that stops",
      example("rain-on-sand", { "column.dx": 0.1, "capillary.hysteresis": "play", times: [8] }),
    ],
  ];

  // Noise far below what is compared keeps the solver from taking the short cut of one column of cells.
  test.each(COLUMNS)("with %s", async (_, column) => {
    const { dx, halfLength } = column.column;
    const expected = (await simulateOnCpu(column)).last;
    for (const saturation of [0, 1e-12]) {
      const { last, problem } = await simulateOnCpu({
        ...column,
        plane: { width: 3 * dx, noise: { saturation } },
      });
      expect(problem.columns).toBe(saturation > 0 ? 3 : 1);
      expect(planeDistance(last.S, expected.S, 2 * halfLength)).toBeLessThan(3e-3);
      expect(largestDifference(Object.values(last.passed), Object.values(expected.passed))).toBeLessThan(
        1e-4,
      );
    }
  });
});

describe("the frozen half", () => {
  async function halfAfter(scenario) {
    const { setup, last } = await simulateOnCpu(scenario);
    return halfOf(setup, last.plane);
  }

  test("survives waves of 0.5 δ", async () => {
    const { kept, lost } = await halfAfter(wavy(0.5, 0.25));
    expect(kept).toBe(1);
    expect(Math.abs(lost)).toBeLessThan(1e-4);
  });

  test.each([
    [0.25, 0.21],
    [0.125, 0.246],
  ])("at a height of δ and dx = %d loses the reference's %d", async (dx, lost) =>
    expect(Math.abs((await halfAfter(wavy(1, dx))).lost - lost)).toBeLessThan(3e-3),
  );

  test("scales with δ", async () => {
    const small = { delta: 0.01, tau: 4e-4, "plane.width": 0.08, "column.halfLength": 0.16, times: [0.3] };
    expect(
      largestDifference(await cellsOf(wavy(1, 0.5)), await cellsOf(wavy(0.01, 0.005, small))),
    ).toBeLessThan(1e-4);
  });
});

test.each([
  ["play", 10, 18, 30.25],
  ["none", 10, 22.5, 27.75],
  ["play", 0, 25.75, 25.75],
])("rain under %s with τ = %d reaches from %d to %d deep", async (law, tau, least, greatest) => {
  const { plan, last } = await simulateOnCpu(fingers({ "capillary.hysteresis": law, tau }));
  expect(largestDifference(fingerDepths(plan, last.plane.S), [least, greatest])).toBeLessThanOrEqual(0.25);
});

test("rows that no wave has reached are not solved, and that changes nothing", async () => {
  const long = wavy(1, 0.5, { "column.halfLength": 400, times: [10] });
  const { last, work } = await simulateOnCpu(long);
  expect(work.solves / work.steps).toBeLessThan(0.2);
  const near = await cellsOf(withFields(long, { "column.halfLength": 30, "plane.noise.saturation": 1e-12 }));
  const from = (last.plane.S.length - near.length) / 2;
  expect(largestDifference(near, last.plane.S.subarray(from))).toBeLessThan(1e-3);
});

test("a lighter wetting phase gives the same picture upside down", async () => {
  const sinking = example("co2-lenses", { "column.dx": 0.5, times: [1] });
  const { wetting, nonWetting } = sinking.physical;
  const rising = withFields(sinking, {
    "physical.wetting.density": nonWetting.density,
    "physical.nonWetting.density": wetting.density,
    "initial.profile.S": sinking.initial.profile.S.replace("x - 4.4", "x + 4.4"),
    "plane.lenses": sinking.plane.lenses.map((lens) => ({ ...lens, x: -lens.x })),
  });
  const [down, up] = [await cellsOf(sinking), await cellsOf(rising)];
  expect(
    largestDifference(
      down,
      up.map((_, i) => up[(23 - Math.floor(i / 28)) * 28 + (i % 28)]),
    ),
  ).toBeLessThan(1e-9);
});

test("CO₂ stays out of tight lenses, and leaves a trail", async () => {
  const { last, problem } = await simulateOnCpu(example("co2-lenses"));
  const { S, volumes } = last.plane;
  const start = atOnce(problem.start()).S;
  expect(Math.min(...S.map((here, i) => (problem.rockOf[i] > 0 ? here - start[i] : 0)))).toBeGreaterThan(
    -1e-4,
  );
  expect(volumes.trapped / volumes.other).toBeGreaterThan(0.5);
});

test("a second rain takes the first one's fingers, and leaves the sand between them dry", async () => {
  const { plan, snapshots } = await simulateOnCpu(example("second-rain"));
  const [, between, after] = snapshots.map(({ plane }) =>
    plane.S.subarray(44 * plan.columns, 45 * plan.columns),
  );
  const dry = [...between.keys()].filter((column) => between[column] < 0.04);
  expect(dry.length).toBeGreaterThan(15);
  expect(dry.filter((column) => after[column] < 0.1).length).toBeGreaterThan(0.7 * dry.length);
  expect(snapshots[2].passed.outflow).toBeGreaterThan(0.5 * 0.015 * 210);
});

test("uneven rain lets in its mean, and what a soil cannot take runs off", async () => {
  const uneven = { plane: { width: 20, inflow: "2*y/width" }, column: { halfLength: 20, dx: 1 }, times: [1] };
  for (const [rate, ponds] of [
    [0.3, false],
    [8, true],
  ]) {
    const { model, setup, last } = await simulateOnCpu(
      example("rain-on-sand", { ...uneven, "flow.top.flux": `${rate} cm/min` }),
    );
    const { inflow, runoff } = last.passed;
    expect(model.scales.pores * (inflow + runoff)).toBeCloseTo(rate, 10);
    expect(runoff > 0).toBe(ponds);
    expect(Math.abs(massError(setup, last))).toBeLessThan(1e-10);
  }
});

test("random planes end, and keep their mass", () =>
  fc.assert(
    fc.asyncProperty(randomPlane, async (scenario) => {
      const { setup, last } = await simulateOnCpu(scenario);
      expect(Math.abs(massError(setup, last))).toBeLessThan(1e-10);
    }),
    seeded(40),
  ));

test("the library gives a plane row by row", async () => {
  const { x, y, snapshots } = await simulate(wavy(1, 1, { times: [0, 1] }));
  expect([x.length, y.length, snapshots[0].S.length]).toEqual([32, 8, 256]);
  snapshots[0].S.forEach((S, i) =>
    expect(S).toBe(x[i >> 3] < Math.cos((Math.PI * y[i % 8]) / 8) ? 0.8 : 0.1),
  );
});
