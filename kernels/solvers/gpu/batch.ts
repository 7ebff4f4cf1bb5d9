import { type Period, SIDES } from "../../physics/boundaryConditions.ts";
import type { Readout } from "../solver.ts";
import type { Problem } from "../uniform/problem.ts";
import { GpuError } from "./adapter.ts";
import { Buffers, withRoom } from "./buffers.ts";
import { fieldsOf, firstWindow, initialFields, referenceFluxes, rocksIn } from "./contents.ts";
import type { Gpu } from "./device.ts";
import { Blocking, FIELDS, LANES, STATE } from "./layout.ts";
import { featuresOf, layoutsOf } from "./shader.ts";
import { type Layouts, Structs } from "./structs.ts";
import { boundaryMembers, greatestPorosity, rockStructs } from "./upload.ts";

/** The buffers of one column, or of many that share a mesh and their rocks. */
export class Batch extends Buffers {
  readonly blocking: Blocking;
  private readonly stride: number;
  private readonly mesh: Structs;
  private readonly meshBuffer: GPUBuffer;
  private readonly state: GPUBuffer;
  private readonly fieldCopies: GPUBuffer[];
  private readonly bindings: GPUBindGroup;

  /** Throws `GpuError` if the device has no room. */
  static async create(gpu: Gpu, problems: Problem[]): Promise<Batch> {
    const layouts = await layoutsOf(featuresOf(problems[0]));
    return withRoom(gpu, () => new Batch(gpu, layouts, problems));
  }

  private constructor(
    gpu: Gpu,
    layouts: Layouts,
    private readonly problems: Problem[],
  ) {
    super(gpu, new Structs(layouts.Run, problems.length), problems);
    const [first] = problems;
    const { cells, chunkBits, blocks } = (this.blocking = new Blocking(first.cells, gpu.software));
    const stride = (this.stride = problems.length * blocks * (LANES << chunkBits));
    const rocks = rocksIn(first);
    const fields = Math.max(FIELDS.state, ...rocks.map(({ law }) => Math.ceil(law.memory / 2)));
    if (4 * stride * fields > gpu.device.limits.maxStorageBufferBindingSize)
      throw new GpuError("the mesh is too large for the GPU's buffers");

    this.mesh = new Structs(layouts.Mesh);
    this.mesh.set({
      cells,
      chunkBits,
      blocks,
      stride,
      pressureSpan: first.pressureSpan,
      perPore: 1 / greatestPorosity(rocks),
    });
    problems.forEach((problem, run) => {
      const [inflow, outflow] = referenceFluxes(problem);
      this.set(
        { window: firstWindow(problem, this.blocking), "own.inflow": inflow, "own.outflow": outflow },
        run,
      );
      this.change(problem.periods[0], run);
    });
    const [state, ...memory] = initialFields(problems, this.blocking, stride);
    const { UNIFORM, STORAGE, COPY_SRC, MAP_READ } = GPUBufferUsage;
    this.meshBuffer = this.buffer(this.mesh.words, UNIFORM);
    this.state = this.buffer(state, STORAGE | COPY_SRC);
    this.fieldCopies = Array.from({ length: first.traps ? 3 : 2 }, () => this.buffer(stride, MAP_READ));
    this.bindings = this.bind([
      this.meshBuffer,
      this.buffer(rockStructs(layouts, rocks), STORAGE),
      this.statusBuffer,
      this.state,
      this.buffer(stride * FIELDS.scratch, STORAGE),
      this.buffer((problems.length * (blocks + 1) * (LANES + 1) * layouts.Node.size) / 4, STORAGE),
      ...memory.map((half) => this.buffer(half, STORAGE)),
    ]);
  }

  change(period: Period, run = 0): void {
    SIDES.forEach((side, n) => this.status.set(boundaryMembers(period[side]), run, `boundaries.${n}.face.`));
    this.restart(this.problems[run], period, run);
  }

  /** Dispatches each pipeline in turn with its count of workgroups, `repeats` times over. `solo` takes `rounds` rounds in one. */
  submit(stages: [GPUComputePipeline, number][], rounds: number, repeats = 1): Promise<void> {
    const before = this.get("solves");
    this.mesh.set({ rounds });
    this.gpu.device.queue.writeBuffer(this.meshBuffer, 0, this.mesh.words.i32);
    return this.submitPass(
      (dispatch) => {
        for (let n = 0; n < repeats; n++)
          for (const [pipeline, workgroups] of stages) dispatch(pipeline, this.bindings, workgroups);
      },
      () => (this.problems.length > 1 ? rounds : this.get("solves") - before + 1),
    );
  }

  /** Every run's fields. Every run must be paused. */
  async read(): Promise<Readout[]> {
    const { problems, blocking, stride, fieldCopies } = this;
    const encoder = this.gpu.device.createCommandEncoder();
    const size = stride / problems.length;
    problems.forEach((_, run) => {
      const copy = this.get("step.steps", run) % 2;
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
      fieldsOf(problem, blocking, copies, run, [this.get("window.0", run), this.get("window.1", run)]),
    );
  }
}
