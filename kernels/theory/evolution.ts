import { tracking } from "#tracking";
import { recent } from "../cache.ts";
import { faceOf, type Mesh } from "../discretisation/grid.ts";
import { waveScalesOf } from "../discretisation/waveScales.ts";
import { InputError } from "../errors.ts";
import { isWaveless } from "../model/flow.ts";
import { isEndless, rockAt, sinking, type Model } from "../model/model.ts";
import { interpolate, intervalOf, type RealFunction } from "../numbers.ts";
import { remembers } from "./halves.ts";
import { expiryOf, outlineAt, profileInTime, type Outline } from "./inTime.ts";
import { plainRock, solveTheory, WAVELESS } from "./theory.ts";
import type { Tracked } from "./tracking/tracker.ts";
import { exactProfile, quickProfile, type RiemannSolution } from "./waves.ts";

/** S(x, t) in the scenario's units, the right way up. Each gives null at a time of which it says nothing. */
export interface Evolution {
  /** The corners of the graph. `intervals` is how finely an exact fan is drawn. */
  outlineAt(t: number, intervals?: number): Outline | null;
  /** With `exact`, a fan of the Riemann solution has twelve digits, at a cost. */
  profileAt(t: number, exact?: boolean): RealFunction | null;
}

/** The limit of a whole column at every time: the Riemann solution while that holds, and front tracking after. */
export interface Forecast {
  limit: Evolution;
  /** With neither hysteresis nor trapping. */
  classical: Evolution;
  /** The last time at which the waves of x = 0 are the Riemann solution's. It is −1 where there is none. */
  riemannUntil: number;
  /** Of `sinking(model)`. Null if there is no wave, or the column is too busy to track. */
  tracked(): Tracked | null;
}

function evolutionOf(
  model: Model,
  halfLength: number,
  solution: RiemannSolution | null,
  tracked: () => Tracked | null,
): Evolution {
  // Any but an open end sends out waves of its own from the start.
  const until = solution && model.flow.ends === "open" ? expiryOf(model, solution, halfLength) : -1;
  const profiles = recent<(t: number) => RealFunction>(2);
  function outline(t: number, intervals?: number): Outline | null {
    if (solution && t <= until) return outlineAt(solution, t, halfLength, intervals);
    const fronts = tracked();
    if (!fronts || !tracking.loaded) return null;
    const { x, S } = tracking.loaded.trackedOutline(fronts, t);
    return model.scales.gravity > 0 ? { x, S } : { x: x.map((at) => 0 - at).reverse(), S: S.reverse() };
  }
  return {
    outlineAt: outline,
    profileAt(t, exact = false) {
      if (solution && t <= until)
        return profiles(Number(exact), () => profileInTime(solution, exact ? exactProfile : quickProfile))(t);
      const corners = outline(t);
      return corners && ((x) => interpolate(corners.x, corners.S, x));
    },
  };
}

/** A Riemann solution alone, such as the observed limit. */
export function whileItHolds(model: Model, halfLength: number, solution: RiemannSolution | null): Evolution {
  return evolutionOf(model, halfLength, solution, () => null);
}

/** Whether the limit needs front tracking, and that has yet to be loaded. Until then it says nothing. */
export function awaitsTracking(model: Model): boolean {
  const { limit, classical } = solveTheory(model);
  return !tracking.loaded && !(isEndless(model) && limit && classical);
}

/** The limit does not depend on δ or τ, so a slider's runs share their fronts. */
const known = recent<Tracked | null>(4);

