import fc from "fast-check";
import { distancesOf, massError } from "../../kernels/analysis/distance.ts";
import { show } from "../../kernels/text.ts";
import { predictProfiles } from "../../library/index.ts";
import { randomColumn } from "../scenarios.ts";
import {
  columns as references,
  distanceOfMeans,
  saturationAt,
  simulateOnCpu,
  withDelta,
} from "../support.ts";
import { paperRun } from "./adaptive.ts";
import { figure, heading, inTurns, median } from "./report.ts";

const worst = (values) => Math.max(...values);

export async function columns() {
  heading("The reference columns, over the uniform kernel's time on the paper's run");
  // Limits are remembered, so each gets a last time of its own.
  let asked = 0;
  const afresh = (scenario) => ({ ...scenario, times: [scenario.times.at(-1) * (1 + 1e-9 * ++asked)] });
  for (const { name, scenario, S, error } of references) {
    const deltas = [1e-4, 1e-5, 1e-6];
    const runs = [];
    const [baseline, ...times] = await inTurns(3, [
      paperRun,
      ...deltas.map((delta, n) => async () => (runs[n] = await simulateOnCpu(withDelta(scenario, delta)))),
    ]);
    const [limitTime] = await inTurns(21, [() => predictProfiles(afresh(scenario))]);
    const gaps = predictProfiles(scenario).snapshots.map((limit, n) => distanceOfMeans(limit.S, S[n]));
    figure(`${name}: the limit's distance from the reference`, worst(gaps), "", ["<=", 2e-3 + error]);
    figure("  its time", limitTime / baseline, "×", ["<=", 0.1]);
    runs.forEach(({ setup, snapshots }, n) => {
      const distance = worst(snapshots.map((solution) => distancesOf(setup, solution).limit));
      figure(`  run at δ = ${show(deltas[n])}: distance from the limit`, distance, "", ["<=", 5e-3]);
      figure("    its time", times[n] / baseline, "×", ["<=", 4]);
    });
    if (name !== "closed-far") continue;
    const slips = runs.flatMap(({ last }) => [-0.3, -0.01, -1e-4].map((x) => saturationAt(last, x) - 0.8));
    figure("  the frozen half's slip", worst(slips.map(Math.abs)), "", ["<=", 1e-4]);
  }
}

export async function layered() {
  heading("300 random columns with up to five rocks and four jumps, over the paper's run");
  const [baseline] = await inTurns(9, [paperRun]);
  const rows = [];
  for (const [n, scenario] of fc
    .sample(randomColumn, { seed: 2020, numRuns: 300, unbiased: true })
    .entries()) {
    const start = performance.now();
    const { setup, last, warnings } = await simulateOnCpu(scenario);
    const ratio = (performance.now() - start) / 1000 / baseline;
    const { limit, layerAt } = distancesOf(setup, last);
    const loosened = warnings.length > 0;
    const kind = layerAt !== null ? "a frozen layer" : loosened ? "a loosened tolerance" : "δ itself";
    rows.push({ ratio, limit, kind, loosened, mass: Math.abs(massError(setup, last)) });
    if (limit > 2e-2)
      console.log(
        `    ${n}: ${show(limit, 2)} away, ${scenario.capillary.hysteresis}, δ = ${show(scenario.delta, 2)}: ${kind}`,
      );
  }
  const all = (key) => rows.map((row) => row[key]);
  figure("median", median(all("ratio")), "×");
  figure("slowest", worst(all("ratio")), "×", ["<=", 10]);
  figure("runs that loosened their tolerance", all("loosened").filter(Boolean).length);
  figure("largest error in mass", worst(all("mass")), "", ["<=", 1e-10]);
  figure("median distance from the limit", median(all("limit")));
  figure("runs over 2e−2 from the limit", all("limit").filter((limit) => limit > 2e-2).length);
  figure(
    "nearer runs that blame a frozen layer",
    rows.filter((row) => row.limit <= 2e-2 && row.kind === "a frozen layer").length,
  );
}
