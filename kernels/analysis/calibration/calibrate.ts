import { RunError } from "../../errors.ts";
import { clamp } from "../../numbers.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { rootMeanSquare } from "../measurements/series.ts";
import { descend, type Descent, type Objective, type Point } from "./leastSquares.ts";
import { bySeries, objectiveOf, onAdaptiveMesh, type Runner, valuesAt } from "./objective.ts";
import { checkProblem, type Problem } from "./problem.ts";
import {
  aiccOf,
  autocorrelationOf,
  correlationOf,
  covarianceOf,
  errorOfCurve,
  studentT,
} from "./statistics.ts";

// A calibration: a search from several starts on a coarse mesh, a descent on one that is fine enough, and the statistics.

export interface Estimate {
  field: string;
  value: number;
  unit: string | null;
  /** The 95% interval, within the bounds. Null where the data leave it open. */
  low: number | null;
  high: number | null;
  determined: boolean;
  onBound: boolean;
}

/** The best point so far. */
export interface Best {
  scenario: Scenario;
  /** The run's value for each reading. */
  curves: number[][];
}

export interface Fit extends Best {
  parameters: Estimate[];
  correlation: number[][];
  /** `rmse` is the misfit, unweighted, and `error` the run's own in the same measure. */
  series: { name: string; count: number; rmse: number; error: number | null }[];
  /** Half the width of the 95% band about each of `curves`. */
  bands: number[][];
  runs: number;
  aicc: number;
  autocorrelation: number;
  converged: boolean;
  /** Whether the run's own error is well under the misfit. */
  resolved: boolean;
  /** The solver's, for the fitted run. */
  warnings: string[];
}

/** Hears of each run, with a rough share of the work that is done. It may throw to stop the fit. */
export type Watcher = (progress: { runs: number; share: number; best: Best | null }) => void;

/** So many points are tried within ±1 in u of the start, and the best few get these many iterations beside it. */
const SEARCH = { refinement: 0.25, tried: 8, kept: 2, iterations: 4 };
const MOST_ITERATIONS = 40;
/** A fit ends when χ² would fall by less than this, which moves no parameter by a third of its standard error. */
const CHI_SQUARE = 0.1;
/** The run's own error must be under this share of the misfit. For that the descent's mesh is refined at most this far. */
const RESOLVED = { share: 1 / 3, finest: 4 };
/** In u: a parameter whose interval reaches further than this to either side, a factor of three, is not determined. */
const WIDEST = Math.log(3);

/** Roberts's additive recurrence, which spreads points evenly in any dimension and needs no seed but its first term. */
function spreadAbout(u: number[], { least, most }: Objective, count: number): number[][] {
  let root = 2;
  for (let n = 0; n < 30; n++) root = (1 + root) ** (1 / (u.length + 1));
  return Array.from({ length: count }, (_, k) =>
    u.map((own, n) => {
      const [from, to] = [Math.max(own - 1, least[n]), Math.min(own + 1, most[n])];
      return from + (to - from) * ((0.5 + (k + 1) / root ** (n + 1)) % 1);
    }),
  );
}

async function search(
  objective: Objective,
  start: number[],
  hints: number[][],
  gain: number,
): Promise<Point | undefined> {
  const byCost = (a: Point, b: Point): number => objective.cost(a.residuals) - objective.cost(b.residuals);
  const [own, ...others] = await Promise.all(
    [start, ...hints, ...spreadAbout(start, objective, SEARCH.tried)].map(async (u) => {
      const residuals = await objective.residualsAt(u);
      return residuals ? [{ u, residuals }] : [];
    }),
  );
  const starts = [...own, ...others.flat().sort(byCost).slice(0, SEARCH.kept)];
  const [best] = (
    await Promise.all(starts.map((point) => descend(objective, point, SEARCH.iterations, gain)))
  ).sort(byCost);
  return starts.length === 0
    ? undefined
    : best.converged
      ? best
      : descend(objective, best, MOST_ITERATIONS, gain);
}

function estimatesOf(
  problem: Problem,
  { least, most }: Objective,
  u: number[],
  halfWidths: number[],
): Estimate[] {
  const values = valuesAt(problem, u);
  return problem.parameters.map((parameter, n) => {
    const determined = halfWidths[n] < WIDEST;
    const [low, high] = [-1, 1].map((way) => {
      const end = clamp(parameter.scale.from(u[n] + way * halfWidths[n]), parameter.least, parameter.most);
      return Number.isFinite(end) && halfWidths[n] < 20 * WIDEST ? end : null;
    });
    const onBound = u[n] <= least[n] || u[n] >= most[n];
    return {
      field: parameter.field,
      value: values[n],
      unit: parameter.unit ?? null,
      low,
      high,
      determined,
      onBound,
    };
  });
}

