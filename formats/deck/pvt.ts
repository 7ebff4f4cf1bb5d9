import { InputError } from "../../kernels/errors.ts";
import { interpolate, intervalOf } from "../../kernels/numbers.ts";
import { activeCells, meanOf } from "./averages.ts";
import { recordOf, type Deck } from "./deck.ts";
import { columnsOf, numberAt, type DeckRecord } from "./record.ts";
import { pascalsIn, type DeckUnits } from "./units.ts";

// A deck's PVT tables at one pressure. As in the simulators, 1/B and 1/(B μ) are linear between rows.

/** `shrinkage` is 1/B, and `carried` is how much of the other hydrocarbon it holds: R_s or R_v. */
export interface Pvt {
  shrinkage: number;
  viscosity: number;
  carried: number;
}

function along(xs: number[], ys: number[], x: number): number {
  if (xs.length === 1) return ys[0];
  const i = intervalOf(xs, x);
  return ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i])) / (xs[i + 1] - xs[i]);
}

function between(xs: number[], rows: Pvt[], x: number): Pvt {
  const at = (value: (row: Pvt) => number): number => along(xs, rows.map(value), x);
  const shrinkage = at((row) => row.shrinkage);
  return {
    shrinkage,
    viscosity: shrinkage / at((row) => row.shrinkage / row.viscosity),
    carried: Math.max(
      at((row) => row.carried),
      0,
    ),
  };
}

/** Rows of pressure, B and μ. */
function rowsOf(record: DeckRecord, keyword: string, carried = 0): [pressures: number[], rows: Pvt[]] {
  const [pressures, B, viscosity] = columnsOf(record, keyword, 3, 1);
  return [pressures, B.map((_, i) => ({ shrinkage: 1 / B[i], viscosity: viscosity[i], carried }))];
}

/** PVDO or PVDG. */
export function tabulated(record: DeckRecord, keyword: string, pressure: number): Pvt {
  return between(...rowsOf(record, keyword), pressure);
}

/** PVTW or PVCDO: a reference pressure, and B, compressibility, μ and viscosibility there. */
export function slightlyCompressible(record: DeckRecord, pressure: number, units: DeckUnits): Pvt {
  const defaults = [pressure, 1, 4e-10 * pascalsIn(units), 0.5, 0];
  const [reference, B, compressibility, viscosity, viscosibility] = defaults.map(
    (usual, n) => numberAt(record, n) ?? usual,
  );
  const growth = (rate: number): number => {
    const x = rate * (pressure - reference);
    return 1 + x + (x * x) / 2;
  };
  return {
    shrinkage: growth(compressibility) / B,
    viscosity: (viscosity * growth(compressibility)) / growth(compressibility - viscosibility),
    carried: 0,
  };
}

/** The records of PVTO or PVTG for one region. An empty record ends a region's table. */
export function nestedRecords(deck: Deck, keyword: string, region: number): DeckRecord[] {
  const tables: DeckRecord[][] = [[]];
  for (const record of deck.records.get(keyword) ?? [])
    if (record.items.length > 0) tables[tables.length - 1].push(record);
    else tables.push([]);
  return tables.slice(0, region).findLast((table) => table.length > 0) ?? [];
}

function leadingItems(records: DeckRecord[], keyword: string): number[] {
  return records.map((record, n) => {
    const value = numberAt(record, 0);
    if (
      value !== undefined &&
      record.items.length % 3 === 1 &&
      record.items.length > 1 &&
      value > (numberAt(records[n - 1], 0) ?? -1)
    )
      return value;
    throw new InputError(
      record.place,
      `each record of ${keyword} needs a value above the last record's, then rows of 3 items`,
    );
  });
}

/** PVTG: saturated gas. */
export function wetGas(records: DeckRecord[], pressure: number): Pvt {
  const pressures = leadingItems(records, "PVTG");
  const rows = records.map((record) => {
    const [carried, B, viscosity] = [1, 2, 3].map((n) => numberAt(record, n) ?? NaN);
    return { shrinkage: 1 / B, viscosity, carried };
  });
  return between(pressures, rows, pressure);
}

/** PVTO: oil with the gas that the deck starts it with at `depth`, or else with all that it can hold. */
export function liveOil(deck: Deck, records: DeckRecord[], pressure: number, depth = 0): Pvt {
  const ratios = leadingItems(records, "PVTO");
  const branches = records.map((record, n) =>
    rowsOf({ ...record, items: record.items.slice(1) }, "PVTO", ratios[n]),
  );
  const bubblePoints = branches.map(([pressures]) => pressures[0]);
  const atDepth = (keyword: string): number | undefined => {
    const record = recordOf(deck, keyword);
    const [depths, values] = record ? columnsOf(record, keyword, 2, 1) : [];
    return record && interpolate(depths, values, depth);
  };
  const listed = deck.grid.fields.has("RS") && !deck.records.has("EQUIL");
  const ratio = listed
    ? (meanOf(deck.grid, "RS", activeCells(deck.grid), "arithmetic") ?? 0)
    : atDepth("RSVD");
  const bubblePoint = Math.min(
    ratio === undefined ? (atDepth("PBVD") ?? pressure) : along(ratios, bubblePoints, ratio),
    pressure,
  );
  // Each branch, compressed as far above its own bubble point. One with a single row borrows the next one's shape.
  const compressed = branches.map(([, [saturated]], n) => {
    const [pressures, rows] = branches.slice(n).find(([own]) => own.length > 1) ?? branches[n];
    const { shrinkage, viscosity } = between(pressures, rows, pressures[0] + pressure - bubblePoint);
    return {
      shrinkage: (saturated.shrinkage * shrinkage) / rows[0].shrinkage,
      viscosity: (saturated.viscosity * viscosity) / rows[0].viscosity,
      carried: saturated.carried,
    };
  });
  return between(bubblePoints, compressed, bubblePoint);
}
