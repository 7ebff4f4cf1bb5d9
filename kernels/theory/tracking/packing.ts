// A tracked column as plain arrays, so that a worker can hand it to the page. It keeps all that a reader of the
// diagram uses. Of a site that is only its type, so the fronts cannot be tracked any further.

import type { Drive } from "../../physics/drive.ts";
import type { Rock } from "../../physics/rock.ts";
import type { Collision } from "./diagram.ts";
import { Front, type Region, type Site } from "./fronts.ts";
import { Polygons } from "./polygon.ts";
import type { Start } from "./start.ts";
import type { Tracked } from "./tracker.ts";

const SITES = [undefined, "top", "bottom", "junction"] as const;
const RELAXATIONS = [undefined, "plateau", "degenerate"] as const;
const [REGION_WORDS, FRONT_WORDS] = [5, 10];

export interface Packed extends Pick<Tracked, "rise"> {
  polygons: { layer: number; intervals: number; drive: Drive; lambda: number }[];
  regions: Float64Array;
  fronts: Float64Array;
  /** For each: how many fronts met, how many left, and then all those. */
  collisions: Int32Array;
  first: number[];
  stairs: (Omit<Start, "region"> & { region: number })[];
}

/** Numbers objects in the order in which they are first seen. */
function numberer<Item>(): { items: Item[]; of: (item: Item) => number } {
  const [items, numbers] = [[] as Item[], new Map<Item, number>()];
  const of = (item: Item): number => {
    if (!numbers.has(item)) numbers.set(item, items.push(item) - 1);
    return numbers.get(item) as number;
  };
  return { items, of };
}

/** `rocks` are those of the layers that were tracked. */
export function pack(tracked: Tracked, rocks: Rock[]): Packed {
  const [polygons, regions, fronts] = [numberer<Polygons>(), numberer<Region>(), numberer<Front>()];
  tracked.fronts.forEach(fronts.of);
  const stairs = tracked.stairs.map((stair) => ({ ...stair, region: regions.of(stair.region) }));
  const ofFronts = tracked.fronts.flatMap(
    ({ x, t, speed, above, below, site, until, held, pressure, relaxation }) => [
      ...[x, t, speed, regions.of(above), regions.of(below), SITES.indexOf(site?.type)],
      ...[until, Number(held), pressure, RELAXATIONS.indexOf(relaxation)],
    ],
  );
  const ofRegions = regions.items.flatMap((region) => [
    ...[
      polygons.of(region.polygons),
      region.S,
      region.minSaturation,
      region.askedPressure,
      region.flux ?? NaN,
    ],
  ]);
  const collisions = tracked.collisions.flatMap(({ met, left }) => [
    met.length,
    left.length,
    ...[...met, ...left].map(fronts.of),
  ]);
  return {
    polygons: polygons.items.map(({ rock, intervals, drive: { total, gravity }, lambda }) => ({
      layer: rocks.indexOf(rock),
      intervals,
      drive: { total, gravity },
      lambda,
    })),
    regions: new Float64Array(ofRegions),
    fronts: new Float64Array(ofFronts),
    collisions: new Int32Array(collisions),
    first: tracked.first.map(fronts.of),
    stairs,
    rise: tracked.rise,
  };
}

export function unpack(packed: Packed, rocks: Rock[]): Tracked {
  const all = packed.polygons.map(
    ({ layer, intervals, drive, lambda }) =>
      new Polygons(rocks[layer], intervals, drive, lambda, () => undefined),
  );
  const regions = Array.from({ length: packed.regions.length / REGION_WORDS }, (_, n): Region => {
    const word = (k: number): number => packed.regions[REGION_WORDS * n + k];
    const polygons = all[word(0)];
    const flux = Number.isNaN(word(4)) ? undefined : word(4);
    return {
      rock: polygons.rock,
      polygons,
      S: word(1),
      minSaturation: word(2),
      askedPressure: word(3),
      flux,
    };
  });
  const sites = SITES.map((type) => type && ({ type } as Site));
  const fronts = Array.from({ length: packed.fronts.length / FRONT_WORDS }, (_, n) => {
    const word = (k: number): number => packed.fronts[FRONT_WORDS * n + k];
    const front = new Front(word(0), word(1), word(2), regions[word(3)], regions[word(4)], sites[word(5)]);
    front.until = word(6);
    front.held = word(7) === 1;
    front.pressure = word(8);
    front.relaxation = RELAXATIONS[word(9)];
    return front;
  });
  const collisions: Collision[] = [];
  let at = 0;
  const take = (count: number): Front[] =>
    Array.from({ length: count }, () => fronts[packed.collisions[at++]]);
  while (at < packed.collisions.length) {
    const [met, left] = packed.collisions.subarray(at, (at += 2));
    collisions.push({ met: take(met) as Collision["met"], left: take(left) });
  }
  const stairs = packed.stairs.map((stair) => ({ ...stair, region: regions[stair.region] }));
  return { stairs, first: packed.first.map((n) => fronts[n]), fronts, collisions, rise: packed.rise };
}
