import { CellProperties } from "../../discretisation/rockTable.ts";
import { type Memory, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import type { Segment } from "./problem.ts";

// The adaptive mesh is a list of cells from the top down. Neighbours share a face. Between steps, a field holds the
// accepted solution, and within a step Newton's iterate.

export class Face {
  /** Where it was one step and two steps ago. */
  lastX: number;
  earlierX = NaN;
  speed = NaN;
  /** k times its speed, as BDF2 has it. */
  displacement = NaN;
  /** The weight of the cell above in linear interpolation, and in the S that the face sweeps over. */
  upperWeight = NaN;
  sweptWeight = NaN;
  /** Whether it takes Kirchhoff's mean. That holds for the rest of the step, so that Newton's method has one equation to solve. */
  steep = false;
  /** The artificial viscosity ν, and the weight that upwinding adds to the cell above. */
  viscosity = NaN;
  upwindWeight = NaN;
  /** F, and its derivatives by S above, S below, −p above and p below. Only saturation sets the last two apart. */
  flux = NaN;
  bySAbove = NaN;
  bySBelow = NaN;
  conductanceAbove = NaN;
  conductanceBelow = NaN;

  constructor(public x: number) {
    this.lastX = x;
  }
}

/** A tangent of a cell's curve p(S). Its S is NaN while it has yet to be found. */
export class Line {
  S = NaN;
  p = NaN;
  /** −dp/dS */
  slope = NaN;

  set(S: number, p: number, slope: number): void {
    this.S = S;
    this.p = p;
    this.slope = slope;
  }

  pressureAt(S: number): number {
    return this.p - this.slope * (S - this.S);
  }
}

export class Cell extends CellProperties {
  p = NaN;
  /** −τ S_t, by which p differs from the law's pressure. */
  dynamicPressure = 0;
  branch = SCANNING;
  /** The law's own floats, and then the S at which the cell reverses: see history.ts. */
  memory: Memory;
  private readonly memories: Memory[];
  /** The state at the start of the step, and S a step before that. */
  readonly last: {
    S: number;
    earlierS: number;
    p: number;
    dynamicPressure: number;
    minSaturation: number;
    branch: number;
    memory: Memory;
  };
  /** No thinner than this is wanted. It rises where thin cells hold the steps back. */
  minWidth = NaN;
  wantedWidth = NaN;
  /** How many more steps the cell must last before it may be joined. */
  grace = 0;
  /** How far from its linear extrapolation S ended in the last step: the second difference of S in time. */
  deviation = 0;

  // Set by `Step.begin`.
  width = NaN;
  /** The part of BDF2's volume that comes from the step before. */
  historyVolume = NaN;
  predicted = NaN;
  /** How much an error here counts: little in a cell so thin that its front is not resolved anyway. */
  errorWeight = NaN;
  /**
   * Whether the cell is under play and moves, and so rests where V = 0. One that holds still rests at its last S
   * instead: with V = 0, BDF2 would carry it on past a sudden stop, and play would keep that overshoot for good.
   */
  restsAtZeroRate = false;
  /** The S at which it is `FULL`. With two phases, whose mobility keeps it from filling, there is none. */
  full = Infinity;

  // Set by `lineariseLaw`, in curve.ts.
  readonly wettingLine = new Line();
  readonly dryingLine = new Line();
  /** The S at which those two branches meet. */
  reversal = NaN;
  /** −dp/dS of its present branch, which is 0 at rest, and the least of that and of the main curves. */
  branchSlope = NaN;
  capillarySlope = NaN;
  /** The S from which Newton's method goes on. Under a law with memory, the tangent there is known. */
  nextS = NaN;

  constructor(
    readonly segment: Segment,
    public top: Face,
    public bottom: Face,
    baseTau: number,
  ) {
    super(segment.rock, baseTau);
    const words = segment.rock.law.memory;
    this.memory = words > 0 ? new Float64Array(words + 1) : NO_MEMORY;
    this.memories = [this.memory];
    this.last = {
      S: NaN,
      earlierS: NaN,
      p: NaN,
      dynamicPressure: NaN,
      minSaturation: NaN,
      branch: SCANNING,
      memory: this.memory,
    };
  }

  /** Gives the cell a copy of its last memory, which a trial may change and still be rejected. */
  ownMemory(): void {
    const { last } = this;
    if (this.memory !== last.memory) return;
    this.memory = this.memories[this.memories[0] === last.memory ? 1 : 0] ??= new Float64Array(
      last.memory.length,
    );
    for (let word = 0; word < last.memory.length; word++) this.memory[word] = last.memory[word];
  }

  /** The tangent on the side `WETTING` or `DRYING`. */
  line(side: number): Line {
    return side === WETTING ? this.wettingLine : this.dryingLine;
  }
}

const NO_MEMORY = new Float64Array(0);

/** The face above cell i, which for the last i is the bottom. */
export const faceAbove = (cells: Cell[], i: number): Face =>
  i < cells.length ? cells[i].top : cells[i - 1].bottom;

/** Whether S may jump between two neighbouring cells. */
export const isJunction = (above: Cell, below: Cell): boolean =>
  above.segment !== below.segment && below.segment.junction;

/** The distance between the centres of two neighbouring cells. */
export const spacing = (above: Cell, below: Cell): number => (below.bottom.x - above.top.x) / 2;
