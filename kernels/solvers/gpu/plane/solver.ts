import type { Period, Side } from "../../../physics/boundaryConditions.ts";
import { LIMITS } from "../../../scenario/limits.ts";
import type { Setup } from "../../../simulation/run.ts";
import type { Checkpoint, PlaneProblem } from "../../plane/problem.ts";
import { readoutOf, settled } from "../../plane/readout.ts";
import { FAILURES, type Readout, type Solver, type Work } from "../../solver.ts";
import { withRoom } from "../buffers.ts";
import type { Gpu } from "../device.ts";
import { ONE } from "../layout.ts";
import { legFrom } from "../leg.ts";
import { lawsOf, type Features } from "../shader.ts";
import { memoryIn, PlaneBuffers, type Stage } from "./buffers.ts";
import { CLOCK, PLANE_PHASES } from "./layout.ts";

const ENTRIES = [
  "linearise",
  "balance",
  "downFinest",
  "down",
  "bottom",
  "up",
  "upFinest",
  "correct",
  "commit",
  "decide",
] as const;
/** Most solves take up to three cycles, and the way down of a fourth to find that they have converged. */
const CYCLES_IN_ROUND = 4;

export function planeFeaturesOf({ rocks, traps, richards }: PlaneProblem): Features {
  return {
    kernel: "plane",
    laws: lawsOf(rocks),
    layered: rocks.length > 1,
    traps,
    settles: true,
    flows: true,
    richards,
  };
}

/** A plane in 32-bit floats, on the device. The host only says how far to go, and how many rounds to try. */
export class GpuPlaneSolver implements Solver {
  readonly backend = "gpu";
  t = 0;
  readonly admitted: Record<Side, number> = { top: 0, bottom: 0 };
  /** Gives the state that was last read. */
  checkpoint: () => Checkpoint;
  /** The dispatches of one cycle of multigrid. */
  readonly cycle: Stage[];
  private readonly round: Stage[];
  private roundsPerStep = 2;

  static async create(gpu: Gpu, setup: Setup<PlaneProblem>): Promise<GpuPlaneSolver> {
    const features = planeFeaturesOf(setup.problem);
    const pipelines = await Promise.all(ENTRIES.map((entry) => gpu.pipeline(features, entry)));
    return new GpuPlaneSolver(
      pipelines,
      setup,
      await withRoom(gpu, () => new PlaneBuffers(gpu, setup.problem)),
    );
  }

  private constructor(
    pipelines: GPUComputePipeline[],
    private readonly setup: Setup<PlaneProblem>,
    private readonly buffers: PlaneBuffers,
  ) {
    const stage = (entry: (typeof ENTRIES)[number], level = 0): Stage => ({
      pipeline: pipelines[ENTRIES.indexOf(entry)],
      level,
      lone: entry === "bottom" || entry === "decide",
    });
    const { firstSmall } = buffers.hierarchy;
    const large = Array.from({ length: firstSmall }, (_, level) => level);
    this.cycle = [
      ...large.map((level) => stage(level > 0 ? "down" : "downFinest", level)),
      stage("bottom", firstSmall),
      ...large.toReversed().map((level) => stage(level > 0 ? "up" : "upFinest", level)),
    ];
    this.round = [
      stage("linearise"),
      stage("balance"),
      ...Array<Stage[]>(CYCLES_IN_ROUND).fill(this.cycle).flat(),
      stage("correct"),
      stage("commit"),
      stage("decide"),
    ];
    this.checkpoint = setup.problem.start;
    buffers.writePeriod(setup.problem.periods[0]);
  }

  get work(): Work {
    const { buffers } = this;
    return {
      steps: buffers.count("steps"),
      solves: buffers.count("solves"),
      cycles: buffers.count("cycles"),
      dispatches: buffers.traffic.dispatches,
    };
  }

  async advance(landAt: number, pauseAt: number): Promise<void> {
    const { buffers, round } = this;
    const { f32, i32 } = buffers.status;
    const before = buffers.count("steps");
    const affordable = buffers.affordableRounds / this.roundsPerStep;
    const leg = legFrom(this.t, f32[CLOCK.wanted], this.setup.problem, [landAt, pauseAt], affordable);
    f32[CLOCK.tick] = leg.tick;
    i32.set([ONE, leg.pauseAt], CLOCK.ticksLeft);
    f32.fill(0, CLOCK.admitted, CLOCK.admitted + 2);
    buffers.writeStatus();

    let sent = 0;
    do {
      const left = Math.max(before + leg.steps - buffers.count("steps"), 1);
      const rounds = Math.min(Math.ceil(0.9 * this.roundsPerStep * left), buffers.affordableRounds);
      // The last stage begins a step.
      await buffers.submit(sent > 0 ? [] : round.slice(-1), round, rounds);
      sent += rounds;
      if (buffers.count("phase") === PLANE_PHASES.STALLED) throw FAILURES.stalled();
    } while (buffers.count("phase") !== PLANE_PHASES.PAUSED);

    if (buffers.count("steps") > LIMITS.steps) throw FAILURES.tooLong();
    this.roundsPerStep = (this.roundsPerStep + sent / (buffers.count("steps") - before)) / 2;
    this.admitted.top += buffers.status.f32[CLOCK.admitted];
    this.admitted.bottom += buffers.status.f32[CLOCK.admitted + 1];
    this.t = leg.end - buffers.count("ticksLeft") * leg.tick;
  }

  change(period: Period): void {
    this.buffers.writePeriod(period);
  }

  async read(): Promise<Readout> {
    const { problem } = this.setup;
    const fields = await this.buffers.read();
    const readout = readoutOf(this.setup, fields, this.buffers.status.f32[CLOCK.dt]);
    const when = { t: this.t, admitted: { ...this.admitted } };
    this.checkpoint = () => ({
      ...fields,
      ...when,
      S: settled(problem, fields),
      memory: memoryIn(problem, fields.memory),
    });
    return readout;
  }

  dispose(): void {
    this.buffers.dispose();
  }
}
