// Runs every law on wgpu, the WebGPU of Firefox and Deno, through the command. Without an adapter, this fails.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { DENO } from "../scripts/deno.js";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const laws = read("dist/site/scenario.schema.json").properties.capillary.properties.hysteresis.enum.filter(
  (law) => existsSync(`wgsl/laws/${law}.wgsl`),
);
const far = read("examples/three-models-part.json");

function lab([runtime, ...flags], args, scenario) {
  const options = { input: JSON.stringify(scenario), encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(runtime, [...flags, "dist/node/cli.js", ...args], options);
  assert.equal(status, 0, stderr);
  const [header, ...rows] = stdout
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  return { stderr, column: (name) => rows.map((row) => Number(row[header.indexOf(name)])) };
}

function compare(name, args, scenario, column, tolerance = 1e-3) {
  const [gpu, cpu] = [
    lab(DENO, [...args, "--backend", "gpu"], scenario),
    lab([process.execPath], args, scenario),
  ];
  assert.doesNotMatch(gpu.stderr, /The CPU took/);
  const expected = cpu.column(column);
  const largest = Math.max(...gpu.column(column).map((value, i) => Math.abs(value - expected[i])));
  // Exactly 0 would mean that 64-bit floats had run twice.
  assert(largest > 0 && largest < tolerance, `${name}: ${largest} from the CPU`);
  console.log(`wgpu, ${name}: ${largest.toExponential(1)} from the CPU`);
}

const under = (hysteresis) => ({ ...far.capillary, hysteresis });
for (const law of laws)
  compare(
    law,
    ["run", "-"],
    { ...far, capillary: under(law), column: { halfLength: 8, dx: 0.02 }, times: [4] },
    "S",
  );

const box = {
  initial: { profile: { type: "formula", S: "0.45 - 0.35*tanh((x - cos(pi*y/5))/0.5)" } },
  plane: { width: 5 },
  column: { halfLength: 10, dx: 0.25, ends: "closed" },
  times: [10],
};
for (const law of laws)
  compare(`a tilted box, ${law}`, ["run", "-"], { ...far, ...box, capillary: under(law) }, "S", 2e-3);
const fine = { ...far, ...box, column: { ...box.column, dx: 0.1 }, times: [1] };
compare("a box with two large levels", ["run", "-"], fine, "S");

const layers = laws.map((law, n) => ({
  from: 0.3 * n - 0.5,
  porosityRatio: 1 - n / 10,
  capillary: under(law),
}));
const together = {
  ...far,
  flux: { ...far.flux, trapping: 0.2 },
  layers,
  column: { halfLength: 8, dx: 0.005 },
  times: [1],
};
compare("every law in layers that trap, on 3,200 cells", ["run", "-"], together, "S");
compare(
  "a sweep",
  ["sweep", "-", "--vary", "initial.top=0.7,0.8,0.9"],
  { ...far, column: { halfLength: 4, dx: 0.02 }, times: [4] },
  "below",
);
