import { waveScalesOf } from "../../kernels/discretisation/waveScales.ts";
import { isEndless, type Model, sinking } from "../../kernels/model/model.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { show } from "../../kernels/text.ts";
import { type Forecast, forecastOf } from "../../kernels/theory/evolution.ts";
import { remembers } from "../../kernels/theory/halves.ts";
import { observedModel } from "../../kernels/theory/observed.ts";
import { solveTheory } from "../../kernels/theory/theory.ts";
import { hasPlateau } from "../../kernels/theory/tracking/column.ts";
import { type Happening, story, type Zone, zonesAt } from "../../kernels/theory/tracking/events.ts";
import type { Front } from "../../kernels/theory/tracking/fronts.ts";
import { frontsAt } from "../../kernels/theory/tracking/outline.ts";
import type { Tracked } from "../../kernels/theory/tracking/tracker.ts";
import { describeJump, theoryDoubts } from "./limit.ts";
import { describeFronts, describeInterface, trackingDoubts } from "./observed.ts";
import { describeSimilarity } from "./similarity.ts";

// What front tracking found, the right way up and in words.

/** Something that happens in the limit. */
interface LimitEvent {
  t: number;
  x: number;
  type: Happening["type"];
  description: string;
}

/** What the limit of a column does up to its last time. */
export interface Course {
  events: LimitEvent[];
  /** The column at the last time, from the top down, between its shocks. */
  final: Zone[];
  /** A fan is a staircase, whose steps in S are at most this high. */
  fanStep: number;
}

/** As the profile's axis has it: where the ends drive a column, by the depth below its `top`. */
const placeOf = ({ scales, flow }: Model, x: number, top: number): string =>
  flow.ends === "driven"
    ? `a depth of ${withUnit(scales.gravity * x - top, scales.units?.length)}`
    : `x = ${withUnit(scales.gravity * x + 0, scales.units?.length)}`;

const jumpOf = (model: Model, above: number, below: number, x?: number): string =>
  model.scales.gravity > 0
    ? describeJump(model, above, below, x)
    : describeJump(model, below, above, x && -x);

/** Where the ends drive a column, its story is that of the tallest front. */
function describeFront(model: Model, fronts: Front[], t: number, top: number): string {
  const { units, gravity } = model.scales;
  const [front] = fronts.toSorted(
    (a, b) => Math.abs(b.above.S - b.below.S) - Math.abs(a.above.S - a.below.S),
  );
  const speed = withUnit(Math.abs(front.speed), units ? `${units.length}/${units.time}` : undefined);
  const kind =
    front.below.flux === undefined
      ? `a front ${jumpOf(model, front.above.S, front.below.S, front.at(t))}`
      : "the water table";
  return `In the limit, ${kind} is at ${placeOf(model, front.at(t), top)}, and ${gravity * front.speed > 0 ? "sinks" : "rises"} at ${speed}.`;
}

function describe(model: Model, halfLength: number, event: Happening): string {
  const { type, x, reflected, transmitted } = event;
  const jump = jumpOf(model, event.above, event.below);
  if (type === "shockForms") return `A shock ${jump} forms.`;
  if (type === "shockVanishes") return "A shock dies away.";
  if (type === "shocksMeet") return `Two shocks meet, and leave one ${jump}.`;
  if (type === "stationaryShockForms") return `A stationary shock ${jump} forms.`;
  if (type === "stationaryShockVanishes") return "The stationary shock vanishes.";
  const junction = sinking(model).layers.some(({ from }) => from === x)
    ? "a change of rock"
    : "the place of an initial jump";
  const place = Math.abs(x) < halfLength ? junction : model.scales.gravity * x < 0 ? "the top" : "the bottom";
  const fate = reflected
    ? transmitted
      ? "is partly reflected"
      : "is reflected"
    : transmitted
      ? "passes"
      : "ends";
  return `A ${type === "fanArrives" ? "fan" : `shock ${jump}`} reaches ${place}, and ${fate}.`;
}

