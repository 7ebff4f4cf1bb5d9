import { INWARD, type Side, SIDES } from "../../physics/boundaryConditions.ts";
import { recentFor } from "../../cache.ts";
import type { Step } from "../../model/initial.ts";
import { isEndless, type Model } from "../../model/model.ts";
import { clamp } from "../../numbers.ts";
import type { Rock } from "../../physics/rock.ts";
import { type Half, type Halves, remembers } from "../halves.ts";
import { type Evolution, type Outline, profileOf } from "../inTime.ts";
import { halvesAt, paperModel, plainRock } from "../theory.ts";
import { sorptionOf, type Sorption } from "./sorption.ts";

// With no gravity and no total flux, each jump spreads as a function of x/√t. Mitra and van Duijn cite this as horizontal
// redistribution. It is exact for τ = 0, and any τ fades from it as t grows.

/** A place from which a profile spreads: a jump in the start or the rock, or an end that holds a pressure. */
export interface Source {
  x: number;
  /** Null where the column is at rest, and any of a range would do. */
  pressure: number | null;
  /** The volume that has gone past it towards larger x, over √t. */
  sorptivity: number;
  /** The profile on each side, where η is |x − its own x|/√t. An end has one side. */
  above: Sorption | null;
  below: Sorption | null;
}

export interface Similarity {
  /** From the top down. */
  sources: Source[];
  /** When two profiles meet, one reaches an end, or the ends change. */
  until: number;
  evolution: Evolution;
}

/** Intervals in S: of the search for a pressure, which extrapolates from these and twice as many, and of a profile. */
const INTERVALS = { search: 96, profile: 1024 };
/** A profile ends where what lies beyond holds this share of its volume. */
const TAIL = 1e-3;

function volumeOf(half: Half, p: number): number {
  const [coarse, fine] = [1, 2].map((times) => sorptionOf(half, p, times * INTERVALS.search).volume);
  return (4 * fine - coarse) / 3;
}

/** The root of a falling function, to 1e-8, by regula falsi with the Illinois rule (Dowell and Jarratt, 1971). */
function regulaFalsi(f: (x: number) => number, low: number, high: number): number {
  let [a, b, fa, fb] = [low, high, f(low), f(high)];
  if (!(fa > 0)) return low;
  while (Math.abs(b - a) > 1e-8 && fb !== 0) {
    const secant = b - (fb * (b - a)) / (fb - fa);
    const x = (secant - a) * (secant - b) < 0 ? secant : (a + b) / 2;
    const fx = f(x);
    [a, fa] = fx * fb < 0 ? [b, fb] : [a, fa / 2];
    [b, fb] = [x, fx];
  }
  return b;
}

/** The pressure at which one half gives what the other takes. It lies between their own, which may be infinite. */
function sharedPressure({ top, bottom }: Halves): number {
  const [low, high] = [top.p, bottom.p].map((p) => Math.asinh(clamp(p, -1e100, 1e100))).sort((a, b) => a - b);
  const gain = (level: number): number =>
    volumeOf(top, Math.sinh(level)) + volumeOf(bottom, Math.sinh(level));
  return low === high ? top.p : Math.sinh(regulaFalsi(gain, low, high));
}

function spreading(half: Half, p: number, delta: number): Sorption {
  const { eta, volume, ...rest } = sorptionOf(half, p, INTERVALS.profile);
  return { ...rest, eta: eta.map((each) => each * Math.sqrt(delta)), volume: volume * Math.sqrt(delta) };
}

function atJump(halves: Halves, x: number, delta: number): Source {
  const pressure = sharedPressure(halves);
  const [above, below] = [halves.top, halves.bottom].map((half) => spreading(half, pressure, delta));
  if (above.volume !== 0 && below.volume !== 0)
    return { x, pressure, sorptivity: below.volume, above, below };
  const [top, bottom] = [halves.top, halves.bottom].map(({ S }) => ({
    edge: S,
    volume: 0,
    eta: [0],
    S: [S],
  }));
  return { x, pressure: null, sorptivity: 0, above: top, below: bottom };
}

/** The η beyond which a profile has only its `TAIL` left. */
export function tailOf(side: Sorption | null): number {
  if (!side) return 0;
  const { eta, S } = side;
  const left = S.map(() => 0);
  const excess = (n: number): number => Math.abs(S[n] - S[S.length - 1]);
  for (let n = S.length - 2; n >= 0; n--)
    left[n] = left[n + 1] + ((eta[n + 1] - eta[n]) * (excess(n) + excess(n + 1))) / 2;
  return eta[left.findIndex((volume) => volume <= TAIL * left[0])];
}

