import { calibrate, type Estimate, type Fit, type Watcher } from "../kernels/analysis/calibration/calibrate.ts";
import type { Runner } from "../kernels/analysis/calibration/objective.ts";
import { checkProblem, type Problem, underLaw } from "../kernels/analysis/calibration/problem.ts";
import { RunError } from "../kernels/errors.ts";
import { LAW_NAMES, type LawName, LAWS } from "../kernels/physics/hysteresis/index.ts";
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
  const names = (chosen: (estimate: Estimate) => boolean): string => list.format(parameters.filter(chosen).map(({ field }) => field));
  const [open, bound] = [names(({ determined }) => !determined), names(({ onBound }) => onBound)];
  const pairs = parameters.flatMap((a, i) =>
    parameters.flatMap((b, j) => (j > i && a.determined && b.determined && Math.abs(correlation[i][j]) > CORRELATED ? `${a.field} with ${b.field}` : [])),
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
  const [fits, failures]: [{ law: LawName; fit: Fit }[], string[]] = [[], []];
  let runs = 0;
  for (const [n, law] of LAW_NAMES.entries()) {
    const before = runs;
    const overall: Watcher = (own) => {
      runs = before + own.runs;
      watch?.({ ...own, runs, share: (n + own.share) / LAW_NAMES.length });
    };
    try {
      fits.push({ law, fit: await calibrate(problems[n], run, overall) });
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      failures.push(`${LAWS[law].title} is left out. ${error.message}`);
    }
  }
  if (fits.length === 0) throw new RunError(failures[0]);
  const [{ fit }] = fits.sort((a, b) => a.fit.aicc - b.fit.aicc);
  // Correlated readings count for fewer, and a difference in AICc shrinks with their number.
  const alike = fits.filter((own) => own.fit.aicc - fit.aicc < INDISTINCT * widening(fit) ** 2).map(({ law }) => law);
  const calibration = calibrationOf(fit);
  const verdict = alike.length > 1 ? [`The data cannot tell these laws apart: ${list.format(alike)}.`] : [];
  return {
    fit,
    calibration: {
      ...calibration,
      runs,
      warnings: [...verdict, ...calibration.warnings, ...failures],
      laws: fits.map(({ law, fit: own }) => ({
        law,
        aicc: own.aicc,
        rmse: Math.sqrt(own.series.reduce((sum, { count, rmse }) => sum + count * rmse ** 2, 0) / countOf(own)),
        parameters: own.parameters.length,
        runs: own.runs,
      })),
    },
  };
}
