import type { Period, Side } from "../../physics/boundaryConditions.ts";
import type { Sliced } from "../../slices.ts";
import type { Readout, Solver, Work } from "../solver.ts";
import type { Problem } from "../uniform/problem.ts";
import { UniformSolver } from "../uniform/solver.ts";
import { Batch } from "./batch.ts";
import type { Traffic } from "./buffers.ts";
import { referenceFluxes, rocksIn } from "./contents.ts";
import type { Gpu } from "./device.ts";
import { LANES, PHASES } from "./layout.ts";
import { featuresOf } from "./shader.ts";
import { greatestPorosity } from "./upload.ts";

/** Up to this many cells, one workgroup is quicker than three dispatches a solve. */
export const SOLO_CELLS = 2048;

/** A solver on the GPU. */
export interface DeviceSolver extends Solver {
  /** The same run on the CPU, from the last state that the host has. */
  onCpu(): Sliced<Solver>;
}

/** The uniform scheme in 32-bit floats, on the device. The host only says how far to go, and how many rounds to try. */
export class GpuSolver implements DeviceSolver {
  readonly backend = "gpu";
  t = 0;
  readonly admitted: Record<Side, number> = { top: 0, bottom: 0 };
  private solvesPerStep = 2;
  /** The device's own count would overflow on a long run, so it starts each leg from 0. */
  private solvedChunks = 0;

  static async create(gpu: Gpu, problem: Problem): Promise<GpuSolver> {
    const stages = problem.cells <= SOLO_CELLS ? ["solo"] : ["eliminate", "join", "substitute"];
    const pipelines = await Promise.all(
      stages.map((stage) => gpu.pipeline(featuresOf(problem), "round", stage)),
    );
    return new GpuSolver(pipelines, problem, await Batch.create(gpu, [problem]));
  }

  private constructor(
    private readonly pipelines: GPUComputePipeline[],
    private readonly problem: Problem,
    private readonly batch: Batch,
  ) {}

  get work(): Work {
    const { batch } = this;
    return { steps: batch.get("step.steps"), solves: this.solvedChunks / batch.blocking.chunks };
  }

  /** With the number of solves, whatever their window. */
  get traffic(): Traffic & { rounds: number } {
    return { ...this.batch.traffic, rounds: this.batch.get("solves") };
  }

  async advance(landAt: number, pauseAt: number): Promise<void> {
    const { batch } = this;
    const before = { steps: batch.get("step.steps"), solves: batch.get("solves") };
    const affordable = (batch.affordableRounds - 1) / (1.15 * this.solvesPerStep);
    batch.set({ "own.solvedChunks": 0 });
    const leg = batch.beginLeg(this.t, this.problem, landAt, pauseAt, affordable);
    let { steps } = leg;
    do {
      await this.submit(Math.ceil(this.solvesPerStep * steps) + 1);
      steps = Math.max(before.steps + steps - batch.get("step.steps"), 2);
    } while (batch.get("phase") === PHASES.SOLVING);
    this.land(batch.endLeg(leg));
    this.solvedChunks += batch.get("own.solvedChunks") >>> 0;
    const lately = (batch.get("solves") - before.solves) / (batch.get("step.steps") - before.steps);
    this.solvesPerStep = (this.solvesPerStep + lately) / 2;
  }

  change(period: Period): void {
    this.batch.change(period);
  }

  /** A law's memory is never read back, so that is the start. */
  *onCpu(): Sliced<Solver> {
    yield;
    return new UniformSolver(this.problem);
  }

  async read(): Promise<Readout> {
    return (await this.batch.read())[0];
  }

  dispose(): void {
    this.batch.dispose();
  }

  /** The device sums what the ends pass beyond their reference fluxes, since the host last looked. */
  private land(t: number): void {
    const [inflow, outflow] = referenceFluxes(this.problem);
    const pores = greatestPorosity(rocksIn(this.problem));
    this.admitted.top += inflow * (t - this.t) + pores * this.batch.get("admitted.0");
    this.admitted.bottom -= outflow * (t - this.t) + pores * this.batch.get("admitted.1");
    this.t = t;
  }

  /** One workgroup stops by itself, so it gets all the rounds that fit. Dispatches are spent whether needed or not. */
  private submit(expected: number): Promise<void> {
    const { batch, pipelines } = this;
    if (pipelines.length === 1) return batch.submit([[pipelines[0], 1]], batch.affordableRounds);
    // If the window grows meanwhile, some workgroups take two blocks.
    const blocks = Math.ceil(batch.get("window.1") / LANES) - Math.floor(batch.get("window.0") / LANES);
    const rounds = Math.min(expected, batch.affordableRounds);
    return batch.submit(
      pipelines.map((pipeline, stage) => [pipeline, stage === 1 ? 1 : blocks]),
      rounds,
      rounds,
    );
  }
}
