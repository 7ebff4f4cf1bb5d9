import { cached } from "../cache.ts";
import { isWaveless } from "../model/flow.ts";
import type { Step } from "../model/initial.ts";
import { rocksBeside, sinking, type Model } from "../model/model.ts";
import { clamp } from "../numbers.ts";
import { scaledFlux } from "../physics/flux.ts";
import type { Rock } from "../physics/rock.ts";
import { areAlike, halvesOf, type Halves } from "./halves.ts";
import { boundLimit, limitOf, type Limit } from "./limit.ts";
import { overshootOnset, type Front } from "./travellingWave.ts";
import { shocksOf, type RiemannSolution, type Wave } from "./waves.ts";

export interface Theory {
  /** The limit with neither hysteresis nor trapping: on the imbibition curves alone. */
  classical: RiemannSolution | null;
  limit: Limit | null;
  /** Why there is no limit. */
  noPrediction: string | null;
  /** Set when τ/δ is past the value at which a front overshoots, so that the limit no longer applies. */
  overshootOnset: number | null;
}

export const WAVELESS =
  "with no gravity and no total flux there is no wave, and only capillarity moves the fluids";
export const NOT_YET = "no wave moves until a total flux is switched on";

export const plainRock = cached((rock: Rock): Rock => {
  const { capillary } = rock;
  return {
    ...rock,
    trapping: null,
    capillary: { ...capillary, drainage: capillary.imbibition, trapping: 0 },
  };
});

/** The two halves that meet at x, in a column whose wetting phase sinks. */
export function halvesAt(model: Model, step: Step, x = 0, change = (rock: Rock): Rock => rock): Halves {
  const { top, bottom } = rocksBeside(model, x);
  const { topPressure, bottomPressure } = model.initial;
  const start = ({ capillary }: Rock, above: boolean): Step["top"] => {
    const { S } = above ? step.top : step.bottom;
    return {
      S,
      p: clamp(above ? topPressure : bottomPressure, capillary.imbibition(S), capillary.drainage(S)),
    };
  };
  return halvesOf(
    { top: change(top), bottom: change(bottom) },
    { top: start(top, x <= 0), bottom: start(bottom, x < 0) },
  );
}

function mirroredWave(wave: Wave): Wave {
  const sides = { above: wave.below, below: wave.above };
  return wave.type === "rarefaction"
    ? { ...wave, ...sides, fromSpeed: 0 - wave.toSpeed, toSpeed: 0 - wave.fromSpeed }
    : { ...wave, ...sides, speed: 0 - wave.speed };
}

function mirrored({ top, waves, fluxes, elsewhere }: RiemannSolution): RiemannSolution {
  return {
    top: waves.at(-1)?.below ?? top,
    waves: waves.map(mirroredWave).reverse(),
    fluxes: [scaledFlux(fluxes[1], -1), scaledFlux(fluxes[0], -1)],
    elsewhere: elsewhere.map(({ at, solution }) => ({ at: 0 - at, solution: mirrored(solution) })).reverse(),
  };
}

/** A limit of `sinking(model)`, turned back. Its case still names the paper's, whose wetting phase sinks. */
export function upright(model: Model, limit: Limit): Limit {
  if (model.scales.gravity > 0) return limit;
  const { flux, above, below, pressure } = limit.interface;
  return {
    ...mirrored(limit),
    case: limit.case,
    frozen: limit.frozen && ({ top: "bottom", bottom: "top", both: "both" } as const)[limit.frozen],
    interface: { flux: 0 - flux, above: below, below: above, pressure },
  };
}

/** Every boundary is a step of its own, until the waves of two meet. */
function acrossLayers(model: Model, solve: (x: number) => Limit | string): Limit | string {
  const limit = solve(0);
  const elsewhere: RiemannSolution["elsewhere"] = [];
  for (const { from: at } of model.layers.slice(1).filter(({ from }) => from !== 0)) {
    const solution = solve(at);
    if (typeof solution === "string") return solution;
    elsewhere.push({ at, solution });
  }
  return typeof limit === "string" ? limit : { ...limit, elsewhere };
}

/** The moving shocks about x = 0, each with the flux of its half and the curve of the half that it runs into. */
export function frontsOf(model: Model, limit: RiemannSolution): Front[] {
  if (!model.initial.step) return [];
  const { top, bottom } = halvesAt(model, model.initial.step);
  return shocksOf(limit)
    .filter((shock) => shock.speed !== 0)
    .map((shock) => {
      const { rock, mobility, curve } = shock.speed > 0 ? bottom : top;
      return { shock, rock, flux: limit.fluxes[shock.speed > 0 ? 1 : 0], mobility, pressure: curve };
    });
}

export const solveTheory = cached((original: Model): Theory => {
  const model = sinking(original);
  const { step } = model.initial;
  const absent = { classical: null, limit: null, overshootOnset: null };
  if (isWaveless(model.flow)) return { ...absent, noPrediction: WAVELESS };
  if (!step) return { ...absent, noPrediction: "the theory needs a step between two uniform halves" };

  if (!(model.rock.flux.height > 0)) return { ...absent, noPrediction: NOT_YET };

  const plain = acrossLayers(model, (x) => {
    const halves = halvesAt(model, step, x, plainRock);
    return areAlike(halves) ? boundLimit(halves) : limitOf(halves);
  });
  const classical = typeof plain === "string" ? null : upright(original, plain);
  const found = acrossLayers(model, (x) => limitOf(halvesAt(model, step, x)));
  if (typeof found === "string") return { ...absent, classical, noPrediction: found };

  const limit = upright(original, found);
  const onsets = frontsOf(original, limit).flatMap(
    (front) => overshootOnset(front, model.tau / model.delta) ?? [],
  );
  return {
    classical,
    limit,
    noPrediction: null,
    overshootOnset: onsets.length > 0 ? Math.min(...onsets) : null,
  };
});
