// Retention curves as soil physics writes them: water content against suction.

export type Branch = "drainage" | "imbibition";
export type RetentionModel = "vanGenuchten" | "brooksCorey";

/** One measurement: suction (a head or a pressure, not negative) and water content or saturation. */
export interface RetentionPoint {
  branch: Branch;
  suction: number;
  theta: number;
}

/** α is in the inverse of the suction's unit. For Brooks–Corey, 1/α is the entry suction and n is λ. */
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

/** Van Genuchten: (1 + (α h)^n)^(1/n − 1). Brooks–Corey: min(1, (α h)^−λ). */
export function effectiveSaturation(model: RetentionModel, { alpha, n }: BranchFit, suction: number): number {
  return model === "vanGenuchten"
    ? (1 + (alpha * suction) ** n) ** (1 / n - 1)
    : Math.min(1, (alpha * suction) ** -n);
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
