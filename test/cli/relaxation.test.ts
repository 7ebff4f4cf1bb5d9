import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { example } from "../support.ts";
import { lab } from "./command.ts";

const PLATEAU = "docs/benchmarks/plateau.json";
const folder = mkdtempSync(join(tmpdir(), "relaxation-"));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function greatest({ stdout }, name) {
  const [header, ...rows] = stdout
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  return Math.max(...rows.map((row) => Number(row[header.indexOf(name)])));
}

test.each([
  [["predict", PLATEAU, "--profiles"], "S"],
  [["run", PLATEAU], "S_limit"],
])("%j gives the plateau with --observed, and the paper's limit without", (args, column) => {
  expect(greatest(lab([...args, "--observed"]), column)).toBeCloseTo(0.74956, 4);
  expect(greatest(lab(args), column)).toBe(0.6);
});

test("verify measures from the limit with the plateau", () => {
  const distance = (name, profiles) =>
    JSON.parse(lab(["verify", PLATEAU, saved(name, profiles), "--json"]).stdout).files[0].distances[0].limit;
  expect(distance("right.csv", readFileSync("docs/benchmarks/plateau.csv"))).toBeLessThan(1e-4);
  expect(distance("wrong.csv", lab(["predict", PLATEAU, "--profiles"]).stdout)).toBeGreaterThan(0.1);
});

test("a level column has its similarity solution in every command, and no table of points", () => {
  const column = { halfLength: 20, dx: 0.02 };
  const level = saved(
    "level.json",
    JSON.stringify(example("paper-close", { flow: { gravity: 0 }, tau: 0, column, times: [4] })),
  );
  const { stdout } = lab(["predict", level]);
  // δ = 0.25, so the sorptivity is half of the reference's 0.104269.
  expect(stdout).toMatch(/S 0.56701, 0.38493 +sorptivity 0.05213/);
  expect(stdout).not.toContain("peak");
  const exact = saved("level.csv", lab(["predict", level, "--profiles"]).stdout);
  const [{ run, limit }] = JSON.parse(lab(["verify", level, exact, "--json"]).stdout).files[0].distances;
  expect(limit).toBeLessThan(1e-4);
  // The solution is exact at this δ, so the run differs by its own error: under 1% of the 0.21 that has moved.
  expect(run).toBeLessThan(2e-3);
});
