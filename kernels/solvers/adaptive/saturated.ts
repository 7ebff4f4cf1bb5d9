import { clamp } from "../../numbers.ts";
import { FULL, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import type { SmoothRock } from "./rock.ts";
import { towards, type Step } from "./step.ts";

// Richards' equation. A `FULL` cell keeps its S and still conducts, at any pressure below its entry pressure.

/** A cell this near to full is full. */
const ROUNDING = 1e-13;
/** One that was full stays so within this, which a solve or a split can cost it. Otherwise it would let the head out. */
const STILL_FULL = 1e-5;

/** A guess may drain a cell this much further than the solve did, or twice as far. */
const FURTHEST_DRAIN = 3e-3;

/** Starts each cell full if it was, and otherwise short of that. */
export function guessFull({ problem, now, next, sweep, full: fullAt }: Step): void {
  for (let i = 0; i < next.count; i++) {
    const full = (fullAt[i] = problem.segments[next.segment[i]].rock.fullAt(next.minSaturation[i]));
    if (now.S[i] >= full - (now.branch[i] === FULL ? STILL_FULL : ROUNDING)) {
      next.S[i] = full;
      next.branch[i] = FULL;
      continue;
    }
    if (next.branch[i] === FULL) next.branch[i] = WETTING;
    if (full < 1 || sweep[i] !== 0) next.S[i] = full * towards(now.S[i] / full, next.S[i] / full);
  }
}

/**
 * Finds where Newton's method goes on from. Near saturation k_w and p change without bound in S, so S is a poor
 * unknown. The cell's own balance G = S + α h − β Φ is a good one: the guess is where G has the value that
 * the solve's tangent gave it.
 */
export function findOnward(step: Step, i: number, rock: SmoothRock): number {
  const { next, k, dS } = step;
  const { at } = rock.nodes;
  const full = step.full[i];
  const [from, to, j] = [next.S[i], next.S[i] + dS[i], step.interval[i]];
  // The tangent can fill a cell whose curve has not come down to the solve's pressure at saturation.
  if (next.branch[i] === FULL)
    return from === full || rock.law.memory > 0
      ? full
      : clamp(rock.imbibition.inverse(next.p[i] + step.dp[i] - next.lag[i]), from, full);
  if (to >= at[j] && to <= at[j + 1]) return Math.min(to, full);

  const width = next.faces[i + 1] - next.faces[i];
  const alpha = (k * step.problem.gravity) / (rock.porosity * width);
  const beta = next.branch[i] !== SCANNING ? (2 * k) / (rock.porosity * width * width) : 0;
  const { potentials } = rock;
  const conductivities = rock.flux.values;
  const slope = 1 + alpha * step.speed[i] - beta * step.h[i] * rock.imbibition.slopes[j];
  const wanted = from + alpha * step.h[i] - beta * rock.potential(from, j) + slope * dS[i];
  // The guess is mostly within a few nodes of the solve's own S, so the search strides out from there.
  const start = clamp(rock.nodes.locate(clamp(to, 0, 1)), 1, at.length - 2);
  let [low, high] = [0, at.length - 1];
  for (let node = start, stride = 1; high - low > 1; stride *= 2) {
    if (!(node > low && node < high)) node = (low + high) >> 1;
    const below = at[node] + alpha * conductivities[node] - beta * potentials[node] <= wanted;
    if (below) low = node;
    else high = node;
    node += below ? stride : -stride;
  }
  const atLow = at[low] + alpha * conductivities[low] - beta * potentials[low];
  const atHigh = at[high] + alpha * conductivities[high] - beta * potentials[high];
  return clamp(
    at[low] + ((at[high] - at[low]) * (wanted - atLow)) / (atHigh - atLow),
    Math.max(towards(from, 0), to - Math.max(Math.abs(dS[i]), FURTHEST_DRAIN)),
    full,
  );
}

/** How far below p_i the pressure of a cell is. That part of a fall in p is across saturated soil. */
export function headOf({ next }: Step, i: number, rock: SmoothRock): number {
  return next.branch[i] === FULL ? Math.max(rock.imbibition.value(next.S[i]) - next.p[i], 0) : 0;
}

/** Whether a small change in the cell's pressure is such a part. */
export function isPressed({ next }: Step, i: number, rock: SmoothRock): boolean {
  return next.branch[i] === FULL && next.p[i] <= rock.imbibition.value(next.S[i]);
}
