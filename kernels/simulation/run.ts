import { centreOf } from "../discretisation/grid.ts";
import type { Scaled } from "../discretisation/meshUnits.ts";
import { planRun, type Plan } from "../discretisation/plan.ts";
import { RunError } from "../errors.ts";
import type { Model } from "../model/model.ts";
import { clamp } from "../numbers.ts";
import { withUnit } from "../scenario/scales.ts";
import { type Between, SLICE_MS } from "../slices.ts";
import { FAILURES, Stuck, type Backend, type Readout, type Place, type Solver } from "../solvers/solver.ts";
import { discretise, type Problem } from "../solvers/uniform/problem.ts";
import { show } from "../text.ts";
import { MassBalance, type Passed } from "./massBalance.ts";
import type { Solution } from "./solution.ts";

/** A model made ready for a kernel. */
export interface Setup<Kind extends Scaled = Scaled> {
  model: Model;
  plan: Plan;
  problem: Kind;
}

/** For the kernels that have a uniform mesh. */
export function setUp(model: Model, plan: Plan = planRun(model, "gpu")): Setup<Problem> {
  return { model, plan, problem: discretise(model, plan) };
}

/** Rounding may take S this far outside [0, 1]. More is a failure. */
const ROUNDING = { cpu: 1e-8, gpu: 1e-4 };

/** A time and a change that differ by this share are one, typed or summed in two ways. */
const SIMULTANEOUS = 1e-13;

export function withinRange(fields: Readout, backend: Backend): Readout {
  const { S, p } = fields;
  for (let i = 0; i < S.length; i++)
    if (!(Math.abs(S[i] - 0.5) <= 0.5 + ROUNDING[backend] && Number.isFinite(p[i])))
      throw FAILURES.outOfRange();
  return fields;
}

/** Checks a kernel's fields, and converts them in place to the scenario's units and the right way up. */
export function toSolution(
  { model, plan, problem: { units } }: Setup,
  fields: Readout,
  t: number,
  backend: Backend,
  sunk: Passed = { inflow: 0, outflow: 0, runoff: 0, unmet: 0 },
): Solution {
  const { S, p, minSaturation, faces, firstContent, plane } = withinRange(fields, backend);
  const { gravity } = model.scales;
  for (let i = 0; i < S.length; i++) {
    S[i] = clamp(S[i], 0, 1);
    p[i] *= units.pressure;
  }
  faces?.forEach((x, i) => (faces[i] = gravity * units.length * x + 0));
  // A plane comes upright, and in these units.
  if (gravity < 0) for (const field of [S, p, minSaturation, faces]) field?.reverse();
  const { halfLength, dx, cells } = plan;
  const grid = faces ? { faces, cells: S.length } : { halfLength, dx, cells };
  const volume = (key: keyof Passed, sign = 1): number => sign * units.length * sunk[key] + 0;
  const passed = {
    inflow: gravity > 0 ? volume("inflow") : volume("outflow", -1),
    outflow: gravity > 0 ? volume("outflow") : volume("inflow", -1),
    runoff: volume("runoff"),
    unmet: volume("unmet"),
  };
  return {
    t,
    grid,
    S,
    p,
    minSaturation,
    passed,
    plane,
    firstContent: firstContent && firstContent * units.length,
  };
}

/** Hears how far a run has come, and may throw to stop it. */
export type OnSlice = (t: number) => void | Promise<void>;

/** Takes a solver through the scenario's times and changes, a slice of work at a time. */
export class Run {
  /** How many of the scenario's times have been reached. */
  private reached = 0;
  /** Whether the run stands exactly on one of them. */
  landed = false;
  private period = 0;
  private readonly balance: MassBalance;

  constructor(
    readonly setup: Setup,
    readonly solver: Solver,
  ) {
    this.balance = new MassBalance(solver.backend);
  }

  get done(): boolean {
    return this.reached === this.setup.model.scenario.times.length;
  }

  get t(): number {
    const { model, problem } = this.setup;
    return this.landed ? model.scenario.times[this.reached - 1] : this.solver.t * problem.units.time;
  }