function outlineOf(sources: Source[], t: number, far: number): Outline {
  const outline: Outline = { x: [], S: [] };
  sources.forEach(({ x, above, below }, n) => {
    // Two tails are cut where they would meet, which divides the room between them as their reaches do.
    const share = (other: Source | undefined, own: Sorption | null, theirs?: Sorption | null): number =>
      other ? (Math.abs(other.x - x) * tailOf(own)) / (tailOf(own) + tailOf(theirs ?? null)) || 0 : Infinity;
    const [up, down] = [
      share(sources[n - 1], above, sources[n - 1]?.below),
      share(sources[n + 1], below, sources[n + 1]?.above),
    ];
    outline.x.push(
      ...(above?.eta.map((eta) => x - Math.min(eta * Math.sqrt(t), up)).reverse() ?? []),
      ...(below?.eta.map((eta) => x + Math.min(eta * Math.sqrt(t), down)) ?? []),
    );
    outline.S.push(...(above?.S.toReversed() ?? []), ...(below?.S ?? []));
  });
  const { x, S } = outline;
  const last = x.length - 1;
  return {
    x: [Math.min(-far, x[0]), ...x.map((at, n) => Math.max(at, x[n - 1] ?? at)), Math.max(far, x[last])],
    S: [S[0], ...S, S[last]],
  };
}

function solve(model: Model, halfLength: number, change?: (rock: Rock) => Rock): Similarity | string {
  const { delta, flow, initial, layers } = model;
  const { step } = initial;
  const [ends, next] = flow.periods;
  if (!step) return "the similarity solution needs a step between two uniform halves";
  if (SIDES.some((side) => ends[side].inflow)) return "an end with a given flux has no similarity solution";
  const held = SIDES.filter((side) => ends[side].kind === "dirichlet");
  if (flow.richards && held.length > 1 && Math.min(step.top.S, step.bottom.S) === 1)
    return "a saturated column passes a steady flux between its ends";

  function atEnd(side: Side): Source[] {
    if (!held.includes(side)) return [];
    const [x, pressure] = [-INWARD[side] * halfLength, ends[side].minPressure];
    const inside = spreading(halvesAt(model, step as Step, x, change).top, pressure, delta);
    const [above, below] = side === "top" ? [null, inside] : [inside, null];
    return [{ x, pressure, sorptivity: INWARD[side] * inside.volume + 0, above, below }];
  }
  const places = [...new Set([0, ...layers.slice(1).map(({ from }) => from)])].sort((a, b) => a - b);
  const jumps = places.map((x) => atJump(halvesAt(model, step, x, change), x, delta));
  // Within one uniform half, x = 0 is just another place.
  const real = jumps.filter(
    ({ x, sorptivity }) =>
      x !== 0 || sorptivity !== 0 || step.top.S !== step.bottom.S || layers.some(({ from }) => from === 0),
  );
  const found = [...atEnd("top"), ...real, ...atEnd("bottom")];
  const sources = found.length > 0 ? found : jumps;

  const wall = (x: number): Pick<Source, "x" | "above" | "below"> => ({ x, above: null, below: null });
  const row = isEndless(model) ? sources : [wall(-halfLength), ...sources, wall(halfLength)];
  const meetings = row.slice(1).map(({ x, above }, n) => {
    const speed = tailOf(row[n].below) + tailOf(above);
    return speed > 0 ? ((x - row[n].x) / speed) ** 2 : Infinity;
  });
  const until = Math.min(next?.from ?? Infinity, ...meetings);
  const outlineAt = (t: number): Outline | null => (t <= until ? outlineOf(sources, t, halfLength) : null);
  return { sources, until, evolution: { outlineAt, profileAt: (t) => profileOf(outlineAt(t)) } };
}

const known = recentFor<Model, Similarity | string>(2);

/** The similarity solution of a level column, or why it has none. If `classical`, with neither hysteresis nor trapping. */
export function similarityOf(given: Model, halfLength: number, classical: boolean): Similarity | string {
  const model = paperModel(given);
  const plain = classical && model.layers.some(({ rock }) => remembers(rock));
  return known(model)(`${halfLength} ${plain}`, () =>
    solve(model, halfLength, plain ? plainRock : undefined),
  );
}

/** The source past which most fluid goes. */
export const greatestOf = ({ sources }: Similarity): Source =>
  sources.reduce((a, b) => (Math.abs(b.sorptivity) > Math.abs(a.sorptivity) ? b : a));
