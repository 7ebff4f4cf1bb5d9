import type { Step } from "../model/initial.ts";
import type { Model } from "../model/model.ts";
import type { Rock } from "../physics/rock.ts";
import { halvesOf } from "./halves.ts";
import { caseOf, heldShock, type Which } from "./interface.ts";

/** The kinds of solution that the regime map tells apart. */
export const REGIMES = ["stable", "I", "II", "III", "A", "B top", "B bottom", "B both"] as const;
export type Regime = (typeof REGIMES)[number];

/** Why a model has no regime map, if it has none. */
export function whyNoMap({ rock, layers, scales }: Model): string | undefined {
  if (layers.length > 1 || rock.trapping || scales.gravity < 0)
    return "The regime map is for the paper's column: one rock, no trapping, and a wetting phase that sinks.";
  if (!(rock.flux.height > 0)) return "With no gravity and no total flux there is no wave, and so no regime.";
  return rock.flux.singlePeak ? undefined : "The regime map needs a flux with a single peak.";
}

export function heldRegime(undetermined: Which | null): Regime {
  return undetermined ? `B ${undetermined}` : "A";
}

/** The step with the default initial pressures. */
function defaultStep({ capillary }: Rock, top: number, bottom: number): Step {
  return {
    top: { S: top, p: capillary.drainage(top) },
    bottom: { S: bottom, p: capillary.imbibition(bottom) },
  };
}

export function regimeAt(rock: Rock, top: number, bottom: number): Regime {
  const halves = halvesOf({ top: rock, bottom: rock }, defaultStep(rock, top, bottom));
  const held = heldShock(halves);
  const kind = caseOf(halves, held);
  if (kind === "A" || kind === "B") return heldRegime(held?.undetermined ?? null);
  return kind === "uniform" ? "stable" : kind;
}

/** A square of the (S_B, S_T) plane that holds one regime. */
export interface Patch {
  bottom: number;
  top: number;
  size: number;
  regime: Regime;
}

/** Covers the square with patches, halving only those whose corners disagree, down to 1/`resolution`. */
export function regimePatches(rock: Rock, resolution: number): Patch[] {
  const known = new Map<number, Regime>();
  function at(column: number, row: number): Regime {
    const key = row * (resolution + 1) + column;
    // Slightly off the lattice, so that no sample falls on a symmetry line such as h(S_T) = h(S_B).
    const regime =
      known.get(key) ?? regimeAt(rock, (row + 0.4) / (resolution + 1), (column + 0.5) / (resolution + 1));
    known.set(key, regime);
    return regime;
  }
  function cover(column: number, row: number, size: number): Patch[] {
    const regime = at(column, row);
    const uniform = (): boolean =>
      [at(column + size, row), at(column, row + size), at(column + size, row + size)].every(
        (r) => r === regime,
      );
    if (size === 1 || (size <= resolution / 16 && uniform())) {
      return [{ bottom: column / resolution, top: row / resolution, size: size / resolution, regime }];
    }
    const half = size / 2;
    return [0, half].flatMap((right) => [0, half].flatMap((up) => cover(column + right, row + up, half)));
  }
  return cover(0, 0, resolution);
}
