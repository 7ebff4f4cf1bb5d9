import { cellAt, widthOf } from "../discretisation/grid.ts";
import { withUnit } from "../scenario/scales.ts";
import type { Setup } from "../simulation/run.ts";
import { trappedVolume, type Solution } from "../simulation/solution.ts";
import { forecastOf } from "../theory/evolution.ts";
import { movingShocksAt, stationaryShockAt, type MovingShock } from "../theory/shocksAt.ts";
import { solveTheory } from "../theory/theory.ts";
import { shocksOf, type Shock } from "../theory/waves.ts";
import { distancesOf, massError } from "./distance.ts";
import { measureInterface } from "./measurements/measure.ts";
import { locateLevel, measureFronts, type MeasuredFront } from "./measurements/measureFronts.ts";

export interface ComparisonRow {
  quantity: string;
  dimension: "saturation" | "pressure" | "speed" | "length";
  predicted: number | null;
  measured: number | null;
}

/** In front widths. */
const CLEARANCE = 10;

function frontRows(name: string, shock: Shock, front?: MeasuredFront): ComparisonRow[] {
  const height = ({ above, below }: Shock | MeasuredFront): number => Math.abs(above - below);
  return [
    {
      quantity: `${name}: speed`,
      dimension: "speed",
      predicted: shock.speed,
      measured: front?.speed ?? null,
    },
    {
      quantity: `${name}: height`,
      dimension: "saturation",
      predicted: height(shock),
      measured: front ? height(front) : null,
    },
  ];
}

/** Where the run passes the level half-way up a shock, nearest to where the limit has that shock. */
export const placeOf = (solution: Solution, { shock, x }: MovingShock): number =>
  locateLevel(solution, (shock.above + shock.below) / 2, x);

/** Once the waves of the first step have met something, shocks change their speeds, so their places are compared. */
function trackedRows({ model, plan }: Setup, solution: Solution): ComparisonRow[] {
  const forecast = forecastOf(model, plan);
  const standing = stationaryShockAt(model, forecast, solution.t);
  const sides = standing && standing.x !== 0 ? [standing] : [];
  return [
    ...sides.flatMap(({ x, above, below }) =>
      Object.entries({ above, below }).map(([side, predicted]): ComparisonRow => {
        // Read clear of the layer in which the two sides meet.
        const clear = Math.max(CLEARANCE * plan.usualWidth, widthOf(solution.grid, cellAt(solution.grid, x)));
        return {
          quantity: `S ${side} the shock at x = ${withUnit(x, model.scales.units?.length)}`,
          dimension: "saturation",
          predicted,
          measured: solution.S[cellAt(solution.grid, side === "above" ? x - clear : x + clear)],
        };
      }),
    ),
    ...movingShocksAt(model, forecast, solution.t).map((front): ComparisonRow => ({
      quantity: `${front.shock.speed > 0 ? "Sinking" : "Rising"} shock: its x`,
      dimension: "length",
      predicted: front.x,
      measured: placeOf(solution, front),
    })),
  ];
}

/** Predicted against measured at the time of `later`. Speeds are measured since `earlier`. */
export function compare(setup: Setup, earlier: Solution, later: Solution): ComparisonRow[] {
  const forecast = forecastOf(setup.model, setup.plan);
  const limit = later.t <= forecast.riemannUntil ? solveTheory(setup.model).limit : null;
  const standing = stationaryShockAt(setup.model, forecast, later.t);
  const sides = limit?.interface ?? (standing?.x === 0 ? standing : null);
  const measured = measureInterface(setup, later);
  const atInterface = (
    quantity: string,
    key: keyof typeof measured,
    dimension: ComparisonRow["dimension"],
  ): ComparisonRow => ({
    quantity,
    dimension,
    predicted: sides?.[key] ?? null,
    measured: measured[key],
  });
  const fronts = earlier.t < later.t ? measureFronts(setup.plan, earlier, later) : [];
  const shockRows = (name: string, sign: number): ComparisonRow[] => {
    const front = fronts.find(({ position }) => Math.sign(position) === sign);
    const shocks = limit ? shocksOf(limit).filter(({ speed }) => Math.sign(speed) === sign) : [];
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
    ...(limit
      ? [...shockRows("Rising shock", -1), ...shockRows("Sinking shock", 1)]
      : trackedRows(setup, later)),
    ...(later.minSaturation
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
