import type { Model } from "../../kernels/model/model.ts";
import { round } from "../../kernels/numbers.ts";
import type { LeadingFront } from "../../kernels/theory/travellingWave/overshootMap.ts";

/** The fields that put this state behind a model's leading front: the other half's S, or the flux at the inlet. */
export function behindFields(
  model: Model,
  { source, ahead }: LeadingFront,
  S: number,
): Record<string, unknown> {
  const { scales, scenario } = model;
  const side = (source === "bottom") === scales.gravity > 0 ? "bottom" : "top";
  if (source !== "inlet") return { [`initial.${side}`]: round(S, 3), [`initial.${side}Pressure`]: undefined };
  const [first] = scenario.flow?.changes ?? [];
  const at = first?.at === 0 && first[side] ? "flow.changes.0" : "flow";
  const flux = scales.gravity * ahead.flux.h(S);
  const { units } = scales;
  return {
    [`${at}.${side}.flux`]: units
      ? `${round(scales.pores * flux, 3)} ${units.length}/${units.time}`
      : round(flux, 3),
  };
}