/** Fits the problem's parameters. With none it only compares. Throws `InputError` before any run, and `RunError` if no run succeeds. */
export async function calibrate(problem: Problem, run: Runner, watch?: Watcher): Promise<Fit> {
  checkProblem(problem);
  const { parameters, series } = problem;
  const readings = series.reduce((sum, { t }) => sum + t.length, problem.known?.length ?? 0);
  const gain = CHI_SQUARE / readings;
  const expectedRuns = 10 + 22 * (parameters.length + 1);
  const seen = {
    runs: 0,
    cost: Infinity,
    best: null as Best | null,
    failure: "",
    warnings: new Map<number[], string[]>(),
  };

  function objectiveAt(refinement: number): Objective {
    const scenarioAt = onAdaptiveMesh(problem, Math.max(refinement, 1));
    const objective = objectiveOf(problem, run, refinement, (u, outcome, residuals) => {
      if ("error" in outcome) seen.failure ||= outcome.error;
      else if (residuals) {
        if (outcome.warnings.length > 0) seen.warnings.set(residuals, outcome.warnings);
        const cost = objective.cost(residuals);
        if (cost < seen.cost)
          [seen.cost, seen.best] = [
            cost,
            { scenario: scenarioAt(valuesAt(problem, u)), curves: outcome.values },
          ];
      }
      watch?.({ runs: ++seen.runs, share: 1 - Math.exp((-2 * seen.runs) / expectedRuns), best: seen.best });
    });
    return objective;
  }

  const start = parameters.map(({ scale, start: value }) => scale.to(value));
  const hints = problem.hint ? [problem.hint.map((value, n) => parameters[n].scale.to(value))] : [];
  let { u, curvature }: Omit<Point, "residuals"> = (parameters.length > 0 &&
    (await search(objectiveAt(SEARCH.refinement), start, hints, 10 * gain))) || { u: start };
  // The descent is on a mesh half as fine as the run that is reported, and the gap between the two is that run's error.
  let refinement = (problem.scenarioAt(valuesAt(problem, u)).column?.refinement ?? 1) / 2;
  for (let residuals = await objectiveAt(refinement).residualsAt(u); ; refinement *= 2) {
    if (!residuals) throw new RunError(`No run of this calibration succeeded. ${seen.failure}`);
    const objective = objectiveAt(refinement);
    const found: Descent = await descend(
      objective,
      { u, residuals, curvature },
      parameters.length > 0 ? MOST_ITERATIONS : 0,
      gain,
    );
    const fine = objectiveAt(2 * refinement);
    const finer = await fine.residualsAt(found.u);
    const errors = finer && finer.map((r, i) => r - found.residuals[i]);
    const resolved =
      errors !== null &&
      objective.cost(errors) <
        objective.cost(found.residuals) + 2 * Math.log(problem.errorShare ?? RESOLVED.share);
    [u, residuals, curvature] = [found.u, finer, found.curvature];
    if (!resolved && finer && refinement < RESOLVED.finest) continue;

    // One more iteration, on the finer mesh, takes out the coarser one's bias, and its Jacobian has less noise.
    const final =
      finer && parameters.length > 0
        ? await descend(fine, { u, residuals: finer, curvature }, 1, gain)
        : { ...found, residuals: finer ?? found.residuals };
    const columns = final.columns ?? [];
    const last = final.residuals;
    u = final.u;
    const covariance = covarianceOf(columns, last, objective.weights(last));
    const t = studentT(readings - parameters.length);
    const [own, ownErrors] = [last, errors].map((all) => all && bySeries(problem, all));
    const misfits = own as number[][];
    return {
      scenario: onAdaptiveMesh(problem, finer ? 2 * refinement : refinement)(valuesAt(problem, u)),
      curves: misfits.map((each, n) => each.map((r, k) => series[n].values[k] + r)),
      bands: bySeries(
        problem,
        found.residuals.map((_, i) => t * errorOfCurve(columns, covariance, i)),
      ),
      parameters: estimatesOf(
        problem,
        objective,
        u,
        covariance.map((row, n) => t * Math.sqrt(row[n])),
      ),
      correlation: correlationOf(covariance),
      series: series.map(({ name }, n) => ({
        name,
        count: misfits[n].length,
        rmse: rootMeanSquare(misfits[n]),
        error: ownErrors && rootMeanSquare(ownErrors[n]),
      })),
      runs: seen.runs,
      aicc: aiccOf(objective.cost(last), readings, parameters.length),
      autocorrelation: autocorrelationOf(misfits),
      converged: found.converged || parameters.length === 0,
      resolved,
      warnings: seen.warnings.get(last) ?? [],
    };
  }
}
