import TinyQueue from "tinyqueue";
import { endsOf } from "../../model/ends.ts";
import { junctionsOf } from "../../model/jumps.ts";
import { rockAt, rocksOf, traps, type Model } from "../../model/model.ts";
import { clamp } from "../../numbers.ts";
import { polygonOf, solveRiemann, type Front, type Region, type Site } from "./fronts.ts";
import { Flank } from "./junction.ts";
import { CLIFF, Polygons } from "./polygon.ts";
import { staircase, type Stair } from "./staircase.ts";

/** Sides of each flux polygon. With trapping every step of a fan leaves a contact, so the work is their square. */
const INTERVALS = { plain: 512, trapping: 128, fewest: 8 };
/** The fronts that one try may make, which take a few hundredths of a second. The next try has half the steps. */
const MOST_FRONTS = 40_000;
/** Making a scanning polygon costs about as much as this many fronts. */
const POLYGON_COST = 10;

/** Two fronts came together, and these left. */
export interface Collision {
  met: [Front, Front];
  left: Front[];
}

interface Start extends Stair {
  region: Region;
  /** Whether it lies just below a junction or the top. */
  junction: boolean;
}

/** The whole x–t diagram of a column whose wetting phase sinks. */
export interface Tracked {
  /** The constant states that stand for the start, and the fronts that leave it. */
  stairs: Start[];
  first: Front[];
  /** Every front that there ever was. */
  fronts: Front[];
  collisions: Collision[];
  /** The step of a fan, in the angle whose sin² is S. In S itself it is at most that. */
  rise: number;
}

/** The start as constant states. Null if there are too many. */
function stairsOf(model: Model, halfLength: number, polygons: Polygons[], rise: number): Start[] | null {
  const { initial } = model;
  const rocks = rocksOf(model);
  const places = [-halfLength, ...junctionsOf(model, halfLength), halfLength];

  const starts: Start[] = [];
  for (let n = 1; n < places.length; n++) {
    const rock = rockAt(model, places[n - 1]);
    const own = polygons[rocks.indexOf(rock)];
    const most = MOST_FRONTS / 4 - starts.length;
    const options = { length: 2 * halfLength, kinks: initial.kinks, rise, most };
    const stairs = staircase(initial.saturation, [places[n - 1], places[n]], options);
    if (!stairs) return null;
    const nodes = own.main.S;
    const [low, high] = [nodes[1] === CLIFF ? CLIFF : 0, nodes.at(-2) === 1 - CLIFF ? 1 - CLIFF : 1];
    stairs.forEach(({ x, S: mean }, k) => {
      const S = clamp(mean, low, high);
      starts.push({
        x,
        S,
        region: { rock, polygons: own, S, driest: rock.trapping ? S : 0 },
        junction: k === 0,
      });
    });
  }
  return starts;
}

/** The fronts that leave the start, from the top end to the bottom one. */
function firstFronts(model: Model, halfLength: number, starts: Start[]): Front[] {
  const { initial } = model;
  const flank = ({ rock, S }: Region, above: boolean): Flank => {
    const { imbibition, drainage } = rock.capillary;
    const asked = above ? initial.topPressure : initial.bottomPressure;
    return new Flank(rock, { S, p: clamp(asked, imbibition(S), drainage(S)) });
  };
  const outermost = { top: starts[0].region, bottom: starts[starts.length - 1].region };
  const ends = endsOf(model, (side) => polygonOf(outermost[side]).at(outermost[side].S));
  const inner = starts.slice(1).flatMap(({ x, region: below, junction }, n) => {
    const above = starts[n].region;
    const site: Site | undefined = junction
      ? { type: "junction", above: flank(above, x <= 0), below: flank(below, x < 0) }
      : undefined;
    return solveRiemann(x, 0, above, below, site);
  });
  return [
    ...solveRiemann(-halfLength, 0, outermost.top, outermost.top, { type: "top", end: ends.top }),
    ...inner,
    ...solveRiemann(halfLength, 0, outermost.bottom, outermost.bottom, { type: "bottom", end: ends.bottom }),
  ];
}

function trackWith(model: Model, halfLength: number, intervals: number): Tracked | null {
  const rise = Math.PI / 2 / intervals;
  const polygons = rocksOf(model).map((rock) => new Polygons(rock, intervals));
  const stairs = stairsOf(model, halfLength, polygons, rise);
  if (!stairs) return null;
  const first = firstFronts(model, halfLength, stairs);
  const fronts: Front[] = [];
  const collisions: Collision[] = [];
  const meetings = new TinyQueue<{ t: number; upper: Front; lower: Front }>([], (a, b) => a.t - b.t);

  function link(upper: Front | undefined, lower: Front | undefined, now: number): void {
    if (upper) upper.next = lower;
    if (lower) lower.previous = upper;
    if (!upper || !lower || upper.speed <= lower.speed) return;
    const t = now + Math.max(lower.at(now) - upper.at(now), 0) / (upper.speed - lower.speed);
    if (t <= model.endTime) meetings.push({ t, upper, lower });
  }
  function insert(born: Front[], above: Front | undefined, below: Front | undefined, now: number): void {
    for (const front of born) {
      fronts.push(front);
      link(above, front, now);
      above = front;
    }
    link(above, below, now);
  }

  insert(first, undefined, undefined, 0);
  for (let meeting = meetings.pop(); meeting; meeting = meetings.pop()) {
    const { t, upper, lower } = meeting;
    if (upper.until < Infinity || lower.until < Infinity) continue;
    const work = polygons.reduce((sum, { count }) => sum + POLYGON_COST * count, fronts.length);
    if (work > MOST_FRONTS) return null;
    const x = upper.speed === 0 ? upper.x : lower.at(t);
    const left = solveRiemann(x, t, upper.above, lower.below, upper.site ?? lower.site);
    upper.until = lower.until = t;
    collisions.push({ met: [upper, lower], left });
    insert(left, upper.previous, lower.next, t);
  }
  return { stairs, first, fronts, collisions, rise };
}

/**
 * Front tracking: solves every jump, moves its fronts, and solves again wherever two meet, or one meets an
 * end or a junction. Null if even the coarsest steps give too many fronts.
 */
export function track(model: Model, halfLength: number): Tracked | null {
  for (let intervals = INTERVALS[traps(model) ? "trapping" : "plain"]; ; intervals /= 2) {
    const tracked = trackWith(model, halfLength, intervals);
    if (tracked || intervals === INTERVALS.fewest) return tracked;
  }
}
