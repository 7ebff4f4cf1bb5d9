import { cached, recent } from "../../cache.ts";
import { waveScalesOf } from "../../discretisation/waveScales.ts";
import { isWaveless } from "../../model/flow.ts";
import { isEndless, type Model, sinking } from "../../model/model.ts";
import { round } from "../../numbers.ts";
import { remembers } from "../halves.ts";
import { plainRock, solveTheory } from "../theory.ts";
import { track, type Tracked } from "./tracker.ts";

/** The limit does not depend on δ, at a fixed τ/δ, so a slider's runs share their fronts. */
const known = recent<Tracked | null>(4);

const keyOf = cached((model: Model): string => {
  const { flux, capillary, layers, initial, physical, flow, column } = model.scenario;
  // A head of water is δ p, and a start by its pressure may be hydrostatic.
  const delta = model.flow.richards || model.initial.pressure ? model.delta : 0;
  return JSON.stringify([
    flux,
    capillary,
    layers,
    initial,
    physical,
    flow,
    column?.ends,
    delta,
    model.endTime,
  ]);
});

export const hasPlateau = (tracked: Tracked | null): boolean =>
  tracked?.fronts.some(({ relaxation }) => relaxation === "plateau") ?? false;

/** The fronts of `sinking(model)`. If `classical`, they have neither hysteresis, nor trapping, nor relaxation. */
export function trackedColumn(model: Model, halfLength: number, classical: boolean): Tracked | null {
  if (isWaveless(model.flow)) return null;
  const observed = classical ? undefined : solveTheory(model).observed;
  const relaxation = {
    lambda: observed ? round(model.tau / model.delta, 9) : 0,
    measuredFlux: observed?.layer?.shifts ? observed.layer.measured.flux : undefined,
  };
  return known(
    `${halfLength} ${classical} ${relaxation.lambda} ${relaxation.measuredFlux} ${keyOf(model)}`,
    () => {
      if (classical && !model.layers.some(({ rock }) => remembers(rock))) {
        const own = trackedColumn(model, halfLength, false);
        if (!hasPlateau(own)) return own;
      }
      const down = sinking(model);
      const reach = isEndless(model) ? 2 * waveScalesOf(model).topSpeed * model.endTime : 0;
      const layers = down.layers.map((layer) =>
        classical ? { ...layer, rock: plainRock(layer.rock) } : layer,
      );
      return track({ ...down, layers }, Math.max(halfLength, reach), relaxation);
    },
  );
}
