import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { describe, expect, test } from "vitest";
import { findProvenance } from "../../formats/link.ts";
import { columns, distanceOfMeans, example, gap } from "../support.ts";
import { lab, scratchFolder, startLab, startServer, tableOf } from "./command.ts";

const scratch = scratchFolder();
const small = example("paper-far", { column: { halfLength: 4, dx: 0.02 }, times: [2, 4] });

test("predict gives JSON, or a report", () => {
  const found = JSON.parse(lab(["predict", "examples/paper-close.json", "--json", "--xi=-0.2,0.1"]).stdout);
  expect(found).toMatchObject({ case: "A", interface: { above: expect.closeTo(0.5878120784, 8) } });
  expect(found.samples).toEqual([
    { xi: -0.2, S: found.interface.above },
    { xi: 0.1, S: found.interface.below },
  ]);
  expect(lab(["predict", "examples/paper-close.json"]).stdout).toContain(
    "Case A: a stationary shock from 0.588 to 0.412.",
  );
});

test("predict tells what happens in a closed column, and --profiles prints its limit", () => {
  const report = lab(["predict", "examples/reflections.json"]).stdout;
  expect(report).toMatch(
    /t = 3\.46 .* Two shocks meet[^]*The stationary shock vanishes[^]*At the last time, t = 24/,
  );
  const { scenario, S } = columns[0];
  const rows = tableOf(lab(["predict", "-", "--profiles"], scenario).stdout);
  expect([Object.keys(rows[0]), rows.length]).toEqual([["t", "x", "S"], 1200]);
  expect(
    distanceOfMeans(
      rows.slice(800).map((row) => row.S),
      S[2],
    ),
  ).toBeLessThan(2e-3);
});

test("converge works on a column with several jumps", () => {
  const { stdout } = lab(["converge", "examples/two-jumps.json", "--deltas", "1e-2,1e-3", "--json"]);
  const [coarse, fine] = JSON.parse(stdout).rows;
  expect(fine.l1).toBeLessThan(coarse.l1 / 4);
});

test("predict --observed gives the measured limit in the same shape, and says that it is measured", () => {
  const [plain, observed] = [[], ["--observed"]].map((flag) =>
    JSON.parse(lab(["predict", "examples/frozen-layer.json", "--json", ...flag]).stdout),
  );
  expect(Object.keys(observed)).toEqual(Object.keys(plain));
  expect([plain.interface.pressureStep, observed.interface.pressureStep]).toEqual([
    undefined,
    expect.closeTo(-0.0134, 3),
  ]);
  expect(lab(["predict", "examples/sand.json", "--observed"]).stdout).toMatch(
    /Measured, not derived: .* 26% more flux/,
  );
});

describe("run", () => {
  test("says that a uniform mesh does not resolve its fronts, even when quiet, and offers the adaptive one", () => {
    const coarse = { ...small, delta: 1e-3, tau: 0 };
    expect(lab(["run", "-"], coarse).stderr).toMatch(
      /^warning: .*"adaptive".*\nCase B.*does not resolve the fronts/,
    );
    expect(lab(["run", "-", "--quiet"], coarse).stderr).toMatch(/does not resolve/);
  });

  test("on the adaptive mesh writes equal cells, or with --cells its own", () => {
    const adaptive = { ...small, column: { ...small.column, mesh: "adaptive" } };
    const { stdout, stderr } = lab(["run", "-"], adaptive);
    expect([tableOf(stdout).length, stderr]).toEqual([
      800,
      expect.stringMatching(/cells of the adaptive mesh/),
    ]);
    const widths = tableOf(lab(["run", "-", "--cells"], adaptive).stdout).map(({ width }) => width);
    expect(Math.max(...widths) / Math.min(...widths)).toBeGreaterThan(1000);
  });

  test("writes a row for each cell and time, and no progress bar into a pipe", () => {
    const { stdout, stderr } = lab(["run", "-"], small);
    expect(stdout).toMatch(/^t,x,S,p,S_limit\n2,-3\.99,0\.8,3\.\d{9,},0\.8\n/);
    expect(tableOf(stdout)).toHaveLength(800);
    expect(stderr).toMatch(/^Case B: top half frozen.*\n400 cells.*\n$/);
    expect(lab(["run", "-", "--quiet"], small).stderr).toBe("");
  });

  test("fills S_limit in a closed column, whose ends grow pools", () => {
    const rows = tableOf(lab(["run", "-"], { ...small, column: { halfLength: 1, ends: "closed" } }).stdout);
    expect([rows[0].S_limit, rows.at(-1).S_limit].map((S) => S.toFixed(2))).toEqual(["0.00", "1.00"]);
  });

  test("labels physical columns with their units", () => {
    expect(lab(["run", "-"], example("sand", { times: [0.1] })).stdout).toMatch(
      /^t_min,x_cm,S,p_cmH2O,S_limit\n/,
    );
  });

  test("draws a figure that holds its scenario, and measures an overlay", () => {
    writeFileSync(scratch("measured.csv"), "x,S\n-3,0.7\n-1,0.7\n");
    const { stderr } = lab(
      ["run", "-", "--plot", scratch("out.svg"), "--overlay", scratch("measured.csv")],
      small,
    );
    const svg = readFileSync(scratch("out.svg"));
    expect(stderr).toMatch(/The run is 0\.2 from .*measured\.csv/);
    expect(String(svg)).toMatch(/predicted limit[^]*measured\.csv/);
    expect(findProvenance(svg).scenario).toEqual(small);
  });

  test("ends quietly when its reader has had enough", async () => {
    const child = startLab(["run", "examples/paper-far.json", "--quiet"]);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
  });
});

