import { InputError } from "../../errors.ts";
import type { Differentiable } from "../../scenario/formula.ts";
import { show } from "../../text.ts";
import type { ShapeParameter } from "./family.ts";

export const CONNECTIVITY = {
  allowed: "finite",
  label: "l",
  help: "Pore connectivity. It may be negative.",
  range: [-2, 3],
  usual: 0.5,
  optional: true,
} satisfies ShapeParameter;

/**
 * Mualem's (1976) permeabilities for a curve with I(S) = ∫₀^S dS/p over ∫₀^1 dS/p, which goes as S^`power` at 0:
 *
 *     k_w = S^l I²,    k_n = (1 − S)^l (1 − I)².
 *
 * A negative l is fitted to k_w alone, and would let k_n grow as its fluid leaves, so there k_n takes l = 0.
 */
export function mualem(
  integral: Differentiable,
  power: number,
  l = CONNECTIVITY.usual,
): [Differentiable, Differentiable] {
  if (l <= -2 * power)
    throw new InputError(
      "flux.l",
      `is ${l}, but k_w vanishes at S = 0 only for l above ${show(-2 * power, 4)}`,
    );
  const phase = (sign: number, exponent: number): Differentiable => {
    const own = (share: number): number => (sign > 0 ? share : 1 - share);
    const k = (S: number, I: number): number => (I > 0 ? (own(S) ** (exponent / 2) * I) ** 2 : 0);
    return {
      value: (S) => k(S, own(integral.value(S))),
      slope(S) {
        const I = own(integral.value(S));
        return I > 0 ? sign * k(S, I) * (exponent / own(S) + (2 * integral.slope(S)) / I) : 0;
      },
    };
  };
  return [phase(1, l), phase(-1, Math.max(l, 0))];
}
