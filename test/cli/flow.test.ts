import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../formats/hydrus.ts";
import { soilFront } from "../relaxation.ts";
import { example, gap } from "../support.ts";
import { lab, tableOf } from "./command.ts";

const folder = mkdtempSync(join(tmpdir(), "flow-"));

function saved(name, content) {
  writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  return join(folder, name);
}

test("a HYDRUS folder imports, and its run gives each soil's θ in a last column", () => {
  for (const [name, text] of Object.entries(project())) saved(name, text);
  const { stdout } = lab(["import", folder]);
  expect(lab(["import", join(folder, "SELECTOR.IN")]).stdout).toBe(stdout);
  const rows = tableOf(lab(["run", saved("imported.json", stdout)]).stdout);
  expect(Object.keys(rows[0])).toEqual(["t_h", "x_cm", "S", "p_cmH2O", "S_limit", "theta"]);
  expect(gap(rows[0].theta, 0.05 + 0.35 * rows[0].S)).toBeLessThan(1e-12);
  expect(gap(rows.at(-1).theta, 0.1 + 0.4 * rows.at(-1).S)).toBeLessThan(1e-12);
});

test("--balance accounts for all the rain at every time, and --plot draws it", () => {
  const plot = join(folder, "balance.svg");
  const { stdout, stderr } = lab(["run", "examples/vanderborght.json", "--balance", "--plot", plot]);
  const rows = tableOf(stdout);
  expect([rows[0].t_day, rows.at(-1).t_day, rows.length > 100]).toEqual([0, 1, true]);
  for (const row of rows) {
    expect(gap(row.inflow_cm + row.runoff_cm, 100 * row.t_day)).toBeLessThan(1e-9);
    expect(gap(row.storage_cm - rows[0].storage_cm, row.inflow_cm - row.outflow_cm)).toBeLessThan(1e-9);
  }
  expect(stderr).toMatch(/Inflow 5\d\.\d+ cm, .* runoff 4\d\.\d+ cm\. Nothing breaks through/);
  expect(readFileSync(plot, "utf8")).toContain("runoff");
});

test("--depths reads Broadbridge and White's surface", () => {
  const rows = tableOf(lab(["run", "examples/broadbridge-white.json", "--depths", "0,3"]).stdout);
  expect(gap(rows.find(({ t, depth }) => t === 2 && depth === 0).S, 0.618678)).toBeLessThan(1e-4);
  expect(lab(["run", "examples/broadbridge-white.json", "--depths", "17"])).toMatchObject({
    status: 2,
    stderr: "error: --depths: 17 is outside the column, whose depths run from 0 to 16\n",
  });
});

test("Buckley and Leverett's front breaks through at 8/(1 + √2)", () => {
  const level = example("buckley-leverett", { "flux.M": 1, "flow.gravity": 0, delta: 1e-5, times: [5] });
  expect(lab(["run", saved("level.json", level)]).stderr).toContain("Breakthrough at t = 3.31.");
});

test("a level column that is fed a flux has no limit, says so, and leaves S_limit empty", () => {
  const flow = { gravity: 0, richards: true, top: { type: "flux", flux: 0.01 }, bottom: { type: "closed" } };
  const fed = saved("fed.json", soilFront(0, { flow, column: { halfLength: 5 }, times: [1] }));
  const { stdout, stderr } = lab(["run", fed]);
  expect(stderr).toContain("an end with a given flux has no similarity solution");
  expect(tableOf(stdout)[0].S_limit).toBe(null);
});
