import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { InputError } from "../../errors.ts";
import { clamp, extent } from "../../numbers.ts";
import {
  effectiveSaturation,
  type Branch,
  type BranchFit,
  type RetentionCurves,
  type RetentionFit,
  type RetentionModel,
  type RetentionPoint,
} from "../../physics/retention/fitted.ts";
import { CURVES } from "../../physics/retention/index.ts";
import { standardErrorsOf, type Ties } from "./standardErrors.ts";

interface FitOptions {
  /** The wetting branch has a θ_s of its own. */
  entrappedAir?: boolean;
  /** The wetting branch stays below the drying one. That takes one n for both, and the larger α. */
  ordered?: boolean;
}

/** How many different suctions a branch needs to have its own n. */
const ENOUGH = 4;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** θ is linear in θ_r and each group's θ_s, so the best with 0 ≤ θ_r and θ_s ≤ 1 have a closed form. */
function bestContents(groups: { S: number; theta: number }[][]): [thetaR: number, ...thetaS: number[]] {
  const sums = groups.map((points) => ({
    dd: sum(points.map(({ S }) => (1 - S) ** 2)),
    ds: sum(points.map(({ S }) => (1 - S) * S)),
    ss: sum(points.map(({ S }) => S * S)),
    dt: sum(points.map(({ S, theta }) => (1 - S) * theta)),
    st: sum(points.map(({ S, theta }) => S * theta)),
  }));
  const solve = (full: boolean[]): [number, ...number[]] => {
    const above = sum(sums.map(({ ds, ss, dt, st }, n) => dt - ds * (full[n] ? 1 : st / ss)));
    const below = sum(sums.map(({ dd, ds, ss }, n) => dd - (full[n] ? 0 : (ds * ds) / ss)));
    const thetaR = clamp(above / below || 0, 0, 1);
    return [thetaR, ...sums.map(({ ds, ss, st }, n) => (full[n] ? 1 : Math.min((st - ds * thetaR) / ss, 1)))];
  };
  return solve(
    solve([])
      .slice(1)
      .map((thetaS) => thetaS === 1),
  );
}

function suctionsOn(points: RetentionPoint[], name: Branch): number {
  return new Set(points.filter(({ branch }) => branch === name).map(({ suction }) => suction)).size;
}

/** The branch that has too few points for an n of its own, if any. */
export function sparseBranch(points: RetentionPoint[]): Branch | undefined {
  return (["imbibition", "drainage"] as const).find(
    (name) => suctionsOn(points, name) > 0 && suctionsOn(points, name) < ENOUGH,
  );
}

/** Checks a branch, and gives the suction at which it is half drained. */
function middleSuction(points: RetentionPoint[], name: Branch, needed: number): number {
  const own = points.filter(({ branch }) => branch === name).sort((a, b) => a.suction - b.suction);
  const distinct = suctionsOn(points, name);
  if (distinct < needed)
    throw new InputError(`${name} curve`, `has ${distinct} different suctions, and this fit needs ${needed}`);
  if (distinct > 1 && !(own[0].theta > own[own.length - 1].theta))
    throw new InputError(`${name} curve`, "must get drier as suction grows; check which column is which");
  const [lowest, highest] = extent(own.map((point) => point.theta));
  return own.find((point) => point.suction > 0 && point.theta <= (lowest + highest) / 2)?.suction ?? 1;
}

function leastSquares(
  points: RetentionPoint[],
  model: RetentionModel,
  branches: Branch[],
  middles: number[],
  ties: Ties,
): RetentionFit {
  const theta = points.map((point) => point.theta);
  const alphas = ties.alpha ? 1 : branches.length;
  // The unknowns are each log α, then each log(n − its least value), which keeps them in range.
  const { least } = CURVES[model].fit;
  function evaluate(unknowns: number[]): { curves: RetentionCurves; fitted: number[]; rmse: number } {
    const shape = (name: Branch): BranchFit | null => {
      const at = branches.indexOf(name);
      const steepness = clamp(unknowns[alphas + (ties.n ? 0 : at)], -5, 4);
      return at < 0
        ? null
        : { alpha: Math.exp(unknowns[ties.alpha ? 0 : at]), n: least + Math.exp(steepness) };
    };
    const shapes = { drainage: shape("drainage"), imbibition: shape("imbibition") };
    const all = points.map(({ branch, suction, theta }) => ({
      branch,
      theta,
      S: effectiveSaturation(model, shapes[branch] as BranchFit, suction),
    }));
    const [thetaR, thetaS, rewetted] = bestContents(
      ties.thetaS ? [all] : branches.map((name) => all.filter(({ branch }) => branch === name)),
    );
    if (!ties.thetaS && shapes.imbibition) shapes.imbibition.thetaS = rewetted;
    const curves = { thetaR, thetaS, ...shapes };
    const fitted = all.map(
      ({ branch, S }) => thetaR + ((shapes[branch]?.thetaS ?? thetaS) - thetaR) * S || 0,
    );
    return {
      curves,
      fitted,
      rmse: Math.sqrt(sum(fitted.map((value, i) => (value - theta[i]) ** 2)) / theta.length),
    };
  }

  const starts = [0.3, 1.5, 5].flatMap((steepness) =>
    [1, 4].map((shift) => [
      ...middles.slice(0, alphas).map((suction) => Math.log(shift / suction)),
      ...middles.slice(0, ties.n ? 1 : 2).map(() => Math.log(steepness)),
    ]),
  );
  const fits = starts.map((initialValues) => {
    const { parameterValues } = levenbergMarquardt(
      { x: points.map((_, i) => i), y: theta },
      (unknowns) => {
        const { fitted } = evaluate(unknowns);
        return (i) => fitted[i];
      },
      {
        initialValues,
        damping: 0.01,
        gradientDifference: 1e-6,
        centralDifference: true,
        errorTolerance: 1e-24,
        maxIterations: 80,
      },
    );
    return evaluate(parameterValues);
  });
  const { curves, rmse } = fits.reduce((best, fit) => (fit.rmse < best.rmse - 1e-12 ? fit : best));
  return { model, ...curves, rmse, standardErrors: standardErrorsOf(points, model, curves, ties) };
}

/** Least squares in θ. Both branches share θ_r, and θ_s unless air is entrapped. */
export function fitRetention(
  points: RetentionPoint[],
  model: RetentionModel,
  { entrappedAir, ordered }: FitOptions = {},
): RetentionFit {
  const branches = (["drainage", "imbibition"] as const).filter((name) => suctionsOn(points, name) > 0);
  const both = branches.length === 2;
  const sparse = both ? sparseBranch(points) : undefined;
  const middles = branches.map((name) =>
    middleSuction(points, name, name !== sparse ? ENOUGH : entrappedAir ? 3 : 2),
  );
  const solve = (ties: Ties): RetentionFit => {
    const fit = leastSquares(points, model, branches, middles, ties);
    const { drainage, imbibition } = fit;
    if (!drainage || !imbibition) return fit;
    // A bound that the best fit breaks holds as an equality in the best fit that keeps it.
    if ((imbibition.thetaS ?? 0) > fit.thetaS) return solve({ ...ties, thetaS: true });
    if (ordered && imbibition.alpha < drainage.alpha) return solve({ ...ties, alpha: true });
    return entrappedAir
      ? { ...fit, imbibition: { ...imbibition, thetaS: imbibition.thetaS ?? fit.thetaS } }
      : fit;
  };
  return solve({ alpha: false, n: Boolean(sparse || ordered), thetaS: !(both && entrappedAir) });
}
