import { InputError } from "../errors.ts";
import { rockAt, type Model } from "../model/model.ts";
import { clamp, extent, midpoints, roundDown, roundUp } from "../numbers.ts";
import { LIMITS } from "../scenario/limits.ts";
import type { BackendRequest } from "../solvers/solver.ts";
import { show, showCount } from "../text.ts";
import type { Mesh } from "./grid.ts";
import { chooseSide, columnsOf } from "./squares.ts";
import { scanningWaves, waveScalesOf, type Wave, type WaveScales } from "./waveScales.ts";

/** Which solver runs, with the equal cells that it solves on or, if it is adaptive, reports on. */
export interface Plan extends Mesh, WaveScales {
  mesh: "uniform" | "adaptive";
  /** Cells across a plane, of which `cells` counts the rows. It is 1 for a column. */
  columns: number;
  /** dx over the width of the thinnest fronts. */
  peclet: number;
  /** The uniform kernel's longest step while waves are at full speed. */
  maxStep: number;
  /** How many times finer than usual an adaptive mesh is, or than the scenario's own a uniform one. */
  refinement: number;
}

/** Central differences ripple on cells more than this many front widths wide. */
export const RESOLVING_PECLET = 2;

const CELLS = { least: 1000, most: 20_000, mostWithEnds: 2000 };
/** A closed column has settled, and its steps grown, by the time that a wave could cross it this often. */
const CROSSINGS_TO_SETTLE = 10;
/** Cells × steps within which the uniform kernel is quicker than the adaptive one. */
const QUICK_WORK = 3e5;

/** Room for the fastest wave and its tail. Any but an open column is shorter, so that its ends come into play. */
function chooseHalfLength(model: Model, { speed, width }: WaveScales): number {
  const { scenario, initial, flow, plane, endTime } = model;
  const { profile } = scenario.initial;
  const boundaries = (scenario.layers ?? []).map(({ from }) => from);
  const places = [plane?.outermost ?? 0, ...boundaries, ...(initial.jumps ?? [])];
  const [, outermost] = extent(places.map(Math.abs));
  if (profile?.type === "table" || profile?.type === "pressure")
    return Math.max(...extent(profile.x).map(Math.abs), 1.25 * outermost);
  const travel = speed * endTime;
  if (flow.ends !== "open") return roundUp(Math.max(travel / 4, 1.25 * outermost));
  return roundUp(outermost + 1.1 * travel + 10 * Math.sqrt(travel * Math.min(width, 10 * travel)));
}

function chooseDx({ flow, plane }: Model, halfLength: number, width: number): number {
  if (plane) return chooseSide(plane.width, halfLength, width);
  const across = (cells: number): number => (2 * halfLength) / cells;
  const most = flow.ends === "open" ? CELLS.most : CELLS.mostWithEnds;
  const affordable = clamp(width, across(2 * most), across(most));
  return roundDown(Math.min(Math.max(0.24 * width, affordable), across(CELLS.least)));
}

function chooseMesh(model: Model, scales: WaveScales): Mesh {
  const column = model.scenario.column ?? {};
  let halfLength = column.halfLength ?? chooseHalfLength(model, scales);
  const asked = column.dx ?? chooseDx(model, halfLength, scales.width);
  if (column.halfLength === undefined) halfLength = asked * Math.max(Math.ceil(halfLength / asked - 1e-9), 8);
  if (asked > halfLength / 2)
    throw new InputError(
      "column.dx",
      `must be at most half of halfLength (${show(halfLength)}), to give 4 cells`,
    );
  const cells = 2 * Math.round(halfLength / asked);
  return { halfLength, cells, dx: (2 * halfLength) / cells };
}

/** h is explicit, and diffusion helps to keep it stable. This is a fit to von Neumann's limit. */
export const courantFor = (width: number, dx: number): number => Math.min(0.55 + (0.66 * width) / dx, 3.7);

/** How far a wave may go in a step. On a mesh far finer than its front, that need only be short beside the front's width. */
export const stableDistance = (width: number, dx: number): number =>
  Math.max(courantFor(width, dx) * dx, 0.1 * width);

function longestStep(model: Model, { dx, halfLength }: Mesh, { width, speed }: WaveScales): number {
  const stable = (wave: Wave): number => stableDistance(wave.width, dx) / wave.speed;
  const waves = [{ width, speed }, ...scanningWaves(model, halfLength)];
  return Math.min(extent(waves.map(stable))[0], model.endTime / 40);
}

/** About how many steps the uniform kernel would take. */
export function uniformSteps(model: Model, { halfLength, speed, maxStep }: Omit<Plan, "mesh">): number {
  const busyFor = model.flow.ends === "closed" ? (CROSSINGS_TO_SETTLE * 2 * halfLength) / speed : Infinity;
  return Math.min(model.endTime, busyFor) / maxStep;
}

