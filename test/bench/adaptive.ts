import fc from "fast-check";
import { massError } from "../../kernels/analysis/distance.ts";
import { extent } from "../../kernels/numbers.ts";
import { snapshotOf } from "../../kernels/simulation/solution.ts";
import { predict } from "../../library/index.ts";
import { openScenario } from "../scenarios.ts";
import { atDelta, distanceFromReference, example, simulateOnCpu } from "../support.ts";
import { figure, heading, inTurns, median, spawn } from "./report.ts";

export const paperRun = () => simulateOnCpu(example("paper-close"));

export async function adaptive() {
  heading("The adaptive solver, over the uniform kernel's time on the paper's run");
  const jobs = [
    ...["close", "far"].flatMap((name) => [
      [`${name} curves`, () => simulateOnCpu(example(`paper-${name}`, { "column.mesh": "adaptive" })), 1 / 6],
      [`${name} curves at δ = 1e-6`, () => simulateOnCpu(atDelta(`paper-${name}`, 1e-6)), 2],
    ]),
    ["the observed limit of the sand", () => predict(example("sand"), { observed: true }), 5],
  ];
  const [baseline, ...times] = await inTurns(11, [paperRun, ...jobs.map(([, job]) => job)]);
  figure("the uniform kernel", baseline, "s");
  jobs.forEach(([name, , most], n) => figure(name, times[n] / baseline, "×", ["<=", most]));
  for (const [name, job] of [jobs[0], jobs[2]]) {
    const { setup, plan, last } = await job();
    figure(
      `${name}: distance from the reference`,
      distanceFromReference(name.split(" ")[0], plan, snapshotOf(setup, last).S),
      "",
      ["<=", 3e-3],
    );
  }
  const script = `import("./dist/node/index.js").then(async ({ simulate }) => {
    await simulate(${JSON.stringify(example("vanishing"))}); console.log(process.resourceUsage().maxRSS); })`;
  figure(
    "memory of a whole process at δ = 1e-6",
    Number(spawn(process.execPath, ["-e", script])) / 1024,
    "MB",
    ["<=", 200],
  );

  const fine = (dx) => () =>
    simulateOnCpu(example("paper-far", { column: { halfLength: 5, dx }, times: [0.5] }));
  const [coarser, finer] = await inTurns(3, [fine(1e-4), fine(1e-5)]);
  figure("uniform mesh: ten times the cells at fixed δ", finer / coarser, "×", ["<=", 12]);
}

export async function random() {
  heading("300 random scenarios with the mesh left to the lab, over the paper's run");
  const [baseline] = await inTurns(9, [paperRun]);
  const rows = [];
  for (const scenario of fc.sample(openScenario, { seed: 58, numRuns: 300, unbiased: true })) {
    const start = performance.now();
    const run = await simulateOnCpu(scenario).catch(() => null);
    const ratio = (performance.now() - start) / 1000 / baseline;
    const bounded = run && scenario.capillary.hysteresis === "none" && scenario.tau === 0;
    const [[low, high], [least, most]] = [extent(Object.values(scenario.initial)), extent(run?.last.S ?? [])];
    rows.push({
      ratio,
      failed: !run,
      loosened: run?.warnings.some((warning) => warning.includes("loosened")),
      mass: run ? Math.abs(massError(run.setup, run.last)) : 0,
      outside: bounded ? Math.max(low - least, most - high, 0) : 0,
    });
    if (!run || ratio > 10) console.log(`    ${run ? "slow" : "failed"}: ${JSON.stringify(scenario)}`);
  }
  const all = (key) => rows.map((row) => row[key]);
  figure("median", median(all("ratio")), "×");
  figure("slowest", Math.max(...all("ratio")), "×", ["<=", 10]);
  figure("runs that loosened their tolerance", all("loosened").filter(Boolean).length);
  figure("runs that gave up", all("failed").filter(Boolean).length, "", ["<=", 0]);
  figure("largest error in mass", Math.max(...all("mass")), "", ["<=", 1e-10]);
  figure("with one curve and τ = 0, furthest outside the initial states", Math.max(...all("outside")), "", [
    "<=",
    1e-12,
  ]);
}
