import { defineCurve, type ShapeParameter } from "./family.ts";
import { CONNECTIVITY, mualem } from "./mualem.ts";

const density = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** Q(z), the upper tail of the normal distribution: by Marsaglia's (2004) series, and far out by Laplace's continued fraction. */
function tail(z: number): number {
  if (z < 0) return 1 - tail(-z);
  let nested = z;
  if (z < 2.5) {
    for (let n = 28; n > 0; n--) nested = z + (nested * z * z) / (2 * n + 1);
    return 1 / 2 - density(z) * nested;
  }
  for (let n = 60; n > 0; n--) nested = z + n / nested;
  return density(z) / nested;
}

/** Q⁻¹(S). Newton's method on the concave log Q falls to it from Chernoff's bound, to rounding within five steps. */
function quantile(S: number): number {
  if (S > 1 / 2) return -quantile(1 - S);
  let z = Math.sqrt(-2 * Math.log(2 * S));
  for (let step = 0; step < 5 && density(z) > 0; step++) {
    const Q = tail(z);
    z += (Math.log(Q / S) * Q) / density(z);
  }
  return z;
}

const sigma: ShapeParameter = {
  allowed: "positive",
  label: "σ",
  help: "The spread of log pore size: smaller for even pores.",
  range: [0.1, 4],
  scale: "log",
  usual: 0.15,
};

/** Kosugi's (1996) lognormal pores: S = Q(ln(p/a)/σ), for which Mualem's integral is Q(Q⁻¹(S) + σ). */
export const kosugi = defineCurve({
  name: "kosugi",
  title: "Kosugi",
  height: { label: "p_m", help: "The pressure at S = 0.5" },
  parameters: { sigma },
  shape:
    ({ sigma }) =>
    (S) =>
      Math.exp(sigma * quantile(S)),
  fit: {
    symbol: "σ",
    least: 0,
    parameters: (sigma) => ({ sigma }),
    saturation: (scaledSuction, sigma) => tail(Math.log(scaledSuction) / sigma),
  },
  permeability: {
    name: "kosugi",
    title: "Kosugi–Mualem",
    parameters: { sigma: { ...sigma, usual: 0.5 }, l: CONNECTIVITY },
    of: ({ sigma, l }) =>
      mualem(
        {
          value: (S) => tail(quantile(S) + sigma),
          slope: (S) => Math.exp(-sigma * (quantile(S) + sigma / 2)),
        },
        1,
        l,
      ),
  },
  permeabilityFor: ({ sigma }) => ({ sigma }),
});
