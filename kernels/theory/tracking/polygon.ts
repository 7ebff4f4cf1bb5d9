import { cached, recent } from "../../cache.ts";
import { intervalOf, linspace } from "../../numbers.ts";
import { type Drive, fluxAfter } from "../../physics/drive.ts";
import type { Rock } from "../../physics/rock.ts";
import { maxSaturationAfter } from "../../physics/trapping.ts";
import { hull } from "../envelope.ts";
import { SAME } from "../interface.ts";

/** A flux that is straight between its nodes. All of its waves are jumps, so a fan is a staircase (Dafermos, 1972). */
export class Polygon {
  /** The largest |F|. */
  readonly height: number;

  constructor(
    readonly S: number[],
    readonly F: number[],
  ) {
    this.height = F.reduce((most, flux) => Math.max(most, Math.abs(flux)), 0);
  }

  /** The wettest state, and its flux. */
  get full(): number {
    return this.S[this.S.length - 1];
  }

  get fullFlux(): number {
    return this.F[this.F.length - 1];
  }

  at(state: number): number {
    const { S, F } = this;
    const j = intervalOf(S, state);
    return state === S[j + 1] ? F[j + 1] : F[j] + ((F[j + 1] - F[j]) * (state - S[j])) / (S[j + 1] - S[j]);
  }

  /** Godunov's flux: what the classical solution passes between these two states. */
  between(above: number, below: number): number {
    const { S, F } = this;
    const sign = above > below ? 1 : -1;
    let most = Math.max(sign * this.at(above), sign * this.at(below));
    for (let j = intervalOf(S, Math.min(above, below)) + 1, end = Math.max(above, below); S[j] < end; j++)
      if (sign * F[j] > most) most = sign * F[j];
    return sign * most;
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

  /** The states of the classical solution from `above` to `below`, both included, with their fluxes. A saturated end has its own. */
  envelope(
    above: number,
    below: number,
    first = this.at(above),
    last = this.at(below),
  ): { S: number[]; F: number[] } {
    const direction = Math.sign(below - above);
    const [S, F] = [[above], [first]];
    for (let j = intervalOf(this.S, above); (below - this.S[j]) * direction > SAME; j += direction) {
      if ((this.S[j] - above) * direction <= SAME) continue;
      S.push(this.S[j]);
      F.push(this.F[j]);
    }
    S.push(below);
    F.push(last);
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

/** The nodes of a rock's polygons, with h and f there. */
const samplesOf = cached((rock: Rock) => {
  const latest = recent<{ S: number[]; h: number[]; f: number[] }>(4);
  const { h, kinks, height } = rock.mobility;
  return (intervals: number) =>
    latest(intervals, () => {
      const even = linspace(0, Math.PI / 2, intervals).map((angle) => Math.sin(angle) ** 2);
      const cliffs = (rock.richards ? [CLIFF] : [CLIFF, 1 - CLIFF]).filter(
        (S) => h(Math.round(S)) > 1e-9 * height,
      );
      const inner = [
        ...even,
        rock.flux.peak,
        rock.mobility.peak,
        ...cliffs,
        ...(kinks.length <= intervals ? kinks : []),
      ]
        .filter((S) => S >= CLIFF && S <= 1 - CLIFF)
        .sort((a, b) => a - b)
        .filter((S, j, all) => j === 0 || S - all[j - 1] > CLIFF);
      return {
        S: [0, ...inner, 1],
        h: [0, ...inner.map((S) => Math.max(h(S), 0)), rock.richards ? h(1) : 0],
        f: [0, ...inner.map((S) => rock.fraction?.value(S) ?? 0), 1],
      };
    });
});

/** The fluxes of one rock under one drive and one τ/δ, as polygons of about `intervals` sides. `onMade` hears of each. */
export class Polygons {
  readonly main: Polygon;
  private readonly scanning = new Map<number, Polygon>();
  private image: Polygons | undefined;

  constructor(
    readonly rock: Rock,
    readonly intervals: number,
    readonly drive: Drive,
    readonly lambda: number,
    private readonly onMade: () => void,
  ) {
    onMade();
    const { S, h, f } = samplesOf(rock)(intervals);
    const F = h.map((mobility, j) => drive.gravity * mobility + drive.total * f[j]);
    this.main = new Polygon(S, F);
  }

  /** The same fluxes with x reversed. */
  get mirrored(): Polygons {
    if (this.image) return this.image;
    const drive = { gravity: 0 - this.drive.gravity, total: 0 - this.drive.total };
    this.image = new Polygons(this.rock, this.intervals, drive, this.lambda, this.onMade);
    this.image.image = this;
    return this.image;
  }

  /** The flux of a point that has been no drier than `minSaturation`. */
  after(minSaturation: number): Polygon {
    const end = maxSaturationAfter(this.rock.capillary.trapping, minSaturation);
    if (this.rock.capillary.trapping === 0 || end - minSaturation < 1e-6) return this.main;
    const known = this.scanning.get(minSaturation);
    if (known) return known;
    const polygon = this.rock.richards ? this.upTo(end) : this.turnedAt(minSaturation, end);
    this.onMade();
    this.scanning.set(minSaturation, polygon);
    return polygon;
  }

  private upTo(end: number): Polygon {
    const { main } = this;
    const shared = main.S.findIndex((S) => S > end - SAME);
    return new Polygon(main.S.slice(0, shared).concat(end), main.F.slice(0, shared).concat(main.at(end)));
  }

  private turnedAt(minSaturation: number, end: number): Polygon {
    const { main, rock, drive } = this;
    const { total } = drive;
    const shared = main.S.findIndex((S) => S > minSaturation - SAME);
    const within = main.S.filter((S) => S > minSaturation + SAME && S < end - SAME);
    const nodes =
      within.length < LEAST_SCANNING ? linspace(minSaturation, end, LEAST_SCANNING).slice(1, -1) : within;
    const scanning = nodes.map(fluxAfter(rock, drive, minSaturation).value);
    return new Polygon(
      main.S.slice(0, shared).concat(minSaturation, nodes, end < 1 ? [end, 1] : 1),
      main.F.slice(0, shared).concat(main.at(minSaturation), scanning, end < 1 ? [total, total] : total),
    );
  }
}
