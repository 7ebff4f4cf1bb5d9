import { InputError } from "../errors.ts";
import { LAWS } from "../model/laws/index.ts";
import { LIMITS } from "../model/limits.ts";
import type { Model } from "../model/model.ts";
import { clamp, extent, linspace, roundDown, roundUp } from "../numbers.ts";
import { show, showCount } from "../text.ts";

/** Uniform cells from −halfLength to halfLength, with a face at x = 0. */
export interface Mesh {
  halfLength: number;
  dx: number;
  cells: number;
}

/** The mesh with the scales that chose it. */
export interface Plan extends Mesh {
  /** dx over the width of the thinnest fronts. Central differences ripple above 2. */
  peclet: number;
  /** The longest time step while waves are at full speed. */
  maxStep: number;
  /** The largest |h′| over all S. */
  topSpeed: number;
}

const CELLS = { least: 1000, most: 20_000, mostClosed: 2000 };
/** A closed column has settled, and its steps grown, by the time that a wave could cross it this often. */
const CROSSINGS_TO_SETTLE = 10;

export function centreOf({ dx, cells }: Mesh, cell: number): number {
  return (cell + 0.5 - cells / 2) * dx;
}

export function cellAt({ dx, cells }: Mesh, x: number): number {
  return clamp(Math.floor(x / dx + cells / 2), 0, cells - 1);
}

function midpoints(from: number, to: number, count: number): number[] {
  const half = (to - from) / (2 * count);
  return linspace(from + half, to - half, count - 1);
}

/** The saturations that the run can visit. Only play and no hysteresis are sure to stay between the halves. */
function visited({ initial: { step }, closed, fluids }: Model): [number, number] {
  if (!step || closed || !(fluids.law === "none" || LAWS[fluids.law].freezes)) return [0, 1];
  const [low, high] = extent([step.top.S, step.bottom.S]);
  return [Math.max(low - 0.01, 0), Math.min(high + 0.01, 1)];
}

/** The width δ h |p′| / |h′| over which capillarity balances gravity, but for the thinnest twentieth. */
function frontWidth({ fluids: { flux, capillary }, delta }: Model, [low, high]: [number, number]): number {
  const widths = midpoints(clamp(low, 0.03, 0.9), clamp(high, 0.1, 0.97), 100)
    .filter((S) => flux.h(S) > 1e-3 * flux.h(flux.peak) || low > 0)
    .map((S) => {
      const falls = [capillary.imbibition, capillary.drainage].map((p) => (p(S - 1e-4) - p(S + 1e-4)) / 2e-4);
      return (delta * flux.h(S) * Math.min(...falls)) / Math.abs(flux.speed(S));
    })
    .filter((width) => width > 0 && width < Infinity)
    .sort((a, b) => a - b);
  return widths[Math.floor(widths.length / 20)] ?? delta;
}

/** Room for the fastest wave and its tail. A closed column is shorter, so that its ends come into play. */
function chooseHalfLength(model: Model, speed: number, width: number): number {
  const { profile } = model.scenario.initial;
  if (profile?.type === "table") return Math.max(...extent(profile.x).map(Math.abs));
  const travel = speed * model.endTime;
  if (model.closed) return roundUp(travel / 4);
  return roundUp(1.1 * travel + 10 * Math.sqrt(travel * Math.min(width, 10 * travel)));
}

function chooseDx({ closed }: Model, halfLength: number, width: number): number {
  const across = (cells: number): number => (2 * halfLength) / cells;
  const most = closed ? CELLS.mostClosed : CELLS.most;
  const affordable = clamp(width, across(2 * most), across(most));
  return roundDown(Math.min(Math.max(0.24 * width, affordable), across(CELLS.least)));
}

function refuseExcess(model: Model, plan: Plan, speed: number): void {
  const { cells, maxStep, halfLength } = plan;
  if (!(cells <= LIMITS.cells)) {
    throw new InputError(
      "column.dx",
      `gives ${showCount(cells)} cells, more than the limit of ${showCount(LIMITS.cells)}; raise dx or shorten the column`,
    );
  }
  const busyFor = model.closed ? (CROSSINGS_TO_SETTLE * 2 * halfLength) / speed : Infinity;
  const steps = Math.min(model.endTime, busyFor) / maxStep;
  if (!(steps <= LIMITS.steps)) {
    throw new InputError(
      "times",
      `t = ${show(model.endTime)} takes ${showCount(steps)} steps, more than the limit of ${showCount(LIMITS.steps)}; end sooner or raise column.dx`,
    );
  }
  const values = cells * model.scenario.times.length;
  if (values > LIMITS.outputValues) {
    throw new InputError(
      "times",
      `cells × times is ${showCount(values)}, more than the limit of ${showCount(LIMITS.outputValues)}; ask for fewer times`,
    );
  }
}

/** Completes the scenario's column, chooses the time step, and refuses a run past the limits. */
export function planRun(model: Model): Plan {
  const { flux, capillary } = model.fluids;
  if (!(capillary.imbibition(0.001) > capillary.imbibition(0.999))) {
    throw new InputError(
      "capillary.imbibition",
      "is flat, and a run needs capillarity; give a falling curve, such as " +
        '{ "type": "brooksCorey", "a": 1, "lambda": 2 }. The prediction needs none',
    );
  }
  const fastest = (low: number, high: number): number =>
    extent(midpoints(low, high, 400).map((S) => Math.abs(flux.speed(S))))[1];
  const range = visited(model);
  const topSpeed = Math.max(fastest(0, 1), flux.h(flux.peak));
  const speed = Math.max(fastest(...range), topSpeed / 8);
  const width = frontWidth(model, range);

  const column = model.scenario.column ?? {};
  let halfLength = column.halfLength ?? chooseHalfLength(model, speed, width);
  const asked = column.dx ?? chooseDx(model, halfLength, width);
  if (column.halfLength === undefined) halfLength = asked * Math.max(Math.ceil(halfLength / asked - 1e-9), 8);
  if (asked > halfLength / 2) {
    throw new InputError(
      "column.dx",
      `must be at most half of halfLength (${show(halfLength)}), to give 4 cells`,
    );
  }
  const cells = 2 * Math.round(halfLength / asked);
  const dx = (2 * halfLength) / cells;
  const peclet = dx / width;
  // h is explicit, and diffusion helps to keep it stable. This is a fit to von Neumann's limit.
  const courant = Math.min(0.55 + 0.66 / peclet, 3.7);
  const maxStep = Math.min((courant * dx) / speed, model.endTime / 40);
  const plan = { halfLength, dx, cells, peclet, maxStep, topSpeed };
  refuseExcess(model, plan, speed);
  // A profile's formula can only be checked once the column is known; it throws if it leaves [0, 1].
  if (!model.initial.step)
    midpoints(-halfLength, halfLength, Math.min(cells, 2000)).forEach(model.initial.saturation);
  return plan;
}
