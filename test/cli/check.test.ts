import { expect, test } from "vitest";
import { simulate } from "../../library/index.ts";
import { example } from "../support.ts";
import { lab, tableOf } from "./command.ts";

const coarse = example("paper-close", { column: { halfLength: 12, dx: 0.08 }, times: [5, 10] });

test("run --check prints the same run with the library's error, and says how far it can be trusted", async () => {
  const [plain, checked] = [lab(["run", "-"], coarse), lab(["run", "-", "--check"], coarse)];
  const { snapshots } = await simulate(coarse, { check: true });
  expect(tableOf(checked.stdout)).toEqual(
    tableOf(plain.stdout).map((row) => ({ ...row, error: snapshots.find(({ t }) => t === row.t).error })),
  );
  expect(checked.stderr).toMatch(
    /the mesh may cause [\d.]+, and δ the rest\.[^]*\nGood to [\d.]+% of the fluid moved; a second scheme agrees\.\n/,
  );
});

test("run --tolerance prints a finer run's means over the same cells", async () => {
  const rows = tableOf(lab(["run", "-", "--tolerance", "1e-3", "-q"], coarse).stdout);
  const { snapshots } = await simulate(coarse, { tolerance: 1e-3 });
  expect(rows.map(({ S }) => S)).toEqual(snapshots.flatMap(({ S }) => [...S]));
  expect([rows.length, Math.max(...rows.map(({ error }) => error)) < 1e-3]).toEqual([600, true]);
});

test("with --balance the check is said, and the series is as it was", () => {
  const rain = example("rain-on-sand");
  const [plain, checked] = [[], ["--check"]].map((flags) => lab(["run", "-", "--balance", ...flags], rain));
  expect(checked.stdout).toBe(plain.stdout);
  expect(checked.stderr).toMatch(/\nGood to /);
});

test.each([
  ["0", 2, /^error: --tolerance: must be above 0/],
  ["1e-15", 1, /error: The error came down to .*, and not under the tolerance of 1e−15/],
])("a tolerance of %s ends with %d, and prints no rows", (tolerance, status, message) => {
  const finest = { ...coarse, column: { halfLength: 4, mesh: "adaptive", refinement: 16 }, times: [1e-4] };
  const { stdout, stderr, status: found } = lab(["run", "-", "--tolerance", tolerance], finest);
  expect([found, stdout]).toEqual([status, ""]);
  expect(stderr).toMatch(message);
});
