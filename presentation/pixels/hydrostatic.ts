import type { Layer, Model } from "../../kernels/model/model.ts";
import { bisect, clamp, interpolate, linspace, type RealFunction } from "../../kernels/numbers.ts";
import type { Reduced } from "./reduce.ts";

/** The saturations between which one layer of a closed column can rest, at each x. */
export interface RestingBand {
  /** The pressure at x = 0 of its hydrostatic line p = p_0 ∓ x/δ. */
  level: number;
  x: number[];
  /** On the imbibition curve, and on the drainage curve. */
  lowS: number[];
  highS: number[];
}

type Cells = Omit<Reduced, "t">;

/** Weighted by mobility: where a fluid is nearly absent or trapped, the column takes for ever to become hydrostatic. */
function levelOf(
  { delta, scales, flow }: Model,
  { from, to, rock: { mobility: flux } }: Layer,
  { x, S, p, trapped }: Cells,
): number {
  let [sum, weights, most] = [0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    if (x[i] < from || x[i] >= to) continue;
    const mobility = trapped?.[i] ? flux.h(S[i]) * (1 - trapped[i] / (1 - S[i])) ** 4 : flux.h(S[i]);
    const weight = mobility * ((x[i + 1] ?? x[i]) - (x[i - 1] ?? x[i]));
    sum += weight * (p[i] + (scales.gravity * flow.gravity * x[i]) / delta);
    weights += weight;
    most = Math.max(most, mobility);
  }
  return most > 0.05 * flux.h(flux.peak) ? sum / weights : NaN;
}

/**
 * At rest no flux passes, so |p_x| = g/δ, and hysteresis allows any S with p_i(S) ≤ p ≤ p_d(S). A barrier
 * parts the fluid on its two sides, so each layer that holds both fluids has a line of its own.
 */
export function restingBands(model: Model, halfLength: number, cells: Cells): RestingBand[] {
  return model.layers.flatMap((layer) => {
    const level = levelOf(model, layer, cells);
    const [from, to] = [Math.max(layer.from, -halfLength), Math.min(layer.to, halfLength)];
    if (!Number.isFinite(level) || from >= to) return [];
    const x = linspace(from, to, Math.ceil((200 * (to - from)) / halfLength));
    const along = (curve: RealFunction): number[] =>
      x.map((at) =>
        bisect(
          0,
          1,
          (S) => curve(S) <= level - (model.scales.gravity * model.flow.gravity * at) / model.delta,
          14,
        ),
      );
    const { imbibition, drainage } = layer.rock.capillary;
    return { level, x, lowS: along(imbibition), highS: along(drainage) };
  });
}

/** How far the cells lie outside the bands. */
export function distanceFromRest(bands: RestingBand[], cells: Cells): number {
  let sum = 0;
  for (const { x, lowS, highS } of bands)
    x.forEach((at, n) => {
      const S = interpolate(cells.x, cells.S, at);
      sum += (x[1] - x[0]) * Math.abs(S - clamp(S, lowS[n], highS[n]));
    });
  return sum;
}
