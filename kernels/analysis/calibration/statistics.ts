import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { normalMatrix, weightedDot } from "./leastSquares.ts";

// What the linearised model says of a fit (Seber and Wild, Nonlinear Regression, 1989, chapter 5).

/** The 97.5% point of Student's t. From 3 degrees of freedom it is Abramowitz and Stegun's series 26.7.5, within 0.2%. */
export function studentT(freedom: number): number {
  if (freedom < 3) return freedom === 1 ? 12.706 : 4.303;
  return [1.959964, 2.372272, 2.822499, 2.55585, 1.589534].reduce(
    (sum, term, n) => sum + term / freedom ** n,
    0,
  );
}

/** A direction whose eigenvalue is under this share of the largest is taken to have that much: no data fix it. */
const SINGULAR = 1e-14;

/** s² (JᵀWJ)⁻¹, with s² the weighted sum of squares over the degrees of freedom. */
export function covarianceOf(columns: number[][], residuals: number[], weights: number[]): number[][] {
  if (columns.length === 0) return [];
  const variance = weightedDot(residuals, residuals, weights) / (residuals.length - columns.length);
  const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(
    new Matrix(normalMatrix(columns, weights)),
    { assumeSymmetric: true },
  );
  const floor = SINGULAR * Math.max(...values) || Number.EPSILON;
  const inverse = Matrix.diag(values.map((value) => (value > floor ? variance / value : 1 / SINGULAR)));
  return vectors.mmul(inverse).mmul(vectors.transpose()).to2DArray();
}

export const correlationOf = (covariance: number[][]): number[][] =>
  covariance.map((row, i) =>
    row.map((own, j) => own / Math.sqrt(covariance[i][i] * covariance[j][j]) || Number(i === j)),
  );

/** The standard error of the model's value for reading i: √(jᵀ C j), with j that row of the Jacobian. */
export const errorOfCurve = (columns: number[][], covariance: number[][], i: number): number =>
  Math.sqrt(
    Math.max(
      covariance.reduce(
        (sum, row, a) => sum + columns[a][i] * row.reduce((own, c, b) => own + c * columns[b][i], 0),
        0,
      ),
      0,
    ),
  );

/** The correlation of each residual with the next of its series, as the mean over series by their readings. */
export function autocorrelationOf(residuals: number[][]): number {
  const own = residuals.map((each) => {
    const squares = each.reduce((sum, r) => sum + r * r, 0);
    return squares > 0 ? each.reduce((sum, r, i) => sum + r * (each[i + 1] ?? 0), 0) / squares : 0;
  });
  return (
    own.reduce((sum, rho, n) => sum + rho * residuals[n].length, 0) /
    residuals.reduce((sum, { length }) => sum + length, 0)
  );
}

/** Akaike's criterion with Hurvich and Tsai's correction. `cost` is the logarithm of the mean square, and the variance counts as a parameter. */
export function aiccOf(cost: number, readings: number, parameters: number): number {
  const k = parameters + 1;
  return readings * cost + 2 * k + (2 * k * (k + 1)) / Math.max(readings - k - 1, 0);
}