function tracker(model: Model, halfLength: number, plain: boolean): () => Tracked | null {
  const { flux, capillary, layers, initial, physical, flow } = model.scenario;
  let key: string | undefined;
  return () => {
    const { loaded } = tracking;
    if (!loaded || isWaveless(model.flow)) return null;
    key ??= JSON.stringify([
      flux,
      capillary,
      layers,
      initial,
      physical,
      flow,
      // A head of water is δ p, and a start by its pressure may be hydrostatic.
      model.flow.richards || model.initial.pressure ? model.delta : 0,
      model.scenario.column?.ends,
      model.endTime,
      halfLength,
      plain,
    ]);
    return known(key, () => {
      const down = sinking(model);
      const reach = isEndless(model) ? 2 * waveScalesOf(model).topSpeed * model.endTime : 0;
      const rocks = plain && {
        layers: down.layers.map((layer) => ({ ...layer, rock: plainRock(layer.rock) })),
      };
      return loaded.track({ ...down, ...rocks }, Math.max(halfLength, reach));
    });
  };
}

const forecasts = new WeakMap<Model, ReturnType<typeof recent<Forecast>>>();

export function forecastOf(model: Model, { halfLength }: Pick<Mesh, "halfLength">): Forecast {
  const latest = forecasts.get(model) ?? recent<Forecast>(1);
  forecasts.set(model, latest);
  return latest(`${halfLength} ${tracking.loaded !== undefined}`, () => {
    const { limit, classical } = solveTheory(model);
    const tracked = tracker(model, halfLength, false);
    const plain = model.layers.some(({ rock }) => remembers(rock))
      ? tracker(model, halfLength, true)
      : tracked;
    const { ends, periods } = model.flow;
    const central = limit && ends !== "open" ? (tracked()?.first.filter(({ x }) => x === 0) ?? []) : [];
    // Where only the ends make waves, the step at x = 0 has nothing to tell.
    const telling = limit && (ends !== "driven" || limit.case !== "uniform");
    const steady = periods.find(({ total }) => total !== periods[0].total)?.from ?? Infinity;
    return {
      limit: evolutionOf(model, halfLength, limit, tracked),
      classical: evolutionOf(model, halfLength, classical, plain),
      riemannUntil: telling
        ? Math.min(steady, expiryOf(model, limit, halfLength), ...central.map(({ until }) => until))
        : -1,
      tracked,
    };
  });
}

/** Fans drawn this finely have means that are right to about eight digits. */
const FINE = 4096;

/** The means of a graph over equal cells, weighted by the pores as a run's are. */
function meansOf(model: Model, mesh: Mesh, { x, S }: Outline): Float64Array {
  const boundaries = model.layers.slice(1).map(({ from }) => from);
  const corners = [...x, ...boundaries].sort((a, b) => a - b);
  let next = intervalOf(corners, -mesh.halfLength);
  return Float64Array.from({ length: mesh.cells }, (_, i) => {
    const end = faceOf(mesh, i + 1);
    let [from, pores, excess, level] = [faceOf(mesh, i), 0, 0, NaN];
    while (from < end) {
      while (corners[next] <= from) next++;
      const to = Math.min(corners[next] ?? Infinity, end);
      const [volume, here] = [rockAt(model, from).porosity * (to - from), interpolate(x, S, (from + to) / 2)];
      // Sums are of the excess over one level, so that a uniform stretch comes out exact.
      if (pores === 0) level = here;
      pores += volume;
      excess += volume * (here - level);
      from = to;
    }
    return level + excess / pores;
  });
}

/** The limit at each of the scenario's times, as means over equal cells. */
export function limitProfiles(model: Model, mesh: Mesh): { t: number; S: Float64Array }[] {
  const { limit } = forecastOf(model, mesh);
  if (isWaveless(model.flow)) throw new InputError("flow.gravity", `is 0, so there is no limit: ${WAVELESS}`);
  return model.scenario.times.map((t) => {
    const outline = limit.outlineAt(t, FINE);
    if (!outline)
      throw model.flow.periods.length > 1
        ? new InputError("flow.changes", "makes too many waves for front tracking to follow; end sooner")
        : new InputError("initial.profile", "has too many turns for front tracking to follow; smooth it");
    return { t, S: meansOf(model, mesh, outline) };
  });
}
