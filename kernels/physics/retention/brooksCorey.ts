import { round } from "../../numbers.ts";
import { defineCurve } from "./family.ts";

/** Brooks and Corey (1964): p = a S^(−1/λ), where a is the entry pressure. */
export const brooksCorey = defineCurve({
  name: "brooksCorey",
  title: "Brooks–Corey",
  height: { label: "p_e", help: "The entry pressure" },
  parameters: {
    lambda: {
      allowed: "positive",
      label: "λ",
      help: "Pore-size index: flatter as it grows.",
      range: [0.3, 10],
      scale: "log",
      usual: 5,
    },
  },
  shape:
    ({ lambda }) =>
    (S) =>
      S ** (-1 / lambda),
  fit: {
    symbol: "λ",
    least: 0,
    parameters: (lambda) => ({ lambda }),
    saturation: (scaledSuction, lambda) => Math.min(1, scaledSuction ** -lambda),
  },
  // k_w = S^nw and k_n = (1 − S)^nn. With both exponents 2, that is Mitra and van Duijn, eq. (2.5).
  permeability: {
    name: "corey",
    title: "Corey",
    parameters: {
      nw: {
        allowed: "exponent",
        label: "n_w",
        help: "Exponent of the wetting phase.",
        range: [1, 6],
        usual: 2,
      },
      nn: {
        allowed: "exponent",
        label: "n_n",
        help: "Exponent of the other phase.",
        range: [1, 6],
        usual: 2,
        nonWetting: true,
      },
    },
    of: ({ nw, nn }) => [
      { value: (S) => S ** nw, slope: (S) => nw * S ** (nw - 1) },
      { value: (S) => (1 - S) ** nn, slope: (S) => -nn * (1 - S) ** (nn - 1) },
    ],
  },
  // Burdine's exponent.
  permeabilityFor: ({ lambda }) => ({ nw: round(Math.min(3 + 2 / lambda, 20), 4), nn: 2 }),
});
