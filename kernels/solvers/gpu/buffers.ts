import { firstStep, type Stepping } from "../../discretisation/equalCells.ts";
import type { Scaled } from "../../discretisation/meshUnits.ts";
import { clamp } from "../../numbers.ts";
import type { Period } from "../../physics/boundaryConditions.ts";
import { LIMITS } from "../../scenario/limits.ts";
import { FAILURES } from "../solver.ts";
import { GpuError } from "./adapter.ts";
import type { Gpu } from "./device.ts";
import { ONE, PHASES } from "./layout.ts";
import { type Structs, Words } from "./structs.ts";

/** Drivers reset a device that is busy for about 2 s, and the page shares it. */
const SUBMISSION_MS = 50;
/** The most steps that a leg of time may span, so that a step is still many ticks. */
const STEPS_IN_LEG = 2 ** 20;

/** What has been asked of the device: the costs that can be counted without a hardware GPU. */
export interface Traffic {
  dispatches: number;
  readBacks: number;
}

/** A stretch of time that the device counts down in `ONE` ticks, and about how many steps it takes before it pauses. */
export interface Leg {
  end: number;
  tick: number;
  steps: number;
}

export type Dispatch = (pipeline: GPUComputePipeline, bindings: GPUBindGroup, workgroups: number) => void;

/** Runs `make`, which allocates. Throws `GpuError` if the device has no room. */
export async function withRoom<Made extends Buffers>(gpu: Gpu, make: () => Made): Promise<Made> {
  gpu.device.pushErrorScope("validation");
  gpu.device.pushErrorScope("out-of-memory");
  let made: Made | undefined;
  try {
    made = make();
  } catch (error) {
    // The host's own copies can be what there is no room for.
    if (!(error instanceof RangeError)) throw error;
  } finally {
    const [full, invalid] = await Promise.all([gpu.device.popErrorScope(), gpu.device.popErrorScope()]).catch(
      () => [],
    );
    if (full || invalid) made = void made?.dispose();
  }
  if (!made) throw new GpuError(gpu.failure ?? "the GPU is out of memory");
  return made;
}

/** What one or more runs hold on the device, with the host's copy of their control blocks: see wgsl/control.wgsl. */
export class Buffers {
  readonly traffic: Traffic = { dispatches: 0, readBacks: 0 };
  /** How many rounds fit in a submission on this adapter. */
  affordableRounds = 2;
  protected readonly mostRounds: number = 512;
  protected readonly statusBuffer: GPUBuffer;
  private readonly statusCopy: GPUBuffer;
  private latency = Infinity;
  private readonly owned: GPUBuffer[] = [];

  /**
   * `status` has a struct for each run, with a member `control`. It starts a buffer of this many `words`, and the host may
   * change it only while every run is paused.
   */
  constructor(
    protected readonly gpu: Gpu,
    protected readonly status: Structs,
    runs: (Scaled & Stepping)[],
    words = status.words.i32.length,
  ) {
    this.statusBuffer = this.buffer(words, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC);
    this.statusCopy = this.buffer(status.words.i32.length, GPUBufferUsage.MAP_READ);
    runs.forEach(({ tau, maxStep, errorGoal, growth }, run) =>
      this.set({ tau, "step.maxStep": maxStep, "step.errorGoal": errorGoal, "step.growth": growth }, run),
    );
  }

  get(path: string, run = 0): number {
    return this.status.get(`control.${path}`, run);
  }

  set(values: Record<string, number | number[]>, run = 0): void {
    this.status.set(values, run, "control.");
  }

  /** Sends the host's changes. */
  writeStatus(): void {
    this.gpu.device.queue.writeBuffer(this.statusBuffer, 0, this.status.words.i32);
  }

  /** Aims as far as one submission's `affordable` steps should reach, so that its read-back finds the run paused. */
  beginLeg(
    t: number,
    { maxStep, growth }: Stepping,
    landAt: number,
    pauseAt: number,
    affordable: number,
  ): Leg {
    const proposed = this.get("step.proposed");
    const end = Math.min(landAt, t + proposed * STEPS_IN_LEG);
    const tick = (end - t) / ONE;
    let [steps, reach, dt] = [0, t, proposed];
    do {
      reach += dt;
      dt = Math.min(dt * growth, Math.max(maxStep, proposed));
    } while (++steps < affordable && reach < Math.min(end, pauseAt));
    const ticksAtPause = clamp((end - Math.min(reach, pauseAt)) / tick, 0, ONE - 1);
    this.set({ "step.tick": tick, "step.ticksLeft": ONE, "step.pauseAt": ticksAtPause, admitted: [0, 0] });
    this.writeStatus();
    return { end, tick, steps };
  }

  /** The time at which a leg has paused. */
  endLeg({ end, tick }: Leg): number {
    if (this.get("phase") === PHASES.STALLED) throw FAILURES.stalled();
    if (this.get("step.steps") > LIMITS.steps) throw FAILURES.tooLong();
    return end - this.get("step.ticksLeft") * tick;
  }

  dispose(): void {
    for (const buffer of this.owned) buffer.destroy();
  }

  /** Sets the drive, and starts the steps afresh. */
  protected restart(problem: Stepping, { total, gravity }: Period, run = 0): void {
    this.set(
      { total, gravity, "step.dt": 0, "step.proposed": firstStep(problem, this.get("step.proposed", run)) },
      run,
    );
  }

  /** Submits dispatches and reads the status. It sizes the next submission by how long the `rounds` that were done took. */
  protected async submitPass(encode: (dispatch: Dispatch) => void, rounds: () => number): Promise<void> {
    const start = performance.now();
    const encoder = this.gpu.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    encode((pipeline, bindings, workgroups) => {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings);
      pass.dispatchWorkgroups(workgroups);
      this.traffic.dispatches++;
    });
    pass.end();
    encoder.copyBufferToBuffer(this.statusBuffer, 0, this.statusCopy, 0, this.statusCopy.size);
    [this.status.words] = await this.readBack(encoder, [this.statusCopy]);

    // Firefox takes 100 ms over any read-back. The quickest one seen is the wait, not the work.
    const elapsed = performance.now() - start;
    this.latency = Math.min(this.latency, elapsed);
    const working = Math.max(elapsed - (this.latency < 120 ? this.latency : 0), 1);
    this.affordableRounds = clamp(
      Math.floor((rounds() * SUBMISSION_MS) / working),
      1,
      Math.min(2 * this.affordableRounds, this.mostRounds),
    );
  }

  protected async readBack(encoder: GPUCommandEncoder, copies: GPUBuffer[]): Promise<Words[]> {
    this.gpu.device.queue.submit([encoder.finish()]);
    this.traffic.readBacks++;
    return Promise.all(copies.map(async (copy) => new Words(await this.gpu.readBack(copy))));
  }

  /** A buffer that holds `content`, or that many words of zeros. */
  protected buffer(content: number | Words, usage: number): GPUBuffer {
    const { device } = this.gpu;
    const size = typeof content === "number" ? 4 * content : content.i32.byteLength;
    const buffer = device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST });
    if (typeof content !== "number") device.queue.writeBuffer(buffer, 0, content.i32);
    this.owned.push(buffer);
    return buffer;
  }

  protected bind(buffers: GPUBuffer[]): GPUBindGroup {
    const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    return this.gpu.device.createBindGroup({ layout: this.gpu.layoutOf(buffers.length), entries });
  }
}
