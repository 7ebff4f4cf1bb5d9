import type { Model } from "../model/model.ts";
import { clamp } from "../numbers.ts";
import { centreOf, planRun, type Plan } from "./mesh.ts";
import { discretise, type Problem } from "./problem.ts";
import { FAILURES, type Fields, type Solver } from "./solver.ts";

/** The column at one time, in the scenario's units: a value per cell, from the top down. */
export interface Snapshot extends Fields {
  t: number;
}

/** A model made ready for a kernel. */
export interface Setup {
  model: Model;
  plan: Plan;
  problem: Problem;
}

export function setUp(model: Model, plan: Plan = planRun(model)): Setup {
  return { model, plan, problem: discretise(model, plan) };
}

/** Rounding may take S this far outside [0, 1]. More is a failure. */
const ROUNDING = { cpu: 1e-8, gpu: 1e-4 };

/** Checks a kernel's fields and converts them, in place, to the scenario's units. */
export function toSnapshot(
  { S, p }: Fields,
  t: number,
  problem: Problem,
  backend: Solver["backend"],
): Snapshot {
  const reach = 0.5 + ROUNDING[backend];
  for (let i = 0; i < S.length; i++) {
    if (!(Math.abs(S[i] - 0.5) <= reach && Number.isFinite(p[i]))) throw FAILURES.outOfRange();
    S[i] = clamp(S[i], 0, 1);
    p[i] *= problem.pressureUnit;
  }
  return { t, S, p };
}

/** Takes a solver through the scenario's times, a slice of work at a time. */
export class Run {
  /** How many of the scenario's times have been reached. */
  private reached = 0;
  /** Whether the run stands exactly on one of them. */
  landed = false;

  constructor(
    readonly setup: Setup,
    readonly solver: Solver,
  ) {}

  get done(): boolean {
    return this.reached === this.setup.model.scenario.times.length;
  }

  get t(): number {
    const { model, problem } = this.setup;
    return this.landed ? model.scenario.times[this.reached - 1] : this.solver.t * problem.timeUnit;
  }

  /** Works until the next of the scenario's times, the first step past `pauseAt`, or `sliceMs`. */
  async advance(pauseAt: number, sliceMs: number): Promise<void> {
    const { model, problem } = this.setup;
    const landAt = model.scenario.times[this.reached] / problem.timeUnit;
    if (this.solver.t < landAt) await this.solver.advance(landAt, pauseAt / problem.timeUnit, sliceMs);
    this.landed = this.solver.t >= landAt;
    if (this.landed) this.reached++;
  }

  async snapshot(): Promise<Snapshot> {
    const { model, plan, problem } = this.setup;
    const snapshot = toSnapshot(await this.solver.read(), this.t, problem, this.solver.backend);
    // As the scenario gives it, before any blocked face was opened.
    if (this.t === 0) snapshot.S = snapshot.S.map((_, i) => model.initial.saturation(centreOf(plan, i)));
    return snapshot;
  }

  /** One snapshot for each of the scenario's times. `onSlice` hears of progress, and may throw to stop. */
  async *snapshots(onSlice?: (t: number) => void | Promise<void>): AsyncGenerator<Snapshot> {
    try {
      while (!this.done) {
        await this.advance(Infinity, 50);
        await onSlice?.(this.t);
        if (this.landed) yield await this.snapshot();
      }
    } finally {
      this.solver.dispose();
    }
  }

  async finish(onSlice?: (t: number) => void | Promise<void>): Promise<Snapshot[]> {
    const all: Snapshot[] = [];
    for await (const snapshot of this.snapshots(onSlice)) all.push(snapshot);
    return all;
  }
}
