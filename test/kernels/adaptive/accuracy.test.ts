import { expect, test } from "vitest";
import { distance, distanceBetween, distancesOf, massError } from "../../../kernels/analysis/distance.ts";
import { planRun } from "../../../kernels/discretisation/plan.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { Run } from "../../../kernels/simulation/run.ts";
import { snapshotOf } from "../../../kernels/simulation/solution.ts";
import { runOnCpu } from "../../../kernels/simulation/start.ts";
import { ROUNDED_INCREMENT } from "../../../kernels/solvers/adaptive/step.ts";
import { Stuck } from "../../../kernels/solvers/solver.ts";
import { simulate } from "../../../library/index.ts";
import { largestDifference } from "../../scenarios.ts";
import { atDelta, distanceFromReference, example, gap, saturationAt, simulateOnCpu } from "../../support.ts";

test.each(["close", "far"])("the paper's run with %s curves, on the adaptive mesh", async (name) => {
  const { setup, plan, last } = await simulateOnCpu(example(`paper-${name}`, { "column.mesh": "adaptive" }));
  const { S } = snapshotOf(setup, last);
  expect(S).toHaveLength(20_000);
  expect(distanceFromReference(name, plan, S)).toBeLessThan(3e-3);
  expect(Math.abs(massError(setup, last))).toBeLessThan(1e-10);
  // The solver's cells reach past the output's, and there an increment below `ROUNDED_INCREMENT` is rounding.
  const [top, bottom] = [last.grid.faces[0], last.grid.faces.at(-1)];
  const movedIn = (stretch) => distance(last.grid, last.S, setup.model.initial.saturation, stretch);
  const beyond = movedIn([top, -plan.halfLength]) + movedIn([plan.halfLength, bottom]);
  expect(beyond).toBeLessThan(ROUNDED_INCREMENT * (bottom - top));
  const lost = massError(setup, { t: last.t, passed: last.passed, grid: plan, S });
  expect(Math.abs(lost)).toBeLessThan(1e-10 + beyond);
});

test.each([1e-2, 1e-6])("the far curves are 0.108 δ from their limit at δ = %d", async (delta) => {
  const { setup, last } = await simulateOnCpu(atDelta("paper-far", delta));
  expect(gap(distancesOf(setup, last).limit / (0.108 * delta), 1)).toBeLessThan(0.01);
});

test("a distance counts a shock, or a bump, that lies within one wide cell", () => {
  const [grid, S] = [{ faces: Float64Array.of(-50, 0, 50), cells: 2 }, [0.8, 0.8]];
  expect(distance(grid, S, (x) => (x < 38.49 ? 0.8 : 0.1))).toBeCloseTo(0.7 * 11.51, 3);
  expect(distance(grid, S, (x) => 0.8 - 0.2 * Math.max(1 - Math.abs(x + 11), 0))).toBeCloseTo(0.2, 3);
});

test("a frozen half's wide cells are as far from the classical solution as fine ones", async () => {
  const fromClassical = async (scenario) => {
    const { setup, last } = await simulateOnCpu(scenario);
    return distancesOf(setup, last).classical;
  };
  const fine = await fromClassical(example("paper-far"));
  expect(gap(await fromClassical(atDelta("paper-far", 1e-4)), fine)).toBeLessThan(5e-3);
});

test("S_δ(x, t) = S_1(x/δ, t/δ) on the adaptive mesh too", async () => {
  const at = async (delta) => {
    const { last } = await simulateOnCpu(atDelta("paper-close", delta, { times: [100 * delta] }));
    return [-30, -5, 1, 20, 34].map((x) => saturationAt(last, x * delta));
  };
  expect(largestDifference(await at(1), await at(1e-5))).toBeLessThan(1e-4);
});

test.each([
  ["a profile", example("wet-layer", { times: [10] })],
  ["closed ends", example("closed-column", { times: [20] })],
  [
    "a table",
    example("paper-far", {
      flux: { type: "table", M: 1, S: [0, 0.3, 0.6, 1], kw: [0, 0.1, 0.4, 1], kn: [1, 0.5, 0.15, 0] },
      times: [10],
    }),
  ],
  ["a large τ", example("overshoot", { times: [20] })],
])("with %s, it agrees with a fine uniform mesh", async (_, scenario) => {
  const on = (mesh) =>
    simulateOnCpu({ ...scenario, column: { halfLength: 12, ...scenario.column, dx: 0.005, mesh } });
  const [uniform, adaptive] = [await on("uniform"), await on("adaptive")];
  expect(distanceBetween(uniform.plan, uniform.last, adaptive.last)).toBeLessThan(6e-3);
  expect(Math.abs(massError(adaptive.setup, adaptive.last))).toBeLessThan(1e-10);
});

test.each([
  [{ halfLength: 4, dx: 0.02 }, "cpu", "uniform"],
  [{ dx: 0.02, mesh: "adaptive" }, "cpu", "adaptive"],
  [{ mesh: "uniform" }, "cpu", "uniform"],
  [{}, "cpu", "adaptive"],
  [{}, "gpu", "uniform"],
])("the column %j on the %s gets the %s mesh", (column, backend, mesh) => {
  expect(planRun(buildModel(example("paper-close", { column })), backend).mesh).toBe(mesh);
});

test("the library offers the solver's own cells apart from the equal ones", async () => {
  const { mesh, x, snapshots } = await simulate(example("frozen-layer", { times: [0, 10] }), {
    ownCells: true,
  });
  const { S, cells } = snapshots[1];
  expect([mesh, S.length, cells.faces.length]).toEqual(["adaptive", x.length, cells.S.length + 1]);
  expect([...snapshots[0].S]).toEqual([...x].map((at) => (at < 0 ? 0.65 : 0.02)));
});

test("a saturated top stays between its initial states", async () => {
  const { S } = (
    await simulate({
      version: 1,
      flux: { type: "mualem", M: 0.06, m: 0.3 },
      capillary: { hysteresis: "none", imbibition: { type: "vanGenuchten", a: 1, m: 0.3 } },
      initial: { top: 1, bottom: 0.999 },
      delta: 0.9,
      times: [100],
    })
  ).snapshots[0];
  expect(gap(Math.min(...S), 0.999)).toBeLessThan(1e-12);
});

test("a run that falls behind its budget says where and by how much it loosened its tolerance", async () => {
  const run = runOnCpu(buildModel(atDelta("paper-close", 1e-3)));
  await run.advance(1, Infinity);
  expect(run.warnings).toEqual([]);
  run.solver.effort.spent = 1e7;
  await run.finish();
  // The tolerance doubles for every 4% of the budget that is spent behind, and the rest of this run takes under 8%.
  expect(run.warnings).toEqual([
    expect.stringMatching(/^Near x = .* at t = 1 .* loosened its tolerance from 0\.00024 to 0\.000(48|96)/),
  ]);
});

test("a run that is stuck says where and why, and keeps its last good solution", async () => {
  const { setup, solver } = runOnCpu(buildModel(example("frozen-layer")));
  const run = new Run(setup, solver);
  await run.advance(1, Infinity);
  const good = await run.solution();
  solver.effort.spent = Infinity;
  expect(() => solver.advance(1e9, Infinity, 0)).toThrow(Stuck);
  await expect(run.advance(Infinity, 10)).rejects.toThrow(
    /^Near x = .* at t = 1 .*: its steps stay too short/,
  );
  expect(await run.solution()).toEqual(good);
});
