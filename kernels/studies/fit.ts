import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { InputError } from "../errors.ts";
import {
  effectiveSaturation,
  type Branch,
  type BranchFit,
  type RetentionFit,
  type RetentionModel,
  type RetentionPoint,
} from "../model/retention.ts";
import { clamp, extent } from "../numbers.ts";

/** θ is linear in θ_r and θ_s, so the best pair with 0 ≤ θ_r and θ_s ≤ 1 has a closed form. */
function bestContents(S: number[], theta: number[]): [thetaR: number, thetaS: number] {
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const dry = S.map((value) => 1 - value);
  const [dd, ds, ss, dt, st] = [dot(dry, dry), dot(dry, S), dot(S, S), dot(dry, theta), dot(S, theta)];
  const thetaR = (dt * ss - st * ds) / (dd * ss - ds * ds);
  const thetaS = (st - ds * (thetaR > 0 ? thetaR : 0)) / ss;
  if (thetaS <= 1) return [thetaR > 0 ? thetaR : 0, thetaS];
  return [clamp((dt - ds) / dd || 0, 0, 1), 1];
}

/** Least squares in θ, with both branches sharing θ_r and θ_s. */
export function fitRetention(points: RetentionPoint[], model: RetentionModel): RetentionFit {
  const branches = (["drainage", "imbibition"] as const).filter((name) =>
    points.some(({ branch }) => branch === name),
  );
  const theta = points.map((point) => point.theta);
  const middleSuctions = branches.map((name) => {
    const own = points.filter(({ branch }) => branch === name);
    const [driest, wettest] = extent(own.map((point) => point.theta));
    const distinct = new Set(own.map(({ suction }) => suction)).size;
    if (distinct < 4)
      throw new InputError(`${name} curve`, `has ${distinct} different suctions, and a fit needs 4`);
    const bySuction = own.toSorted((a, b) => a.suction - b.suction);
    if (!(bySuction[0].theta > bySuction[own.length - 1].theta)) {
      throw new InputError(`${name} curve`, "must get drier as suction grows; check which column is which");
    }
    return (
      bySuction.find((point) => point.suction > 0 && point.theta <= (driest + wettest) / 2)?.suction ?? 1
    );
  });

  // The unknowns are log α and log(n − its least value) for each branch, which keeps them in range.
  const least = model === "vanGenuchten" ? 1 : 0;
  function evaluate(unknowns: number[]): { fit: RetentionFit; fitted: number[] } {
    const shape = (name: Branch): BranchFit | null => {
      const at = 2 * branches.indexOf(name);
      return at < 0
        ? null
        : { alpha: Math.exp(unknowns[at]), n: least + Math.exp(clamp(unknowns[at + 1], -5, 4)) };
    };
    const shapes = { drainage: shape("drainage"), imbibition: shape("imbibition") };
    const S = points.map(({ branch, suction }) =>
      effectiveSaturation(model, shapes[branch] as BranchFit, suction),
    );
    const [thetaR, thetaS] = bestContents(S, theta);
    const fitted = S.map((value) => thetaR + (thetaS - thetaR) * value || 0);
    const rmse = Math.sqrt(fitted.reduce((sum, value, i) => sum + (value - theta[i]) ** 2, 0) / theta.length);
    return { fit: { model, thetaR, thetaS, ...shapes, rmse }, fitted };
  }

  const starts = [0.3, 1.5, 5].flatMap((steepness) =>
    [1, 4].map((shift) =>
      middleSuctions.flatMap((suction) => [Math.log(shift / suction), Math.log(steepness)]),
    ),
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
    return evaluate(parameterValues).fit;
  });
  return fits.reduce((best, fit) => (fit.rmse < best.rmse - 1e-12 ? fit : best));
}
