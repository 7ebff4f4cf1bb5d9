import { extent } from "../../kernels/numbers.ts";
import { show } from "../../kernels/text.ts";
import { type Context, sizeOf } from "./quantity.ts";

// Every way in which a table's positions can lie in the column. A name may say which way is up, but seldom where 0 is.

/** What a column's name says of it. */
export type PositionKind = "x" | "z" | "depth" | "height";

/** x = origin + scale · position. */
export interface Axis {
  meaning: string;
  origin: number;
  scale: number;
  /** Whether it is the scenario's own x, as the lab writes it. */
  conventional?: boolean;
}

/** Of a position that has no unit, in a scenario that has. */
const LENGTHS = ["m", "cm", "mm", "ft"];

/** Whether positions from `low` to `high` cover the column, as its nodes or as the centres of its cells; and if so, their middle. */
function middleIfSpanning(sorted: number[], length: number): number | undefined {
  const last = sorted.length - 1;
  const [low, high] = [sorted[0], sorted[last]];
  const [above, below] = [(sorted[1] - low) / 2, (high - sorted[last - 1]) / 2];
  if (Math.abs(high - low - length) < 0.1 * (above + below)) return (low + high) / 2;
  const fits = high - low < length && Math.abs(high - low + above + below - length) < 0.4 * (above + below);
  return fits ? (low - above + high + below) / 2 : undefined;
}

function axesWithin(halfLength: number, sorted: number[]): Axis[] {
  const [low, high] = extent(sorted);
  const reach = halfLength * (1 + 1e-6);
  const usual = [
    { meaning: "x, down from the middle", origin: 0, scale: 1, conventional: low < 0 && high > 0 },
    { meaning: "depth below the top", origin: -halfLength, scale: 1 },
    { meaning: "height above the top", origin: -halfLength, scale: -1 },
    { meaning: "height above the bottom", origin: halfLength, scale: -1 },
    { meaning: "height above the middle", origin: 0, scale: -1 },
    { meaning: "depth below the bottom", origin: halfLength, scale: 1 },
  ].filter(({ origin, scale }) => [low, high].every((own) => Math.abs(origin + scale * own) <= reach));
  const middle = usual.length === 0 ? middleIfSpanning(sorted, 2 * halfLength) : undefined;
  if (middle === undefined) return usual;
  return [1, -1].map((scale) => ({
    meaning: `${scale > 0 ? "depth" : "height"}, with the middle at ${show(middle, 6)}`,
    origin: -scale * middle,
    scale,
  }));
}

/** The axes that fit the column and the name, the likeliest first. */
export function axesFor(
  { model, halfLength }: Context,
  kind: PositionKind,
  positions: number[],
  unitless: boolean,
): Axis[] {
  const sorted = [...new Set(positions)].sort((a, b) => a - b);
  const [low, high] = extent(sorted);
  const { units } = model.scales;
  const rescaled = (unitless && units ? LENGTHS.filter((unit) => unit !== units.length) : []).flatMap(
    (unit) => {
      const size = sizeOf(model, "length", unit);
      const scaled = sorted.map((own) => own * size);
      if (middleIfSpanning(scaled, 2 * halfLength) === undefined) return [];
      return axesWithin(halfLength, scaled).map(({ meaning, origin, scale }) => ({
        meaning: `${meaning}, in ${unit}`,
        origin,
        scale: scale * size,
      }));
    },
  );
  // HYDRUS and others call a height above the top a depth.
  const way = kind === "height" ? -1 : kind === "depth" && high > 0 ? 1 : 0;
  const fitting = [...axesWithin(halfLength, sorted), ...rescaled].filter(({ scale }) => scale * way >= 0);
  const fromTop = ({ origin }: Axis): boolean => origin === -halfLength;
  // Where the ends drive the column, no one counts a depth from its middle.
  const driven = model.scenario.flow !== undefined && (kind === "depth" || kind === "z") && low * high >= 0;
  if (driven && way === 1 && fitting.some(fromTop)) return fitting.filter(fromTop);
  if (fitting.length > 0)
    return driven ? fitting.toSorted((a, b) => Number(fromTop(b)) - Number(fromTop(a))) : fitting;
  // What reaches past both ends is taken about the middle, and cut.
  const beyond = [
    { meaning: "x, down from the middle", origin: 0, scale: 1, conventional: low < 0 && high > 0 },
    { meaning: "height above the middle", origin: 0, scale: -1 },
  ].filter(({ scale }) => scale * way >= 0);
  return low < 0 && high > 0 ? beyond : [];
}
