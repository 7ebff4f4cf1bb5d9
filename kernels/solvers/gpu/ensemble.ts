import type { Readout } from "../solver.ts";
import type { Problem } from "../uniform/problem.ts";
import { Batch } from "./batch.ts";
import type { Traffic } from "./buffers.ts";
import type { Gpu } from "./device.ts";
import { ONE, PHASES } from "./layout.ts";
import { featuresOf } from "./shader.ts";

/** Small runs on one mesh and in the same rocks, advanced together: a workgroup a run, many steps a dispatch. */
export class GpuEnsemble {
  /** `endTimes` are in mesh units. */
  static async create(gpu: Gpu, problems: Problem[], endTimes: number[]): Promise<GpuEnsemble> {
    const [first] = problems;
    const differs = ({ layers, cells, settles, quietEnds, periods }: Problem): boolean =>
      cells !== first.cells ||
      settles !== first.settles ||
      quietEnds !== first.quietEnds ||
      periods.length > 1 ||
      layers.some(({ rock }, n) => rock !== first.layers[n]?.rock);
    if (problems.some(differs))
      throw new Error(
        "The runs of an ensemble must share their rocks and their column, and have no schedule.",
      );
    const pipeline = await gpu.pipeline(featuresOf(first), "round", "solo");
    return new GpuEnsemble(await Batch.create(gpu, problems), problems, endTimes, pipeline);
  }

  private constructor(
    private readonly batch: Batch,
    private readonly problems: Problem[],
    endTimes: number[],
    private readonly pipeline: GPUComputePipeline,
  ) {
    endTimes.forEach((t, run) => batch.set({ "step.tick": t / ONE, "step.ticksLeft": ONE }, run));
    this.batch.writeStatus();
  }

  get traffic(): Traffic {
    return this.batch.traffic;
  }

  /** Takes one submission, and returns the share of the ensemble's time that is done: 1 when all have ended. */
  async advance(): Promise<number> {
    const { batch, problems } = this;
    await batch.submit([[this.pipeline, problems.length]], batch.affordableRounds);
    const left = problems.map((_, n) => (this.stalled(n) ? 0 : batch.get("step.ticksLeft", n)));
    return 1 - left.reduce((sum, ticks) => sum + ticks) / (ONE * problems.length);
  }

  /** Each run's fields, or null where its pressure solve stalled. */
  async read(): Promise<(Readout | null)[]> {
    return (await this.batch.read()).map((fields, n) => (this.stalled(n) ? null : fields));
  }

  dispose(): void {
    this.batch.dispose();
  }

  private stalled(n: number): boolean {
    return this.batch.get("phase", n) === PHASES.STALLED;
  }
}
