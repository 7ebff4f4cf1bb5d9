import { type Period, SIDES } from "../../../physics/boundaryConditions.ts";
import { show } from "../../../text.ts";
import type { Checkpoint, PlaneProblem } from "../../plane/problem.ts";
import type { Stepped } from "../../plane/readout.ts";
import { GpuError } from "../adapter.ts";
import { Buffers } from "../buffers.ts";
import type { Gpu } from "../device.ts";
import { type Layouts, Structs, Words } from "../structs.ts";
import { boundaryMembers, greatestPorosity, memoryHalves, rockStructs, storeMemory } from "../upload.ts";
import { CELL, Hierarchy, MOST_GROUPS } from "./layout.ts";

/** One dispatch of a round. A lone workgroup takes `level` and all below it. */
export interface Stage {
  pipeline: GPUComputePipeline;
  level: number;
  lone?: boolean;
}

/** The fields that the host reads, and the even and the odd words of the laws' memory. */
function contentsOf({ rockOf, words }: PlaneProblem, start: Checkpoint): Words[] {
  const { S, p, branch } = start;
  const cells = S.length;
  const state = new Words((CELL.ROCK + 1) * cells);
  state.f32.set(S, CELL.SATURATION * cells);
  state.f32.set(S, CELL.MIN_SATURATION * cells);
  state.f32.set(p, CELL.PRESSURE * cells);
  state.i32.set(branch, CELL.BRANCH * cells);
  state.i32.set(rockOf, CELL.ROCK * cells);
  const halves = memoryHalves(words, cells);
  for (let i = 0; i < cells; i++) storeMemory(halves, cells, i, start, i);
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
  private readonly borders: GPUBuffer;
  /** The state and the two halves of the memory, and a copy of each for the host. */
  private readonly held: GPUBuffer[];
  private readonly copies: GPUBuffer[];
  private readonly bindings: GPUBindGroup[];

  constructor(
    gpu: Gpu,
    private readonly layouts: Layouts,
    private readonly problem: PlaneProblem,
  ) {
    super(gpu, new Structs(layouts.Status), [problem]);
    const { rows, columns, rocks, words } = problem;
    const cells = rows * columns;
    const hierarchy = (this.hierarchy = new Hierarchy(rows, columns));
    const largest =
      4 * Math.max(Object.keys(CELL).length * cells, hierarchy.words, Math.ceil(words / 2) * cells);
    const allowed = gpu.device.limits.maxStorageBufferBindingSize;
    if (largest > allowed)
      throw new GpuError(
        `the plane needs a buffer of ${show(largest / 1e6)} MB, and the GPU allows ${show(allowed / 1e6)}`,
      );

    const start = problem.start();
    this.set({ window: [start.from, start.to] });
    const { UNIFORM, STORAGE, COPY_SRC, MAP_READ } = GPUBufferUsage;
    const [state, ...memory] = contentsOf(problem, start);
    this.held = [Object.keys(CELL).length * cells, ...memory].map((content) =>
      this.buffer(content, STORAGE | COPY_SRC),
    );
    gpu.device.queue.writeBuffer(this.held[0], 0, state.i32);
    this.copies = [CELL.ROCK * cells, ...memory.map(({ f32 }) => f32.length)].map((size) =>
      this.buffer(size, MAP_READ),
    );
    this.borders = this.buffer(2 * MOST_GROUPS + (2 * columns * layouts.Boundary.size) / 4, STORAGE);
    const [tables, system] = [
      this.buffer(rockStructs(layouts, rocks), STORAGE),
      this.buffer(hierarchy.words, STORAGE),
    ];

    const { levels, records, firstSmall } = hierarchy;
    const groups = (level: number): number => hierarchy.groupsFor(level, gpu.software);
    this.bindings = levels.slice(0, firstSmall + 1).map((_, level) => {
      const mesh = new Structs(layouts.Mesh);
      mesh.set({ rows, columns, stride: cells, records, greatestPorosity: greatestPorosity(rocks) });
      mesh.set({
        level,
        groups: groups(level),
        levels: levels.length,
        finestGroups: groups(0),
        starts: levels.map((each) => each.start),
      });
      const [fields, ...halves] = this.held;
      return this.bind([
        this.buffer(mesh.words, UNIFORM),
        tables,
        this.statusBuffer,
        fields,
        system,
        this.borders,
        ...halves,
      ]);
    });
  }

  change(period: Period): void {
    const { problem } = this;
    const boundaries = new Structs(this.layouts.Boundary, 2 * problem.columns);
    SIDES.forEach((side, n) => {
      const initial = problem.boundariesOf(period, side, true);
      problem.boundariesOf(period, side, false).forEach((condition, column) => {
        boundaries.set(boundaryMembers(condition), n * problem.columns + column, "face.");
        boundaries.set({ initialInflow: initial[column].inflow }, n * problem.columns + column);
      });
    });
    this.gpu.device.queue.writeBuffer(
      this.borders,
      this.layouts.Borders.members[1].offset,
      boundaries.words.i32,
    );
    this.restart(problem, period);
  }

  /** Submits `opening` and then `rounds` rounds. */
  submit(opening: Stage[], round: Stage[], rounds: number): Promise<void> {
    return this.submitPass(
      (dispatch) => {
        for (const { pipeline, level, lone } of opening.concat(...Array<Stage[]>(rounds).fill(round)))
          dispatch(
            pipeline,
            this.bindings[level],
            lone ? 1 : this.hierarchy.groupsFor(level, this.gpu.software),
          );
      },
      () => rounds,
    );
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
      carried: field(CELL.CARRIED),
      flux: new Float32Array(2 * cells).map((_, n) => (n % 2 ? across : down)[n >> 1]),
      memory,
      from: this.get("window.0"),
      to: this.get("window.1"),
    };
  }
}
