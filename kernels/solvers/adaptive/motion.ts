import { clamp } from "../../numbers.ts";
import { type Cell, faceAbove, spacing } from "./mesh.ts";
import { type AdaptiveProblem, FORMING, type Segment } from "./problem.ts";

// How fast each face of the mesh moves. A front that takes its cells along needs no short steps.

/** In widths of a front: the zone that holds still about a junction, so that nothing frozen there is smeared. */
const STILL_ZONE = 3;
/** In top wave speeds. Faster ends would only make cells so wide that their rounding showed in the mass. */
const FASTEST_END = 20;
/** In top wave speeds. Where S is nearly level, the speed of a level says nothing, and can be anything. */
const FASTEST_LEVEL = 4;
/** Faces start to move at a crossing of still cells of so many tolerances, or on weather's wider cells of 1. They stop at a share of that. */
const CROSSING = { start: 460, stop: 1 / 4 };
/** The most that a cell's width may change in a step, as a share of it. */
const GREATEST_STRAIN = 0.15;

/** Every wave of one step in an endless column stands still in x/t. So the faces beyond the still zone move at that. */
function expand({ usualWidth }: AdaptiveProblem, cells: Cell[], t: number): void {
  const age = Math.max(t, FORMING * usualWidth);
  const stillZone = STILL_ZONE * usualWidth * (age / usualWidth) ** 0.25;
  for (let i = 0; i <= cells.length; i++) {
    const face = faceAbove(cells, i);
    const ramp = clamp(Math.abs(face.x) / stillZone - 1, 0, 1);
    face.speed = ramp * ramp * (3 - 2 * ramp) * clamp(face.x / age, -FASTEST_END, FASTEST_END);
  }
}

/** −S_t · lastDt/S_x: how far the level of S at the face between two cells went in the last step. */
function levelTravel(above: Cell, below: Cell): number {
  const jump = below.S - above.S;
  const change = (below.S - below.last.S + (above.S - above.last.S)) / 2;
  return below.top.x - below.top.lastX - (jump === 0 ? 0 : (change * spacing(above, below)) / jump);
}

/** The mesh of a column with ends, or with more than one step in its start. */
export class MeshMotion {
  /** The segments whose faces follow their fronts. */
  private readonly following = new Set<Segment>();

  constructor(private readonly problem: AdaptiveProblem) {}

  /** Sets the speed of each face at the time t, `age` after the last change of the flow. Returns the longest step that they allow. */
  setSpeeds(cells: Cell[], t: number, age: number, lastDt: number): number {
    const { problem } = this;
    if (problem.expands) {
      expand(problem, cells, t);
      return Infinity;
    }
    this.chooseSegments(cells, age, lastDt);
    for (let i = 0; i <= cells.length; i++) faceAbove(cells, i).speed = 0;
    if (this.following.size === 0) return Infinity;
    this.follow(cells, lastDt);
    let strainRate = 0;
    for (const { top, bottom } of cells)
      strainRate = Math.max(strainRate, Math.abs(bottom.speed - top.speed) / (bottom.x - top.x));
    return GREATEST_STRAIN / problem.refinement / strainRate;
  }

  /**
   * |S_t| · age is a front's height times the number of its own widths that it has gone. The error of crossing still
   * cells grows with that, so a segment's faces move only while it is large beside the tolerance.
   */
  private chooseSegments(cells: Cell[], age: number, lastDt: number): void {
    const { following, problem } = this;
    if (lastDt === 0) return following.clear();
    const start = problem.coarsening > 1 ? 1 : CROSSING.start * problem.asked.tolerance;
    for (let i = 1, passing = 0; i <= cells.length; i++) {
      const { segment } = cells[i - 1];
      if (i < cells.length && cells[i].segment === segment) {
        const [above, below] = [cells[i - 1], cells[i]];
        passing = Math.max(
          passing,
          Math.abs((levelTravel(above, below) * (below.S - above.S)) / spacing(above, below)),
        );
        continue;
      }
      const most = start * (following.has(segment) ? CROSSING.stop : 1);
      if (passing * age > most * lastDt) following.add(segment);
      else following.delete(segment);
      passing = 0;
    }
  }

  /**
   * With c the speed of the level S at a face, the speeds v minimise Σ |ΔS| (v − c)² + ℓ Σ (Δv)²/width, and are 0 near
   * the ends of each segment. That is a tridiagonal system, solved by Thomas's algorithm.
   */
  private follow(cells: Cell[], lastDt: number): void {
    const { frontWidth, smoothingLength } = this.problem;
    const factors = [0];
    for (let i = 1; i < cells.length; i++) {
      const [above, below] = [cells[i - 1], cells[i]];
      const { segment, top: face } = below;
      const minWidth = Math.min(above.minWidth, below.minWidth);
      const stillZone = STILL_ZONE * Math.max(frontWidth, minWidth);
      if (!this.following.has(segment) || Math.min(face.x - segment.from, segment.to - face.x) <= stillZone) {
        factors.push(0);
        continue;
      }
      const height = Math.abs(below.S - above.S);
      const level = clamp(levelTravel(above, below) / lastDt, -FASTEST_LEVEL, FASTEST_LEVEL);
      const smoothing = Math.max(smoothingLength, minWidth / 2);
      const [upper, lower] = [smoothing / (face.x - above.top.x), smoothing / (below.bottom.x - face.x)];
      const pivot = height + lower + upper * (1 - factors[i - 1]);
      factors.push(lower / pivot);
      face.speed = (height * level + upper * above.top.speed) / pivot;
    }
    for (let i = cells.length - 1; i > 0; i--) cells[i].top.speed += factors[i] * cells[i].bottom.speed;
  }
}
