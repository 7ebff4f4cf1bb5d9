import { bisect, clamp, linspace } from "../numbers.ts";
import type { Flux } from "../physics/flux.ts";
import { chordSpeed, type Wave } from "./waves.ts";

const MOST_INTERVALS = 1024;
/** Closer nodes would see rounding in h, not its curvature. */
const LEAST_SPACING = 2e-5;
/** One-sided speeds at a kink are taken this far from it. */
const NUDGE = 1e-11;

function nodesBetween(flux: Flux, above: number, below: number): number[] {
  const intervals = clamp(Math.floor(Math.abs(above - below) / LEAST_SPACING), 1, MOST_INTERVALS);
  const direction = Math.sign(below - above);
  const kinks = flux.kinks.filter((S) => (S - above) * direction > 1e-9 && (below - S) * direction > 1e-9);
  const even = linspace(above, below, intervals).filter(
    (S) => S === above || S === below || kinks.every((kink) => Math.abs(kink - S) > 1e-7),
  );
  return [...even, ...kinks].sort((a, b) => direction * (a - b));
}

/** Indices of the nodes on the envelope. Convex or concave, it is the chain whose chord speeds rise. */
export function hull(S: number[], h: number[]): number[] {
  const chain: number[] = [];
  const speed = (i: number, j: number): number => (h[j] - h[i]) / (S[j] - S[i]);
  for (let k = 0; k < S.length; k++) {
    while (chain.length >= 2) {
      const i = chain[chain.length - 2];
      const j = chain[chain.length - 1];
      const rounding =
        (4e-16 * (Math.abs(h[i]) + Math.abs(h[j]) + Math.abs(h[k]))) /
        Math.min(Math.abs(S[j] - S[i]), Math.abs(S[k] - S[j]));
      if (speed(i, j) < speed(j, k) - rounding) break;
      chain.pop();
    }
    chain.push(k);
  }
  return chain;
}

/** Moves the ends of the chord from node i to node j onto the exact points where it touches h. */
function touchPoints(flux: Flux, S: number[], i: number, j: number): [number, number] {
  const last = S.length - 1;
  const inward = Math.sign(S[last] - S[0]) * NUDGE;
  let [above, below] = [S[i], S[j]];
  const outruns = (s: number, other: number): number => {
    const chord = chordSpeed(flux, s, other);
    return flux.speed(s) - chord + Math.sign(s - other) * Math.sign(inward) * -1e-13 * Math.abs(chord);
  };
  // Each end depends on the other only to second order, so a few rounds settle a double tangent.
  for (let round = 0; round < 4; round++) {
    if (i > 0 || outruns(S[0] + inward, below) < 0) {
      above = bisect(S[Math.max(i - 1, 0)], S[i + 1], (s) => outruns(s, below) >= 0);
    }
    if (j < last || outruns(S[last] - inward, above) > 0) {
      below = bisect(S[j - 1], S[Math.min(j + 1, last)], (s) => outruns(s, above) > 0);
    }
  }
  return [above, below];
}

/**
 * The classical (Oleinik) solution between two states. It follows the concave envelope of h where S
 * falls with depth and the convex one where it rises: chords are shocks, and the rest rarefactions.
 * For the paper's flux it is Mitra and van Duijn, eqs. (4.4) to (4.6).
 */
export function classicalWaves(flux: Flux, above: number, below: number): Wave[] {
  if (above === below) return [];
  const direction = Math.sign(below - above);
  const S = nodesBetween(flux, above, below);
  if (S.length === 2 && flux.speed(above + direction * NUDGE) >= flux.speed(below - direction * NUDGE)) {
    const speed = Math.abs(above - below) < 1e-7 ? flux.speed(above) : chordSpeed(flux, above, below);
    return [{ type: "shock", above, below, speed }];
  }

  const waves: Wave[] = [];
  let reached = above;
  let slowest = -Infinity;
  function fanTo(end: number, fastest: number): void {
    if ((end - reached) * direction < 1e-10) return;
    const fromSpeed = clamp(flux.speed(reached + direction * NUDGE), slowest, fastest);
    const toSpeed = clamp(flux.speed(end - direction * NUDGE), fromSpeed, fastest);
    waves.push({ type: "rarefaction", above: reached, below: end, fromSpeed, toSpeed });
    reached = end;
  }

  const chain = hull(S, S.map(flux.h));
  for (let n = 1; n < chain.length; n++) {
    if (chain[n] - chain[n - 1] === 1) continue;
    const [from, to] = touchPoints(flux, S, chain[n - 1], chain[n]);
    fanTo(from, chordSpeed(flux, from, to));
    const end = Math.abs(to - below) < 1e-10 ? below : to;
    slowest = chordSpeed(flux, reached, end);
    const still = Math.abs(flux.h(reached) - flux.h(end)) <= 1e-14 * flux.height;
    waves.push({
      type: still ? "stationaryShock" : "shock",
      above: reached,
      below: end,
      speed: still ? 0 : slowest,
    });
    reached = end;
  }
  fanTo(below, Infinity);
  return waves;
}
