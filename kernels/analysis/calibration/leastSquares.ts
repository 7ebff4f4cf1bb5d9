import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { clamp } from "../../numbers.ts";

// Levenberg and Marquardt's method within bounds. It is written here because a residual is a run: the runs of a Jacobian
// go out together, and one may fail. The libraries that were tried evaluate one point at a time, and must succeed.

export interface Point {
  u: number[];
  /** Unweighted. */
  residuals: number[];
  /** JᵀWJ over rᵀWr, from a Jacobian near this point. */
  curvature?: number[][];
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

/** A difference changes the residuals by this share of their size, which is above the runs' noise and about linear. Its lengths are in u. */
const DIFFERENCE = { share: 0.15, first: 0.01, least: 5e-4, most: 0.4 };
/** In u: no step changes a parameter by more than a factor of e. */
const LONGEST_STEP = 1;
const DAMPING = { first: 1e-2, factor: 5 };
/** By then the damping has grown three thousandfold, and the step is lost in the noise of the runs. */
const MOST_REJECTIONS = 5;

/**
 * Orthonormal directions for differences, each with its length. Along a valley the effects of the parameters cancel, and the
 * noise in their own differences would swamp what is left. So these are the principal axes, but for variables near a bound.
 */
function directionsAt(
  { least, most }: Objective,
  { u, curvature }: Point,
): { way: number[]; length: number }[] {
  const lengthFor = (own: number): number =>
    clamp(DIFFERENCE.share / Math.sqrt(Math.max(own, 0)), DIFFERENCE.least, DIFFERENCE.most);
  const inner = u.flatMap((own, n) =>
    curvature && Math.min(own - least[n], most[n] - own) > DIFFERENCE.most / 4 ? n : [],
  );
  const single = u.flatMap((_, n) => {
    const length = Math.min(
      curvature ? lengthFor(curvature[n][n]) : DIFFERENCE.first,
      (most[n] - least[n]) / 2,
    );
    return inner.includes(n) ? [] : { way: u.map((_, k) => Number(k === n)), length };
  });
  if (!curvature || inner.length === 0) return single;
  const within = new Matrix(inner.map((i) => inner.map((j) => curvature[i][j])));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(within, {
    assumeSymmetric: true,
  });
  return single.concat(
    realEigenvalues.map((own, k) => ({
      way: u.map((_, n) => eigenvectorMatrix.getColumn(k)[inner.indexOf(n)] ?? 0),
      length: lengthFor(own),
    })),
  );
}

/** Its columns, by forward differences, or backward or shorter ones at a bound or where the run fails. Where none serves, the slope is 0. */
async function jacobianAt(objective: Objective, point: Point): Promise<number[][]> {
  const { u, residuals } = point;
  const directions = directionsAt(objective, point);
  const slopes = await Promise.all(
    directions.map(async ({ way, length }) => {
      for (const change of [length, -length, length / 4, -length / 4]) {
        const to = u.map((own, n) => own + change * way[n]);
        const within = to.every((own, n) => own >= objective.least[n] && own <= objective.most[n]);
        const moved = within && (await objective.residualsAt(to));
        if (moved) return moved.map((residual, i) => (residual - residuals[i]) / change);
      }
      return residuals.map(() => 0);
    }),
  );
  return u.map((_, n) =>
    residuals.map((_, i) => directions.reduce((sum, { way }, k) => sum + way[n] * slopes[k][i], 0)),
  );
}

export const weightedDot = (a: number[], b: number[], weights: number[]): number =>
  a.reduce((sum, own, i) => sum + weights[i] * own * b[i], 0);

/** JᵀWJ, from the columns of J. */
export const normalMatrix = (columns: number[][], weights: number[]): number[][] =>
  columns.map((a) => columns.map((b) => weightedDot(a, b, weights)));

/** Solves (JᵀWJ + λ s I) Δu = −JᵀWr for the variables that no bound holds, with s the mean of the diagonal. */
function dampedStep(
  objective: Objective,
  u: number[],
  normal: number[][],
  gradient: number[],
  damping: number,
): number[] {
  const { least, most } = objective;
  const free = u.flatMap((own, n) =>
    (own <= least[n] && gradient[n] > 0) || (own >= most[n] && gradient[n] < 0) ? [] : n,
  );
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
  /** The columns of the last Jacobian, which is at most one step old. */
  columns?: number[][];
}

/** The residuals after a step, less what the Jacobian expects of that step. */
const lessLinear = (residuals: number[], columns: number[][], step: number[]): number[] =>
  residuals.map((r, i) => columns.reduce((rest, column, n) => rest - column[i] * step[n], r));

/**
 * Goes on until a step would lower the cost by under `gain`, or none lowers it. The parameters of a soil lie along
 * curved valleys, so a step that gains under half of what it should gets a second-order correction from its own
 * residuals, as in geodesic acceleration (Transtrum and Sethna, 2012).
 */
export async function descend(
  objective: Objective,
  start: Point,
  iterations: number,
  gain: number,
): Promise<Descent> {
  let [point, damping] = [start, DAMPING.first];
  let latest: number[][] | undefined;
  const costOf = (own: Point | null): number => (own ? objective.cost(own.residuals) : Infinity);
  async function tried(u: number[]): Promise<Point | null> {
    const residuals = await objective.residualsAt(u);
    return residuals && { ...point, u, residuals };
  }
  for (let iteration = 0; iteration < iterations; iteration++) {
    const { u, residuals } = point;
    const [columns, weights] = [await jacobianAt(objective, point), objective.weights(residuals)];
    latest = columns;
    const [normal, squares] = [normalMatrix(columns, weights), weightedDot(residuals, residuals, weights)];
    const before = (point = {
      u,
      residuals,
      curvature: normal.map((row) => row.map((own) => own / squares)),
    });
    const stepFrom = (own: number[], lambda: number): number[] =>
      dampedStep(
        objective,
        u,
        normal,
        columns.map((column) => weightedDot(column, own, weights)),
        lambda,
      );
    const expectedGain = (to: number[]): number => {
      const linear = lessLinear(
        residuals,
        columns,
        to.map((own, n) => u[n] - own),
      );
      return 1 - weightedDot(linear, linear, weights) / squares;
    };
    if (!(Math.max(...[1e-8, damping].map((lambda) => expectedGain(stepFrom(residuals, lambda)))) > gain))
      return { ...point, converged: true, columns };
    for (let rejected = 0; point === before; rejected++, damping *= DAMPING.factor) {
      const next = stepFrom(residuals, damping);
      if (rejected > 0 && !(expectedGain(next) > gain && rejected < MOST_REJECTIONS))
        return { ...point, converged: true, columns };
      const first = await tried(next);
      const poor = first && costOf(before) - costOf(first) < expectedGain(next) / 2;
      const bent = poor
        ? lessLinear(
            first.residuals,
            columns,
            next.map((own, n) => own - u[n]),
          )
        : null;
      for (const own of [first, bent && (await tried(stepFrom(bent, damping)))])
        if (own && costOf(own) < costOf(point)) point = own;
    }
    if (damping > DAMPING.first * DAMPING.factor && costOf(before) - costOf(point) < gain)
      return { ...point, converged: true, columns };
    damping /= DAMPING.factor ** 2;
  }
  return { ...point, converged: false, columns: latest };
}
