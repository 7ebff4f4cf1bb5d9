import type { Front } from "./travellingWave/orbit.ts";
import { cached } from "../cache.ts";
import { isWaveless } from "../model/flow.ts";
import type { Step } from "../model/initial.ts";
import { rocksBeside, sinking, type Model } from "../model/model.ts";
import { clamp } from "../numbers.ts";
import { scaledFlux } from "../physics/flux.ts";
import type { Rock } from "../physics/rock.ts";
import { areAlike, halvesOf, type Halves } from "./halves.ts";
import { boundLimit, limitOf, type Limit } from "./limit.ts";
import { overshootOnset } from "./travellingWave/orbit.ts";
import type { RiemannSolution, Shock, Wave } from "./waves.ts";

/** The size of the flux through x = 0 late in a run, and how far it may be from its limit. */
export interface MeasuredFlux {
  flux: number;
  uncertainty: number;
}

/** What a long run has told of the frozen layer at x = 0. */
export interface FrozenLayer {
  measured: MeasuredFlux;
  /** Whether that differs from the paper's flux by more than its uncertainty, and so takes its place. */
  shifts: boolean;
  /** p below less p above. */
  pressureStep: number;
  /** In the flux, and in S beside x = 0. */
  uncertainty: { flux: number; S: number };
}

export interface Observed {
  /** The model whose theory is the paper's. */
  paper: Model;
  /** Null where none was measured. */
  layer: FrozenLayer | null;
  /** Whether a front has no travelling wave, and is drawn as the paper has it. */
  degenerate: boolean;
}

export interface Theory {
  /** The limit with neither hysteresis nor trapping: on the imbibition curves alone. */
  classical: RiemannSolution | null;
  limit: Limit | null;
  /** The limit's moving shocks about x = 0. */
  fronts: Front[];
  /** Why there is no limit. */
  noPrediction: string | null;
  /** Set when τ/δ is past the value at which a front of the paper's limit overshoots. */
  overshootOnset: number | null;
  /** Set if the limit is the one at the scenario's own τ/δ, and not the paper's. */
  observed?: Observed;
}

export const WAVELESS = "with no gravity and no total flux there is no wave";
export const NOT_YET = "no wave moves until gravity or a total flux is switched on";
export const TRACKED_ALONE = "the column starts upside down";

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

function mirroredWave<Kind extends Wave>(wave: Kind): Kind {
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
export function acrossLayers(model: Model, solve: (x: number) => Limit | string): Limit | string {
  const limit = solve(0);
  const elsewhere: RiemannSolution["elsewhere"] = [];
  for (const { from: at } of model.layers.slice(1).filter(({ from }) => from !== 0)) {
    const solution = solve(at);
    if (typeof solution === "string") return solution;
    elsewhere.push({ at, solution });
  }
  return typeof limit === "string" ? limit : { ...limit, elsewhere };
}

export function uprightFront({ scales }: Model, front: Front): Front {
  if (scales.gravity > 0) return front;
  const { h, speed } = front.ahead.waveFlux;
  const waveFlux = { h: (S: number) => -h(S), speed: (S: number) => -speed(S) };
  return { shock: mirroredWave(front.shock), ahead: { ...front.ahead, waveFlux } };
}

/** The moving shocks of the paper's limit, each with the half that it runs into. */
export function frontsOf({ top, bottom }: Halves, waves: Wave[]): Front[] {
  return waves
    .filter((wave): wave is Shock => wave.type === "shock" && wave.speed !== 0)
    .map((shock) => ({
      shock,
      ahead: shock.speed > 0 ? { ...bottom, S: shock.below } : { ...top, S: shock.above },
    }));
}

const paperTheory = cached((original: Model): Theory => {
  const model = sinking(original);
  const { step } = model.initial;
  const absent = { classical: null, limit: null, fronts: [], overshootOnset: null };
  if (isWaveless(model.flow)) return { ...absent, noPrediction: WAVELESS };
  if (!step) return { ...absent, noPrediction: "the theory needs a step between two uniform halves" };

  if (model.flow.periods[0].gravity < 0) return { ...absent, noPrediction: TRACKED_ALONE };
  if (!(model.rock.flux.height > 0)) return { ...absent, noPrediction: NOT_YET };

  const plain = acrossLayers(model, (x) => {
    const halves = halvesAt(model, step, x, plainRock);
    return areAlike(halves) ? boundLimit(halves) : limitOf(halves);
  });
  const classical = typeof plain === "string" ? null : upright(original, plain);
  const found = acrossLayers(model, (x) => limitOf(halvesAt(model, step, x)));
  if (typeof found === "string") return { ...absent, classical, noPrediction: found };

  const fronts = frontsOf(halvesAt(model, step), found.waves);
  const onsets = fronts.flatMap((front) => overshootOnset(front, model.tau / model.delta) ?? []);
  return {
    classical,
    limit: upright(original, found),
    fronts: fronts.map((front) => uprightFront(original, front)),
    noPrediction: null,
    overshootOnset: onsets.length > 0 ? Math.min(...onsets) : null,
  };
});

const given = new WeakMap<Model, Theory>();

/** The paper's theory, unless the model came from `withTheory`. */
export const solveTheory = (model: Model): Theory => given.get(model) ?? paperTheory(model);

/** A copy of the model, whose forecast, distances and sentences all rest on this theory. No solver can tell the two apart. */
export function withTheory(model: Model, theory: Theory): Model {
  const copy = { ...model };
  given.set(copy, theory);
  return copy;
}

/** Whether the theory is the paper's, at a τ/δ for which that no longer holds. */
export const lapses = ({ overshootOnset, observed }: Theory): boolean => overshootOnset !== null && !observed;

export const paperModel = (model: Model): Model => given.get(model)?.observed?.paper ?? model;
