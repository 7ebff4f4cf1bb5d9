import type { Plan } from "../discretisation/plan.ts";
import { RunError } from "../errors.ts";
import type { Model } from "../model/model.ts";
import type { Period, Side } from "../physics/boundaryConditions.ts";
import { GpuError, ONLY_SOFTWARE } from "../solvers/gpu/adapter.ts";
import { type Gpu, openGpu } from "../solvers/gpu/device.ts";
import type { DeviceSolver } from "../solvers/gpu/solver.ts";
import type { Backend, BackendRequest, Readout, Solver, Work } from "../solvers/solver.ts";
import { Run, SLICE_MS, withinRange } from "./run.ts";
import { runOnCpu } from "./start.ts";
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

  constructor(private readonly onGpu: DeviceSolver) {
    this.solver = onGpu;
  }

  get backend(): Backend {
    return this.solver.backend;
  }

  get t(): number {
    return Math.max(this.solver.t, this.reached);
  }

  get work(): Work {
    return this.solver.work;
  }

  get admitted(): Record<Side, number> {
    return (this.solver.t < this.reached ? this.onGpu : this.solver).admitted;
  }

  change(period: Period): void {
    if (!this.handover || this.solver.t < this.reached) this.changes.push(period);
    if (this.solver.t >= this.reached) this.solver.change(period);
  }

  async advance(landAt: number, pauseAt: number, sliceMs: number): Promise<void> {
    if (this.solver.t < this.reached) return this.catchUp(landAt, sliceMs);
    try {
      await this.solver.advance(landAt, pauseAt, sliceMs);
    } catch (error) {
      this.handOver(error);
    }
  }

  async read(): Promise<Readout> {
    try {
      if (!this.handover) return withinRange(await this.onGpu.read(), "gpu");
    } catch (error) {
      this.handOver(error);
    }
    while (this.solver.t < this.reached) {
      await this.catchUp(this.reached, SLICE_MS);
      // A worker must answer its heartbeat meanwhile.
      await new Promise((resume) => setTimeout(resume));
    }
    return this.solver.read();
  }

  dispose(): void {
    this.onGpu.dispose();
  }

  private handOver(error: unknown): void {
    if (this.handover) throw error;
    this.handover = reasonForCpu(error);
    this.reached = this.onGpu.t;
    this.solver = this.onGpu.onCpu();
    this.changes = this.changes.filter(({ from }) => from > this.solver.t);
    this.onGpu.dispose();
  }

  private async catchUp(landAt: number, sliceMs: number): Promise<void> {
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
): Promise<{ run: Run; gpu?: Gpu; error?: unknown }> {
  try {
    if (request === "auto" && (await openGpu()).software) throw new GpuError(ONLY_SOFTWARE);
    const { run, solver, gpu } = await runOnGpu(model, plan);
    return { run: new Run(run.setup, new FallbackSolver(solver)), gpu };
  } catch (error) {
    const run = runOnCpu(model, plan);
    run.solver.handover = reasonForCpu(error);
    return { run, error };
  }
}
