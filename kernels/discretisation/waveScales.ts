import { recent } from "../cache.ts";
import { isTilted, isWaveless } from "../model/flow.ts";
import { rocksOf, traps, type Model } from "../model/model.ts";
import { clamp, extent, midpoints } from "../numbers.ts";
import { fluxAfter, mainFlux, scanningFlux, type Drive } from "../physics/drive.ts";
import type { Flux } from "../physics/flux.ts";
import type { Rock } from "../physics/rock.ts";

/** How fast and how thin a run's waves can be. Meshes are chosen from this, which needs no theory. */
export interface WaveScales {
  /** The largest |h′|/φ over all S, and over those that the run can visit. */
  topSpeed: number;
  speed: number;
  /** δ h |p′|/|h′|, over which capillarity balances gravity: of the thinnest fronts, and of a usual one. */
  width: number;
  usualWidth: number;
  /** Whether τ is large enough that a front might overshoot: τ h′² > δ φ h p′² somewhere. */
  dynamic: boolean;
}

/** The saturations that the run can visit. Only play and no hysteresis are sure to stay between the halves. */
function visited({ initial: { step }, flow, rock, layers, plane }: Model): [number, number] {
  if (
    !step ||
    flow.ends !== "open" ||
    layers.length > 1 ||
    plane?.lenses.length ||
    rock.trapping ||
    !(rock.law.name === "none" || rock.law.freezes)
  )
    return [0, 1];
  const [low, high] = extent([step.top.S, step.bottom.S]);
  return [Math.max(low - 0.01, 0), Math.min(high + 0.01, 1)];
}

const fastest = (flux: Flux, low: number, high: number): number =>
  extent(midpoints(low, high, 400).map((S) => Math.abs(flux.speed(S))))[1];

/** The lesser −dp/dS of the main curves. */
const capillarySlope = ({ capillary }: Rock, S: number): number =>
  Math.min(...[capillary.imbibition, capillary.drainage].map((p) => (p(S - 1e-4) - p(S + 1e-4)) / 2e-4));

/** Towards saturation a conductivity can be infinitely steep. No wave that shows is as fast as that. */
const WETTEST_WAVE = 0.97;

/** With δ = 1. `calmTau` is the τ below which no front overshoots. */
function measure(rock: Rock, low: number, high: number): Omit<WaveScales, "dynamic"> & { calmTau: number } {
  const { flux, mobility, porosity, trapping } = rock;
  const fluxes = [
    flux,
    ...(trapping ? [0, 0.5, 0.75, 0.9].map((minSaturation) => scanningFlux(rock, minSaturation)) : []),
  ];
  const wettest = rock.richards ? WETTEST_WAVE : 1;
  const topSpeed = Math.max(...fluxes.map((each) => fastest(each, 0, wettest)), flux.height) / porosity;
  const fronts = midpoints(clamp(low, 0.03, 0.9), clamp(high, 0.1, 0.97), 100)
    .filter((S) => mobility.h(S) > 1e-3 * mobility.h(Math.min(mobility.peak, wettest)) || low > 0)
    .map((S) => {
      const slope = capillarySlope(rock, S);
      const speed = Math.abs(flux.speed(S));
      const width = (mobility.h(S) * slope) / speed;
      return { width, calmTau: (porosity * width * slope) / speed / (rock.tauFactor?.value(S) ?? 1) };
    })
    .filter(({ width }) => width > 0 && width < Infinity);
  const ranked = (key: "width" | "calmTau", share: number): number =>
    fronts.map((front) => front[key]).sort((a, b) => a - b)[Math.floor(fronts.length * share)] ?? 1;
  return {
    topSpeed,
    speed: trapping
      ? topSpeed
      : Math.max(fastest(flux, low, Math.min(high, wettest)) / porosity, topSpeed / 8),
    width: ranked("width", 0.05),
    usualWidth: ranked("width", 0.5),
    calmTau: ranked("calmTau", 0.05),
  };
}

