import { round } from "../../kernels/numbers.ts";
import type { Grid } from "./grid.ts";

/** Whether a cell takes part. */
export type Cells = (cell: number) => boolean;

/** The field that gives the vertical permeability, or the best that there is. */
export function verticalField({ fields }: Grid): string | undefined {
  return ["PERMZ", "PERMX", "PERMY"].find((name) => fields.get(name)?.some((K) => K > 0));
}

/** The cells that the simulators keep, within one region of SATNUM if that has any. */
export function activeCells({ fields, dimensions }: Grid, region?: number): Cells {
  const [porosity, regions] = ["PORO", "SATNUM"].map((name) => fields.get(name));
  const factors = ["ACTNUM", "PORO", "NTG", "MULTPV", "DZ"].map((name) => fields.get(name));
  // A cell that was given no porosity has no pore volume, unless all of PORO is missing.
  const porous = dimensions && porosity?.some(Number.isFinite);
  const isActive: Cells = (cell) =>
    factors.every((values) => values?.[cell] !== 0) && !(porous && Number.isNaN(porosity?.[cell]));
  return regions?.some((own, cell) => own === region && isActive(cell))
    ? (cell) => isActive(cell) && regions[cell] === region
    : isActive;
}

/** The mean of a field's positive values, weighted by thickness where DZ gives one. */
export function meanOf(
  grid: Grid,
  name: string,
  cells: Cells,
  kind: "arithmetic" | "harmonic",
): number | undefined {
  const [values, thickness] = [grid.fields.get(name), grid.fields.get("DZ")];
  const harmonic = kind === "harmonic";
  let [sum, total] = [0, 0];
  values?.forEach((value, cell) => {
    if (!(value > 0 && cells(cell))) return;
    const weight = thickness?.[cell] || 1;
    sum += harmonic ? weight / value : weight * value;
    total += weight;
  });
  return total > 0 ? round(harmonic ? total / sum : sum / total, 6) : undefined;
}

/** The regions that a field such as SATNUM names, from the one with the most cells down. */
export function regionsIn({ fields }: Grid, name: string, cells: Cells): number[] {
  const counts = new Map<number, number>();
  fields.get(name)?.forEach((region, cell) => {
    if (region >= 1 && cells(cell)) counts.set(region, (counts.get(region) ?? 0) + 1);
  });
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0]).map(([region]) => region);
}
