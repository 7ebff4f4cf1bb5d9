import type { Model } from "../../model/model.ts";
import { round } from "../../numbers.ts";
import { UNITS } from "../../scenario/units.ts";

/** The fields that give a model this τ/δ, at its own δ. */
export function ratioFields({ scales }: Model, ratio: number): Record<string, unknown> {
  const { delta, units, si, pressure, time } = scales;
  if (!units) return { tau: round(ratio * delta, 6) };
  const seconds = time * (UNITS.time as Record<string, number>)[units.time];
  return { "physical.relaxation": `${round(ratio * delta * si.pressure * pressure * seconds, 3)} Pa s` };
}
