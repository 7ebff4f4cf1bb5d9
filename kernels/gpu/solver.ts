import { LIMITS } from "../model/limits.ts";
import { clamp } from "../numbers.ts";
import type { Problem } from "../run/problem.ts";
import { FAILURES, SCHEME, type Fields, type Solver, type Work } from "../run/solver.ts";
import { Batch, type Traffic } from "./batch.ts";
import type { Gpu } from "./device.ts";
import { LANES, ONE, PHASES, RUN } from "./layout.ts";

const ROUND = ["lineariseCells", "eliminateChunks", "joinChunks", "substituteChunks", "decideRound"];

/** The most steps that a leg of time may span, so that a step is still many ticks. */
const STEPS_IN_LEG = 2 ** 20;

/** The scheme in 32-bit floats, on the device. The host only says how far to go, and how many rounds to try. */
export class GpuSolver implements Solver {
  readonly backend = "gpu";
  t = 0;
  private readonly batch: Batch;
  private solvesPerStep = 2;

  static async create(gpu: Gpu, problem: Problem): Promise<GpuSolver> {
    const pipelines = await Promise.all(ROUND.map((entryPoint) => gpu.pipeline(problem.law, entryPoint)));
    return new GpuSolver(gpu, problem, pipelines);
  }

  private constructor(
    gpu: Gpu,
    private readonly problem: Problem,
    private readonly pipelines: GPUComputePipeline[],
  ) {
    // A lane walks its chunk of cells, then its group of chunks. This keeps the two walks alike in length.
    const chunkSize = clamp(2 ** Math.round(Math.log2(problem.cells / LANES) / 2), 8, 64);
    this.batch = new Batch(gpu, [problem], chunkSize);
  }

  get work(): Work {
    const { i32 } = this.batch.status;
    return { steps: i32[RUN.steps], solves: i32[RUN.solves] };
  }

  get traffic(): Traffic {
    return this.batch.traffic;
  }

  async advance(landAt: number, pauseAt: number): Promise<void> {
    const { batch } = this;
    const before = this.work;
    const wanted = batch.status.f32[RUN.wanted];
    const legEnd = Math.min(landAt, this.t + wanted * STEPS_IN_LEG);
    const tick = (legEnd - this.t) / ONE;

    // Aim as far as one submission should reach, so that its read-back finds the run paused.
    let [steps, reach, dt] = [0, this.t, wanted];
    do {
      reach += dt;
      dt = Math.min(dt * SCHEME.GROWTH, Math.max(this.problem.maxStep, wanted));
    } while (
      ++steps < batch.affordableRounds / (1.25 * this.solvesPerStep) &&
      reach < Math.min(legEnd, pauseAt)
    );
    batch.status.f32[RUN.tick] = tick;
    batch.status.i32[RUN.ticksLeft] = ONE;
    batch.status.i32[RUN.pauseAt] = clamp((legEnd - Math.min(reach, pauseAt)) / tick, 0, ONE - 1);
    batch.writeStatus();

    let starting = true;
    do {
      await this.submit(
        Math.min(Math.ceil(1.25 * this.solvesPerStep * steps) + 1, batch.affordableRounds),
        starting,
      );
      starting = false;
      steps = Math.max(steps / 2, 4);
      if (batch.status.i32[RUN.phase] === PHASES.STALLED) throw FAILURES.stalled();
    } while (batch.status.i32[RUN.phase] !== PHASES.PAUSED);

    const after = this.work;
    if (after.steps > LIMITS.steps) throw FAILURES.tooLong();
    this.solvesPerStep =
      (this.solvesPerStep + (after.solves - before.solves) / (after.steps - before.steps)) / 2;
    this.t = legEnd - batch.status.i32[RUN.ticksLeft] * tick;
  }

  async read(): Promise<Fields> {
    return (await this.batch.read())[0];
  }

  dispose(): void {
    this.batch.dispose();
  }

  private submit(rounds: number, starting: boolean): Promise<void> {
    const overChunks = Math.ceil(this.batch.chunks / LANES);
    const workgroups = [Math.ceil(this.problem.cells / LANES), overChunks, 1, overChunks, 1];
    return this.batch.submit(rounds, (dispatch) => {
      if (starting) dispatch(this.pipelines[ROUND.length - 1], 1);
      for (let round = 0; round < rounds; round++) {
        this.pipelines.forEach((pipeline, stage) => dispatch(pipeline, workgroups[stage]));
      }
    });
  }
}
