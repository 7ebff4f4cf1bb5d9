import { Matrix, solve } from "ml-matrix";
import { clamp } from "../../numbers.ts";

// Levenberg and Marquardt's method within bounds. It is written here because a residual is a run: the runs of a Jacobian
// go out together, and one may fail. The libraries that were tried evaluate one point at a time, and must succeed.

export interface Point {
  u: number[];
  /** Unweighted. */
  residuals: number[];
}

export interface Objective {
  least: number[];
  most: number[];
  /** Null where the scenario is refused or its run fails. */
  residualsAt(u: number[]): Promise<number[] | null>;
  /** What is minimised, as a logarithm: so a difference is a share. */
  cost(residuals: number[]): number;
  /** The weights of the least-squares problem that touches `cost` at these residuals. */
  weights(residuals: number[]): number[];
}

/** In u. A smaller step would see the adaptive mesh's own noise. */
const DIFFERENCE = 0.02;
/** In u: no step changes a parameter by more than a factor of e. */
const LONGEST_STEP = 1;
const DAMPING = { first: 1e-2, factor: 5, most: 1e3 };

/** By forward differences, or backward ones at a bound or where the run fails. A column that neither gives is 0. */
export function jacobianAt(objective: Objective, { u, residuals }: Point): Promise<number[][]> {
  return Promise.all(
    u.map(async (own, n) => {
      const step = Math.min(DIFFERENCE, (objective.most[n] - objective.least[n]) / 2);
      for (const change of [step, -step]) {
        if (own + change > objective.most[n] || own + change < objective.least[n]) continue;
        const moved = await objective.residualsAt(u.with(n, own + change));
        if (moved) return moved.map((residual, i) => (residual - residuals[i]) / change);
      }
      return residuals.map(() => 0);
    }),
  );
}

export const weightedDot = (a: number[], b: number[], weights: number[]): number =>
  a.reduce((sum, own, i) => sum + weights[i] * own * b[i], 0);

/** JᵀWJ, from the columns of J. */
export const normalMatrix = (columns: number[][], weights: number[]): number[][] =>
  columns.map((a) => columns.map((b) => weightedDot(a, b, weights)));

/** Solves (JᵀWJ + λ s I) Δu = −JᵀWr for the variables that no bound holds, with s the mean of the diagonal. */
function dampedStep(objective: Objective, u: number[], normal: number[][], gradient: number[], damping: number): number[] {
  const { least, most } = objective;
  const free = u.flatMap((own, n) => ((own <= least[n] && gradient[n] > 0) || (own >= most[n] && gradient[n] < 0) ? [] : n));
  const size = free.reduce((sum, n) => sum + normal[n][n], 0) / free.length;
  if (!(size > 0)) return u;
  const damped = free.map((i) => free.map((j) => normal[i][j] + (i === j ? damping * size : 0)));
  const step = solve(new Matrix(damped), Matrix.columnVector(free.map((n) => -gradient[n]))).getColumn(0);
  const shortened = Math.min(1, LONGEST_STEP / Math.max(...step.map(Math.abs)));
  return u.map((own, n) => clamp(own + shortened * (step[free.indexOf(n)] ?? 0), least[n], most[n]));
}

export interface Descent extends Point {
  /** False if the iterations ran out first. */
  converged: boolean;
}

/** Goes on until a step that is all but undamped lowers the cost by under `gain`, or no step lowers it. */
export async function descend(objective: Objective, start: Point, iterations: number, gain: number): Promise<Descent> {
  let [point, damping] = [start, DAMPING.first];
  for (let iteration = 0; iteration < iterations; iteration++) {
    const { u, residuals } = point;
    const [columns, weights] = [await jacobianAt(objective, point), objective.weights(residuals)];
    const normal = normalMatrix(columns, weights);
    const gradient = columns.map((column) => weightedDot(column, residuals, weights));
    // What the linear model expects the Gauss–Newton step to gain.
    const whole = dampedStep(objective, u, normal, gradient, 1e-8).map((own, n) => own - u[n]);
    const curvature = whole.reduce((sum, own, i) => sum + own * whole.reduce((row, other, j) => row + normal[i][j] * other, 0), 0);
    const expected = -(2 * whole.reduce((sum, own, n) => sum + own * gradient[n], 0) + curvature) / weightedDot(residuals, residuals, weights);
    if (!(Math.abs(expected) > gain)) return { ...point, converged: true };
    for (; point.u === u; damping *= DAMPING.factor) {
      if (damping > DAMPING.most) return { ...point, converged: true };
      const next = dampedStep(objective, u, normal, gradient, damping);
      const tried = await objective.residualsAt(next);
      if (tried && objective.cost(tried) < objective.cost(residuals)) point = { u: next, residuals: tried };
    }
    const slowed = damping > DAMPING.first * DAMPING.factor;
    if (slowed && objective.cost(residuals) - objective.cost(point.residuals) < gain) return { ...point, converged: true };
    damping /= DAMPING.factor ** 2;
  }
  return { ...point, converged: false };
}
