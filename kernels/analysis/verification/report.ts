import type { Series } from "../measurements/series.ts";

// What `verify` takes and gives. All is in S and in the scenario's units. Null stands for what is not there to measure.

/** Means over cells, from the top down. */
export interface CellProfile {
  t: number;
  faces: Float64Array;
  S: Float64Array;
}

/** One file of another solver. */
export interface Result {
  name: string;
  /** The mean width of its cells. */
  dx: number;
  profiles: CellProfile[];
  /** Where the file leaves open how it lies in the column: each way that fits. The first is the one above. */
  placements?: Placement[];
  series?: Series[];
  warnings?: string[];
}

export interface Placement extends Pick<Result, "dx" | "profiles"> {
  meaning: string;
  /** Whether it is the scenario's own x, which needs no remark. */
  conventional?: boolean;
  notes: string[];
}

/** How far one of a file's series in time is from the run's, in its own unit. */
export interface SeriesGap {
  file: string;
  name: string;
  unit: string | null;
  count: number;
  rmse: number;
  largest: number;
}

/** One number as the file, the lab's run and the limit have it. */
export interface Three {
  found: number | null;
  run: number | null;
  limit: number;
}

export interface Comparison {
  t: number;
  /** Distances from the lab's run at the scenario's δ, from the limit, and from the classical limit. */
  run: number | null;
  limit: number | null;
  classical: number | null;
  /** ∫ φ S dx less the run's, with φ = 1 in the scenario's own rock. */
  mass: number | null;
  /** Where each moving shock of the limit is half-way up. */
  fronts: Three[];
  /** S in the two cells beside each stationary shock. */
  shocks: { x: number; above: Three; below: Three }[];
}

export interface Verification {
  files: { file: string; dx: number; distances: Comparison[] }[];
  series: SeriesGap[];
  /** The last time that all files share, and there the slope of log distance against log dx: from the run, and from the limit. */
  t: number | null;
  order: number | null;
  limitOrder: number | null;
  /** The run's own error, and whether that is under a tenth of the smallest distance at every time. */
  reference: { error: number; settled: boolean } | null;
  conclusion: string;
  warnings: string[];
}

/** The finest file at its last time, with the run and the limit as means over its cells. */
export interface Picture extends CellProfile {
  name: string;
  run: Float64Array | null;
  limit: Float64Array | null;
}
