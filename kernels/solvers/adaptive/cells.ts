import type { Memory } from "../../physics/hysteresis/law.ts";

/** The adaptive mesh with its state, now and a step ago. Its arrays have room to spare. */
export class Cells {
  count = 0;
  /** Face i lies above cell i. */
  readonly faces: Float64Array;
  readonly facesBefore: Float64Array;
  readonly S: Float64Array;
  readonly before: Float64Array;
  readonly p: Float64Array;
  /** −τ S_t, by which p differs from the law's pressure. */
  readonly lag: Float64Array;
  /** The least S that has been at the cell's place. */
  readonly minSaturation: Float64Array;
  /** No thinner than this is wanted. It rises where thin cells hold the steps back. */
  readonly floor: Float64Array;
  /** How many more steps the cell must last before it may be joined. */
  readonly grace: Uint8Array;
  readonly branch: Int8Array;
  /** Which segment of the column the cell is in. Where two meet, S may jump, and the face stays put. */
  readonly segment: Int16Array;
  readonly memory: Memory;

  /** `words` is the size of a cell's memory, and `backlash` the move in S that its law need not hear of. */
  constructor(
    readonly capacity: number,
    readonly words: number,
    public backlash: number,
  ) {
    const field = (): Float64Array => new Float64Array(capacity + 1);
    this.faces = field();
    this.facesBefore = field();
    this.S = field();
    this.before = field();
    this.p = field();
    this.lag = field();
    this.minSaturation = field();
    this.floor = field();
    this.grace = new Uint8Array(capacity);
    this.branch = new Int8Array(capacity);
    this.segment = new Int16Array(capacity);
    this.memory = new Float64Array(capacity * words);
  }

  /** These cells if they have room for `count`, and otherwise empty ones that do. */
  withRoom(count: number): Cells {
    return count <= this.capacity ? this : new Cells(Math.ceil(1.5 * count), this.words, this.backlash);
  }

  /** Gives cell i the memory of cell j of `source`. */
  recall(i: number, source: Cells, j: number): void {
    const { words, memory } = this;
    for (let w = 0; w < words; w++) memory[i * words + w] = source.memory[j * words + w];
  }
}
