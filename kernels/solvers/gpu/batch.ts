import type { Readout } from "../solver.ts";
import type { Problem } from "../uniform/problem.ts";
import { GpuError } from "./adapter.ts";
import { Buffers, withRoom } from "./buffers.ts";
import { clocksOf, fieldsOf, greatestPorosity, rocksIn, startOf, tablesOf } from "./contents.ts";
import type { Gpu } from "./device.ts";
import { Blocking, LANES, RUN, STATE, Words, WORDS } from "./layout.ts";

/** Where `Mesh` keeps its count of rounds. */
const ROUNDS = 4;

export type Dispatch = (pipeline: GPUComputePipeline, workgroups: number) => void;

/** The buffers of one run, or of many that share a mesh and their rocks. */
export class Batch extends Buffers {
  readonly blocking: Blocking;
  /** The runs' structs as last read. */
  status: Words;
  private readonly stride: number;
  private readonly mesh: GPUBuffer;
  private readonly runs: GPUBuffer;
  private readonly state: GPUBuffer;
  private readonly statusCopy: GPUBuffer;
  private readonly fieldCopies: GPUBuffer[];
  private readonly bindings: GPUBindGroup;

  /** Throws `GpuError` if the device has no room. */
  static create(gpu: Gpu, problems: Problem[]): Promise<Batch> {
    return withRoom(gpu, () => new Batch(gpu, problems));
  }

  private constructor(
    gpu: Gpu,
    private readonly problems: Problem[],
  ) {
    super(gpu);
    const [first] = problems;
    const blocking = (this.blocking = new Blocking(first.cells, gpu.software));
    const stride = (this.stride = problems.length * blocking.blocks * (LANES << blocking.chunkBits));
    const rocks = rocksIn(first);
    const fields = Math.max(WORDS.state, ...rocks.map(({ law }) => Math.ceil(law.memory / 2)));
    if (4 * stride * fields > gpu.device.limits.maxStorageBufferBindingSize)
      throw new GpuError("the mesh is too large for the GPU's buffers");

    const mesh = new Words(WORDS.mesh);
    mesh.i32.set([first.cells, blocking.chunkBits, blocking.blocks, stride]);
    mesh.f32.set([first.pressureSpan, 1 / greatestPorosity(rocks)], ROUNDS + 1);
    const { state, memory } = startOf(problems, blocking, stride);
    this.status = clocksOf(problems, blocking);

    const { UNIFORM, STORAGE, COPY_SRC, MAP_READ } = GPUBufferUsage;
    this.mesh = this.buffer(mesh.i32, UNIFORM);
    this.runs = this.buffer(this.status.i32, STORAGE | COPY_SRC);
    this.state = this.buffer(state.i32, STORAGE | COPY_SRC);
    this.statusCopy = this.buffer(this.status.i32.length, MAP_READ);
    this.fieldCopies = Array.from({ length: first.traps ? 3 : 2 }, () => this.buffer(stride, MAP_READ));
    this.bindings = this.bind([
      this.mesh,
      this.buffer(tablesOf(rocks), STORAGE),
      this.runs,
      this.state,
      this.buffer(stride * WORDS.scratch, STORAGE),
      this.buffer(problems.length * (blocking.blocks + 1) * (LANES + 1) * WORDS.node, STORAGE),
      ...memory.map(({ f32 }) => this.buffer(f32, STORAGE)),
    ]);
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
    this.pace(this.problems.length > 1 ? rounds : solves() - before + 1, performance.now() - start);
  }

  /** Every run's fields. Every run must be paused. */
  async read(): Promise<Readout[]> {
    const { problems, blocking, stride, fieldCopies } = this;
    const encoder = this.gpu.device.createCommandEncoder();
    const size = stride / problems.length;
    problems.forEach((_, run) => {
      const copy = this.count("steps", run) % 2;
      const fields = [STATE.VOLUME + copy, STATE.PRESSURE, STATE.MIN_SATURATION + copy];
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
}
