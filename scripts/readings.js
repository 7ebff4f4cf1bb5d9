// Writes examples/probes-in-sand.csv: the lab's own run of a known sand, with Gaussian noise from a fixed seed.
import { readFileSync, writeFileSync } from "node:fs";
import { simulate } from "../dist/node/index.js";

const [DEPTHS, NOISE] = [[4, 10, 16, 22], 0.006];
const scenario = JSON.parse(readFileSync("examples/probes-in-sand.json", "utf8"));
scenario.capillary.imbibition.a = 15.57;
scenario.capillary.drainage.a = 24.43;
scenario.physical.conductivity = "2440 cm/day";
scenario.times = Array.from({ length: 40 }, (_, n) => 0.75 * (n + 1));
scenario.column.refinement = 4;

// Park and Miller's generator, and Box and Muller's transform.
let state = 1410;
const uniform = () => (state = (48271 * state) % 2147483647) / 2147483647;
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

const { t, probes } = (await simulate(scenario, { depths: DEPTHS })).series;
const { porosity, residualWetting } = scenario.physical;
const contentOf = (S) => porosity * (residualWetting + (1 - residualWetting) * S);
const rows = scenario.times.map((time) => [
  time,
  ...probes.map(({ S }) => (contentOf(S[t.indexOf(time)]) + NOISE * normal()).toFixed(3)),
]);
const header = ["time (min)", ...DEPTHS.map((depth) => `theta at ${depth} cm`)];
writeFileSync(
  "examples/probes-in-sand.csv",
  ["# Made by the lab with noise. Not a measurement.", header, ...rows, ""].join("\n"),
);
