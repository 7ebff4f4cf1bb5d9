import { LAWS } from "../model/laws/index.ts";
import type { Model } from "../model/model.ts";
import type { LawName } from "../model/scenario.ts";
import { bisect, clamp } from "../numbers.ts";
import { centreOf, type Plan } from "./mesh.ts";
import { DRAINAGE, FLUX, IMBIBITION, tableOf, valueAt } from "./table.ts";

/** What a cell does in a step, in order of rising pressure. `FULL` and `EMPTY` hold S within [0, 1]. */
export const FULL = -2;
export const WETTING = -1;
export const SCANNING = 0;
export const DRYING = 1;
export const EMPTY = 2;

/**
 * All that a kernel is told. It is in mesh units, where dx = δ = 1 and the fastest wave has speed 1:
 *
 *     S_t + [h(S)(1 + p_x)]_x = 0.
 *
 * The kernels' tolerances therefore mean the same whatever the user's units.
 */
export interface Problem {
  cells: number;
  law: LawName;
  table: Float64Array;
  tau: number;
  scanningSlope: number;
  closed: boolean;
  /** The flux prescribed through the top and the bottom face. */
  inflow: number;
  outflow: number;
  /** Both halves start uniform and the ends are open, so nothing moves until a wave arrives. */
  quietEnds: boolean;
  /** The longest step, and the error in extrapolating S that shortens it. */
  maxStep: number;
  errorGoal: number;
  /** A pressure correction that takes any cell off its scanning curve. */
  pressureSpan: number;
  /** One mesh unit in the scenario's units. */
  timeUnit: number;
  pressureUnit: number;
  fillInitial(S: Float64Array, p: Float64Array, branch: Int8Array): void;
}

/**
 * Between pure fluids h is 0 in both cells, so the face would stay shut although h is not 0 in between.
 * The two cells exchange a little fluid to open it; less would delay the start on a coarse mesh.
 */
function openBlockedFaces(
  S: Float64Array,
  table: Float64Array,
  peak: number,
  move: (cell: number, to: number) => void,
): void {
  const h = (value: number): number => valueAt(table, FLUX, value);
  for (let i = 0; i + 1 < S.length; i++) {
    if ((S[i] - peak) * (S[i + 1] - peak) >= 0 || h(S[i]) + h(S[i + 1]) > 1e-7 * h(peak)) continue;
    const [dry, wet] = [Math.min(S[i], S[i + 1]), Math.max(S[i], S[i + 1])];
    // Cells that can share a pressure are held by hysteresis, not by the mesh.
    if (valueAt(table, IMBIBITION, dry) <= valueAt(table, DRAINAGE, wet)) continue;
    const exchanged = bisect(0, (S[i] - S[i + 1]) / 2, (e) => h(S[i] - e) + h(S[i + 1] + e) > 1e-2 * h(peak));
    move(i, S[i] - exchanged);
    move(i + 1, S[i + 1] + exchanged);
  }
}

export function discretise(model: Model, plan: Plan): Problem {
  const { initial, fluids, closed } = model;
  const { cells, dx, topSpeed } = plan;
  const timeUnit = dx / topSpeed;
  const pressureUnit = dx / model.delta;
  const table = tableOf(fluids, topSpeed, pressureUnit);
  const saturationOf = (cell: number): number => initial.saturation(centreOf(plan, cell));
  const fluxBeside = (cell: number): number => (closed ? 0 : valueAt(table, FLUX, saturationOf(cell)));

  function fillInitial(S: Float64Array, p: Float64Array, branch: Int8Array): void {
    function place(i: number, saturation: number, asked: number): void {
      const low = valueAt(table, IMBIBITION, saturation);
      const high = valueAt(table, DRAINAGE, saturation);
      S[i] = saturation;
      p[i] = clamp(asked / pressureUnit, low, high);
      branch[i] = p[i] === high && asked > -Infinity ? DRYING : p[i] === low ? WETTING : SCANNING;
    }
    for (let i = 0; i < cells; i++) {
      place(
        i,
        saturationOf(i),
        2 * i < cells ? (initial.topPressure ?? Infinity) : (initial.bottomPressure ?? -Infinity),
      );
    }
    openBlockedFaces(S, table, fluids.flux.peak, (i, to) => {
      const scanning = LAWS[fluids.law].scanningCurve(fluids.capillary, { S: S[i], p: p[i] * pressureUnit });
      place(i, to, scanning(to));
    });
  }

  return {
    cells,
    law: fluids.law,
    table,
    tau: model.tau / (pressureUnit * timeUnit),
    scanningSlope: fluids.capillary.scanningSlope / pressureUnit,
    closed,
    inflow: fluxBeside(0),
    outflow: fluxBeside(cells - 1),
    quietEnds: initial.step !== null && !closed,
    maxStep: plan.maxStep / timeUnit,
    // A smooth front's error goes as dx², and a kink's as dx. The goal leaves both at full steps.
    errorGoal: clamp(0.06 * plan.peclet * Math.max(0.6, plan.peclet), 5e-4, 0.06),
    pressureSpan: 2 * (table[DRAINAGE] - valueAt(table, IMBIBITION, 1) + cells),
    timeUnit,
    pressureUnit,
    fillInitial,
  };
}