/** The strongest drives each way. A column without waves is measured as if it stood upright. */
function drivesOf({ flow, scales }: Model): Drive[] {
  if (isWaveless(flow)) return [{ total: 0, gravity: 1 }];
  // Upside down, a column has the waves of an upright one under the opposite total flux.
  const totals = flow.periods.map(
    ({ total, gravity }) => (gravity < 0 ? -1 : 1) * scales.gravity * total + 0,
  );
  return [...new Set(extent(totals))]
    .filter((total) => total !== 0 || flow.gravity > 0)
    .map((total) => ({ total, gravity: flow.gravity }));
}

function driven(rock: Rock, drive: Drive): Rock {
  const same = drive.total === rock.drive.total && drive.gravity === rock.drive.gravity;
  return same ? rock : { ...rock, drive, flux: mainFlux(rock, drive) };
}

const measured = new WeakMap<Rock, ReturnType<typeof recent<ReturnType<typeof measure>[]>>>();

export function waveScalesOf(model: Model): WaveScales {
  const [range, drives] = [visited(model), drivesOf(model)];
  const all = rocksOf(model).flatMap((rock) => {
    const latest = measured.get(rock) ?? recent(1);
    measured.set(rock, latest);
    return latest(JSON.stringify([range, drives]), () =>
      drives.map((drive) => measure(driven(rock, drive), ...range)),
    );
  });
  const span = (key: keyof (typeof all)[number]): [number, number] => extent(all.map((rock) => rock[key]));
  // Where a tilt leaves capillarity in charge, the scales are those of a wave that goes as far as it spreads.
  const spreading = Math.sqrt((model.delta * span("usualWidth")[1]) / (span("speed")[1] * model.endTime));
  const boost = isWaveless(model.flow) || (isTilted(model.flow) && spreading > 1) ? spreading : 1;
  return {
    topSpeed: span("topSpeed")[1] * boost,
    speed: span("speed")[1] * boost,
    width: (model.delta * span("width")[0]) / boost,
    usualWidth: (model.delta * span("usualWidth")[1]) / boost,
    dynamic: model.tau * boost ** 2 > model.delta * span("calmTau")[0],
  };
}

export type Wave = Pick<WaveScales, "speed" | "width">;

/** A shorter scanning curve has no room for a ripple that would show. */
export const SHORTEST_SCANNING = 2e-3;

/** Small waves on the scanning curves of trapping. They can be the fastest just where capillarity is weakest. */
export function scanningWaves(model: Model, halfLength: number): Wave[] {
  if (!traps(model)) return [];
  // No point's least S is above its first.
  const [, wettest] = extent(midpoints(-halfLength, halfLength, 200).map(model.initial.saturation));
  return rocksOf(model).flatMap((rock) => {
    const { trapping, porosity } = rock;
    if (!trapping) return [];
    return [...midpoints(0, wettest, 24), wettest]
      .filter((minSaturation) => trapping.end(minSaturation) - minSaturation > SHORTEST_SCANNING)
      .flatMap((minSaturation) =>
        drivesOf(model).flatMap((drive) =>
          midpoints(minSaturation, trapping.end(minSaturation), 8).map((S) => {
            const speed = Math.abs(fluxAfter(rock, drive, minSaturation).slope(S));
            const width = (model.delta * trapping.h(S, minSaturation) * capillarySlope(rock, S)) / speed;
            return { speed: speed / porosity, width: Number.isFinite(width) ? width : 0 };
          }),
        ),
      );
  });
}

/** Under Richards' equation: the small waves within `gap` of saturation, which are the fastest. */
export function saturatedWaves(model: Model, gap: number): Wave[] {
  if (!model.flow.richards) return [];
  return rocksOf(model).map(({ mobility: { h }, capillary: { imbibition }, porosity }) => {
    const rise = model.flow.gravity * (h(1) - h(1 - gap));
    const width = (model.delta * h(1 - gap) * (imbibition(1 - gap) - imbibition(1))) / rise;
    return { speed: rise / gap / porosity, width };
  });
}
