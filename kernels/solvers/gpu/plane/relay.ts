import type { Period, Side } from "../../../physics/boundaryConditions.ts";
import type { Setup } from "../../../simulation/run.ts";
import type { PlaneProblem } from "../../plane/problem.ts";
import { PlaneSolver } from "../../plane/solver.ts";
import type { Backend, Readout, Solver, Work } from "../../solver.ts";
import { reasonForCpu } from "../adapter.ts";
import type { GpuPlaneSolver } from "./solver.ts";

const SLICE_MS = 50;

/** A plane on the GPU. If the device is lost, or fails, the CPU carries on from the state that was last read. */
export class Relay implements Solver {
  handover: string | undefined;
  private solver: Solver;
  /** The changes that the GPU has passed since that state, and that the CPU has yet to come to. */
  private changes: Period[] = [];

  constructor(
    private readonly setup: Setup<PlaneProblem>,
    private readonly onGpu: GpuPlaneSolver,
  ) {
    this.solver = onGpu;
  }

  get backend(): Backend {
    return this.solver.backend;
  }

  get t(): number {
    return this.solver.t;
  }

  get work(): Work {
    return this.solver.work;
  }

  get admitted(): Record<Side, number> {
    return this.solver.admitted;
  }

  change(period: Period): void {
    this.solver.change(period);
    if (!this.handover) this.changes.push(period);
  }

  async advance(landAt: number, pauseAt: number, sliceMs: number): Promise<void> {
    const missed = this.handover ? this.changes.at(0) : undefined;
    try {
      await this.solver.advance(missed?.from ?? landAt, pauseAt, sliceMs);
    } catch (error) {
      return this.handOver(error);
    }
    if (missed && this.t >= missed.from) this.solver.change(this.changes.shift() as Period);
  }

  async read(): Promise<Readout> {
    const { t } = this;
    try {
      const readout = await this.solver.read();
      if (!this.handover) this.changes = [];
      return readout;
    } catch (error) {
      this.handOver(error);
    }
    while (this.t < t) {
      await this.advance(t, Infinity, SLICE_MS);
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
    const start = this.onGpu.checkpoint();
    this.onGpu.dispose();
    this.solver = new PlaneSolver(this.setup, start);
    this.changes = this.changes.filter(({ from }) => from > start.t);
  }
}
