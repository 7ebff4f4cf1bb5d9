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
  // Plain loops, since this runs on the page's own thread.
  const regions: Region[] = [];
  for (let words = packed.regions, at = 0; at < words.length; at += REGION_WORDS) {
    const polygons = all[words[at]];
    regions.push({
      rock: polygons.rock,
      polygons,
      S: words[at + 1],
      minSaturation: words[at + 2],
      askedPressure: words[at + 3],
      flux: Number.isNaN(words[at + 4]) ? undefined : words[at + 4],
    });
  }
  const sites = SITES.map((type) => type && ({ type } as Site));
  const fronts: Front[] = [];
  for (let words = packed.fronts, at = 0; at < words.length; at += FRONT_WORDS) {
    const above = regions[words[at + 3]];
    const below = regions[words[at + 4]];
    const front = new Front(words[at], words[at + 1], words[at + 2], above, below, sites[words[at + 5]]);
    front.until = words[at + 6];
    front.held = words[at + 7] === 1;
    front.pressure = words[at + 8];
    front.relaxation = RELAXATIONS[words[at + 9]];
    fronts.push(front);
  }
  const collisions: Collision[] = [];
  let at = 0;
  function take(count: number): Front[] {
    const taken = new Array<Front>(count);
    for (let n = 0; n < count; n++) taken[n] = fronts[packed.collisions[at++]];
    return taken;
  }
  while (at < packed.collisions.length) {
    const met = packed.collisions[at++];
    const left = packed.collisions[at++];
    collisions.push({ met: take(met) as Collision["met"], left: take(left) });
  }
  const stairs = packed.stairs.map((stair) => ({ ...stair, region: regions[stair.region] }));
  return { stairs, first: packed.first.map((n) => fronts[n]), fronts, collisions, rise: packed.rise };
}