/** Near an end of [0, 1] a front has a foot far thinner than itself, which equal cells do not resolve. */
function suitsUniformMesh(model: Model, plan: Omit<Plan, "mesh">): boolean {
  const { step } = model.initial;
  return (
    step !== null &&
    [step.top, step.bottom].every(({ S }) => S >= 0.05 && S <= 0.95) &&
    model.rock.law.name === "none" &&
    model.layers.length === 1 &&
    model.flow.ends === "open" &&
    !model.scenario.flow &&
    !plan.dynamic &&
    plan.peclet <= 0.25 &&
    plan.cells * (uniformSteps(model, plan) + 100) <= QUICK_WORK
  );
}

function refuseFlatCurves(model: Model): void {
  [undefined, ...(model.scenario.layers ?? [])].forEach((layer, n) => {
    const { imbibition } = rockAt(model, layer?.from ?? -Infinity).capillary;
    if (imbibition(0.001) > imbibition(0.999)) return;
    throw new InputError(
      `${layer ? `layers.${n - 1}.` : ""}capillary.imbibition`,
      "is flat, and a run needs capillarity; give a falling curve, such as " +
        '{ "type": "brooksCorey", "a": 1, "lambda": 2 }. The prediction needs none',
    );
  });
}

function refuse(field: string, found: string, limit: number, remedy: string): never {
  throw new InputError(field, `${found}, more than the limit of ${showCount(limit)}; ${remedy}`);
}

function refuseVastOutput({ scenario }: Model, { cells }: Mesh, columns = 1): void {
  if (!(cells <= LIMITS.cells))
    refuse("column.dx", `gives ${showCount(cells)} cells`, LIMITS.cells, "raise dx or shorten the column");
  const values = cells * columns * scenario.times.length;
  if (values > LIMITS.outputValues)
    refuse("times", `cells × times is ${showCount(values)}`, LIMITS.outputValues, "ask for fewer times");
}

/** The column that a run would have. It needs no capillarity, and no limit applies. */
export function columnOf(model: Model): Pick<Mesh, "halfLength"> {
  return {
    halfLength: model.scenario.column?.halfLength ?? chooseMesh(model, waveScalesOf(model)).halfLength,
  };
}

/** The equal cells that a run would report on. */
export function planOutput(model: Model): Mesh {
  const mesh = chooseMesh(model, waveScalesOf(model));
  refuseVastOutput(model, mesh);
  return mesh;
}

function refuseExcess(model: Model, plan: Plan): void {
  const { scenario, endTime } = model;
  if (plan.mesh === "adaptive" && scenario.delta !== undefined && scenario.delta < LIMITS.delta)
    throw new InputError(
      "delta",
      `is ${show(scenario.delta)}, below the limit of ${show(LIMITS.delta)} for a run`,
    );
  refuseVastOutput(model, plan, plan.columns);
  const steps = uniformSteps(model, plan);
  if (plan.mesh === "uniform" && !(steps <= LIMITS.steps))
    refuse(
      "times",
      `t = ${show(endTime)} takes ${showCount(steps)} steps`,
      LIMITS.steps,
      "end sooner or raise column.dx",
    );
  const widths = (plan.speed * endTime) / plan.usualWidth;
  if (plan.mesh === "adaptive" && !(widths <= LIMITS.frontWidths))
    refuse(
      "times",
      `by t = ${show(endTime)} a wave goes ${show(widths)} front widths`,
      LIMITS.frontWidths,
      "end sooner or raise δ",
    );
}

/** Completes the scenario's column, chooses the solver, and refuses a run past the limits. */
export function planRun(model: Model, backend: BackendRequest = "cpu"): Plan {
  refuseFlatCurves(model);
  const scales = waveScalesOf(model);
  const cells = chooseMesh(model, scales);
  const sized = {
    ...scales,
    ...cells,
    columns: columnsOf(model, cells),
    peclet: cells.dx / scales.width,
    maxStep: longestStep(model, cells, scales),
    refinement: 1,
  };
  const { dx, mesh, refinement } = model.scenario.column ?? {};
  const uniform =
    dx !== undefined || model.plane || backend === "gpu" || (!refinement && suitsUniformMesh(model, sized));
  const plan: Plan = { ...sized, mesh: mesh ?? (uniform ? "uniform" : "adaptive") };
  if (plan.mesh === "adaptive" && refinement) plan.refinement = refinement;
  refuseExcess(model, plan);
  // A profile's formula can only be checked once the column is known; it throws if it leaves [0, 1].
  if (!model.initial.step)
    midpoints(-plan.halfLength, plan.halfLength, Math.min(plan.cells, 2000)).forEach((x) =>
      model.initial.saturation(x),
    );
  return plan;
}
