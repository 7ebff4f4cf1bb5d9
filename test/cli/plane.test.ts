import { readFileSync, writeFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { findProvenance } from "../../formats/link.ts";
import { wavy } from "../planes.ts";
import { example } from "../support.ts";
import { lab, scratchFolder, tableOf } from "./command.ts";

const scratch = scratchFolder();
const small = wavy(1, 0.5, { "column.halfLength": 8, times: [2, 5] });
const cells = tableOf(lab(["run", "-"], small).stdout);
const last = cells.filter(({ t }) => t === 5);

test("run prints a plane row by row, and says what became of the frozen half", () => {
  const { stdout, stderr } = lab(["run", "-"], small);
  expect(stdout).toMatch(/^t,x,y,S,p\n2,-7\.75,0\.25,.*\n2,-7\.75,0\.75,/);
  expect(cells).toHaveLength(2 * 32 * 16);
  expect(stderr).toMatch(
    /The frozen top half thaws: \d+% of it is left.* from the column's limit[^]*32 × 16 cells/,
  );
});

test("--mean prints the means across the width, beside the column's limit", () => {
  const means = tableOf(lab(["run", "-", "--mean"], small).stdout).filter(({ t }) => t === 5);
  expect(Object.keys(means[0])).toEqual(["t", "x", "S", "p", "S_limit"]);
  for (const { x, S } of means)
    expect(S).toBeCloseTo(
      last.reduce((sum, cell) => sum + (cell.x === x ? cell.S / 16 : 0), 0),
      13,
    );
  expect([means[15].S_limit, means[16].S_limit]).toEqual([0.8, 0.2]);
});

test.each([
  ["vtk", /DIMENSIONS 17 33 1\nORIGIN 0 -8 0[^]*?SCALARS S double 1\nLOOKUP_TABLE default\n([^A-Z]*)/],
  ["vti", /WholeExtent="0 16 0 32 0 0" Origin="0 -8 0"[^]*?Name="S" format="ascii">\n([^<]*)/],
])("--vtk writes .%s from the bottom row up, with a file for each time", (ending, layout) => {
  expect(lab(["run", "-", "--vtk", scratch(`out.${ending}`)], small).status).toBe(0);
  const [whole, first, second] = ["", "_0", "_1"].map((n) =>
    readFileSync(scratch(`out${n}.${ending}`), "utf8"),
  );
  expect([first === whole, second === whole]).toEqual([false, true]);
  const { files } = JSON.parse(readFileSync(scratch(`out.${ending}.series`), "utf8"));
  expect(files).toEqual(small.times.map((time, n) => ({ name: `out_${n}.${ending}`, time })));
  const upwards = last.toSorted((a, b) => b.x - a.x || a.y - b.y).map(({ S }) => S);
  expect(layout.exec(whole)[1].trim().split(/\s+/).map(Number)).toEqual(upwards);
});

test("--plot draws the image at its true aspect, in the two fluids' colours", () => {
  lab(["run", "-", "--plot", scratch("plane.svg")], small);
  const svg = readFileSync(scratch("plane.svg"));
  const [, width, height, data] = /<image [^>]*width="([\d.]+)" height="([\d.]+)"[^>]*base64,([^"]*)/.exec(
    svg,
  );
  expect(height / width).toBeCloseTo(2, 3);
  const png = Buffer.from(data, "base64");
  const lines = inflateSync(png.subarray(png.indexOf("IDAT") + 4));
  // Red falls from 246 in the light fluid to 0 in the heavy one. Each line has a byte before its pixels.
  last.forEach(({ S }, i) => expect(Math.abs(lines[1 + 4 * i + (i >> 4)] - 246 * (1 - S))).toBeLessThan(1.1));
  expect(findProvenance(svg).scenario).toMatchObject({ plane: small.plane });
});

test("a sweep maps where the half thaws", () => {
  const rows = tableOf(lab(["sweep", "-", "--vary", "plane.amplitude=0:1.5:2"], small).stdout);
  expect(rows[0]).toMatchObject({ kept: 1, lost: expect.closeTo(0, 4), spread: 0, error: null });
  expect(rows[1].kept).toBeLessThan(0.9);
  expect(rows[1].lost).toBeGreaterThan(0.02);
});

test("a soil's plane gets θ, in a lens too", () => {
  const lens = {
    x: 0,
    y: 5,
    thickness: 10,
    width: 4,
    shape: "rectangle",
    porosityRatio: 0.5,
    residualWetting: 0.5,
  };
  const soil = example("rain-on-sand", {
    plane: { width: 10, lenses: [lens] },
    "column.dx": 2.5,
    times: [0, 0.1],
  });
  const start = tableOf(lab(["run", "-"], soil).stdout).filter(({ t_min }) => t_min === 0);
  const thetas = [...new Set(start.map(({ theta }) => theta))];
  expect(thetas).toEqual([
    expect.closeTo(0.3589 * (0.1804 + 0.8196 * 0.02), 12),
    expect.closeTo(0.3589 * 0.255, 12),
  ]);
});

test.each([
  [["run", "-", "--vtk", "out.png"], small, /--vtk: must name a \.vtk or a \.vti file/],
  [["run", "-", "--vtk", "no/such/folder.vtk"], small, /--vtk: cannot be written/],
  [["run", "-", "--vtk", "out.vtk"], example("paper-far"), /--vtk: is for a scenario with a plane/],
  [["run", "-", "--cells"], small, /--cells: is for a column/],
  [["converge", "-"], small, /plane: a sweep in δ is for columns/],
  [["export", "-", "--deck"], small, /plane: a deck is for columns/],
])("%j is refused", (args, scenario, message) => {
  const { status, stderr, stdout } = lab(args, scenario);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
});

test("verify refuses a plane", () => {
  writeFileSync(scratch("theirs.csv"), "x,S\n-4,0.8\n4,0.1\n");
  expect(lab(["verify", "-", scratch("theirs.csv")], small).stderr).toMatch(
    /plane: the check of a solver is for columns/,
  );
});
