import type { Differentiable } from "../../scenario/formula.ts";
import { defineCurve, type ShapeParameter } from "./family.ts";
import { CONNECTIVITY, mualem } from "./mualem.ts";

export const SHAPE: ShapeParameter = {
  allowed: "openFraction",
  label: "m",
  help: "Its shape: flatter towards 1.",
  range: [0.3, 0.99],
  usual: 0.92,
  inSoil: {
    label: "n",
    help: "Its shape: larger for even pores.",
    range: [1.2, 10],
    scale: "log",
    shown: (m) => 1 / (1 - m),
    stored: (n) => 1 - 1 / n,
  },
};

/** Mualem's I = 1 − (1 − S^(1/m))^m, without the cancellation that S^l would magnify. */
export const mualemIntegral = (m: number): Differentiable => ({
  value: (S) => -Math.expm1(m * Math.log1p(-(S ** (1 / m)))),
  slope: (S) => S ** (1 / m - 1) * (1 - S ** (1 / m)) ** (m - 1),
});

/** Van Genuchten (1980): p = a (S^(−1/m) − 1)^(1 − m), which is S = (1 + (α p)^n)^−m with n = 1/(1 − m). */
export const vanGenuchten = defineCurve({
  name: "vanGenuchten",
  title: "van Genuchten",
  height: { label: "p_0", help: "The curve's height", alpha: true },
  parameters: { m: SHAPE },
  shape:
    ({ m }) =>
    (S) =>
      (S ** (-1 / m) - 1) ** (1 - m),
  fit: {
    symbol: "n",
    least: 1,
    parameters: (n) => ({ m: 1 - 1 / n }),
    saturation: (scaledSuction, n) => (1 + scaledSuction ** n) ** (1 / n - 1),
  },
  permeability: {
    name: "mualem",
    title: "van Genuchten–Mualem",
    parameters: { m: { ...SHAPE, usual: 0.8 }, l: CONNECTIVITY },
    of: ({ m, l }) => mualem(mualemIntegral(m), 1 / m, l),
  },
  permeabilityFor: ({ m }) => ({ m }),
});
