import type { RealFunction } from "../../numbers.ts";
import { angleOf } from "./polygon.ts";

/** A profile is first sampled this finely over the column, so that a narrow feature is not stepped over. */
const SAMPLES = 2048;
/** A step of full height is at most this share of the column long. So a level stretch keeps its own value. */
const LONGEST = 1 / 100;

export interface Stair {
  /** Where it starts. */
  x: number;
  S: number;
}

/**
 * A continuous stretch of the initial profile as constant states, each the mean of what it replaces, and
 * spanning at most the angle `rise`. Null if that takes more than `most` of them.
 */
export function staircase(
  saturation: RealFunction,
  [from, to]: [number, number],
  { length, kinks, rise, most }: { length: number; kinks: number[]; rise: number; most: number },
): Stair[] | null {
  const stairs: Stair[] = [];
  const inside = (x: number): number =>
    saturation(Math.min(Math.max(x, from + 1e-10 * length), to - 1e-10 * length));
  let [start, level, excess, low, high] = [from, inside(from), 0, Infinity, -Infinity];

  function add(a: number, b: number, atA: number, atB: number): void {
    const atMiddle = inside((a + b) / 2);
    const least = angleOf(Math.min(atA, atMiddle, atB));
    const greatest = angleOf(Math.max(atA, atMiddle, atB));
    if (greatest - least > rise / 2 && b - a > 1e-9 * length && stairs.length <= most) {
      add(a, (a + b) / 2, atA, atMiddle);
      add((a + b) / 2, b, atMiddle, atB);
      return;
    }
    const span = Math.max(high, greatest) - Math.min(low, least);
    if (a > start && span * Math.max(1, (b - start) / (LONGEST * length)) > rise) {
      stairs.push({ x: start, S: level + excess / (a - start) });
      [start, level, excess, low, high] = [a, atA, 0, Infinity, -Infinity];
    }
    excess += ((b - a) * (atA - level + 4 * (atMiddle - level) + (atB - level))) / 6;
    low = Math.min(low, least);
    high = Math.max(high, greatest);
  }

  const count = Math.ceil((SAMPLES * (to - from)) / length);
  const even = Array.from({ length: count }, (_, n) => from + ((to - from) * n) / count);
  const nodes = [...new Set([...even, ...kinks.filter((x) => x > from && x < to), to])].sort((a, b) => a - b);
  const values = nodes.map(inside);
  for (let n = 1; n < nodes.length; n++) add(nodes[n - 1], nodes[n], values[n - 1], values[n]);
  stairs.push({ x: start, S: level + excess / (to - start) });
  return stairs.length > most ? null : stairs;
}
