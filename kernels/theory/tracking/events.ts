import { cached } from "../../cache.ts";
import type { Collision } from "./diagram.ts";
import type { Front } from "./fronts.ts";
import { frontsAt, heightOf } from "./outline.ts";
import type { Tracked } from "./tracker.ts";

// The story of a column: the few collisions that a person would tell of, among the thousands of fans' steps.

/** A jump counts as a shock from this height in S on, and until it falls to half of that. */
const NOTABLE = 0.02;
/** It must also be this many steps of a fan high. */
const LEAST_STEPS = 3;

export interface Happening {
  t: number;
  x: number;
  type:
    | "shockForms"
    | "shockVanishes"
    | "shocksMeet"
    | "stationaryShockForms"
    | "stationaryShockVanishes"
    | "shockArrives"
    | "fanArrives";
  /** The two sides of the shock that it concerns. For a fan they are those of its first step. */
  above: number;
  below: number;
  /** Of an arrival at an end or a junction: whether waves go back from there, and whether any go on. */
  reflected?: boolean;
  transmitted?: boolean;
}

export interface Story {
  happenings: Happening[];
  /** The fronts that count as moving shocks, and as stationary ones. */
  shocks: Set<Front>;
}

const jumpOf = ({ above, below }: Front): number => Math.abs(above.S - below.S);
const tallest = (fronts: Front[]): Front => fronts.reduce((a, b) => (jumpOf(b) > jumpOf(a) ? b : a));

function storyOf(tracked: Tracked): Story {
  const happenings: Happening[] = [];
  const shocks = new Set<Front>();
  /** Which way S last changed at each site, where a fan did that. */
  const fanning = new Map<unknown, number>();
  const tell = (type: Happening["type"], front: Front, t: number, more = {}): void =>
    void happenings.push({ t, x: front.at(t), type, above: front.above.S, below: front.below.S, ...more });

  /** Marks the shocks among these. After a shock, half the height is enough. */
  function mark(fronts: Front[], share: number): Front[] {
    const notable = fronts.filter(
      (front) =>
        (front.speed !== 0 || front.held) &&
        jumpOf(front) >= share * NOTABLE &&
        heightOf(tracked, front) >= share * LEAST_STEPS,
    );
    for (const front of notable) shocks.add(front);
    return notable;
  }

  function atSite(standing: Front, wave: Front, left: Front[], t: number): void {
    const moving = left.filter(({ speed }) => speed !== 0);
    const fate = {
      x: standing.x,
      reflected: moving.some(({ speed }) => speed * wave.speed < 0),
      transmitted: moving.some(({ speed }) => speed * wave.speed > 0),
    };
    const way = shocks.has(wave) ? 0 : Math.sign(wave.speed) * (2 + Math.sign(wave.above.S - wave.below.S));
    const key = `${standing.x} ${Math.sign(wave.speed)}`;
    // Within one rock, a junction that holds nothing is just another place.
    const plain =
      standing.site?.type === "junction" &&
      standing.above.rock === standing.below.rock &&
      !shocks.has(standing) &&
      !fate.reflected;
    if (!plain && way === 0) tell("shockArrives", wave, t, fate);
    else if (!plain && fanning.get(key) !== way && heightOf(tracked, wave) > 1 / 2)
      tell("fanArrives", wave, t, fate);
    if (way === 0 || heightOf(tracked, wave) > 1 / 2) fanning.set(key, way);

    const [held] = mark(
      left.filter(({ site }) => site),
      shocks.has(standing) ? 1 / 2 : 1,
    );
    if (held && !shocks.has(standing)) tell("stationaryShockForms", held, t);
    if (!held && shocks.has(standing)) tell("stationaryShockVanishes", standing, t);
    const sent = mark(moving, way === 0 ? 1 / 2 : 1);
    if (way !== 0 && sent.length > 0) tell("shockForms", tallest(sent), t);
  }

  /** A front that the flow changes goes on as it was, unless it stands still or it is an end's. */
  function renewed(front: Front, left: Front[]): void {
    const was = shocks.has(front);
    const marked = mark(left, was ? 1 / 2 : 1).filter(({ until }) => until > front.until);
    const [held, sent] = [marked.find(({ site }) => site), marked.filter(({ site }) => !site)];
    if (front.site && Boolean(held) !== was)
      tell(held ? "stationaryShockForms" : "stationaryShockVanishes", held ?? front, front.until);
    if (sent.length > 0 && (front.site || !was)) tell("shockForms", tallest(sent), front.until);
    if (!front.site && was && left.every((each) => !shocks.has(each)))
      tell("shockVanishes", front, front.until);
  }

  function collide({ met, left }: Collision): void {
    if (met.length === 1) return renewed(met[0], left);
    const t = met[0].until;
    const standing = met.find(({ site }) => site);
    if (standing) return atSite(standing, met[0] === standing ? met[1] : met[0], left, t);
    const before = met.filter((front) => shocks.has(front));
    const after = mark(left, before.length > 0 ? 1 / 2 : 1);
    if (after.length === 0 && before.length > 0) tell("shockVanishes", before[0], t);
    else if (after.length > 0 && before.length !== 1)
      tell(before.length === 0 ? "shockForms" : "shocksMeet", tallest(after), t);
  }

  for (const front of mark(tracked.first, 1))
    tell(front.held ? "stationaryShockForms" : "shockForms", front, 0);
  tracked.collisions.forEach(collide);
  return { happenings, shocks };
}

/** A part of the column between two shocks or junctions, with S at its two ends. */
export interface Zone {
  from: number;
  to: number;
  top: number;
  bottom: number;
}

export function zonesAt(tracked: Tracked, { shocks }: Story, t: number): Zone[] {
  const edges = frontsAt(tracked, t).filter(
    (front) =>
      shocks.has(front) || (front.site && front.site.type !== "junction") || jumpOf(front) >= NOTABLE,
  );
  return edges
    .slice(1)
    .map((lower, n) => ({
      from: edges[n].at(t),
      to: lower.at(t),
      top: edges[n].below.S,
      bottom: lower.above.S,
    }))
    .filter(({ from, to }) => from < to);
}

export const story = cached(storyOf);
