import { Matrix, SingularValueDecomposition } from "ml-matrix";
import {
  waterContent,
  type RetentionCurves,
  type RetentionModel,
  type RetentionPoint,
} from "../../physics/retention/fitted.ts";

/** Which parameters the two branches share. */
export type Ties = Record<"alpha" | "n" | "thetaS", boolean>;

/** The curves with `change` applied to each parameter. Tied parameters have one name. */
function mapped(
  curves: RetentionCurves,
  ties: Ties,
  change: (name: string, value: number) => number,
): RetentionCurves {
  const [drainage, imbibition] = (["drainage", "imbibition"] as const).map((branch) => {
    const shape = curves[branch];
    const of = (key: keyof Ties, value: number): number =>
      change(ties[key] ? key : `${branch} ${key}`, value);
    return (
      shape && {
        alpha: of("alpha", shape.alpha),
        n: of("n", shape.n),
        ...(shape.thetaS !== undefined && { thetaS: of("thetaS", shape.thetaS) }),
      }
    );
  });
  return {
    thetaR: change("thetaR", curves.thetaR),
    thetaS: change("thetaS", curves.thetaS),
    drainage,
    imbibition,
  };
}

/** The roots of the diagonal of s² (JᵀJ)⁻¹, with J = ∂θ/∂parameters and s² = Σ residual²/(points − parameters). */
export function standardErrorsOf(
  points: RetentionPoint[],
  model: RetentionModel,
  curves: RetentionCurves,
  ties: Ties,
): RetentionCurves | null {
  // Each α is measured against itself, so that J does not depend on the unit of suction.
  const scales = new Map<string, number>();
  mapped(curves, ties, (name, value) => (scales.set(name, name.endsWith("alpha") ? value : 1), value));
  const names = [...scales.keys()];
  const fitted = (varied: string, step: number): number[] => {
    const moved = mapped(
      curves,
      ties,
      (name, value) => value + (name === varied ? step * (scales.get(name) ?? 1) : 0),
    );
    return points.map(({ branch, suction }) => waterContent(model, moved, branch, suction));
  };
  const slopes = names.map((name) => {
    const below = fitted(name, -1e-6);
    return fitted(name, 1e-6).map((above, i) => (above - below[i]) / 2e-6);
  });
  if (points.length <= names.length || !slopes.flat().every(Number.isFinite)) return null;
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(new Matrix(slopes).transpose());
  if (!(diagonal[names.length - 1] > 1e-8 * diagonal[0])) return null;
  const variance =
    fitted("", 0).reduce((sum, theta, i) => sum + (theta - points[i].theta) ** 2, 0) /
    (points.length - names.length);
  return mapped(curves, ties, (name) => {
    const spread = Math.hypot(
      ...rightSingularVectors.getRow(names.indexOf(name)).map((share, k) => share / diagonal[k]),
    );
    return (scales.get(name) ?? 1) * spread * Math.sqrt(variance);
  });
}
