import type { Rock } from "../../model/rock.ts";
import { intervalOf, linspace } from "../../numbers.ts";
import { hull } from "../envelope.ts";
import { SAME } from "../interface.ts";

/** A flux that is straight between its nodes. All of its waves are jumps, so a fan is a staircase (Dafermos, 1972). */
export class Polygon {
  /** The most that a state up to each node carries, and from each node on. */
  private readonly mostUpTo: number[];
  private readonly mostFrom: number[];

  constructor(
    readonly S: number[],
    readonly F: number[],
  ) {
    this.mostUpTo = F.slice();
    this.mostFrom = F.slice();
    for (let j = 1, k = F.length - 2; k >= 0; j++, k--) {
      this.mostUpTo[j] = Math.max(F[j], this.mostUpTo[j - 1]);
      this.mostFrom[k] = Math.max(F[k], this.mostFrom[k + 1]);
    }
  }

  get most(): number {
    return this.mostFrom[0];
  }

  at(state: number): number {
    const { S, F } = this;
    const j = intervalOf(S, state);
    return state === S[j + 1] ? F[j + 1] : F[j] + ((F[j + 1] - F[j]) * (state - S[j])) / (S[j + 1] - S[j]);
  }

  /** The most that fluid in this state can pass to what lies below it. */
  supply(state: number): number {
    return Math.max(this.at(state), this.mostUpTo[intervalOf(this.S, state)]);
  }

  /** The most that it can take from above. */
  demand(state: number): number {
    return Math.max(this.at(state), this.mostFrom[intervalOf(this.S, state) + 1]);
  }

  /**
   * The nearest other state that carries `flux`, and is joined to this one by waves that all go down (`way` 1)
   * or up (−1). It is the dry root for the side below a place, and the wet root for the side above.
   */
  root(state: number, flux: number, way: 1 | -1): number {
    const { S, F } = this;
    let from = state;
    let excess = this.at(state) - flux;
    const sign = excess >= 0 ? 1 : -1;
    const direction = -way * sign;
    const first = intervalOf(S, state) + (direction > 0 ? 1 : 0);
    for (let j = S[first] === state ? first + direction : first; j >= 0 && j < S.length; j += direction) {
      const next = F[j] - flux;
      if (next === 0) return excess === 0 ? from : S[j];
      if (sign * next < 0) return from + ((S[j] - from) * excess) / (excess - next);
      from = S[j];
      excess = next;
    }
    return from;
  }

  /** The states of the classical solution from `above` to `below`, both included, with their fluxes. */
  envelope(above: number, below: number): { S: number[]; F: number[] } {
    const direction = Math.sign(below - above);
    const [S, F] = [[above], [this.at(above)]];
    for (let j = intervalOf(this.S, above); (below - this.S[j]) * direction > SAME; j += direction) {
      if ((this.S[j] - above) * direction <= SAME) continue;
      S.push(this.S[j]);
      F.push(this.F[j]);
    }
    S.push(below);
    F.push(this.at(below));
    if (S.length === 2) return { S, F };
    const chain = hull(S, F);
    return { S: chain.map((j) => S[j]), F: chain.map((j) => F[j]) };
  }
}

/** Nodes crowd at both ends, where a fine soil does all its changing: they are even in this angle. */
export const angleOf = (S: number): number => Math.asin(Math.sqrt(S));

/** A scanning curve gets at least this many intervals, however short it is. */
const LEAST_SCANNING = 8;
/** A pool passes nothing. So a flux that is not 0 at S = 0 or 1 drops to it within this much of the end. */
export const CLIFF = 1e-7;

/** The fluxes of one rock as polygons of about `intervals` sides. */
export class Polygons {
  readonly main: Polygon;
  private readonly scanning = new Map<number, Polygon>();

  constructor(
    private readonly rock: Rock,
    intervals: number,
  ) {
    const { h, kinks, peak } = rock.flux;
    const even = linspace(0, Math.PI / 2, intervals).map((angle) => Math.sin(angle) ** 2);
    const cliffs = [CLIFF, 1 - CLIFF].filter((S) => h(Math.round(S)) > 1e-9 * h(peak));
    const inner = [...even, peak, ...cliffs, ...(kinks.length <= intervals ? kinks : [])]
      .filter((S) => S >= CLIFF && S <= 1 - CLIFF)
      .sort((a, b) => a - b)
      .filter((S, j, all) => j === 0 || S - all[j - 1] > CLIFF);
    this.main = new Polygon([0, ...inner, 1], [0, ...inner.map((S) => Math.max(h(S), 0)), 0]);
  }

  /** How many have been made. */
  get count(): number {
    return this.scanning.size;
  }

  /** The flux of a point that has been no drier than `driest`. */
  after(driest: number): Polygon {
    const { trapping } = this.rock;
    if (!trapping || trapping.end(driest) - driest < 1e-6) return this.main;
    const known = this.scanning.get(driest);
    if (known) return known;

    const { main } = this;
    const end = trapping.end(driest);
    const shared = main.S.findIndex((S) => S > driest - SAME);
    const within = main.S.filter((S) => S > driest + SAME && S < end - SAME);
    const nodes =
      within.length < LEAST_SCANNING ? linspace(driest, end, LEAST_SCANNING).slice(1, -1) : within;
    const scanning = nodes.map((S) => trapping.h(S, driest));
    const polygon = new Polygon(
      main.S.slice(0, shared).concat(driest, nodes, end < 1 ? [end, 1] : 1),
      main.F.slice(0, shared).concat(main.at(driest), scanning, end < 1 ? [0, 0] : 0),
    );
    this.scanning.set(driest, polygon);
    return polygon;
  }
}
