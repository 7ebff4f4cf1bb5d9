import fc from "fast-check";
import { TEXTURES } from "../../formats/data/textures.ts";
import { balanceOf } from "../../kernels/analysis/measurements/balance.ts";
import { LAW_NAMES } from "../../kernels/physics/hysteresis/index.ts";
import {
  frontErrors,
  imbibitionErrors,
  LOWER_SOILS,
  randomStorm,
  showers,
  surfaceErrors,
  VANDERBORGHT,
  yearOnLoam,
} from "../soils.ts";
import { example, simulateOnCpu } from "../support.ts";
import { paperRun } from "./adaptive.ts";
import { figure, heading, inTurns, median, spawn } from "./report.ts";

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

export async function weather() {
  heading("A year of showers on 2 m of soil, over the paper's run");
  const year = showers(TEXTURES.loam);
  const jobs = [
    ["loam", year, 1],
    ...LAW_NAMES.map((law) => [
      `three layers, under ${law}`,
      showers(TEXTURES.loam, { law, lower: LOWER_SOILS }),
      3,
    ]),
  ];
  const decade = showers(TEXTURES.loam, { years: 10 });
  const [baseline, tenYears, ...times] = await inTurns(7, [
    paperRun,
    ...[decade, ...jobs.map(([, scenario]) => scenario)].map((scenario) => () => simulateOnCpu(scenario)),
  ]);
  figure("changes of the weather", year.flow.changes.length);
  jobs.forEach(([name, , most], n) => figure(name, times[n] / baseline, "×", ["<=", most]));
  figure("ten years, over one", tenYears / times[0], "×", ["<=", 11]);
  const [usual, fine] = [await simulateOnCpu(year), await simulateOnCpu(year, 8)];
  for (const key of ["inflow", "outflow"])
    figure(
      `${key}, from a run 8 times finer`,
      100 * Math.abs(usual.last.passed[key] / fine.last.passed[key] - 1),
      "%",
    );
  for (const [name, scenario] of [
    ["one year", year],
    ["ten years", decade],
  ]) {
    const script = `import("./dist/node/index.js").then(async ({ simulate }) => {
      await simulate(JSON.parse(fs.readFileSync(0, "utf8"))); console.log(process.resourceUsage().maxRSS); })`;
    figure(
      `memory of a whole process, ${name}`,
      Number(spawn(process.execPath, ["-e", script], JSON.stringify(scenario))) / 1024,
      "MB",
    );
  }
}
