import type { Plan } from "../discretisation/plan.ts";
import { RunError } from "../errors.ts";
import type { Model } from "../model/model.ts";
import type { Period, Side } from "../physics/boundaryConditions.ts";
import { type Between, breathe, SLICE_MS, type Sliced, until } from "../slices.ts";
import { GpuError, ONLY_SOFTWARE } from "../solvers/gpu/adapter.ts";
import { type Gpu, openGpu } from "../solvers/gpu/device.ts";
import type { DeviceSolver } from "../solvers/gpu/solver.ts";
import type { Backend, BackendRequest, Readout, Solver, Work } from "../solvers/solver.ts";
import { Run, withinRange } from "./run.ts";
import { startOnCpu } from "./start.ts";
import { runOnGpu } from "./startOnGpu.ts";

/**
 * A solver on the GPU, for as long as that works. If the device is lost or fails, the CPU starts from the last state
 * that it can have, and catches up while `t` stands still.
 */
class FallbackSolver implements Solver {
  handover: string | undefined;
  private solver: Solver;
  /** Where the GPU had come to, and the changes of the flow on the way there that the CPU has yet to pass. */
  private reached = 0;
  private changes: Period[] = [];
  /** The CPU's solver, while it is being made. */
  private coming: Sliced<Solver> | undefined;

  constructor(private readonly onGpu: DeviceSolver) {
    this.solver = onGpu;
  }

  get backend(): Backend {
    return this.handover ? "cpu" : "gpu";
  }

  get t(): number {
    return Math.max(this.solver.t, this.reached);
  }

  get work(): Work {
    return this.solver.work;
  }

  get admitted(): Record<Side, number> {
    return (this.behind ? this.onGpu : this.solver).admitted;
  }

  change(period: Period): void {
    if (!this.handover || this.behind) this.changes.push(period);
    if (!this.behind) this.solver.change(period);
  }

  async advance(landAt: number, pauseAt: number, sliceMs: number): Promise<void> {
    if (this.behind) return this.catchUp(landAt, sliceMs);
    try {
      await this.solver.advance(landAt, pauseAt, sliceMs);
    } catch (error) {
      this.handOver(error);
    }
  }

  async read(between: Between = breathe): Promise<Readout> {
    try {
      if (!this.handover) return withinRange(await this.onGpu.read(between), "gpu");
    } catch (error) {
      this.handOver(error);
    }
    while (this.behind) {
      await this.catchUp(this.reached, SLICE_MS);
      await between();
    }
    return this.solver.read(between);
  }

  dispose(): void {
    this.onGpu.dispose();
  }

  private get behind(): boolean {
    return this.coming !== undefined || this.solver.t < this.reached;
  }

  private handOver(error: unknown): void {
    if (this.handover) throw error;
    this.handover = reasonForCpu(error);
    this.reached = this.onGpu.t;
    this.coming = this.onGpu.onCpu();
    this.onGpu.dispose();
  }

  private async catchUp(landAt: number, sliceMs: number): Promise<void> {
    if (this.coming) {
      const { done, value } = until(performance.now() + sliceMs, this.coming);
      if (!done) return;
      [this.solver, this.coming] = [value, undefined];
      this.changes = this.changes.filter(({ from }) => from > value.t);
      return;
    }
    const stopAt = Math.min(this.changes.at(0)?.from ?? Infinity, landAt);
    await this.solver.advance(stopAt, this.reached, sliceMs);
    while (this.changes.length > 0 && Math.min(this.changes[0].from, this.reached) <= this.solver.t)
      this.solver.change(this.changes.shift() as Period);
  }
}

/** Why the CPU must take over after an error, as a clause. Throws it again if that would not help. */
function reasonForCpu(error: unknown): string {
  if (error instanceof GpuError) return error.message;
  if (error instanceof RunError) return "32-bit floats could not carry this run";
  throw error;
}

/**
 * A run on the GPU, which the CPU takes over whenever it must, from the start if need be. Its solver's `handover` then
 * says why. On `auto` a software adapter is passed over.
 */
export async function runWithFallback(
  model: Model,
  plan: Plan,
  request: BackendRequest = "gpu",
  between?: Between,
): Promise<{ run: Run; gpu?: Gpu; error?: unknown }> {
  try {
    if (request === "auto" && (await openGpu()).software) throw new GpuError(ONLY_SOFTWARE);
    const { run, solver, gpu } = await runOnGpu(model, plan, between);
    return { run: new Run(run.setup, new FallbackSolver(solver)), gpu };
  } catch (error) {
    const handover = reasonForCpu(error);
    const run = await startOnCpu(model, plan, between);
    run.solver.handover = handover;
    return { run, error };
  }
}
