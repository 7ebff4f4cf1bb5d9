// Retention curves as soil physics writes them: water content against suction.

import { type CurveName, CURVES } from "./index.ts";

export type Branch = "drainage" | "imbibition";
export type RetentionModel = CurveName;

/** One measurement: suction (a head or a pressure, not negative) and water content or saturation. */
export interface RetentionPoint {
  branch: Branch;
  suction: number;
  theta: number;
}

/** α is in the inverse of the suction's unit. n is the number that the family fits for its shape. */
export interface BranchFit {
  alpha: number;
  n: number;
  /** The wetting branch's own θ_s, where air is entrapped. */
  thetaS?: number;
}

export interface RetentionCurves {
  thetaR: number;
  thetaS: number;
  drainage: BranchFit | null;
  imbibition: BranchFit | null;
}

export interface RetentionFit extends RetentionCurves {
  model: RetentionModel;
  rmse: number;
  /** Where a capillary pressure changes sign: it is the curves' suction less this. */
  offset?: number;
  /** Null where the points do not determine them. */
  standardErrors: RetentionCurves | null;
}

export function effectiveSaturation(model: RetentionModel, { alpha, n }: BranchFit, suction: number): number {
  return CURVES[model].fit.saturation(alpha * suction, n);
}

/** θ on a branch that the curves have. */
export function waterContent(
  model: RetentionModel,
  curves: RetentionCurves,
  branch: Branch,
  suction: number,
): number {
  const shape = curves[branch] as BranchFit;
  return (
    curves.thetaR +
    ((shape.thetaS ?? curves.thetaS) - curves.thetaR) * effectiveSaturation(model, shape, suction)
  );
}
