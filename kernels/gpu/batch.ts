import type { Problem } from "../run/problem.ts";
import { SCHEME, type Fields } from "../run/solver.ts";
import { GpuError, type Gpu } from "./device.ts";
import { CELL, LANES, ONE, RUN, Words, WORDS } from "./layout.ts";
import { GPU_LAWS } from "./shader.ts";

/** Drivers reset a device that is busy for about 2 s, and the page shares it. */
const SUBMISSION_MS = 50;
const MOST_ROUNDS = 512;

/** What has been asked of the device: the costs that can be counted without a hardware GPU. */
export interface Traffic {
  dispatches: number;
  readBacks: number;
}

export type Dispatch = (pipeline: GPUComputePipeline, x: number, y?: number) => void;

function initialState(problems: Problem[]): { runs: Words; cells: Words } {
  const count = problems[0].cells;
  const runs = new Words(problems.length * WORDS.run);
  const cells = new Words(problems.length * count * WORDS.cell);
  const [S, p, branch] = [new Float64Array(count), new Float64Array(count), new Int8Array(count)];
  problems.forEach((problem, n) => {
    for (const key of ["inflow", "outflow", "tau", "maxStep", "errorGoal"] as const) {
      runs.f32[n * WORDS.run + RUN[key]] = problem[key];
    }
    runs.f32[n * WORDS.run + RUN.wanted] = SCHEME.FIRST_STEP * problem.maxStep;
    problem.fillInitial(S, p, branch);
    for (let i = 0; i < count; i++) {
      const at = (n * count + i) * WORDS.cell;
      cells.i32[at + CELL.S] = Math.round(S[i] * ONE);
      cells.f32[at + CELL.p] = p[i];
      cells.i32[at + CELL.branch] = branch[i];
    }
  });
  return { runs, cells };
}

/** The buffers of one run, or of many that share a mesh, a law and a table. */
export class Batch {
  readonly chunks: number;
  readonly traffic: Traffic = { dispatches: 0, readBacks: 0 };
  /** The runs' structs as last read. */
  status: Words;
  /** How many rounds fit in a submission on this adapter. */
  affordableRounds = 1;
  private latency = Infinity;
  private readonly owned: GPUBuffer[] = [];
  private readonly mesh: GPUBuffer;
  private readonly runs: GPUBuffer;
  private readonly fields: GPUBuffer;
  private readonly statusCopy: GPUBuffer;
  private readonly fieldsCopy: GPUBuffer;
  private readonly bindings: GPUBindGroup;

  constructor(
    private readonly gpu: Gpu,
    private readonly problems: Problem[],
    chunkSize: number,
  ) {
    const [{ cells, law, table, closed, scanningSlope, pressureSpan }] = problems;
    const total = cells * problems.length;
    const { memoryWords } = GPU_LAWS[law];
    if (4 * total * Math.max(WORDS.cell, memoryWords) > gpu.device.limits.maxStorageBufferBindingSize) {
      throw new GpuError("the mesh is too large for the GPU's buffers");
    }
    this.chunks = Math.ceil(cells / chunkSize);
    const mesh = new Words(WORDS.mesh);
    mesh.i32.set([cells, chunkSize, this.chunks, Math.ceil(this.chunks / LANES), Number(closed)]);
    mesh.f32.set([scanningSlope, pressureSpan], 6);
    const initial = initialState(problems);
    this.status = initial.runs;

    const { UNIFORM, STORAGE, COPY_SRC, MAP_READ } = GPUBufferUsage;
    this.mesh = this.buffer(mesh.i32, UNIFORM);
    this.runs = this.buffer(initial.runs.i32, STORAGE | COPY_SRC);
    this.fields = this.buffer(total * WORDS.field, STORAGE | COPY_SRC);
    this.statusCopy = this.buffer(initial.runs.i32.length, MAP_READ);
    this.fieldsCopy = this.buffer(total * WORDS.field, MAP_READ);
    const bound = [
      this.mesh,
      this.buffer(Float32Array.from(table), STORAGE),
      this.runs,
      this.buffer(initial.cells.i32, STORAGE),
      this.buffer(total * WORDS.response, STORAGE),
      this.buffer(total * WORDS.pivot, STORAGE),
      this.buffer(problems.length * (this.chunks + LANES) * WORDS.node, STORAGE),
      this.buffer(Math.max(total * memoryWords, 1), STORAGE),
      this.fields,
    ];
    this.bindings = gpu.device.createBindGroup({
      layout: gpu.layout,
      entries: bound.map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
  }

  /** Sends `status` back, with the host's changes. Every run must be paused. */
  writeStatus(): void {
    this.gpu.device.queue.writeBuffer(this.runs, 0, this.status.i32);
  }

  /** Submits `rounds` rounds, reads the status, and sizes the next submission by how long this one took. */
  async submit(rounds: number, encode: (dispatch: Dispatch) => void): Promise<void> {
    const start = performance.now();
    this.gpu.device.queue.writeBuffer(this.mesh, 4 * 5, Int32Array.of(rounds));
    this.status = await this.pass(encode, this.runs, this.statusCopy);
    const elapsed = performance.now() - start;
    // Firefox takes 100 ms over any read-back. The quickest one seen is the wait, not the work.
    this.latency = Math.min(this.latency, elapsed);
    const working = Math.max(elapsed - (this.latency < 120 ? this.latency : 0), 1);
    const fitting = Math.floor((rounds * SUBMISSION_MS) / working);
    this.affordableRounds = Math.max(Math.min(fitting, 2 * this.affordableRounds, MOST_ROUNDS), 1);
  }

  /** Every run's fields. Every run must be paused. */
  async read(): Promise<Fields[]> {
    const [{ cells, law }] = this.problems;
    const pack = await this.gpu.pipeline(law, "packFields");
    const encode = (dispatch: Dispatch): void =>
      dispatch(pack, Math.ceil(cells / LANES), this.problems.length);
    const packed = await this.pass(encode, this.fields, this.fieldsCopy);
    return this.problems.map((_, n) => {
      const fields = { S: new Float64Array(cells), p: new Float64Array(cells) };
      for (let i = 0; i < cells; i++) {
        fields.S[i] = packed.i32[WORDS.field * (n * cells + i)] / ONE;
        fields.p[i] = packed.f32[WORDS.field * (n * cells + i) + 1];
      }
      return fields;
    });
  }

  dispose(): void {
    for (const buffer of this.owned) buffer.destroy();
  }

  private async pass(
    encode: (dispatch: Dispatch) => void,
    result: GPUBuffer,
    copy: GPUBuffer,
  ): Promise<Words> {
    const encoder = this.gpu.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setBindGroup(0, this.bindings);
    encode((pipeline, x, y) => {
      pass.setPipeline(pipeline);
      pass.dispatchWorkgroups(x, y);
      this.traffic.dispatches++;
    });
    pass.end();
    encoder.copyBufferToBuffer(result, 0, copy, 0, copy.size);
    this.gpu.device.queue.submit([encoder.finish()]);
    this.traffic.readBacks++;
    return new Words(await this.gpu.readBack(copy));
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
