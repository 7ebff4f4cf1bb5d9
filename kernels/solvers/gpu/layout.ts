// How the host and the shaders number what they share. Every word is 4 bytes.

export const numbering = <Name extends string>(...names: Name[]): Record<Name, number> =>
  Object.fromEntries(names.map((name, n) => [name, n])) as Record<Name, number>;

/** The fixed-point volume of a full cell of the most porous rock, and the ticks in a leg of time. */
export const ONE = 2 ** 30;
/** Invocations in a workgroup: within the limit of compatibility mode. */
export const LANE_BITS = 6;
export const LANES = 1 << LANE_BITS;

export const PHASES = numbering("PAUSED", "SOLVING", "SOLVED", "STALLED");
/** What a solve can find, beside `MOVED` and `WAITING`. */
export const DISTURBED = { DISTURBED_ABOVE: 4, DISTURBED_BELOW: 8 } as const;

/** The fields of a column's `state`. Steps take turns with the two copies of `VOLUME` and `MIN_SATURATION`, and the three of `TRANSFER`. */
export const STATE = { VOLUME: 0, TRANSFER: 2, PRESSURE: 5, BRANCH: 6, ROCK: 7, MIN_SATURATION: 8 } as const;
/** What elimination leaves for substitution. */
export const SCRATCH = numbering(
  "COUPLING",
  "OFFSET",
  "TO_FIRST",
  "TO_NEXT",
  "LOWEST",
  "HIGHEST",
  "DRIFT",
  "CELL_CAPACITY",
  "MOBILITY_SLOPE",
);
export const FIELDS = { state: STATE.MIN_SATURATION + 2, scratch: Object.keys(SCRATCH).length };

/**
 * Words of a cell that one solve reads and writes in one rock without trapping, under a law without memory, with open ends.
 * Elimination reads a volume, two transfers, p and the branch, and writes a volume, a transfer and the scratch.
 * Substitution reads the scratch, and reads and writes the transfer and p. Tables stay in the cache.
 */
export const BYTES_MOVED = 4 * (5 + 2 + 2 * SCRATCH.MOBILITY_SLOPE + 4);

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
