import { interpolate } from "../numbers.ts";
import { cellAt, centreOf, widthOf } from "../run/grid.ts";
import { trappedVolume, type Moment } from "../run/moment.ts";
import type { Setup } from "../run/run.ts";
import { forecastOf } from "../theory/evolution.ts";
import { frontsOf, type Theory } from "../theory/theory.ts";
import { travellingWave } from "../theory/travellingWave.ts";
import { shocksOf, type Shock } from "../theory/waves.ts";
import { distancesOf, massError } from "./distance.ts";
import { measureInterface, middleOf } from "./measure.ts";
import { locateLevel, measureFronts, type MeasuredFront } from "./measureFronts.ts";

export interface ComparisonRow {
  quantity: string;
  dimension: "saturation" | "pressure" | "speed" | "length";
  predicted: number | null;
  measured: number | null;
}

function frontRows(name: string, shock?: Shock, front?: MeasuredFront): ComparisonRow[] {
  if (!shock && !front) return [];
  const height = (jump?: Shock | MeasuredFront): number | null =>
    jump ? Math.abs(jump.above - jump.below) : null;
  return [
    {
      quantity: `${name}: speed`,
      dimension: "speed",
      predicted: shock?.speed ?? null,
      measured: front?.speed ?? null,
    },
    {
      quantity: `${name}: height`,
      dimension: "saturation",
      predicted: height(shock),
      measured: height(front),
    },
  ];
}

/** Predicted against measured at the time of `later`. Speeds are measured since `earlier`. */
export function compare(setup: Setup, theory: Theory, earlier: Moment, later: Moment): ComparisonRow[] {
  const limit =
    theory.limit && later.t <= forecastOf(setup.model, setup.plan).riemannUntil ? theory.limit : null;
  const measured = measureInterface(setup, later);
  const atInterface = (
    quantity: string,
    key: keyof typeof measured,
    dimension: ComparisonRow["dimension"],
  ): ComparisonRow => ({
    quantity,
    dimension,
    predicted: limit?.interface[key] ?? null,
    measured: measured[key],
  });
  const fronts = earlier.t < later.t ? measureFronts(setup.plan, earlier, later) : [];
  const shockRows = (name: string, sign: number): ComparisonRow[] => {
    const front = fronts.find(({ position }) => Math.sign(position) === sign);
    const shocks = limit ? shocksOf(limit).filter(({ speed }) => Math.sign(speed) === sign) : [];
    if (!limit) return frontRows(name, undefined, front);
    const gap = ({ speed }: Shock): number => Math.abs(speed - (front?.speed ?? 0));
    return shocks.flatMap((shock) =>
      frontRows(name, shock, shocks.every((other) => gap(other) >= gap(shock)) ? front : undefined),
    );
  };
  const distances = distancesOf(setup, later);
  return [
    atInterface("S above x = 0", "above", "saturation"),
    atInterface("S below x = 0", "below", "saturation"),
    atInterface("Pressure at x = 0", "pressure", "pressure"),
    atInterface("Flux through x = 0", "flux", "speed"),
    ...shockRows("Rising shock", -1),
    ...shockRows("Sinking shock", 1),
    ...(later.driest
      ? [
          {
            quantity: "Trapped volume",
            dimension: "length",
            predicted: null,
            measured: trappedVolume(setup.model, later),
          } as const,
        ]
      : []),
    { quantity: "Mass balance", dimension: "length", predicted: 0, measured: massError(setup, later) },
    {
      quantity: "Distance from the prediction",
      dimension: "length",
      predicted: null,
      measured: distances.limit,
    },
    {
      quantity: "Distance from the classical solution",
      dimension: "length",
      predicted: null,
      measured: distances.classical,
    },
  ];
}

/** A computed front beside its travelling wave, both against the distance from the front's middle. */
export interface FrontComparison {
  shock: Shock;
  x: number[];
  computed: number[];
  wave: number[];
  largestDifference: number;
  /** The shock ends on a tangent to h, so its front nears the wave only as 1/t. */
  tangent: boolean;
}

const MOST_POINTS = 400;

/** Lays each moving shock's travelling wave over the run, matched where S is half-way. */
export function compareFronts({ model, plan }: Setup, { limit }: Theory, moment: Moment): FrontComparison[] {
  const { t, grid, S } = moment;
  const { delta, tau } = model;
  if (!limit || t > forecastOf(model, plan).riemannUntil) return [];
  return frontsOf(model, limit).flatMap((front) => {
    const { shock } = front;
    const middle = locateLevel(moment, (shock.above + shock.below) / 2, shock.speed * t);
    const wave = travellingWave(front, tau / delta);
    const etaAt = (share: number): number => wave.eta[Math.round(share * (wave.eta.length - 1))];
    const reach = Math.max(
      3 * delta * Math.min(etaAt(0.8), -etaAt(0.2)),
      4 * widthOf(grid, cellAt(grid, middle || 0)),
    );
    if (!Number.isFinite(middle + reach)) return [];
    // The stationary shock is no part of the front.
    const [from, to] =
      shock.speed > 0 ? [Math.max(middle - reach, 0), middle + reach] : [middle - reach, middle + reach];
    const [first, last] = [
      cellAt(grid, from),
      Math.min(cellAt(grid, to), shock.speed > 0 ? Infinity : middleOf(moment) - 1),
    ];
    if (last - first < 2) return [];
    const stride = Math.ceil((last - first) / MOST_POINTS);
    const cells = Array.from(
      { length: Math.floor((last - first) / stride) + 1 },
      (_, n) => first + n * stride,
    );
    const x = cells.map((i) => centreOf(grid, i) - middle);
    const computed = cells.map((i) => S[i]);
    const predicted = x.map((offset) => interpolate(wave.eta, wave.S, offset / delta));
    const behind = shock.speed > 0 ? shock.above : shock.below;
    return {
      shock,
      x,
      computed,
      wave: predicted,
      largestDifference: Math.max(...computed.map((value, n) => Math.abs(value - predicted[n]))),
      tangent: Math.abs(front.flux.speed(behind) - shock.speed) < 1e-6 * Math.abs(shock.speed),
    };
  });
}
