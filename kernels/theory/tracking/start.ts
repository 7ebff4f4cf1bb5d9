import { junctionsOf } from "../../model/jumps.ts";
import { rockAt, type Model } from "../../model/model.ts";
import { clamp } from "../../numbers.ts";
import type { Rock } from "../../physics/rock.ts";
import { SAME } from "../interface.ts";
import type { EndSite, Front, Region, Site } from "./fronts.ts";
import { Flank } from "./junction.ts";
import { CLIFF, type Polygons } from "./polygon.ts";
import { solveRiemann } from "./riemann.ts";
import { staircase, type Stair } from "./staircase.ts";

export interface Start extends Stair {
  region: Region;
  /** Whether it lies just below a junction or the top. */
  junction: boolean;
}

/** The start as constant states. Null if there are more than `most`. */
export function stairsOf(
  model: Model,
  halfLength: number,
  polygonsOf: (rock: Rock) => Polygons,
  { rise, most }: { rise: number; most: number },
): Start[] | null {
  const { initial } = model;
  const places = [-halfLength, ...junctionsOf(model, halfLength), halfLength];
  const starts: Start[] = [];
  for (let n = 1; n < places.length; n++) {
    const rock = rockAt(model, places[n - 1]);
    const polygons = polygonsOf(rock);
    const options = { length: 2 * halfLength, kinks: initial.kinks, rise, most: most - starts.length };
    const stairs = staircase(initial.saturation, [places[n - 1], places[n]], options);
    if (!stairs) return null;
    const nodes = polygons.main.S;
    const [low, high] = [nodes[1] === CLIFF ? CLIFF : 0, nodes.at(-2) === 1 - CLIFF ? 1 - CLIFF : 1];
    stairs.forEach(({ x, S: mean }, k) => {
      const saturated = rock.richards && mean >= 1 - SAME;
      const S = saturated ? 1 : clamp(mean, low, high);
      const flux = saturated ? polygons.main.fullFlux : undefined;
      const minSaturation = rock.capillary.trapping > 0 ? S : 0;
      const askedPressure = x < 0 ? initial.topPressure : initial.bottomPressure;
      const region = { rock, polygons, S, minSaturation, askedPressure, flux };
      starts.push({ x, S, region, junction: k === 0 });
    });
  }
  return starts;
}

/** The points of a region as they start, above x = 0 or below. */
export function flankOf({ initial }: Model, { rock, S }: Region, above: boolean): Flank {
  const { imbibition, drainage } = rock.capillary;
  const asked = above ? initial.topPressure : initial.bottomPressure;
  return new Flank(rock, { S, p: clamp(asked, imbibition(S), drainage(S)) });
}

/** The fronts that leave the start, from the top end to the bottom one. */
export function firstFronts(
  model: Model,
  halfLength: number,
  starts: Start[],
  [top, bottom]: EndSite[],
  measuredFlux?: number,
): Front[] {
  const [first, last] = [starts[0].region, starts[starts.length - 1].region];
  const inner = starts.slice(1).flatMap(({ x, region: below, junction }, n) => {
    const above = starts[n].region;
    const site: Site | undefined = junction
      ? { type: "junction", above: flankOf(model, above, x <= 0), below: flankOf(model, below, x < 0) }
      : undefined;
    return solveRiemann(x, 0, above, below, site, x === 0 ? measuredFlux : undefined);
  });
  return [
    ...solveRiemann(-halfLength, 0, first, first, top),
    ...inner,
    ...solveRiemann(halfLength, 0, last, last, bottom),
  ];
}
