import { defineCurve, type ShapeParameter } from "./family.ts";
import { CONNECTIVITY, mualem } from "./mualem.ts";
import { mualemIntegral, SHAPE, vanGenuchten } from "./vanGenuchten.ts";

/** Measured curves seldom determine it, so a fit holds it at its usual value: 2 cm for a fine soil's α of 0.01/cm. */
const entry: ShapeParameter = {
  allowed: "positive",
  label: "entry",
  help: "Air-entry pressure over the curve's height.",
  range: [0.002, 1],
  scale: "log",
  usual: 0.02,
};

/** S_c: where van Genuchten's own curve has the entry pressure. */
const cutAt = (m: number, entry: number): number => vanGenuchten.fit.saturation(entry, 1 / (1 - m));

/**
 * Van Genuchten's curve, cut at an air-entry pressure and stretched to S = 1 (Vogel, van Genuchten and Císlerová, 2001;
 * Ippisch, Vogel and Bastian, 2006). Without its infinitely wide pores, a fine soil's k_w has a finite slope at saturation.
 */
export const airEntry = defineCurve({
  name: "airEntry",
  title: "Air entry (Vogel)",
  height: vanGenuchten.height,
  parameters: { m: SHAPE, entry },
  shape({ m, entry }) {
    const [whole, cut] = [vanGenuchten.shape({ m }), cutAt(m, entry)];
    return (S) => (S < 1 ? Math.max(whole(S * cut), entry) : entry);
  },
  fit: {
    ...vanGenuchten.fit,
    parameters: (n) => ({ m: 1 - 1 / n, entry: entry.usual }),
    saturation: (scaledSuction, n) =>
      Math.min(vanGenuchten.fit.saturation(scaledSuction, n) / cutAt(1 - 1 / n, entry.usual), 1),
  },
  permeability: {
    name: "airEntry",
    title: "Air entry–Mualem",
    parameters: { m: { ...SHAPE, usual: 0.8 }, entry, l: CONNECTIVITY },
    of({ m, entry, l }) {
      const [{ value, slope }, cut] = [mualemIntegral(m), cutAt(m, entry)];
      const whole = value(cut);
      return mualem(
        { value: (S) => value(S * cut) / whole, slope: (S) => (cut * slope(S * cut)) / whole },
        1 / m,
        l,
      );
    },
  },
  permeabilityFor: ({ m, entry }) => ({ m, entry }),
});