test.each([
  ["close", [1.463, 0.958, 0.612, 0.387, 0.24], 2.83],
  ["far", [0.1056, 0.054, 0.027, 0.0135, 0.00674], 17.47],
])("converge reproduces the reference distances for the %s curves to 3%%", (name, distances, classical) => {
  const { rows } = JSON.parse(
    lab(["converge", `examples/paper-${name}.json`, "--deltas", "1,0.5,0.25,0.125,0.0625", "--json"]).stdout,
  );
  distances.forEach((l1, n) => expect(gap(rows[n].l1 / l1, 1)).toBeLessThan(0.03));
  expect(gap(rows[2].classicalL1 / classical, 1)).toBeLessThan(0.03);
  expect(rows[4].order).toBeCloseTo(Math.log2(rows[3].l1 / rows[4].l1), 10);
});

test("converge reaches δ = 1e-6, where the run is nearer to the observed limit than to the paper's", () => {
  const { rows } = JSON.parse(
    lab(["converge", "examples/paper-close.json", "--deltas", "0.1,0.01,1e-3,1e-4,1e-5,1e-6", "--json"])
      .stdout,
  );
  const references = {
    l1: [0.332, 0.0653, 0.0147, 0.0068, 0.0057, 0.0056],
    observedL1: [0.329, 0.0604, 0.0094, 0.0014, 2.6e-4, 1e-4],
  };
  for (const [key, distances] of Object.entries(references))
    distances.forEach((l1, n) =>
      expect(gap(rows[n][key], l1), `${key} ${n}`).toBeLessThan(Math.max(0.1 * l1, 5e-4)),
    );
});

test.each([
  [["run", "nowhere.json"], "", /nowhere\.json: no such file/],
  [["run", "examples"], "", /is a folder/],
  [["run", "-"], "{ version: 1 }", /broken JSON in line 1/],
  [["run", "-"], { ...small, detla: 1 }, /detla: unknown key; did you mean "delta"/],
  [["run", "-"], { ...small, column: { dx: 1e-9 } }, /column\.dx: .*more than the limit/],
  [["run", "-", "--plot", "a.png"], small, /--plot: must name an \.svg/],
  [["predict", "-", "--xi=0,a"], small, /--xi: "a" is not a number/],
  [["converge", "-", "--deltas", "1,1e-9"], small, /delta: is 1e−9, below the limit of 1e−8/],
  [["run", "-"], { ...small, delta: 1e-9, column: {} }, /delta: is 1e−9, below the limit/],
  [
    ["run", "-", "--backend", "gpu"],
    small,
    /--backend: WebGPU is not available here\. Deno has it: deno run .* run - --backend gpu/,
  ],
  [["sweep", "-", "--vary", "tau=0,1", "--backend", "gpu"], small, /Deno has it/],
  [["sweep", "-", "--vary", "detla=1,2"], small, /did you mean "delta"/],
  [["sweep", "-", "--vary", "delta=1:2:2000", "--vary", "tau=0:1:2000"], small, /limit of 1,000,000/],
  [["sweep", "-", "--vary", "delta=1,2", "--shard", "3/2"], small, /--shard k: .*from 1 to 2/],
  [["import", "-", "--ratio", "0.5"], "SWOF\n0 0 1 1\n0.5 0.2 0.2 0.5\n1 1 0 0 /", /--ratio: .*1 or more/],
  [["serve", "--port", "70000"], "", /--port: must be a whole number/],
  [["rnu"], "", /Did you mean run/],
])("%j exits with 2 and the cause", (args, input, message) => {
  const { status, stdout, stderr } = lab(args, input);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test.each(["predict", "run", "converge", "sweep", "fit", "import", "serve"])("%s has help", (name) => {
  expect(lab([name, "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Usage: capillary-lab ${name}`),
  });
});

test("serve gives out the built page on loopback, and nothing else", async ({ onTestFinished }) => {
  const { url, stop } = await startServer();
  onTestFinished(stop);
  const { hostname, port } = new URL(url);
  // Unlike fetch, this sends a path as it is written.
  const status = async (path) =>
    (await once(get({ hostname, port, path }), "response"))[0].resume().statusCode;
  expect(hostname).toBe("127.0.0.1");
  expect(await (await fetch(`${url}?example=paper-far`)).text()).toContain("<capillary-lab");
  for (const path of ["/../node/cli.js", "/%2e%2e/%2e%2e/package.json", "/%"])
    expect(await status(path)).toBe(404);
  expect(lab(["serve", "--port", port]).stderr).toMatch(/is in use/);
});
