import type { Distances } from "../../kernels/analysis/distance.ts";
import { rocksBeside, type Model } from "../../kernels/model/model.ts";
import { LEAST_SHARE, showShare, showShareOf } from "../../kernels/text.ts";
import { hasHysteresis } from "../../kernels/theory/halves.ts";
import { holdsShock, type Limit } from "../../kernels/theory/limit.ts";
import { describeJump, describeLimit } from "../../presentation/sentences/limit.ts";
import {
  causeOf,
  describeCause,
  describeDistances,
  digitsWithin,
  partsFromClassical,
  predictionOf,
} from "../../presentation/sentences/verdict.ts";
import type { Frame } from "../../workers/frame.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Scene } from "../state/roles.ts";
import { LATER_FIGURES } from "./deferred.ts";
import { riemannHolds } from "./shared.ts";

/** What the lab has to say of a frame. Any part may be empty. */
export interface Verdict {
  /** Why the headline matters, where it is the paper's result. */
  stake: string;
  /** Of the largest thing on the chart. */
  headline: string;
  /** The distances of the run, as shares of the fluid that has moved, and as areas. */
  shares: string;
  areas: string;
  /** A caveat, or why the run and its limit part. */
  aside: string;
  /** Which part of the limit is derived and which measured, where it is not the paper's. */
  origin?: string;
}

/** A stationary shock under this share of the tallest wave's height is hard to see. */
const FAINT = 0.05;
/** Capillarity is all but gone once a front is this thin beside the way that it has come. */
const THIN = 0.02;

/** With no more digits than the mesh's `uncertainty` leaves. */
const sureDigits = (distance: number, moved: number, uncertainty = 0): number =>
  digitsWithin(distance / moved, uncertainty / moved, 2);

const sureShareOf = (distance: number, moved: number, uncertainty?: number): string =>
  showShare(distance / moved, sureDigits(distance, moved, uncertainty)).replace(
    /times$/,
    "times the fluid moved",
  );

/** How much of a distance at this frame may be the mesh's, once the run is checked: as at the next of the scenario's times. */
export function uncertaintyAt({ attempt }: Scene, frame: Frame | null): number | undefined {
  return attempt?.trust?.uncertainties[attempt.model.scenario.times.findIndex((t) => frame && t >= frame.t)];
}

function stakeOf({ model, plan }: Analysis, limit: Limit): string {
  const { top, bottom } = rocksBeside(model);
  if (!holdsShock(limit) || top !== bottom || !hasHysteresis(top)) return "";
  const gone = plan && plan.usualWidth < THIN * plan.speed * model.endTime;
  return `${gone ? "Capillarity is all but gone, and yet hysteresis" : "Hysteresis"} holds a shock where classical theory has none.`;
}

/** If the stationary shock is too faint to see, a headline about the tallest wave, and a word on the shock. */
function overshadowed(model: Model, { waves }: Limit): Pick<Verdict, "headline" | "aside"> | null {
  const height = ({ above, below }: (typeof waves)[number]): number => Math.abs(above - below);
  const standing = waves.find(({ type }) => type === "stationaryShock");
  const tallest = waves.toSorted((a, b) => height(b) - height(a))[0];
  if (!standing || height(standing) >= FAINT * height(tallest)) return null;
  const speed = tallest.type === "rarefaction" ? tallest.fromSpeed + tallest.toSpeed : tallest.speed;
  const jump = ({ above, below }: typeof tallest): string => describeJump(model, above, below);
  return {
    headline: `A ${tallest.type === "shock" ? "front" : "fan"} ${jump(tallest)} moves ${speed > 0 ? "down" : "up"}.`,
    aside: `The shock at x = 0, ${jump(standing)}, is too faint to see.`,
  };
}

function describeShares(model: Model, distances: Distances, length: number, uncertainty?: number): string {
  const { limit, classical, moved } = distances;
  if (limit === null) return "";
  if (moved < 1e-4 * length) return "Next to no fluid has moved.";
  const other =
    classical !== null && !model.plane && partsFromClassical(model, distances)
      ? `, and from classical theory by ${sureShareOf(classical, moved, uncertainty)}`
      : "";
  const share = limit / moved;
  // A share that is not written as a number cannot be divided up.
  const divisible = uncertainty !== undefined && !model.plane && share >= LEAST_SHARE && share < 3;
  const cause = divisible
    ? describeCause(causeOf(model, distances), share, uncertainty / moved, showShare)
    : "";
  const from = predictionOf(model).replace("this prediction", "this");
  const by = showShareOf(share, "the fluid moved", sureDigits(limit, moved, uncertainty));
  return `The ${model.plane ? "mean" : "run"} strays from ${from} by ${by}${other}.${cause}`;
}

/** Whether capillarity rules a driven column, as judged at the furthest that the run has come. */
export function limitIsMoot({ analysis: { model, plan }, attempt }: Scene): boolean {
  const last = attempt?.preview ?? attempt?.latest;
  return Boolean(last && plan && LATER_FIGURES.loaded?.capillarityRules(model, plan, last.t, last.distances));
}

export function verdictOf(lab: Scene, frame: Frame | null): Verdict {
  const { model, plan, forecast, theory, reach } = lab.analysis;
  const later = LATER_FIGURES.loaded;
  if (later && frame && limitIsMoot(lab))
    return { stake: "", shares: "", areas: "", ...later.mootVerdict(model, frame) };
  const uncertainty = uncertaintyAt(lab, frame);
  const found = frame && lab.inspector.distances(frame);
  const distances = {
    shares: found && frame.t > 0 ? describeShares(model, found, reach, uncertainty) : "",
    areas: found ? describeDistances(model, plan, found, uncertainty) : "",
  };
  if (model.plane)
    return { ...distances, stake: "", headline: frame?.picture?.summary ?? "Starting…", aside: "" };
  const limit = riemannHolds(lab) && theory.overshootOnset === null ? theory.limit : null;
  const { aside, origin } = later?.asideOf(lab, frame?.t ?? lab.t, found) ?? {};
  const faint = limit && overshadowed(model, limit);
  return {
    ...distances,
    stake: limit && !faint ? stakeOf(lab.analysis, limit) : "",
    headline:
      faint?.headline ??
      later?.describeForecast(model, forecast, lab.t) ??
      (limit ? describeLimit(model, limit) : "Working out the limit…"),
    aside: [faint?.aside, aside].filter(Boolean).join(" "),
    origin,
  };
}
