import fc from "fast-check";
import { balanceOf } from "../../kernels/analysis/measurements/balance.ts";
import {
  frontErrors,
  imbibitionErrors,
  randomStorm,
  surfaceErrors,
  VANDERBORGHT,
  yearOnLoam,
} from "../soils.ts";
import { example, simulateOnCpu } from "../support.ts";
import { paperRun } from "./adaptive.ts";
import { figure, heading, inTurns, median } from "./report.ts";

const lost = ({ setup, last }) => Math.abs(balanceOf(setup, last).balance);

export async function flow() {
  heading("Benchmarks of flow, with the mesh left to the lab, over the paper's run");
  const cases = [
    ["Broadbridge–White: error at the surface", example("broadbridge-white"), surfaceErrors, 1e-4, 2],
    ["McWhorter–Sunada: relative error", example("mcwhorter-sunada"), imbibitionErrors, 1e-3, 2],
    ...VANDERBORGHT.map((soil) => [
      `Vanderborght's ${soil.name}: relative error of the front`,
      soil.scenario,
      ({ snapshots }) => frontErrors(soil, snapshots),
      soil.within,
      soil.name === "clay" ? 10 : 2,
    ]),
    ["A year of weather on loam: balance in cm", yearOnLoam(), (run) => [lost(run)], 1e-8, 20],
  ];
  for (const [name, scenario, errorsOf, within, budget] of cases) {
    let run;
    const [baseline, time] = await inTurns(5, [paperRun, async () => (run = await simulateOnCpu(scenario))]);
    figure(name, Math.max(...errorsOf(run)), "", ["<=", within]);
    figure("  its time", time / baseline, "×", ["<=", budget]);
  }
}

export async function storms() {
  heading("300 random soils under random storms, over the paper's run");
  const [baseline] = await inTurns(9, [paperRun]);
  const rows = [];
  for (const scenario of fc.sample(randomStorm, { seed: 2020, numRuns: 300, unbiased: true })) {
    const start = performance.now();
    const run = await simulateOnCpu(scenario);
    rows.push({
      ratio: (performance.now() - start) / 1000 / baseline,
      lost: lost(run),
      loosened: run.warnings.length > 0,
    });
  }
  figure("median", median(rows.map(({ ratio }) => ratio)), "×");
  figure("slowest", Math.max(...rows.map(({ ratio }) => ratio)), "×");
  figure("runs that loosened their tolerance", rows.filter(({ loosened }) => loosened).length);
  figure("largest error in the balance, in cm", Math.max(...rows.map((row) => row.lost)), "", ["<=", 1e-8]);
}
