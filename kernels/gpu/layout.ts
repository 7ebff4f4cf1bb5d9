// The host's view of the structs in wgsl/bindings.wgsl. Every field is 4 bytes.

/** The fixed-point value of S = 1, and the ticks in a leg of time. */
export const ONE = 2 ** 30;
/** Invocations in a workgroup: within the limit of compatibility mode. */
export const LANES = 64;

export const PHASES = { PAUSED: 0, NEW_STEP: 1, ITERATING: 2, STALLED: 3 } as const;

/** Word offsets into a `Run`. */
export const RUN = {
  inflow: 0,
  outflow: 1,
  tau: 2,
  maxStep: 3,
  errorGoal: 4,
  wanted: 5,
  tick: 10,
  ticksLeft: 11,
  pauseAt: 12,
  phase: 14,
  steps: 17,
  solves: 18,
} as const;

/** Word offsets into a `Cell`. */
export const CELL = { S: 0, p: 2, branch: 7 } as const;

/** Sizes in words. */
export const WORDS = { mesh: 8, run: 23, cell: 8, response: 6, pivot: 3, node: 10, field: 2 } as const;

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
