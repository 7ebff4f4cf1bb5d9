import { boundaryBranch, SIDES, type Period } from "../../../physics/boundaryConditions.ts";
import { show } from "../../../text.ts";
import type { Checkpoint, PlaneProblem } from "../../plane/problem.ts";
import type { Stepped } from "../../plane/readout.ts";
import { SCHEME } from "../../solver.ts";
import { GpuError } from "../adapter.ts";
import { Buffers } from "../buffers.ts";
import { greatestPorosity, kindOf, tablesOf } from "../contents.ts";
import type { Gpu } from "../device.ts";
import { Words } from "../layout.ts";
import { CELL, CLOCK, Hierarchy, MOST_GROUPS, PLANE_WORDS } from "./layout.ts";

/** One dispatch of a round. A lone workgroup takes `level` and all below it. */
export interface Stage {
  pipeline: GPUComputePipeline;
  level: number;
  lone?: boolean;
}

/** The fields that the host reads, and the even and the odd words of the laws' memory. */
function contentsOf({ rockOf, words }: PlaneProblem, { S, p, branch, memory }: Checkpoint): Words[] {
  const cells = S.length;
  const state = new Words((CELL.ROCK + 1) * cells);
  state.f32.set(S, CELL.SATURATION * cells);
  state.f32.set(S, CELL.MIN_SATURATION * cells);
  state.f32.set(p, CELL.PRESSURE * cells);
  state.i32.set(branch, CELL.BRANCH * cells);
  state.i32.set(rockOf, CELL.ROCK * cells);
  const halves = [0, 1].map(() => new Words(Math.max(Math.ceil(words / 2) * cells, 1)));
  for (let word = 0; word < words; word++)
    for (let i = 0; i < cells; i++) halves[word % 2].f32[(word >> 1) * cells + i] = memory[words * i + word];
  return [state, ...halves];
}

/** The way back from `contentsOf`. */
export function memoryIn({ rockOf: { length: cells }, words }: PlaneProblem, halves: Words[]): Float64Array {
  const memory = new Float64Array(words * cells);
  for (let word = 0; word < words; word++)
    for (let i = 0; i < cells; i++) memory[words * i + word] = halves[word % 2].f32[(word >> 1) * cells + i];
  return memory;
}

/** What a plane holds on the device. */
export class PlaneBuffers extends Buffers {
  readonly hierarchy: Hierarchy;
  /** The clock as last read. */
  status = new Words(PLANE_WORDS.control);
  private readonly control: GPUBuffer;
  private readonly borders: GPUBuffer;
  private readonly statusCopy: GPUBuffer;
  /** The state and the two halves of the memory, and a copy of each for the host. */
  private readonly held: GPUBuffer[];
  private readonly copies: GPUBuffer[];
  private readonly bindings: GPUBindGroup[];

  constructor(
    gpu: Gpu,
    private readonly problem: PlaneProblem,
  ) {
    super(gpu);
    const { rows, columns, rocks, words } = problem;
    const cells = rows * columns;
    const hierarchy = (this.hierarchy = new Hierarchy(rows, columns));
    const largest = 4 * Math.max(PLANE_WORDS.cell * cells, hierarchy.words, Math.ceil(words / 2) * cells);
    const allowed = gpu.device.limits.maxStorageBufferBindingSize;
    if (largest > allowed)
      throw new GpuError(
        `the plane needs a buffer of ${show(largest / 1e6)} MB, and the GPU allows ${show(allowed / 1e6)}`,
      );

    const start = problem.start();
    for (const key of ["gravity", "tau", "maxStep", "errorGoal"] as const)
      this.status.f32[CLOCK[key]] = problem[key];
    this.status.i32.set([start.from, start.to], CLOCK.firstRow);
    const { UNIFORM, STORAGE, COPY_SRC, MAP_READ } = GPUBufferUsage;
    const [state, ...memory] = contentsOf(problem, start);
    this.held = [PLANE_WORDS.cell * cells, ...memory.map(({ f32 }) => f32)].map((content) =>
      this.buffer(content, STORAGE | COPY_SRC),
    );
    gpu.device.queue.writeBuffer(this.held[0], 0, state.i32);
    this.copies = [CELL.ROCK * cells, ...memory.map(({ f32 }) => f32.length)].map((size) =>
      this.buffer(size, MAP_READ),
    );
    this.control = this.buffer(PLANE_WORDS.control, STORAGE | COPY_SRC);
    this.statusCopy = this.buffer(PLANE_WORDS.control, MAP_READ);
    this.borders = this.buffer(2 * MOST_GROUPS + 2 * columns * PLANE_WORDS.end, STORAGE);
    const [tables, system] = [this.buffer(tablesOf(rocks), STORAGE), this.buffer(hierarchy.words, STORAGE)];

    const { levels, records, firstSmall } = hierarchy;
    const groups = (level: number): number => hierarchy.groupsFor(level, gpu.software);
    this.bindings = levels.slice(0, firstSmall + 1).map((_, level) => {
      const mesh = new Words(PLANE_WORDS.mesh);
      mesh.i32.set([rows, columns, cells, records, level, groups(level), levels.length, groups(0)]);
      mesh.f32[8] = greatestPorosity(rocks);
      mesh.i32.set(
        levels.map((each) => each.start),
        12,
      );
      const [fields, ...halves] = this.held;
      return this.bind([
        this.buffer(mesh.i32, UNIFORM),
        tables,
        this.control,
        fields,
        system,
        this.borders,
        ...halves,
      ]);
    });
  }

