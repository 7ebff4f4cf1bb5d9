import { describe, expect, test } from "vitest";
import { compare } from "../../../kernels/analysis/comparison.ts";
import { distanceFromProfile } from "../../../kernels/analysis/distance.ts";
import { fitRetention } from "../../../kernels/analysis/fitting/retention.ts";
import { compareFronts } from "../../../kernels/analysis/frontComparison.ts";
import {
  agrees,
  surveyModel,
  surveyResult,
  surveyScenario,
} from "../../../kernels/analysis/studies/survey.ts";
import { planRun } from "../../../kernels/discretisation/plan.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { effectiveSaturation } from "../../../kernels/physics/retention/fitted.ts";
import { snapshotOf } from "../../../kernels/simulation/solution.ts";
import { previewScenario } from "../../../kernels/simulation/variants/preview.ts";
import { previewOf } from "../../../kernels/simulation/variants/previewRun.ts";
import { solveTheory, withTheory } from "../../../kernels/theory/theory.ts";
import { reduce } from "../../../presentation/pixels/reduce.ts";
import { distanceFromReference, example, gap, simulateOnCpu } from "../../support.ts";

describe.each(["uniform", "adaptive"])("the far curves' run on the %s mesh, measured", async (mesh) => {
  const { setup, model, snapshots, last } = await simulateOnCpu(
    example("paper-far", { "column.mesh": mesh }),
  );

  test("matches each predicted quantity", () => {
    const rows = compare(setup, ...snapshots).filter(({ predicted }) => predicted !== null);
    expect(rows).toHaveLength(7);
    for (const { quantity, predicted, measured } of rows)
      expect(gap(measured, predicted), quantity).toBeLessThan(1e-3);
  });

  test("gives the same measurements when the theory is another scenario's", () => {
    const measured = (against) =>
      compare({ ...setup, model: withTheory(model, against) }, ...snapshots)
        .slice(0, 6)
        .map((row) => row.measured);
    expect(measured(solveTheory(buildModel(example("lenhard-parker"))))).toEqual(
      measured(solveTheory(model)),
    );
  });

  test("has the travelling wave for its front", () => {
    const [front, ...others] = compareFronts(setup, last);
    expect(others).toEqual([]);
    expect(front.computed[0] - front.computed.at(-1)).toBeGreaterThan(0.095);
    expect(front.largestDifference).toBeLessThan(2e-3);
  });
});

test("a preview is within 3e-2 of the reference for a fifteenth of the work", async () => {
  const full = await simulateOnCpu(example("paper-close"));
  const coarse = previewScenario(full.model, full.plan);
  const { setup, last } = await previewOf(buildModel(coarse));
  expect(distanceFromReference("close", setup.plan, snapshotOf(setup, last).S)).toBeLessThan(3e-2);
  // A preview is coarser still than this run.
  const finer = await simulateOnCpu(coarse);
  expect(last.grid.cells).toBeLessThan(finer.last.grid.cells);
  expect(15 * finer.work.solves * finer.last.grid.cells).toBeLessThan(full.work.solves * full.plan.cells);
});

test("a preview that outlasts its patience is given up", async () => {
  const slow = buildModel(example("co2-breakthrough"));
  let breaths = 0;
  expect(await previewOf(slow, async () => void breaths++, 0)).toBeNull();
  expect(breaths).toBe(0);
});

test("a survey finds the predicted regimes, and notices a run that is not in its own", async () => {
  const base = surveyScenario(example("paper-far"));
  const runs = [];
  for (const index of [30 * 32 + 1, 22 * 32 + 3, 29 * 32 + 9, 12 * 32 + 3, 29 * 32 + 20, 4 * 32 + 20]) {
    runs.push({ index, ...(await simulateOnCpu(surveyModel(base, index).scenario)) });
  }
  const results = runs.map(({ index, setup, last }) => surveyResult(index, setup, last));
  expect(results.map(({ simulated }) => simulated)).toEqual(["A", "B top", "B bottom", "I", "II", "stable"]);
  expect(results.every(agrees)).toBe(true);
  expect(agrees(surveyResult(runs[0].index, runs[0].setup, runs[1].last))).toBe(false);
  expect(agrees(surveyResult(runs[0].index, runs[0].setup, null))).toBe(false);
});

test("a million cells reduce to a few thousand that keep a spike, and a zoom keeps every cell", () => {
  const mesh = { halfLength: 5e5, dx: 1, cells: 1e6 };
  const S = new Float64Array(mesh.cells).fill(0.5);
  [S[123_457], S[876_543]] = [0.9, 0.1];
  const whole = reduce(null, { t: 1, grid: mesh, S, p: S }, [-5e5, 5e5]);
  expect(whole.S.length).toBeLessThan(3100);
  expect([Math.min(...whole.S), Math.max(...whole.S)]).toEqual([0.1, 0.9]);
  expect(
    reduce(null, { t: 1, grid: mesh, S, p: S }, [1000, 1500]).x.filter((x) => x > 1000 && x < 1500),
  ).toHaveLength(500);
});

test("the distance from a profile counts only where the profile is", () => {
  const plan = planRun(buildModel(example("paper-far")));
  const S = new Float64Array(plan.cells).fill(0.5);
  expect(distanceFromProfile(plan, { grid: plan, S }, { x: [0, 2], S: [0.5, 0.7] })).toBeCloseTo(0.2, 10);
  expect(distanceFromProfile(plan, { grid: plan, S }, { x: [200, 202], S: [0.5, 0.7] })).toBeNull();
});

test.each(["vanGenuchten", "brooksCorey"])("a %s fit recovers the parameters of exact data", (model) => {
  const shapes = { drainage: { alpha: 0.03, n: 3.2 }, imbibition: { alpha: 0.07, n: 2.1 } };
  const points = Object.entries(shapes).flatMap(([branch, shape]) =>
    [1, 5, 10, 20, 30, 40, 60, 90, 150, 400].map((suction) => ({
      branch,
      suction,
      theta: 0.05 + 0.35 * effectiveSaturation(model, shape, suction),
    })),
  );
  const fit = fitRetention(points, model);
  const found = [
    fit.thetaR,
    fit.thetaS,
    fit.drainage.alpha,
    fit.drainage.n,
    fit.imbibition.alpha,
    fit.imbibition.n,
  ];
  [0.05, 0.4, 0.03, 3.2, 0.07, 2.1].forEach((value, n) => expect(found[n] / value).toBeCloseTo(1, 5));
});
