import { bisect, linspace } from "../../numbers.ts";
import type { Half } from "../halves.ts";

// One side of a level column, whose edge is held at the pressure p. With η = x/√(δ t), the flux is q √(δ/t), and
// as a function of σ = |S − S_start| it obeys q″ = −φ D/(2 q), with D = −h p_c′, q(0) = 0 and η = 2 q′/φ = 0 at the edge.
// So q(σ) = ∫ min(σ, β) φ D(β)/(2 q(β)) dβ, which is solved by iteration (Philip and Knight, 1974; McWhorter and
// Sunada, 1990).

export interface Sorption {
  /** S at the edge. */
  edge: number;
  /** The volume that has come in through the edge, over √(δ t). */
  volume: number;
  /** The profile, from the edge outwards. */
  eta: number[];
  S: number[];
}

/** The map's eigenvalues lie in [−1, 0]. So its geometric mean with the last iterate at least halves the error. */
const ITERATIONS = 28;

/** The S that a half comes to at the pressure p. */
function stateAt({ S, p: own, curve, full }: Half, p: number): number {
  if (p === own) return S;
  const end = p < own ? full : 0;
  const reached = (at: number): boolean => (p < own ? curve(at) <= p : curve(at) >= p);
  // On a vertical scanning curve, the pressure changes and S does not.
  if (reached(S + 1e-12 * Math.sign(end - S))) return S;
  return reached(end) ? bisect(S, end, reached) : end;
}

/** The error falls as the square of `count`, the number of intervals in S. */
export function sorptionOf(half: Half, p: number, count: number): Sorption {
  const { S: start, curve, mobility, rock } = half;
  const edge = stateAt(half, p);
  if (Math.abs(edge - start) < 1e-10) return { edge: start, volume: 0, eta: [0], S: [start] };
  const S = linspace(0, Math.PI / 2, count).map((angle) => start + (edge - start) * Math.sin(angle) ** 2);
  const pressures = S.map((at, j) => curve(j === 0 ? (start + S[1]) / 2 : at));
  // Each interval is a point mass D dσ/φ at its middle. The last is a saturated zone, in which only p changes.
  const middles = S.map((at, j) => (at + (S[j + 1] ?? at)) / 2);
  const masses = middles.map((at, j) => {
    const mass = mobility(at) * Math.abs((pressures[j + 1] ?? p) - pressures[j]);
    return Number.isFinite(mass) ? mass : 0;
  });
  const sigma = middles.map((at) => Math.abs(at - start));

  // Here q is over φ, as the mobility is.
  const first = Math.sqrt(masses.reduce((sum, mass, j) => sum + mass * sigma[j], 0) / 2);
  if (!(first > 0)) return { edge: start, volume: 0, eta: [0], S: [start] };
  const q = sigma.map((at) => (first * at) / sigma[count]);
  const eta = S.map(() => 0);
  for (let n = 0; n < ITERATIONS; n++) {
    for (let j = count, sum = 0; j >= 0; j--) eta[j] = sum += masses[j] / q[j];
    for (let j = 0, flux = 0; j <= count; j++) {
      flux += (eta[j] * (sigma[j] - (j > 0 ? sigma[j - 1] : 0))) / 2;
      q[j] = Math.sqrt(q[j] * flux);
    }
  }
  const volume = 2 * rock.porosity * q[count] * Math.sign(edge - start);
  return { edge, volume, eta: [0, ...eta.reverse()], S: [edge, ...S.reverse()] };
}
