import { check } from "../../kernels/accuracy/check.ts";
import { LAW_NAMES } from "../../kernels/laws/index.ts";
import { clamp } from "../../kernels/numbers.ts";
import { meansOn } from "../../kernels/run/moment.ts";
import { show } from "../../kernels/text.ts";
import { ACCURACY, onAdaptive, onUniform, OUTPUT, solveWith } from "../comparisons.ts";
import { crossings as drawCrossings } from "../crossings.ts";
import { missOfPlateau, PLATEAUS } from "../plateaus.ts";
import { figure, heading, median } from "./report.ts";

const meansOf = ({ setup, moments: [{ grid, S }] }) => meansOn(setup.model, OUTPUT, grid, S);
const meanGap = (a, b) => a.reduce((sum, S, i) => sum + Math.abs(S - b[i]), 0) / a.length;
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

/** The limit of three uniform meshes at their observed order, and how far that may be off if the order is below 1. */
function extrapolated([coarse, middle, fine]) {
  const change = meanGap(middle, fine);
  const ratio = meanGap(coarse, middle) / change || 4;
  const rest = (least) => 1 / (clamp(ratio, least, 4) - 1);
  return {
    S: fine.map((S, i) => S + (S - middle[i]) * rest(2)),
    doubt: change * (rest(1.2) - rest(2) + 1 / 3),
  };
}

/** Refines until the limit is sure enough to judge `own`, on up to 4,000 cells. */
async function limitOfUniform(scenario, own) {
  const levels = [];
  for (let cells = 250; ; cells *= 2) {
    levels.push(meansOf(await onUniform(scenario, cells)));
    if (levels.length < 3) continue;
    const limit = { ...extrapolated(levels.slice(-3)), gaps: levels.map((S) => meanGap(S, own)) };
    if (cells === 4000 || meanGap(limit.S, own) + limit.doubt < ACCURACY / 2) return limit;
  }
}

async function timed(work) {
  const start = performance.now();
  return [await work(), performance.now() - start];
}

export async function crossings() {
  heading("500 crossings: the adaptive mesh against the limit of uniform ones, in the mean of S");
  const gaps = [];
  const kinds = { adaptive: [], "coarse uniform": [] };
  for (const [n, scenario] of drawCrossings(500).entries()) {
    const runs = [
      await timed(() => onAdaptive(scenario)),
      await timed(() => solveWith(scenario, { "column.dx": OUTPUT.dx })),
    ];
    const limit = await limitOfUniform(scenario, meansOf(runs[0][0]));
    for (const [k, [solution, time]] of runs.entries()) {
      const [{ errors, second }, checking] = await timed(() => check(solution));
      const truth = meanGap(meansOf(solution), limit.S);
      // An error is known only where it stands clear of the limit's own, and of rounding.
      const ratio = truth > Math.max(2 * limit.doubt, 1e-9) ? errors[0] / 2 / truth : null;
      Object.values(kinds)[k].push({
        ratio,
        second,
        cost: checking / time,
        same: second?.delta === scenario.delta,
      });
      const said = `estimate ${show(errors[0] / 2, 2)}, ${second ? (second.agrees ? "agrees" : "disagrees") : "alone"}`;
      if (ratio !== null && ratio < 0.2)
        console.log(`  #${n}, ${solution.setup.plan.mesh}: error ${show(truth, 2)}, ${said}`);
      if (k > 0) continue;
      gaps.push({ gap: truth, sure: truth > ACCURACY + limit.doubt, loosened: solution.warnings.length > 0 });
      if (truth > ACCURACY)
        console.log(
          `  #${n}: ${show(truth, 2)} ± ${show(limit.doubt, 1)}, ${said}; from each mesh ${limit.gaps.map((gap) => show(gap, 2)).join(" ")}`,
        );
    }
  }
  figure("median gap", median(gaps.map(({ gap }) => gap)));
  figure("within 1e-3", gaps.filter(({ gap }) => gap <= ACCURACY).length, "", [">=", 500]);
  figure("beyond it by more than the limit's own doubt", gaps.filter(({ sure }) => sure).length);
  figure("loosened their tolerance", gaps.filter(({ loosened }) => loosened).length);
  for (const [name, checks] of Object.entries(kinds)) {
    heading(`Their checks, on the ${name} mesh`);
    const ratios = checks.flatMap(({ ratio }) => ratio ?? []);
    figure("runs whose true error is known", ratios.length);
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
        figure(`${plateau.name}, δ = ${show(delta)}`, Math.max(0, ...misses), "", ["<=", 4e-3]);
        if (warned.length > 0) console.log(`    warned: ${warned.join(", ")}`);
      }
  }
}
