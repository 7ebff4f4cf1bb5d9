import { type Period, type Side, SIDES } from "../../../physics/boundaryConditions.ts";
import type { Setup } from "../../../simulation/run.ts";
import { type Between, inSlices, type Sliced } from "../../../slices.ts";
import type { Checkpoint, PlaneProblem } from "../../plane/problem.ts";
import { readoutOf } from "../../plane/readout.ts";
import { PlaneSolver } from "../../plane/solver.ts";
import type { Readout, Solver, Work } from "../../solver.ts";
import { type Leg, withRoom } from "../buffers.ts";
import type { Gpu } from "../device.ts";
import { PHASES } from "../layout.ts";
import { type Features, lawsOf, layoutsOf } from "../shader.ts";
import type { DeviceSolver } from "../solver.ts";
import { PlaneBuffers, stateIn } from "./buffers.ts";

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

/** A plane in 32-bit floats, on the device. The host only says how far to go, and how many dispatches to try. */
export class GpuPlaneSolver implements DeviceSolver {
  readonly backend = "gpu";
  t = 0;
  readonly admitted: Record<Side, number> = { top: 0, bottom: 0 };
  /** Gives the state that was last read. */
  private checkpoint: () => Sliced<Checkpoint>;
  /** The leg under way, and the work that had been done before it. */
  private current: { leg: Leg; steps: number; dispatches: number } | undefined;
  private dispatchesPerStep: number;

  static async create(gpu: Gpu, setup: Setup<PlaneProblem>, between?: Between): Promise<GpuPlaneSolver> {
    const features = planeFeaturesOf(setup.problem);
    const pipeline = await gpu.pipeline(features, "sequence", "advance");
    const layouts = await layoutsOf(features);
    const start = await inSlices(setup.problem.start(), between);
    const buffers = await withRoom(gpu, () => new PlaneBuffers(gpu, layouts, setup.problem));
    await inSlices(buffers.load(start), between).catch((error: unknown) => {
      buffers.dispose();
      throw error;
    });
    return new GpuPlaneSolver(pipeline, setup, buffers);
  }

  private constructor(
    private readonly pipeline: GPUComputePipeline,
    private readonly setup: Setup<PlaneProblem>,
    private readonly buffers: PlaneBuffers,
  ) {
    this.dispatchesPerStep = 3 * buffers.hierarchy.cycle;
    this.checkpoint = setup.problem.start;
    buffers.change(setup.problem.periods[0]);
  }

  get work(): Work {
    const { buffers } = this;
    const { dispatches } = buffers.traffic;
    return {
      steps: buffers.get("step.steps"),
      solves: buffers.get("solves"),
      cycles: buffers.get("own.cycles"),
      dispatches,
      idleDispatches: dispatches - buffers.get("own.dispatches"),
    };
  }

  /** One submission. It sends what the leg should still need, and at least a cycle, because only its end can be idle. */
  async advance(landAt: number, pauseAt: number): Promise<void> {
    const { buffers, dispatchesPerStep } = this;
    const affordable = (2 * buffers.affordableRounds) / dispatchesPerStep;
    const { leg, steps, dispatches } = (this.current ??= {
      steps: buffers.get("step.steps"),
      dispatches: buffers.get("own.dispatches"),
      leg: buffers.beginLeg(this.t, this.setup.problem, landAt, pauseAt, affordable),
    });
    const taken = (): number => buffers.get("step.steps") - steps;
    const worked = (): number => buffers.get("own.dispatches") - dispatches;
    const pace = taken() > 0 ? worked() / taken() : dispatchesPerStep;
    const expected = Math.max(leg.steps * pace - worked(), buffers.hierarchy.cycle);
    await buffers.submit(this.pipeline, Math.min(Math.ceil(expected / 2), buffers.affordableRounds));
    const phase = buffers.get("phase");
    const resumes = buffers.get("step.ticksLeft") > buffers.get("step.pauseAt");
    if (phase === PHASES.SOLVING || (phase === PHASES.PAUSED && resumes)) return;
    this.current = undefined;
    this.t = buffers.endLeg(leg);
    this.dispatchesPerStep = (dispatchesPerStep + worked() / taken()) / 2;
    SIDES.forEach((side, n) => (this.admitted[side] += buffers.get(`admitted.${n}`)));
  }

  change(period: Period): void {
    this.buffers.change(period);
  }

  async read(between?: Between): Promise<Readout> {
    const { problem } = this.setup;
    const fields = await this.buffers.read();
    const readout = await inSlices(readoutOf(this.setup, fields, this.buffers.get("step.dt")), between);
    const when = { t: this.t, admitted: { ...this.admitted }, from: fields.from, to: fields.to };
    this.checkpoint = function* () {
      return { ...when, ...(yield* stateIn(problem, fields)) };
    };
    return readout;
  }

  *onCpu(): Sliced<Solver> {
    return new PlaneSolver(this.setup, yield* this.checkpoint());
  }

  dispose(): void {
    this.buffers.dispose();
  }
}
