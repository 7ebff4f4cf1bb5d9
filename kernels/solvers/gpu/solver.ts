import type { Period, Side } from "../../physics/boundaryConditions.ts";
import { LIMITS } from "../../scenario/limits.ts";
import { FAILURES, SCHEME, type Readout, type Solver, type Work } from "../solver.ts";
import type { Problem } from "../uniform/problem.ts";
import { Batch } from "./batch.ts";
import type { Traffic } from "./buffers.ts";
import { greatestPorosity, referenceFluxes, rocksIn, writePeriod } from "./contents.ts";
import type { Gpu } from "./device.ts";
import { LANES, ONE, PHASES, RUN } from "./layout.ts";
import { legFrom } from "./leg.ts";
import { featuresOf } from "./shader.ts";

/** Up to this many cells, one workgroup is quicker than three dispatches a solve. */
export const SOLO_CELLS = 2048;

/** The uniform scheme in 32-bit floats, on the device. The host only says how far to go, and how many rounds to try. */
export class GpuSolver implements Solver {
  readonly backend = "gpu";
  t = 0;
  readonly admitted: Record<Side, number> = { top: 0, bottom: 0 };
  private solvesPerStep = 2;
  /** The device's own count would overflow on a long run, so it starts each leg from 0. */
  private solvedChunks = 0;

  static async create(gpu: Gpu, problem: Problem): Promise<GpuSolver> {
    const stages = problem.cells <= SOLO_CELLS ? ["solo"] : ["eliminate", "join", "substitute"];
    const pipelines = await Promise.all(stages.map((stage) => gpu.pipeline(featuresOf(problem), stage)));
    return new GpuSolver(pipelines, problem, await Batch.create(gpu, [problem]));
  }

  private constructor(
    private readonly pipelines: GPUComputePipeline[],
    private readonly problem: Problem,
    private readonly batch: Batch,
  ) {}

  get work(): Work {
    const { batch } = this;
    return { steps: batch.count("steps"), solves: this.solvedChunks / batch.blocking.chunks };
  }

  /** With the number of solves, whatever their window. */
  get traffic(): Traffic & { rounds: number } {
    return { ...this.batch.traffic, rounds: this.batch.count("solves") };
  }

  async advance(landAt: number, pauseAt: number): Promise<void> {
    const { batch } = this;
    const before = { steps: batch.count("steps"), solves: batch.count("solves") };
    const affordable = (batch.affordableRounds - 1) / (1.15 * this.solvesPerStep);
    const leg = legFrom(this.t, batch.status.f32[RUN.wanted], this.problem, [landAt, pauseAt], affordable);
    let { steps } = leg;
    batch.status.f32[RUN.tick] = leg.tick;
    batch.status.i32[RUN.ticksLeft] = ONE;
    batch.status.i32[RUN.solvedChunks] = 0;
    batch.status.i32[RUN.pauseAt] = leg.pauseAt;
    batch.status.f32.fill(0, RUN.admitted, RUN.admitted + 2);
    batch.writeStatus();

    do {
      await this.submit(Math.ceil(this.solvesPerStep * steps) + 1);
      steps = Math.max(before.steps + steps - batch.count("steps"), 2);
      if (batch.count("phase") === PHASES.STALLED) throw FAILURES.stalled();
    } while (batch.count("phase") === PHASES.SOLVING);

    this.solvedChunks += batch.count("solvedChunks") >>> 0;
    if (batch.count("steps") > LIMITS.steps) throw FAILURES.tooLong();
    const lately = (batch.count("solves") - before.solves) / (batch.count("steps") - before.steps);
    this.solvesPerStep = (this.solvesPerStep + lately) / 2;
    this.land(leg.end - batch.count("ticksLeft") * leg.tick);
  }

  change(period: Period): void {
    const { status } = this.batch;
    writePeriod(status, 0, period);
    status.f32[RUN.dt] = 0;
    status.f32[RUN.wanted] = SCHEME.FIRST_STEP * Math.max(status.f32[RUN.wanted], this.problem.maxStep);
  }

  async read(): Promise<Readout> {
    return (await this.batch.read())[0];
  }

  dispose(): void {
    this.batch.dispose();
  }

  /** The device sums what the ends pass beyond their reference fluxes, since the host last looked. */
  private land(t: number): void {
    const { f32 } = this.batch.status;
    const [inflow, outflow] = referenceFluxes(this.problem);
    const pores = greatestPorosity(rocksIn(this.problem));
    this.admitted.top += inflow * (t - this.t) + pores * f32[RUN.admitted];
    this.admitted.bottom -= outflow * (t - this.t) + pores * f32[RUN.admitted + 1];
    this.t = t;
  }

  /** One workgroup stops by itself, so it gets all the rounds that fit. Dispatches are spent whether needed or not. */
  private submit(expected: number): Promise<void> {
    const { batch, pipelines } = this;
    if (pipelines.length === 1)
      return batch.submit(batch.affordableRounds, (dispatch) => dispatch(pipelines[0], 1));
    // If the window grows meanwhile, some workgroups take two blocks.
    const blocks = Math.ceil(batch.count("endChunk") / LANES) - Math.floor(batch.count("firstChunk") / LANES);
    const rounds = Math.min(expected, batch.affordableRounds);
    return batch.submit(rounds, (dispatch) => {
      for (let round = 0; round < rounds; round++)
        pipelines.forEach((pipeline, stage) => dispatch(pipeline, stage === 1 ? 1 : blocks));
    });
  }
}
