import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { distancesOf } from "../../../kernels/analysis/distance.ts";
import { predict, predictProfiles, simulate } from "../../../library/index.ts";
import { soilFront } from "../../relaxation.ts";
import { seeded } from "../../scenarios.ts";
import { distanceOfMeans, example, gap, refusal, simulateOnCpu, turned, withFields } from "../../support.ts";

// The volumes are from a separate implementation, and good to 0.001.
describe.each(["uniform", "adaptive"])("on the %s mesh", (mesh) => {
  test.each([
    ["paper-far", [0, 1.123, 0.116]],
    ["paper-close", [0.165, 3.604, 0.393]],
  ])("%s, level, upright and then upside down, passes %j through x = 0", async (name, volumes) => {
    const { x, snapshots } = await simulate(turned(name, { "column.mesh": mesh }));
    const crossed = snapshots.map(({ S }) =>
      S.reduce((sum, own, i) => sum + (x[i] > 0 ? (own - 0.1) * (x[1] - x[0]) : 0), 0),
    );
    volumes.forEach((volume, n) => expect(gap(crossed[n], volume)).toBeLessThan(0.005));
  });

  const rain = { type: "flux", flux: 0.05 };
  const held = (pressure) => ({ type: "pressure", pressure });
  const soil = soilFront(0, { column: { halfLength: 5, dx: 0.02, mesh }, times: [15] });
  const two = example("paper-close", { column: { halfLength: 5, dx: 0.02, mesh }, times: [15] });
  test.each([
    ["rain on a soil", soil, rain, { type: "drainage" }],
    ["a soil under water", soil, held(-1), held(1.2)],
    ["two phases between pressures", two, held(3.2), held(4.2)],
    ["two phases below an open end", two, { type: "open" }, { type: "closed" }],
  ])("%s, upside down, is the mirror image of itself upright", async (_, base, top, bottom) => {
    const [wet, dry] = [base.initial.top, base.initial.bottom];
    const mirrored = (end) => (end.type === "flux" ? { ...end, flux: -end.flux, limit: 0 } : end);
    const [upright, inverted] = await Promise.all(
      [
        { initial: { top: wet, bottom: dry }, "flow.top": top, "flow.bottom": bottom },
        {
          initial: { top: dry, bottom: wet },
          "flow.top": mirrored(bottom),
          "flow.bottom": mirrored(top),
          "flow.changes": [{ at: 0, gravity: -1 }],
        },
      ].map(
        async (fields) =>
          (await simulate(withFields(base, { ...fields, "initial.curve": "imbibition" }))).snapshots[0].S,
      ),
    );
    // The uniform mesh is symmetric but for rounding. The adaptive one merges cells from the top, so each run has its own error.
    expect(distanceOfMeans(upright, inverted.toReversed())).toBeLessThan(mesh === "uniform" ? 1e-6 : 1e-3);
  });
});

test("a plane without y is turned as its column is", async () => {
  const column = turned("paper-close", { "column.dx": 0.1, "column.mesh": "uniform" });
  const [flat, wide] = await Promise.all(
    [column, { ...column, plane: { width: 0.4 } }].map(
      async (each) => (await simulate(each)).snapshots.at(-1).S,
    ),
  );
  expect(
    distanceOfMeans(
      flat,
      wide.filter((_, i) => i % 4 === 0),
    ),
  ).toBeLessThan(2e-3);
});

const thin = (name, fields = {}) =>
  turned(name, { delta: 1e-4, tau: 0, "column.mesh": "adaptive", ...fields });

test.each([
  ["without hysteresis", thin("no-hysteresis")],
  [
    "with a total flux",
    thin("no-hysteresis", { "column.ends": "open", "flow.total": 0.02, "column.halfLength": 30 }),
  ],
  [
    "as a soil that is laid down",
    soilFront(0, {
      delta: 1e-4,
      flow: {
        richards: true,
        changes: [
          { at: 20, gravity: 0 },
          { at: 30, gravity: 0.5 },
        ],
      },
      column: { halfLength: 20 },
      times: [25, 60],
    }),
  ],
])("the limit follows a column through its stages, %s", async (_, scenario) => {
  const { setup, snapshots } = await simulateOnCpu(scenario);
  // While it is level, capillarity alone moves about 0.3 √(δ t) = 0.01. The stages move a hundred times that.
  for (const snapshot of snapshots) expect(distancesOf(setup, snapshot).limit).toBeLessThan(0.04);
  expect(predict(scenario).notes.join()).not.toContain("doubt");
});

test("a column that is raised from rest has the limit of an upright one, that much later", () => {
  const raised = turned("paper-far", { times: [40] });
  const [late, early] = [raised, withFields(raised, { flow: undefined, times: [30] })].map(
    (each) => predictProfiles(each).snapshots[0].S,
  );
  expect(distanceOfMeans(late, early)).toBeLessThan(1e-9);
  expect(predict(raised).notes.join()).not.toContain("doubt");
});

test("with hysteresis the limit is in doubt from the first turn after anything has moved", () => {
  expect(predict(turned("paper-far")).notes.join()).toContain(
    "in doubt from t = 40, when the column is turned",
  );
  expect(predict(turned("paper-close")).notes.join()).toContain("in doubt from t = 10,");
  expect(refusal(() => predict(turned("paper-far", { "flow.changes.0.gravity": -2 })))).toMatch(
    /^flow.changes.0.gravity: must be between −1 and 1/,
  );
});

const closed = { type: "closed" };
const pressures = fc.constantFrom(-500, 0.5).map((pressure) => ({ type: "pressure", pressure }));
const overturnedSoil = fc
  .record({
    initial: fc.record({ top: fc.constantFrom(1, 0.9, 0.2), bottom: fc.constantFrom(1, 0.8, 0.1) }),
    top: fc.oneof(fc.constantFrom(closed, { type: "open" }, { type: "flux", flux: 0.3 }), pressures),
    bottom: fc.oneof(fc.constantFrom(closed, { type: "open" }), pressures),
    over: fc.record({ at: fc.constantFrom(0, 1, 3), gravity: fc.constantFrom(-1, -0.5) }),
    back: fc.record({ at: fc.constant(6), gravity: fc.constantFrom(1, 0.3) }),
    layers: fc.constantFrom([], [{ from: 1, permeabilityRatio: 0.3 }], [{ from: 1, permeabilityRatio: 3 }]),
  })
  .map(({ top, bottom, over, back, ...fields }) =>
    soilFront(0, {
      ...fields,
      delta: 1e-3,
      flow: { richards: true, top, bottom, changes: [over, back] },
      column: { halfLength: 2 },
      times: [4, 9],
    }),
  );

test("the limit follows seeded soils, with saturated zones, as they are turned over and back", () =>
  fc.assert(
    fc.asyncProperty(overturnedSoil, async (scenario) => {
      const { setup, snapshots } = await simulateOnCpu(scenario);
      // A fan's steps of 0.003 can add up to 0.012 over the length of 4, and a few capillary fringes of 2 δ to 0.008.
      for (const snapshot of snapshots) expect(distancesOf(setup, snapshot).limit ?? NaN).toBeLessThan(0.02);
    }),
    seeded(12),
  ));
