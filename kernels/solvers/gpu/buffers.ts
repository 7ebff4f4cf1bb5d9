import { GpuError } from "./adapter.ts";
import type { Gpu } from "./device.ts";
import { Words } from "./layout.ts";

/** Drivers reset a device that is busy for about 2 s, and the page shares it. */
const SUBMISSION_MS = 50;
const MOST_ROUNDS = 512;

/** What has been asked of the device: the costs that can be counted without a hardware GPU. */
export interface Traffic {
  dispatches: number;
  readBacks: number;
}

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

/** What a run holds on the device, and the pace of its submissions. */
export class Buffers {
  readonly traffic: Traffic = { dispatches: 0, readBacks: 0 };
  /** How many rounds fit in a submission on this adapter. */
  affordableRounds = 2;
  private latency = Infinity;
  private readonly owned: GPUBuffer[] = [];

  constructor(protected readonly gpu: Gpu) {}

  dispose(): void {
    for (const buffer of this.owned) buffer.destroy();
  }

  /** Sizes the next submission by how long one of this many rounds took. */
  protected pace(rounds: number, elapsed: number): void {
    // Firefox takes 100 ms over any read-back. The quickest one seen is the wait, not the work.
    this.latency = Math.min(this.latency, elapsed);
    const working = Math.max(elapsed - (this.latency < 120 ? this.latency : 0), 1);
    const fitting = Math.floor((rounds * SUBMISSION_MS) / working);
    this.affordableRounds = Math.max(Math.min(fitting, 2 * this.affordableRounds, MOST_ROUNDS), 1);
  }

  protected async readBack(encoder: GPUCommandEncoder, copies: GPUBuffer[]): Promise<Words[]> {
    this.gpu.device.queue.submit([encoder.finish()]);
    this.traffic.readBacks++;
    return Promise.all(copies.map(async (copy) => new Words(await this.gpu.readBack(copy))));
  }

  /** A buffer that holds `content`, or that many words of zeros. */
  protected buffer(
    content: number | Int32Array<ArrayBuffer> | Float32Array<ArrayBuffer>,
    usage: number,
  ): GPUBuffer {
    const { device } = this.gpu;
    const size = typeof content === "number" ? 4 * content : content.byteLength;
    const buffer = device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST });
    if (typeof content !== "number") device.queue.writeBuffer(buffer, 0, content);
    this.owned.push(buffer);
    return buffer;
  }

  protected bind(buffers: GPUBuffer[]): GPUBindGroup {
    return this.gpu.device.createBindGroup({
      layout: this.gpu.layout,
      entries: buffers.map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
  }
}
