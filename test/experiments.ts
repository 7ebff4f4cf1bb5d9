import { calibrate, simulate } from "../library/index.ts";
import { example, withFields } from "./support.ts";

// Synthetic experiments: rain on a sand, read by three probes.

export const TRUTH = {
  "capillary.imbibition.a": 15.57,
  "capillary.drainage.a": 24.427,
  "physical.conductivity": 2440,
};
const [DEPTHS, TIMES] = [[4, 10, 16], Array.from({ length: 20 }, (_, n) => n + 1)];

export const sand = (fields = {}) =>
  example("rain-on-sand", { "column.halfLength": 15, times: TIMES, ...fields });
export const guess = (fields = {}) =>
  sand({
    "capillary.imbibition.a": 12,
    "capillary.drainage.a": 30,
    "physical.conductivity": "1500 cm/day",
    times: [20],
    ...fields,
  });

/** The exact readings, from a run that lands on each time, on a mesh four times as fine as usual. */
export async function exactReadings(scenario = sand()) {
  const { series } = await simulate(withFields(scenario, { "column.refinement": 4 }), { depths: DEPTHS });
  return series.probes.map(({ depth, S }) => ({
    quantity: "S",
    depth,
    t: TIMES,
    values: TIMES.map((t) => S[series.t.indexOf(t)]),
  }));
}

/** With Gaussian noise, by Park and Miller's generator and Box and Muller's transform. */
export function noisy(readings, seed, size = 0.02) {
  let state = 1_000_003 * (seed + 1);
  const uniform = () => (state = (48271 * state) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return readings.map((own) => ({ ...own, values: own.values.map((value) => value + size * normal()) }));
}

/** For each parameter, whether its interval holds the truth. */
export async function covered(exact, seed) {
  const { parameters } = await calibrate(guess(), noisy(exact, seed), { free: Object.keys(TRUTH) });
  return parameters.map(({ field, low, high }) => low <= TRUTH[field] && TRUTH[field] <= high);
}
