import { isEndless, type Model, traps } from "../model/model.ts";
import { clamp, type RealFunction } from "../numbers.ts";
import {
  type BoundaryCondition,
  GREATEST_HEAD,
  type Period,
  type Side,
  SIDES,
  withOpenBoundaries,
} from "../physics/boundaryConditions.ts";
import type { Drive } from "../physics/drive.ts";
import { DRYING, type Medium, SCANNING, type TabulatedCurve, WETTING } from "../physics/hysteresis/law.ts";
import type { Rock } from "../physics/rock.ts";

// Kernels work in mesh units, where δ = 1 and the fastest wave has speed 1:
//
//     φ S_t + [u f(S) + h(S)(g + p_x)]_x = 0.
//
// Their tolerances therefore mean the same whatever the user's units.

/** One mesh unit of each quantity, in the scenario's units. */
export interface MeshUnits {
  length: number;
  speed: number;
  time: number;
  pressure: number;
}

export function meshUnits({ delta }: Model, length: number, speed: number): MeshUnits {
  return { length, speed, time: length / speed, pressure: length / delta };
}

/** What every kernel is told. */
export interface Scaled {
  units: MeshUnits;
  tau: number;
  traps: boolean;
  richards: boolean;
  periods: Period[];
}

/** The rocks at the two ends, with the flux that the start passes there under a drive. */
export type Outermost = Record<Side, { rock: Medium<TabulatedCurve>; initialFlux(drive: Drive): number }>;

/** `length` is the column's, in mesh units. Every pressure comes out finite. */
export function scale(model: Model, units: MeshUnits, length: number, outermost: Outermost): Scaled {
  const { richards, periods } = model.flow;
  const endless = isEndless(model);
  function scaledEnd(
    { kind, inflow, minPressure, maxPressure }: BoundaryCondition,
    side: Side,
  ): BoundaryCondition {
    const { imbibition, drainage } = outermost[side].rock;
    // Under Richards' equation a saturated rock takes any pressure, however far below its entry pressure.
    const head = kind === "dirichlet" ? Infinity : GREATEST_HEAD * length;
    const least = richards ? Math.min(imbibition.value(1), 0) - head : imbibition.value(1);
    const within = (p: number): number => clamp(p / units.pressure, least, drainage.value(0));
    return {
      kind: endless ? "neumann" : kind,
      inflow: inflow / units.speed,
      minPressure: within(minPressure),
      maxPressure: within(maxPressure),
    };
  }
  return {
    units,
    tau: model.tau / (units.pressure * units.time),
    traps: traps(model),
    richards,
    periods: periods.map((period) => {
      const [top, bottom] = SIDES.map((side) => scaledEnd(period[side], side));
      const scaled = {
        ...period,
        from: period.from / units.time,
        total: period.total / units.speed,
        top,
        bottom,
      };
      return withOpenBoundaries(scaled, (side, drive) => outermost[side].initialFlux(drive));
    }),
  };
}

export function parametersIn({ law, capillary }: Rock, units: MeshUnits): Record<string, number> {
  return Object.fromEntries(
    Object.entries(capillary.parameters).map(([name, value]) => [
      name,
      law.parameters[name].pressure ? value / units.pressure : value,
    ]),
  );
}

/** Where a cell at S starts: as near to the pressure asked for as its curves allow. */
export function startOf(
  rock: Medium<TabulatedCurve>,
  S: number,
  asked: number,
): { S: number; p: number; branch: number } {
  const low = rock.imbibition.value(S);
  const high = rock.drainage.value(S);
  const p = clamp(asked, low, high);
  return { S, p, branch: p === high && asked > -Infinity ? DRYING : p === low ? WETTING : SCANNING };
}

/** How far above its middle a curve may climb, in multiples of its fall from S = 1/4 to 3/4. */
const TALLEST = 1e6;

/**
 * A curve at the nodes, with its ends regularised: an infinite end takes the value a quarter of an
 * interval inside, and past `TALLEST` the curve goes on as a straight line.
 */
function regularised(curve: RealFunction, S: Float64Array): Float64Array {
  const inside = (at: number): number => clamp(at, S[1] / 4, 1 - (1 - S[S.length - 2]) / 4);
  const p = S.map((at) => {
    const exact = curve(at);
    return Number.isFinite(exact) ? exact : curve(inside(at));
  });
  const ceiling = curve(0.5) + TALLEST * (curve(0.25) - curve(0.75) || Infinity);
  for (let j = S.findLastIndex((at) => at <= 0.5); j >= 0; j--) {
    if (!(p[j] <= ceiling))
      p[j] = p[j + 1] + ((p[j + 1] - p[j + 2]) * (S[j + 1] - S[j])) / (S[j + 2] - S[j + 1]);
  }
  return p;
}

/** p_i and p_d at the nodes, finite and in order. */
export function curvesAt({ capillary }: Rock, nodes: Float64Array): [Float64Array, Float64Array] {
  const upper = regularised(capillary.drainage, nodes);
  const lower =
    capillary.imbibition === capillary.drainage ? upper : regularised(capillary.imbibition, nodes);
  return [lower.map((p, j) => Math.min(p, upper[j])), upper];
}
