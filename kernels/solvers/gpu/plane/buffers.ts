import { type CellState, emptyState } from "../../../discretisation/equalCells.ts";
import { type Period, SIDES } from "../../../physics/boundaryConditions.ts";
import { byRows, type Sliced } from "../../../slices.ts";
import type { Checkpoint, PlaneProblem } from "../../plane/problem.ts";
import { settled, type Stepped } from "../../plane/readout.ts";
import { Buffers } from "../buffers.ts";
import { Gpu } from "../device.ts";
import { type Layouts, Structs } from "../structs.ts";
import { boundaryMembers, greatestPorosity, rockStructs } from "../upload.ts";
import { CELL, FIELDS_IN_BINDING, Hierarchy } from "./layout.ts";

/** A plane as it was read back, with all else that the CPU would need to carry on. */
export interface ReadBack extends Stepped {
  branch: Int32Array;
  /** A field for each word. */
  memory: Float32Array[];
}

/** The fields that are read back, but for the carried residual and the laws' memory. */
const READ = [
  "SATURATION",
  "PRESSURE",
  "MIN_SATURATION",
  "CHANGE",
  "FLUX_DOWN",
  "FLUX_ACROSS",
  "BRANCH",
] as const;
/** The laws' memory has the binding after the fields, and is numbered on from them. */
const MEMORY = 3 * FIELDS_IN_BINDING;

/** What a plane holds on the device. A round is two dispatches. */
export class PlaneBuffers extends Buffers {
  readonly hierarchy: Hierarchy;
  protected override readonly mostRounds = 8192;
  private readonly held: GPUBuffer[];
  /** One for each field that the host reads. */
  private readonly copies: GPUBuffer[];
  /** For the two turns. */
  private readonly bindings: GPUBindGroup[];

  constructor(
    gpu: Gpu,
    private readonly layouts: Layouts,
    private readonly problem: PlaneProblem,
  ) {
    const { rows, columns, rocks, words } = problem;
    const boardBytes = boundariesOffset(layouts) + 2 * columns * layouts.Boundary.size;
    super(gpu, new Structs(layouts.Status), [problem], boardBytes / 4);
    const hierarchy = (this.hierarchy = new Hierarchy(rows, columns));
    const { levels, records, firstSmall } = hierarchy;
    const stride = rows * columns;
    const { UNIFORM, STORAGE, COPY_SRC, MAP_READ } = GPUBufferUsage;
    this.held = hierarchy.wordsFor(words).map((size) => this.buffer(size, STORAGE | COPY_SRC));
    this.copies = Array.from({ length: READ.length + 1 + words }, () => this.buffer(stride, MAP_READ));
    const tables = this.buffer(rockStructs(layouts, rocks), STORAGE);
    this.bindings = [0, 1].map((turn) => {
      const mesh = new Structs(layouts.Mesh);
      mesh.set({ rows, columns, stride, records, finestRecords: levels[0].end, firstSmall, turn });
      mesh.set({ levels: levels.length, starts: levels.map(({ start }) => start) });
      mesh.set({ groups: hierarchy.groupsFor(gpu.software), greatestPorosity: greatestPorosity(rocks) });
      return this.bind([this.buffer(mesh.words, UNIFORM), tables, this.statusBuffer, ...this.held]);
    });
  }

  /** Sends the start, a field at a time. */
  *load({ S, p, branch, memory, from, to }: Checkpoint): Sliced {
    const { words, rockOf } = this.problem;
    const write = (field: number, values: Float32Array<ArrayBuffer> | Int32Array<ArrayBuffer>): void =>
      this.gpu.device.queue.writeBuffer(...this.placeOf(field), values);
    this.set({ window: [from, to] });
    yield write(CELL.SATURATION, new Float32Array(S));
    yield write(CELL.MIN_SATURATION, new Float32Array(S));
    yield write(CELL.PRESSURE, new Float32Array(p));
    yield write(CELL.BRANCH, new Int32Array(branch));
    yield write(CELL.ROCK, new Int32Array(rockOf));
    for (let word = 0; word < words; word++) {
      const values = new Float32Array(S.length);
      for (let i = 0; i < S.length; i++) values[i] = memory[words * i + word];
      yield write(MEMORY + word, values);
    }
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
      this.statusBuffer,
      boundariesOffset(this.layouts),
      boundaries.words.i32,
    );
    this.restart(problem, period);
  }

  submit(pipeline: GPUComputePipeline, rounds: number): Promise<void> {
    const before = this.get("own.dispatches");
    const groups = this.hierarchy.groupsFor(this.gpu.software);
    return this.submitPass(
      (dispatch) => {
        for (let n = 0; n < 2 * rounds; n++) dispatch(pipeline, this.bindings[n % 2], groups);
      },
      () => (this.get("own.dispatches") - before) / 2,
    );
  }

  /** The run must be paused. */
  async read(): Promise<ReadBack> {
    const { words, traps } = this.problem;
    const lastCarried = CELL.CARRIED + 2 * ((this.get("step.steps") + 2) % 3);
    const fields = [
      ...READ.map((name) => CELL[name]),
      lastCarried,
      ...Array.from({ length: words }, (_, word) => MEMORY + word),
    ];
    const encoder = this.gpu.device.createCommandEncoder();
    this.copies.forEach((copy, n) =>
      encoder.copyBufferToBuffer(...this.placeOf(fields[n]), copy, 0, copy.size),
    );
    const copies = await this.readBack(encoder, this.copies);
    const [S, p, minSaturation, change, fluxDown, fluxAcross, branch, carried, ...memory] = copies.map(
      ({ f32 }) => f32,
    );
    return {
      ...{ S, p, change, fluxDown, fluxAcross, carried, memory },
      minSaturation: traps ? minSaturation : undefined,
      branch: new Int32Array(branch.buffer),
      from: this.get("window.0"),
      to: this.get("window.1"),
    };
  }

  private placeOf(field: number): [buffer: GPUBuffer, offset: number] {
    const binding = Math.floor(Math.min(field, MEMORY) / FIELDS_IN_BINDING);
    return [this.held[binding], 4 * (field - binding * FIELDS_IN_BINDING) * this.problem.rockOf.length];
  }
}

const boundariesOffset = (layouts: Layouts): number => layouts.Board.members[2].offset;

/** The state from which the CPU carries on. */
export function* stateIn(problem: PlaneProblem, fields: ReadBack): Sliced<CellState> {
  const { rows, columns, rocks, words } = problem;
  const saturationOf = yield* settled(problem, fields);
  const state = emptyState(rows * columns, rocks);
  yield* byRows(0, rows, columns, (row) => {
    for (let i = row * columns, end = i + columns; i < end; i++) {
      state.S[i] = saturationOf(i);
      state.p[i] = fields.p[i];
      state.branch[i] = fields.branch[i];
      if (state.minSaturation && fields.minSaturation) state.minSaturation[i] = fields.minSaturation[i];
      for (let word = 0; word < words; word++) state.memory[words * i + word] = fields.memory[word][i];
    }
  });
  return state;
}
