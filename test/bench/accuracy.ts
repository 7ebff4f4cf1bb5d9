import { check } from "../../kernels/analysis/accuracy/check.ts";
import { clamp, extent } from "../../kernels/numbers.ts";
import { LAW_NAMES } from "../../kernels/physics/hysteresis/index.ts";
import { meansOn } from "../../kernels/simulation/solution.ts";
import { show } from "../../kernels/text.ts";
import { ACCURACY, onAdaptive, onUniform, OUTPUT, solveWith } from "../comparisons.ts";
import { crossings as drawCrossings } from "../crossings.ts";
import { missOfPlateau, PLATEAUS } from "../plateaus.ts";
import { figure, heading, median } from "./report.ts";

const meansOf = ({ setup, solutions: [{ grid, S }] }) => meansOn(setup.model, OUTPUT, grid, S);
const meanGap = (a, b) => a.reduce((sum, S, i) => sum + Math.abs(S - b[i]), 0) / a.length;
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

/**
 * The limit of the three finest uniform meshes, at their observed order kept from 1 to 2. Its `doubt` is their last
 * change, or the rest of the way if they converge more slowly. The mesh is refined until that can judge `own`.
 */
async function limitOfUniform(scenario, own, mostCells) {
  const levels = [];
  for (let cells = 250; ; cells *= 2) {
    levels.push(meansOf(await onUniform(scenario, cells)));
    if (levels.length < 3) continue;
    const [coarse, middle, fine] = levels.slice(-3);
    const change = meanGap(middle, fine);
    const rest = (least) => 1 / (clamp(meanGap(coarse, middle) / change || 4, least, 4) - 1);
    const S = fine.map((each, i) => each + (each - middle[i]) * rest(2));
    const doubt = change * Math.max(rest(1.2), 1);
    if (cells >= mostCells || meanGap(S, own) + doubt < ACCURACY)
      return { S, doubt, gaps: levels.map((each) => meanGap(each, own)) };
  }
}

export async function crossings() {
  heading("500 crossings: the adaptive mesh against the limit of uniform ones, in the mean of S");
  const results = [];
  for (const [n, scenario] of drawCrossings(500).entries()) {
    const completed = await onAdaptive(scenario);
    const { S, doubt, gaps } = await limitOfUniform(scenario, meansOf(completed), 4000);
    const gap = meanGap(meansOf(completed), S);
    results.push({ gap, doubt, loosened: completed.warnings.length > 0 });
    if (gap <= ACCURACY) continue;
    const range = extent(completed.solutions[0].S).map((each) => each.toFixed(3));
    console.log(
      `  #${n}: ${show(gap, 2)} ± ${show(doubt, 1)}; from each mesh ${gaps.map((each) => show(each, 2)).join(" ")}; S from ${range.join(" to ")}`,
    );
  }
  figure("median gap", median(results.map(({ gap }) => gap)));
  figure("within 1e-3", results.filter(({ gap }) => gap <= ACCURACY).length, "", [">=", 500]);
  figure(
    "beyond it by more than the limit's own doubt",
    results.filter(({ gap, doubt }) => gap > ACCURACY + doubt).length,
  );
  figure("loosened their tolerance", results.filter(({ loosened }) => loosened).length);
}

async function timed(work) {
  const start = performance.now();
  return [await work(), performance.now() - start];
}

/** The truth is an adaptive mesh four times as fine. It counts only where the uniform meshes close in on it too. */
export async function estimates() {
  const kinds = { "adaptive mesh": [], "uniform mesh of 100 cells": [] };
  let unconfirmed = 0;
  for (const [n, scenario] of drawCrossings(150).entries()) {
    const runs = [
      await timed(() => onAdaptive(scenario)),
      await timed(() => solveWith(scenario, { "column.dx": OUTPUT.dx })),
    ];
    const truth = meansOf(await solveWith(scenario, { "column.refinement": 4 }));
    const limit = await limitOfUniform(scenario, truth, 1000);
    const confirmed = meanGap(limit.S, truth) <= Math.max(3 * limit.doubt, ACCURACY / 10);
    if (!confirmed) unconfirmed++;
    for (const [k, [completed, time]] of runs.entries()) {
      const [{ errors, second }, checking] = await timed(() => check(completed));
      const error = meanGap(meansOf(completed), confirmed ? truth : limit.S);
      const ratio = error > 1e-9 ? errors[0] / 2 / error : null;
      Object.values(kinds)[k].push({
        ratio,
        second,
        cost: checking / time,
        same: second?.delta === scenario.delta,
      });
      if (ratio !== null && !(ratio >= 0.5 && ratio <= 10))
        console.log(
          `  #${n}, ${completed.setup.plan.mesh}: ${show(ratio, 2)} of ${show(error, 2)}${confirmed ? "" : ", unconfirmed"}${second?.agrees === false ? ", disagrees" : ""}`,
        );
    }
  }
  heading("150 crossings, checked");
  figure("judged by the uniform meshes' limit instead", unconfirmed);
  for (const [name, checks] of Object.entries(kinds)) {
    heading(`On the ${name}`);
    const ratios = checks.flatMap(({ ratio }) => ratio ?? []);
    figure("estimated over true error: median", median(ratios));
    figure(
      "from 0.5 to 10",
      (100 * ratios.filter((ratio) => ratio >= 0.5 && ratio <= 10).length) / ratios.length,
      "%",
      [">=", 95],
    );
    figure("least", Math.min(...ratios), "", [">=", 0.2]);
    figure("a second scheme ran at the same δ", checks.filter(({ same }) => same).length);
    figure("at a larger one", checks.filter(({ same, second }) => second && !same).length);
    figure("and disagreed", checks.filter(({ second }) => second?.agrees === false).length);
    const costs = checks.map(({ cost }) => cost);
    figure("time over the run's: median", median(costs), "×", ["<=", 8]);
    figure("95th percentile", quantile(costs, 0.95), "×", ["<=", 8]);
  }
}

export async function plateaus() {
  for (const [closed, deltas] of [
    [false, [1e-4, 1e-5, 1e-6]],
    [true, [1e-4, 1e-6]],
  ]) {
    heading(
      `Plateaus in ${closed ? "a column with ends" : "an open column"}: the worst miss of the laws that kept their tolerance`,
    );
    for (const plateau of Object.values(PLATEAUS))
      for (const delta of deltas) {
        const [misses, warned] = [[], []];
        for (const law of LAW_NAMES.filter((name) => name !== "none" || !plateau.curve)) {
          const { miss, warnings } = await missOfPlateau(plateau, law, delta, closed).catch(
            ({ message }) => ({ warnings: [message] }),
          );
          if (warnings.length > 0) warned.push(law);
          else misses.push(miss);
        }
        const name = `${plateau.name}, δ = ${show(delta)}`;
        if (misses.length > 0) figure(name, Math.max(...misses), "", ["<=", 4e-3]);
        else console.log(`  ${name}`);
        if (warned.length > 0) console.log(`    warned: ${warned.join(", ")}`);
      }
  }
}
