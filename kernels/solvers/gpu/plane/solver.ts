import { type Period, type Side, SIDES } from "../../../physics/boundaryConditions.ts";
import type { Setup } from "../../../simulation/run.ts";
import type { Checkpoint, PlaneProblem } from "../../plane/problem.ts";
import { readoutOf, settled } from "../../plane/readout.ts";
import { PlaneSolver } from "../../plane/solver.ts";
import type { Readout, Solver, Work } from "../../solver.ts";
import { withRoom } from "../buffers.ts";
import type { Gpu } from "../device.ts";
import { PHASES } from "../layout.ts";
import { type Features, lawsOf, layoutsOf } from "../shader.ts";
import type { DeviceSolver } from "../solver.ts";
import { memoryIn, PlaneBuffers, type Stage } from "./buffers.ts";

/** Each entry point, with its file. */
const ENTRIES = {
  ...{ linearise: "step", balance: "step", correct: "step", commit: "step", decide: "decide" },
  ...{
    downFinest: "multigrid",
    down: "multigrid",
    bottom: "multigrid",
    up: "multigrid",
    upFinest: "multigrid",
  },
};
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
export class GpuPlaneSolver implements DeviceSolver {
  readonly backend = "gpu";
  t = 0;
  readonly admitted: Record<Side, number> = { top: 0, bottom: 0 };
  /** Gives the state that was last read. */
  private checkpoint: () => Checkpoint;
  /** The dispatches of one cycle of multigrid. */
  readonly cycle: Stage[];
  private readonly round: Stage[];
  private roundsPerStep = 2;

  static async create(gpu: Gpu, setup: Setup<PlaneProblem>): Promise<GpuPlaneSolver> {
    const features = planeFeaturesOf(setup.problem);
    const pipelines = await Promise.all(
      Object.entries(ENTRIES).map(([entry, file]) => gpu.pipeline(features, file, entry)),
    );
    const layouts = await layoutsOf(features);
    return new GpuPlaneSolver(
      pipelines,
      setup,
      await withRoom(gpu, () => new PlaneBuffers(gpu, layouts, setup.problem)),
    );
  }

  private constructor(
    pipelines: GPUComputePipeline[],
    private readonly setup: Setup<PlaneProblem>,
    private readonly buffers: PlaneBuffers,
  ) {
    const stage = (entry: keyof typeof ENTRIES, level = 0): Stage => ({
      pipeline: pipelines[Object.keys(ENTRIES).indexOf(entry)],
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
    buffers.change(setup.problem.periods[0]);
  }

  get work(): Work {
    const { buffers } = this;
    return {
      steps: buffers.get("step.steps"),
      solves: buffers.get("solves"),
      cycles: buffers.get("own.cycles"),
      dispatches: buffers.traffic.dispatches,
    };
  }

  async advance(landAt: number, pauseAt: number): Promise<void> {
    const { buffers, round } = this;
    const before = buffers.get("step.steps");
    const affordable = buffers.affordableRounds / this.roundsPerStep;
    const leg = buffers.beginLeg(this.t, this.setup.problem, landAt, pauseAt, affordable);
    let sent = 0;
    do {
      const left = Math.max(before + leg.steps - buffers.get("step.steps"), 1);
      const rounds = Math.min(Math.ceil(0.9 * this.roundsPerStep * left), buffers.affordableRounds);
      // The last stage begins a step.
      await buffers.submit(sent > 0 ? [] : round.slice(-1), round, rounds);
      sent += rounds;
    } while (buffers.get("phase") !== PHASES.PAUSED && buffers.get("phase") !== PHASES.STALLED);
    this.t = buffers.endLeg(leg);
    this.roundsPerStep = (this.roundsPerStep + sent / (buffers.get("step.steps") - before)) / 2;
    SIDES.forEach((side, n) => (this.admitted[side] += buffers.get(`admitted.${n}`)));
  }

  change(period: Period): void {
    this.buffers.change(period);
  }

  async read(): Promise<Readout> {
    const { problem } = this.setup;
    const fields = await this.buffers.read();
    const readout = readoutOf(this.setup, fields, this.buffers.get("step.dt"));
    const when = { t: this.t, admitted: { ...this.admitted } };
    this.checkpoint = () => ({
      ...fields,
      ...when,
      S: settled(problem, fields),
      memory: memoryIn(problem, fields.memory),
    });
    return readout;
  }

  onCpu(): Solver {
    return new PlaneSolver(this.setup, this.checkpoint());
  }

  dispose(): void {
    this.buffers.dispose();
  }
}