  /** A whole number of the clock. */
  count(key: keyof typeof CLOCK): number {
    return this.status.i32[CLOCK[key]];
  }

  /** Sets the total flux and the ends, and starts the steps afresh. The run must be paused. */
  writePeriod(period: Period): void {
    const { problem, status } = this;
    const ends = new Words(2 * problem.columns * PLANE_WORDS.end);
    let at = 0;
    for (const side of SIDES) {
      const quiet = problem.endsOf(period, side, true);
      problem.endsOf(period, side, false).forEach((end, column) => {
        ends.i32.set([kindOf(end), boundaryBranch(end, Infinity, -Infinity)], at);
        ends.f32.set([end.inflow, quiet[column].inflow, end.minPressure, end.maxPressure], at + 2);
        at += PLANE_WORDS.end;
      });
    }
    this.gpu.device.queue.writeBuffer(this.borders, 8 * MOST_GROUPS, ends.i32);
    status.f32[CLOCK.total] = period.total;
    status.f32[CLOCK.dt] = 0;
    status.f32[CLOCK.wanted] = SCHEME.FIRST_STEP * Math.max(status.f32[CLOCK.wanted], problem.maxStep);
  }

  /** Sends `status` back with the host's changes. The run must be paused. */
  writeStatus(): void {
    this.gpu.device.queue.writeBuffer(this.control, 0, this.status.i32);
  }

  /** Submits `opening` and then `rounds` rounds, and reads the status. */
  async submit(opening: Stage[], round: Stage[], rounds: number): Promise<void> {
    const start = performance.now();
    const encoder = this.gpu.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    for (const { pipeline, level, lone } of opening.concat(...Array<Stage[]>(rounds).fill(round))) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, this.bindings[level]);
      pass.dispatchWorkgroups(lone ? 1 : this.hierarchy.groupsFor(level, this.gpu.software));
      this.traffic.dispatches++;
    }
    pass.end();
    encoder.copyBufferToBuffer(this.control, 0, this.statusCopy, 0, this.statusCopy.size);
    [this.status] = await this.readBack(encoder, [this.statusCopy]);
    this.pace(rounds, performance.now() - start);
  }

  /** The fields, with all else that the CPU would need to carry on. The run must be paused. */
  async read(): Promise<Stepped & { branch: Int8Array; memory: Words[] }> {
    const encoder = this.gpu.device.createCommandEncoder();
    this.copies.forEach((copy, n) => encoder.copyBufferToBuffer(this.held[n], 0, copy, 0, copy.size));
    const [{ f32, i32 }, ...memory] = await this.readBack(encoder, this.copies);
    const cells = this.problem.rockOf.length;
    const field = (index: number): Float32Array => f32.subarray(index * cells, (index + 1) * cells);
    const [down, across] = [field(CELL.FLUX_DOWN), field(CELL.FLUX_ACROSS)];
    return {
      S: new Float64Array(field(CELL.SATURATION)),
      p: new Float64Array(field(CELL.PRESSURE)),
      minSaturation: this.problem.traps ? new Float64Array(field(CELL.MIN_SATURATION)) : undefined,
      branch: new Int8Array(i32.subarray(CELL.BRANCH * cells, (CELL.BRANCH + 1) * cells)),
      change: field(CELL.CHANGE),
      debt: field(CELL.DEBT),
      flux: new Float32Array(2 * cells).map((_, n) => (n % 2 ? across : down)[n >> 1]),
      memory,
      from: this.count("firstRow"),
      to: this.count("endRow"),
    };
  }
}
