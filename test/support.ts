import { readdirSync, readFileSync } from "node:fs";
import { centreOf } from "../kernels/discretisation/grid.ts";
import { planRun } from "../kernels/discretisation/plan.ts";
import { InputError } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/build.ts";
import { interpolate } from "../kernels/numbers.ts";
import { withFields } from "../kernels/scenario/edit.ts";
import { fieldAt } from "../kernels/simulation/solution.ts";
import { runOnCpu } from "../kernels/simulation/start.ts";

export { withFields };

export const example = (name, fields = {}) =>
  withFields(JSON.parse(readFileSync(`examples/${name}.json`, "utf8")), fields);

/** The reference scenarios of a separate implementation. */
export const limits = JSON.parse(readFileSync("test/fixtures/limits.json", "utf8"));

/** Columns with their limits as means over 400 cells, from Godunov's scheme in a separate implementation. */
export const columns = JSON.parse(readFileSync("test/fixtures/columns.json", "utf8"));

/** ∫ |a − b| dx for means over equal cells of a column of length 2. */
export const distanceOfMeans = (a, b) =>
  a.reduce((sum, S, i) => sum + (2 * Math.abs(S - b[i])) / a.length, 0);

/** The same scenario at another δ, with τ/δ = 0.04. */
export const withDelta = (scenario, delta) => withFields(scenario, { delta, tau: 0.04 * delta });

/** `snapshots` and `last` are on the solver's own cells. */
export async function simulateOnCpu(scenario, refinement = 1) {
  const model = buildModel(scenario);
  const run = runOnCpu(model, { ...planRun(model), refinement });
  const snapshots = await run.finish();
  return {
    ...run.setup,
    setup: run.setup,
    work: run.solver.work,
    warnings: run.warnings,
    snapshots,
    last: snapshots.at(-1),
  };
}

/**
 * L1 from a reference profile, which is the mean of a much finer run over bins of 0.05. Within a cell,
 * S is taken as linear with the lesser of its two slopes, so that a coarse mesh can be averaged too.
 */
export function distanceFromReference(name, plan, S) {
  const rows = readFileSync(`test/fixtures/paper-${name}-t100.csv`, "utf8").trim().split("\n").slice(1);
  const at = (x) => {
    const i = Math.floor(x / plan.dx + plan.cells / 2);
    const [up, down] = [S[i] - S[i - 1], S[i + 1] - S[i]];
    const rise = up * down > 0 ? Math.sign(up) * Math.min(Math.abs(up), Math.abs(down)) : 0;
    return S[i] + (rise * (x - centreOf(plan, i))) / plan.dx;
  };
  return rows.reduce((sum, row) => {
    const [x, expected] = row.split(",").map(Number);
    const mean = [-2, -1, 0, 1, 2].reduce((total, n) => total + at(x + 0.01 * n) / 5, 0);
    return sum + 0.05 * Math.abs(mean - expected);
  }, 0);
}

/** L1 from one of OPM Flow's profiles, on the stretch that it covers. */
export function distanceFromFlow(name, { x, snapshots }) {
  const rows = readFileSync(`test/fixtures/flow-${name}-t20.csv`, "utf8").trim().split("\n").slice(1);
  const points = rows.map((row) => row.split(",").map(Number));
  const gaps = points.map(([at, S]) => Math.abs(S - interpolate(x, snapshots.at(-1).S, at)));
  return (points[1][0] - points[0][0]) * gaps.reduce((sum, each) => sum + each);
}

/** S at x, on any mesh. */
export const saturationAt = ({ grid, S }, x) => fieldAt(grid, S, x);

/** An example at another δ, on the adaptive mesh and with τ/δ as given. */
export const atDelta = (name, delta, fields = {}, ratio = 0.04) =>
  example(name, { delta, tau: ratio * delta, column: { mesh: "adaptive" }, times: [100], ...fields });

export const EXAMPLE_NAMES = readdirSync("examples")
  .filter((file) => file.endsWith(".json"))
  .map((file) => file.replace(".json", ""));

/** The message of the `InputError` that `action` throws. Anything else fails the test. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("The input was accepted.");
}

/** |found − expected|, to be compared with a stated tolerance. */
export const gap = (found, expected) => Math.abs(found - expected);

/** Whether `action` returns or throws an `InputError`, and not anything else. */
export function acceptsOrRefuses(action) {
  try {
    action();
    return true;
  } catch (error) {
    return error instanceof InputError;
  }
}

/** A tilted box at t = 10, as means over 80 × 20 cells, from a separate implementation on 640 × 160. */
export const boxReference = (name) =>
  readFileSync(`test/fixtures/box-${name}-t10.csv`, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => Number(row.split(",")[2]));

/** A closed column that is level until t = 10, upright until 40, and upside down until 70. */
export const turned = (name, fields = {}) =>
  example(name, {
    flow: {
      gravity: 0,
      changes: [
        { at: 10, gravity: 1 },
        { at: 40, gravity: -1 },
      ],
    },
    column: { halfLength: 20, ends: "closed" },
    times: [10, 40, 70],
    ...fields,
  });
