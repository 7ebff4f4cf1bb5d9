import { deferredTheory } from "#deferredTheory";
import { recent, recentFor } from "../cache.ts";
import { type Mesh } from "../discretisation/grid.ts";
import { isWaveless } from "../model/flow.ts";
import { isEndless, type Model } from "../model/model.ts";
import { type RealFunction } from "../numbers.ts";
import { type Evolution, expiryOf, type Outline, outlineAt, profileInTime, profileOf } from "./inTime.ts";
import type { Similarity } from "./similarity/solution.ts";
import { solveTheory } from "./theory.ts";
import type { Tracked } from "./tracking/tracker.ts";
import { exactProfile, quickProfile, type RiemannSolution } from "./waves.ts";

/** The limit of a whole column at every time: the Riemann solution while that holds, and front tracking after. */
export interface Forecast {
  limit: Evolution;
  /** With neither hysteresis nor trapping. */
  classical: Evolution;
  /** The last time at which the waves of x = 0 are the Riemann solution's. It is −1 where there is none. */
  readonly riemannUntil: number;
  /** Of `sinking(model)`. Null if there is no wave, or the column is too busy to track. On the page it is undefined while it is on its way. */
  tracked(): Tracked | null | undefined;
  /** Of a level column: its similarity solution, or why it has none. */
  similarity?: Similarity | string;
}

function evolutionOf(
  model: Model,
  halfLength: number,
  solution: RiemannSolution | null,
  tracked: Forecast["tracked"],
): Evolution {
  // Any but an open end sends out waves of its own from the start.
  const until = solution && model.flow.ends === "open" ? expiryOf(model, solution, halfLength) : -1;
  const profiles = recent<(t: number) => RealFunction>(2);
  function outline(t: number, intervals?: number): Outline | null {
    if (solution && t <= until) return outlineAt(solution, t, halfLength, intervals);
    const fronts = tracked();
    if (!fronts || !deferredTheory.loaded) return null;
    const { x, S } = deferredTheory.loaded.trackedOutline(fronts, t);
    return model.scales.gravity > 0 ? { x, S } : { x: x.map((at) => 0 - at).reverse(), S: S.reverse() };
  }
  return {
    outlineAt: outline,
    profileAt(t, exact = false) {
      if (solution && t <= until)
        return profiles(Number(exact), () => profileInTime(solution, exact ? exactProfile : quickProfile))(t);
      return profileOf(outline(t));
    },
  };
}

/** Whether the limit needs more than the paper's Riemann solution, and that has yet to be loaded. */
export function awaitsTheory(model: Model): boolean {
  const { limit, classical, overshootOnset } = solveTheory(model);
  return !deferredTheory.loaded && !(isEndless(model) && limit && classical && overshootOnset === null);
}

const forecasts = recentFor<Model, Forecast>(1);

export function forecastOf(model: Model, { halfLength }: Pick<Mesh, "halfLength">): Forecast {
  return forecasts(model)(`${halfLength} ${deferredTheory.loaded !== undefined}`, () => {
    const { limit, classical } = solveTheory(model);
    const { loaded } = deferredTheory;
    const [tracked, plain] = [false, true].map(
      (bare) => () => loaded?.trackedColumn(model, halfLength, bare),
    );
    if (isWaveless(model.flow)) {
      const [own, other] = [false, true].map((bare) => loaded?.similarityOf(model, halfLength, bare));
      const evolution = (found: typeof own): Evolution =>
        typeof found === "object" ? found.evolution : evolutionOf(model, halfLength, null, tracked);
      return {
        limit: evolution(own),
        classical: evolution(other),
        riemannUntil: -1,
        tracked,
        similarity: own,
      };
    }
    const { ends, periods } = model.flow;
    // Where only the ends make waves, the step at x = 0 has nothing to tell.
    const telling = limit && (ends !== "driven" || limit.case !== "uniform");
    const steady =
      periods.find(({ total, gravity }) => total !== periods[0].total || gravity !== periods[0].gravity)
        ?.from ?? Infinity;
    const until = telling ? Math.min(steady, expiryOf(model, limit, halfLength)) : -1;
    return {
      limit: evolutionOf(model, halfLength, limit, tracked),
      classical: evolutionOf(model, halfLength, classical, plain),
      get riemannUntil() {
        const central = telling && ends !== "open" ? (tracked()?.first.filter(({ x }) => x === 0) ?? []) : [];
        return Math.min(until, ...central.map((front) => front.until));
      },
      tracked,
    };
  });
}