  /** Says where and why, if the solver could not keep its tolerance. */
  get warnings(): string[] {
    const { shortfall } = this.solver;
    if (!shortfall) return [];
    if (shortfall.cause === "newton")
      return [
        `${this.place(shortfall)} Newton's method did not converge even in the shortest step, so the solver went on with ` +
          `an error of up to ${show(shortfall.used, 2)} in S there, where its tolerance is ${show(shortfall.asked, 2)}.`,
      ];
    return [
      `${this.place(shortfall)} the adaptive steps grew too short to finish in time, so the solver loosened its ` +
        `tolerance from ${show(shortfall.asked, 2)} to ${show(shortfall.used, 2)}. Fronts are smoothed, a plateau may be lost, and a barrier may leak; a larger δ is easier.`,
    ];
  }

  /** Works until the next of the scenario's times or changes, the first step past `pauseAt`, or `sliceMs`. */
  async advance(pauseAt: number, sliceMs: number): Promise<void> {
    const { model, problem } = this.setup;
    const landAt = model.scenario.times[this.reached] / problem.units.time;
    const next = problem.periods.at(this.period + 1);
    const stopAt = Math.min(landAt, next?.from ?? Infinity);
    this.landed = false;
    try {
      if (this.solver.t < stopAt * (1 - SIMULTANEOUS))
        await this.solver.advance(stopAt, pauseAt / problem.units.time, sliceMs);
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
      throw new RunError(
        `${this.place({ t: this.solver.t, x: error.x })} the adaptive solver cannot meet its tolerance: ` +
          `${error.message}. The run ends at its last good step. Try a larger δ, or states further inside (0, 1).`,
      );
    }
    const { t, admitted } = this.solver;
    this.landed = t >= landAt * (1 - SIMULTANEOUS);
    if (this.landed) this.reached++;
    if (!next || t < next.from * (1 - SIMULTANEOUS)) return;
    this.balance.close(problem.periods[this.period++], t, admitted);
    this.solver.change(next);
  }

  async solution(between?: Between): Promise<Solution> {
    const { solver } = this;
    const { model, plan, problem } = this.setup;
    const fields = await solver.read(between);
    const passed = this.balance.read(problem.periods[this.period], solver.t, solver.admitted);
    const solution = toSolution(this.setup, fields, this.t, solver.backend, passed);
    const { pressure } = model.initial;
    if (solution.plane) return solution;
    if (this.t === 0 && pressure) solution.p = solution.p.map((_, i) => pressure(centreOf(solution.grid, i)));
    // As the scenario gives it, before any blocked face was opened.
    if (this.t === 0 && plan.mesh === "uniform")
      solution.S = solution.S.map((_, i) => model.initial.saturation(centreOf(plan, i)));
    return solution;
  }

  /**
   * One solution for each of the scenario's times. With `samples`, it adds the start, each change, and the first step
   * past each of that many even times; at those the run has not `landed`.
   */
  async *solutions(onSlice?: OnSlice, samples = 0): AsyncGenerator<Solution> {
    const { endTime, scenario } = this.setup.model;
    const interval = endTime / samples;
    const between: Between = () => onSlice?.(this.t);
    try {
      if (samples > 0 && scenario.times[0] > 0) yield await this.solution(between);
      for (let [told, due] = [-Infinity, interval]; !this.done;) {
        const { period, t } = this;
        await this.advance(due, SLICE_MS);
        const sampled =
          samples > 0 && this.t > t && (this.t >= due * (1 - SIMULTANEOUS) || this.period > period);
        if (sampled) due = interval * (Math.floor(this.t / interval + 1e-9) + 1);
        // A schedule stops the solver far more often than anyone needs to hear.
        if (this.landed || performance.now() - told > SLICE_MS / 2) {
          await onSlice?.(this.t);
          told = performance.now();
        }
        if (this.landed || sampled) yield await this.solution(between);
      }
    } finally {
      this.solver.dispose();
    }
  }

  async finish(onSlice?: OnSlice): Promise<Solution[]> {
    const all: Solution[] = [];
    for await (const solution of this.solutions(onSlice)) all.push(solution);
    return all;
  }

  private place({ t, x }: Place): string {
    const { units, gravity } = this.setup.model.scales;
    const { length, time } = this.setup.problem.units;
    return `Near x = ${withUnit(gravity * x * length, units?.length, 2)} at t = ${withUnit(t * time, units?.time, 2)}`;
  }
}
