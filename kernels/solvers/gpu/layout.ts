// The host's view of wgsl/column/bindings.wgsl. Every word is 4 bytes.

/** The fixed-point volume of a full cell of the most porous rock, and the ticks in a leg of time. */
export const ONE = 2 ** 30;
/** Invocations in a workgroup: within the limit of compatibility mode. */
export const LANE_BITS = 6;
export const LANES = 1 << LANE_BITS;

export const PHASES = { PAUSED: 0, SOLVING: 1, CLOSING: 2, STALLED: 3 } as const;
/** What a solve can find, beside `MOVED` and `WAITING`. */
export const STIRRED = { STIRRED_ABOVE: 4, STIRRED_BELOW: 8 } as const;

/** The fields of `state`. Steps take turns with the two copies of `VOLUME` and `MIN_SATURATION`, and the three of `TRANSFER`. */
export const STATE = { VOLUME: 0, TRANSFER: 2, PRESSURE: 5, BRANCH: 6, ROCK: 7, MIN_SATURATION: 8 } as const;
/** What elimination leaves for substitution. */
export const SCRATCH = {
  COUPLING: 0,
  OFFSET: 1,
  TO_FIRST: 2,
  TO_NEXT: 3,
  LOWEST: 4,
  HIGHEST: 5,
  DRIFT: 6,
  GIVE: 7,
} as const;

/** Word offsets into a `Run`'s present clock. */
export const RUN = {
  inflow: 0,
  outflow: 1,
  tau: 2,
  maxStep: 3,
  errorGoal: 4,
  wanted: 5,
  dt: 6,
  tick: 14,
  ticksLeft: 15,
  pauseAt: 16,
  phase: 18,
  steps: 21,
  solves: 22,
  firstChunk: 23,
  endChunk: 24,
  solvedChunks: 25,
  gravity: 26,
  total: 27,
  /** Two words each: the top's and the bottom's. */
  admitted: 28,
  /** Past both clocks and the findings: the two ends. */
  ends: 63,
} as const;

/** Word offsets into an `BoundaryCondition`, and its kinds. */
export const END = { kind: 0, piece: 1, inflow: 2, minPressure: 3, maxPressure: 4 } as const;
export const END_KINDS = { NEUMANN: 0, ATMOSPHERIC: 1, DIRICHLET: 2, FREEDRAINAGE: 3 } as const;

/** Sizes in words, and counts of fields. A rock's words are followed by the laws' parameters. */
export const WORDS = { mesh: 8, run: 88, end: 12, node: 12, rock: 5, state: 10, scratch: 8 } as const;

/**
 * Words of a cell that one solve reads and writes in one rock without trapping, under a law without memory.
 * Elimination reads a volume, two transfers, p and the branch, and writes a volume, a transfer and the scratch.
 * Substitution reads the scratch, and reads and writes the transfer and p. Tables stay in the cache.
 */
export const BYTES_MOVED = 4 * (5 + 2 + WORDS.scratch + WORDS.scratch + 4);

/** How a mesh is cut into blocks, and where a cell lies within a field. */
export class Blocking {
  readonly chunkBits: number;
  readonly chunks: number;
  readonly blocks: number;

  /**
   * A small mesh is one block. A large one has chunks of up to 32 cells, and at most 16 × `LANES` blocks.
   * Hardware wants many lanes at work, and so short chunks. A software adapter pays for each lane, and wants long ones.
   */
  constructor(
    readonly cells: number,
    software: boolean,
  ) {
    const bitsFor = (blocks: number): number => Math.ceil(Math.log2(cells / (LANES * blocks)));
    const large = Math.max(bitsFor(software ? 8 : 256), 3);
    this.chunkBits = bitsFor(1) <= 4 ? Math.max(bitsFor(1), 1) : Math.min(large, 5);
    this.chunks = Math.ceil(cells / 2 ** this.chunkBits);
    this.blocks = Math.ceil(this.chunks / LANES);
  }

  slotOf(run: number, cell: number): number {
    const { chunkBits } = this;
    const chunk = cell >> chunkBits;
    const block = run * this.blocks + Math.floor(chunk / LANES);
    return ((block << chunkBits) + cell - (chunk << chunkBits)) * LANES + (chunk % LANES);
  }
}

/** One stretch of memory, seen as each of WGSL's scalar types. */
export class Words {
  readonly f32: Float32Array<ArrayBuffer>;
  readonly i32: Int32Array<ArrayBuffer>;

  constructor(source: number | ArrayBuffer) {
    const buffer = typeof source === "number" ? new ArrayBuffer(4 * source) : source;
    this.f32 = new Float32Array(buffer);
    this.i32 = new Int32Array(buffer);
  }
}
