import {
  calibrate,
  type Estimate,
  type Fit,
  type Watcher,
} from "../kernels/analysis/calibration/calibrate.ts";
import type { Runner } from "../kernels/analysis/calibration/objective.ts";
import {
  checkProblem,
  fromOtherCurve,
  type Problem,
  underLaw,
} from "../kernels/analysis/calibration/problem.ts";
import { pooledMisfit } from "../kernels/analysis/measurements/series.ts";
import { RunError } from "../kernels/errors.ts";
import { LAW_NAMES, type LawName } from "../kernels/physics/hysteresis/index.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { show } from "../kernels/text.ts";

// A fit as it is reported, and the laws ranked by theirs.

export interface Calibration {
  parameters: Pick<Estimate, "field" | "value" | "low" | "high" | "unit">[];
  correlation: number[][];
  /** `rmse` is unweighted, in the series' own unit, and so is the run's own `error`. */
  series: Fit["series"];
  runs: number;
  scenario: Scenario;
  warnings: string[];
  /** If laws were compared: each, from the best down. The fields above are the best's. */
  laws?: { law: LawName; aicc: number; rmse: number; parameters: number; runs: number }[];
}

/** A difference in AICc that leaves a model some support (Burnham and Anderson, 2002). */
const INDISTINCT = 4;
/** Laws differ by a few percent in their misfits, so their runs must be finer than a lone fit's. */
const RANKED_ERROR = 1 / 5;
/** Two parameters that are correlated past this trade off against each other. */
const CORRELATED = 0.99;

const list = new Intl.ListFormat("en-GB");
const countOf = ({ series }: Fit): number => series.reduce((sum, { count }) => sum + count, 0);

/** By what factor residuals that are correlated in time widen an interval, as an AR(1) process does; 1 if chance explains them. */
function widening(fit: Fit): number {
  const rho = fit.autocorrelation;
  return rho > Math.max(0.2, 3 / Math.sqrt(countOf(fit))) ? Math.sqrt((1 + rho) / (1 - rho)) : 1;
}

function warningsOf(fit: Fit): string[] {
  const { parameters, correlation, converged, resolved, autocorrelation } = fit;
  const names = (chosen: (estimate: Estimate) => boolean): string =>
    list.format(parameters.filter(chosen).map(({ field }) => field));
  const [open, bound] = [names(({ determined }) => !determined), names(({ onBound }) => onBound)];
  const pairs = parameters.flatMap((a, i) =>
    parameters.flatMap((b, j) =>
      j > i && a.determined && b.determined && Math.abs(correlation[i][j]) > CORRELATED
        ? `${a.field} with ${b.field}`
        : [],
    ),
  );
  return [
    open && `The data cannot determine ${open}. Hold it at a known value, or measure more.`,
    pairs.length > 0 && `The data barely tell some parameters apart: ${list.format(pairs)}.`,
    bound && `The fit ends on a bound of ${bound}, so that interval holds on one side at best.`,
    parameters.length > 0 &&
      widening(fit) > 1 &&
      `The residuals are correlated, by ${show(autocorrelation, 2)} from one reading to the next. So the intervals are too narrow, by a factor of about ${show(widening(fit), 2)}.`,
    !converged && "The fit ran out of iterations while it was still improving.",
    !resolved && "The run's own error is not well under the misfit, even on the finest mesh that was tried.",
    ...fit.warnings,
  ].filter((warning): warning is string => Boolean(warning));
}

export function calibrationOf(fit: Fit): Calibration {
  const { parameters, correlation, series, runs, scenario } = fit;
  return {
    parameters: parameters.map(({ field, value, low, high, unit }) => ({ field, value, low, high, unit })),
    correlation,
    series,
    runs,
    scenario,
    warnings: warningsOf(fit),
  };
}

/** The problem, with the best values that other laws have found as one more start. */
function startingFrom(problem: Problem, fits: { fit: Fit }[]): Problem {
  const found = fits.toSorted((a, b) => a.fit.aicc - b.fit.aicc).at(0)?.fit.parameters;
  const hint =
    found &&
    problem.parameters.map(({ field, start }) => found.find((own) => own.field === field)?.value ?? start);
  return { ...problem, hint };
}

/** Fits the problem, under each law if `laws` is set. `fit` is the best. */
export async function calibrated(
  problem: Problem,
  laws: boolean,
  run: Runner,
  watch?: Watcher,
): Promise<{ fit: Fit; calibration: Calibration }> {
  if (!laws) return calibrate(problem, run, watch).then((fit) => ({ fit, calibration: calibrationOf(fit) }));
  checkProblem(problem);
  const problems = LAW_NAMES.map((law) => underLaw(problem, law));
  const [fits, remarks]: [{ law: LawName; fit: Fit }[], string[]] = [[], []];
  let runs = 0;
  for (const [n, law] of LAW_NAMES.entries()) {
    function fitOf(own: Problem): Promise<Fit> {
      const before = runs;
      return calibrate({ ...startingFrom(own, fits), errorShare: RANKED_ERROR }, run, (progress) => {
        runs = before + progress.runs;
        watch?.({ ...progress, runs, share: (n + progress.share) / LAW_NAMES.length });
      });
    }
    try {
      const fit = await fitOf(problems[n]);
      // Under some laws a soil that starts on one curve never shows its hysteresis, and which one it is on is seldom known.
      const idle =
        fit.aicc >
        (fits.find((own) => own.law === "none")?.fit.aicc ?? Infinity) - INDISTINCT * widening(fit) ** 2;
      const other = idle && fromOtherCurve(problems[n]);
      const second = other ? await fitOf(other) : fit;
      const better = second.aicc < fit.aicc - INDISTINCT;
      if (better)
        remarks.push(
          `The law ${law} needed a start on the ${second.scenario.initial.curve} curve, and is ranked with that.`,
        );
      fits.push({ law, fit: better ? second : fit });
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      remarks.push(`The law ${law} is left out. ${error.message}`);
    }
  }
  if (fits.length === 0) throw new RunError(remarks[0]);
  const [{ fit }] = fits.sort((a, b) => a.fit.aicc - b.fit.aicc);
  // Correlated readings count for fewer, and a difference in AICc shrinks with their number.
  const alike = fits
    .filter((own) => own.fit.aicc - fit.aicc < INDISTINCT * widening(fit) ** 2)
    .map(({ law }) => law);
  const calibration = calibrationOf(fit);
  const verdict = alike.length > 1 ? [`The data cannot tell these laws apart: ${list.format(alike)}.`] : [];
  return {
    fit,
    calibration: {
      ...calibration,
      runs,
      warnings: [...verdict, ...calibration.warnings, ...remarks],
      laws: fits.map(({ law, fit: own }) => ({
        law,
        aicc: own.aicc,
        rmse: pooledMisfit(own.series),
        parameters: own.parameters.length,
        runs: own.runs,
      })),
    },
  };
}