export function courseOf(model: Model, halfLength: number, tracked: Tracked): Course {
  const { gravity } = model.scales;
  const zones = zonesAt(tracked, story(tracked), model.endTime);
  return {
    events: story(tracked).happenings.map((event) => ({
      t: event.t,
      x: gravity * event.x + 0,
      type: event.type,
      description: describe(model, halfLength, event),
    })),
    final:
      gravity > 0
        ? zones
        : zones
            .map(({ from, to, top, bottom }) => ({ from: 0 - to, to: 0 - from, top: bottom, bottom: top }))
            .reverse(),
    fanStep: tracked.rise,
  };
}

/** The limit at the time t, in one sentence. */
function describeLimitAt(model: Model, tracked: Tracked, t: number): string {
  const { shocks } = story(tracked);
  const alive = frontsAt(tracked, t);
  const standing = alive
    .filter((front) => front.site && shocks.has(front))
    .sort((a, b) => Math.abs(b.above.S - b.below.S) - Math.abs(a.above.S - a.below.S));
  const moving = alive.filter((front) => front.speed !== 0 && shocks.has(front));
  const driven = model.flow.ends === "driven";
  const top = tracked.stairs[0].x;
  if (alive.every(({ speed }) => speed === 0))
    return driven ? "In the limit, the column is steady." : "In the limit, nothing moves any more.";
  if (standing.length > 0) {
    const [{ x, above, below }] = standing;
    const others = standing.length > 1 ? `, the largest of ${standing.length}` : "";
    return `A stationary shock ${jumpOf(model, above.S, below.S)} stands at ${placeOf(model, x, top)}${others}.`;
  }
  if (driven)
    return moving.length > 0 ? describeFront(model, moving, t, top) : "In the limit, only fans travel.";
  const travel = ["only fans travel", "one shock travels"][moving.length] ?? `${moving.length} shocks travel`;
  const continuous = alive.every(({ site }) => site?.type !== "junction");
  const rocks = model.layers.map(({ rock }) => rock);
  if (continuous && rocks.some(remembers) && !rocks[0].trapping)
    return `The start is continuous, so the limit is the classical one: ${travel}.`;
  return `No pressure holds a shock still, and ${travel}.`;
}

export function describeSteps({ rise }: Tracked): string {
  return `Front tracking gives this limit. Its fans are staircases, with steps in S of at most ${show(rise, 2)}.`;
}

export const UNTRACKED =
  "There is no prediction: the column has too many waves for front tracking to follow.";

/** What the theory says of the column at the time t. */
export function describeForecast(model: Model, forecast: Forecast, t: number): string {
  if (forecast.similarity) return describeSimilarity(model, forecast.similarity, t);
  const { limit } = solveTheory(model);
  const tracked = limit && t <= forecast.riemannUntil ? null : forecast.tracked();
  const main = tracked
    ? describeLimitAt(model, tracked, t)
    : limit && t <= forecast.riemannUntil
      ? describeInterface(model, limit)
      : tracked === undefined
        ? "Working out the limit…"
        : UNTRACKED;
  return `${main} ${describeFronts(model, forecast, t)}`.trim();
}

/** Why the limit may not be the one that runs approach, up to the last time. */
export function allDoubts(model: Model, forecast: Forecast, column: { halfLength: number }): string[] {
  const doubts = [...theoryDoubts(model), ...trackingDoubts(model, forecast, model.endTime)];
  if (doubts.length > 0 || solveTheory(model).observed || isEndless(model) || !waveScalesOf(model).dynamic)
    return doubts;
  return hasPlateau(forecastOf(observedModel(model), column).tracked())
    ? ["The prediction no longer applies: at this τ/δ a front leaves a plateau. The observed limit has that."]
    : [];
}

/** What the theory says of the column at time t, or else why that is in doubt. */
export function describeTheory(model: Model, forecast: Forecast, t: number): string {
  return theoryDoubts(model).join(" ") || describeForecast(model, forecast, t);
}
