import type { Problem } from "../run/problem.ts";
import type { Readout } from "../run/solver.ts";
import { GpuError } from "./adapter.ts";
import { clocksOf, fieldsOf, greatestPorosity, rocksIn, startOf, tablesOf } from "./contents.ts";
import type { Gpu } from "./device.ts";
import { Blocking, LANES, RUN, STATE, Words, WORDS } from "./layout.ts";

/** Drivers reset a device that is busy for about 2 s, and the page shares it. */
const SUBMISSION_MS = 50;
const MOST_ROUNDS = 512;
/** Where `Mesh` keeps its count of rounds. */
const ROUNDS = 4;

/** What has been asked of the device: the costs that can be counted without a hardware GPU. */
export interface Traffic {
  dispatches: number;
  readBacks: number;
}

export type Dispatch = (pipeline: GPUComputePipeline, workgroups: number) => void;

/** The buffers of one run, or of many that share a mesh and their rocks. */
export class Batch {
  readonly blocking: Blocking;
  readonly traffic: Traffic = { dispatches: 0, readBacks: 0 };
  /** The runs' structs as last read. */
  status: Words;
  /** How many rounds fit in a submission on this adapter. */
  affordableRounds = 2;
  private latency = Infinity;
  private readonly stride: number;
  private readonly owned: GPUBuffer[] = [];
  private readonly mesh: GPUBuffer;
  private readonly runs: GPUBuffer;
  private readonly state: GPUBuffer;
  private readonly statusCopy: GPUBuffer;
  private readonly fieldCopies: GPUBuffer[];
  private readonly bindings: GPUBindGroup;

  /** Throws `GpuError` if the device has no room. */
  static async create(gpu: Gpu, problems: Problem[]): Promise<Batch> {
    gpu.device.pushErrorScope("validation");
    gpu.device.pushErrorScope("out-of-memory");
    let batch: Batch | undefined;
    try {
      batch = new Batch(gpu, problems);
    } catch (error) {
      // The host's own copies can be what there is no room for.
      if (!(error instanceof RangeError)) throw error;
    } finally {
      const [full, invalid] = await Promise.all([
        gpu.device.popErrorScope(),
        gpu.device.popErrorScope(),
      ]).catch(() => []);
      if (full || invalid) batch = void batch?.dispose();
    }
    if (!batch) throw new GpuError(gpu.failure ?? "the GPU is out of memory");
    return batch;
  }

  private constructor(
    private readonly gpu: Gpu,
    private readonly problems: Problem[],
  ) {
    const [first] = problems;
    const blocking = (this.blocking = new Blocking(first.cells, gpu.software));
    const stride = (this.stride = problems.length * blocking.blocks * (LANES << blocking.chunkBits));
    const rocks = rocksIn(first);
    const fields = Math.max(WORDS.state, ...rocks.map(({ law }) => Math.ceil(law.memory / 2)));
    if (4 * stride * fields > gpu.device.limits.maxStorageBufferBindingSize)
      throw new GpuError("the mesh is too large for the GPU's buffers");

    const mesh = new Words(WORDS.mesh);
    mesh.i32.set([first.cells, blocking.chunkBits, blocking.blocks, stride]);
    mesh.f32.set([first.pressureSpan, 1 / greatestPorosity(first)], ROUNDS + 1);
    const { state, memory } = startOf(problems, blocking, stride);
    this.status = clocksOf(problems, blocking);

    const { UNIFORM, STORAGE, COPY_SRC, MAP_READ } = GPUBufferUsage;
    this.mesh = this.buffer(mesh.i32, UNIFORM);
    this.runs = this.buffer(this.status.i32, STORAGE | COPY_SRC);
    this.state = this.buffer(state.i32, STORAGE | COPY_SRC);
    this.statusCopy = this.buffer(this.status.i32.length, MAP_READ);
    this.fieldCopies = Array.from({ length: first.traps ? 3 : 2 }, () => this.buffer(stride, MAP_READ));
    const bound = [
      this.mesh,
      this.buffer(tablesOf(first), STORAGE),
      this.runs,
      this.state,
      this.buffer(stride * WORDS.scratch, STORAGE),
      this.buffer(problems.length * (blocking.blocks + 1) * (LANES + 1) * WORDS.node, STORAGE),
      ...memory.map(({ f32 }) => this.buffer(f32, STORAGE)),
    ];
    this.bindings = gpu.device.createBindGroup({
      layout: gpu.layout,
      entries: bound.map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
  }

  /** A whole number of a run's clock. */
  count(key: keyof typeof RUN, run = 0): number {
    return this.status.i32[run * WORDS.run + RUN[key]];
  }

  /** Sends `status` back, with the host's changes. Every run must be paused. */
  writeStatus(): void {
    this.gpu.device.queue.writeBuffer(this.runs, 0, this.status.i32);
  }

  /** Submits `rounds` rounds, reads the status, and sizes the next submission by how long this one took. */
  async submit(rounds: number, encode: (dispatch: Dispatch) => void): Promise<void> {
    const { device } = this.gpu;
    const start = performance.now();
    const solves = (): number => Math.max(...this.problems.map((_, run) => this.count("solves", run)));
    const before = solves();
    device.queue.writeBuffer(this.mesh, 4 * ROUNDS, Int32Array.of(rounds));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setBindGroup(0, this.bindings);
    encode((pipeline, workgroups) => {
      pass.setPipeline(pipeline);
      pass.dispatchWorkgroups(workgroups);
      this.traffic.dispatches++;
    });
    pass.end();
    encoder.copyBufferToBuffer(this.runs, 0, this.statusCopy, 0, this.statusCopy.size);
    [this.status] = await this.readBack(encoder, [this.statusCopy]);

    const elapsed = performance.now() - start;
    // Firefox takes 100 ms over any read-back. The quickest one seen is the wait, not the work.
    this.latency = Math.min(this.latency, elapsed);
    const working = Math.max(elapsed - (this.latency < 120 ? this.latency : 0), 1);
    const taken = this.problems.length > 1 ? rounds : solves() - before + 1;
    const fitting = Math.floor((taken * SUBMISSION_MS) / working);
    this.affordableRounds = Math.max(Math.min(fitting, 2 * this.affordableRounds, MOST_ROUNDS), 1);
  }

  /** Every run's fields. Every run must be paused. */
  async read(): Promise<Readout[]> {
    const { problems, blocking, stride, fieldCopies } = this;
    const encoder = this.gpu.device.createCommandEncoder();
    const size = stride / problems.length;
    problems.forEach((_, run) => {
      const copy = this.count("steps", run) % 2;
      const fields = [STATE.VOLUME + copy, STATE.PRESSURE, STATE.DRIEST + copy];
      fieldCopies.forEach((to, n) =>
        encoder.copyBufferToBuffer(
          this.state,
          4 * (fields[n] * stride + run * size),
          to,
          4 * run * size,
          4 * size,
        ),
      );
    });
    const copies = await this.readBack(encoder, fieldCopies);
    return problems.map((problem, run) =>
      fieldsOf(problem, blocking, copies, run, [this.count("firstChunk", run), this.count("endChunk", run)]),
    );
  }

  dispose(): void {
    for (const buffer of this.owned) buffer.destroy();
  }

  private async readBack(encoder: GPUCommandEncoder, copies: GPUBuffer[]): Promise<Words[]> {
    this.gpu.device.queue.submit([encoder.finish()]);
    this.traffic.readBacks++;
    return Promise.all(copies.map(async (copy) => new Words(await this.gpu.readBack(copy))));
  }

  /** A buffer that holds `content`, or that many words of zeros. */
  private buffer(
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
}
