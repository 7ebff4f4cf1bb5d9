// How far the frozen region of the regime map reaches at a given τ/δ. No theory gives that, so runs measure it.

import { waveScalesOf } from "../../discretisation/waveScales.ts";
import { InputError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import type { Model } from "../../model/model.ts";
import { midpoints } from "../../numbers.ts";
import { withFields } from "../../scenario/edit.ts";
import { fieldAt } from "../../simulation/solution.ts";
import { runOnCpu } from "../../simulation/start.ts";
import { ratioFields } from "../../simulation/variants/ratio.ts";
import { hasHysteresis } from "../../theory/halves.ts";
import { conjugate, criticalPair, hasPair } from "../../theory/points.ts";
import { whyNoMap } from "../../theory/regimes.ts";
import type { Progress } from "../accuracy/completedRun.ts";
import { surveyScenario } from "./survey.ts";

export const THAW_RATIOS = [1, 10, 100];
const STATES = 5;
const HALVINGS = 5;
/** In widths of a usual front: how far the fastest wave goes in a run. */
const TRAVEL = 1e4;
/** A half is read at this share of that way, clear of the layer at x = 0, and is frozen if its S has moved less than this. */
const READING = { at: 0.03, moved: 2e-3 };

/** A pair of states on the edge of the region in which `half` stays frozen, at τ/δ = `ratio`. */
export interface ThawPoint {
  ratio: number;
  half: "top" | "bottom";
  top: number;
  bottom: number;
}

/** Why no half of a column with these fluids can freeze, if none can. */
export function whyNoThaw(model: Model): string | undefined {
  const { law, flux } = model.rock;
  const freezes = law.freezes && hasHysteresis(model.rock) && hasPair(flux);
  return whyNoMap(model) ?? (freezes ? undefined : "With these fluids and this law, no half freezes.");
}

async function staysFrozen(
  base: Model,
  { ratio, half, top, bottom }: ThawPoint,
  onSlice: () => unknown,
): Promise<boolean> {
  const given = buildModel(
    withFields(base.scenario, { ...ratioFields(base, ratio), initial: { top, bottom } }),
  );
  const { usualWidth, speed } = waveScalesOf(given);
  const model = buildModel(
    withFields(given.scenario, {
      column: { mesh: "adaptive", refinement: 0.5 },
      times: [(TRAVEL * usualWidth) / speed],
    }),
  );
  const [{ grid, S }] = await runOnCpu(model).finish(async () => void (await onSlice()));
  const [way, start] = half === "top" ? [-1, top] : [1, bottom];
  return Math.abs(fieldAt(grid, S, way * READING.at * TRAVEL * usualWidth) - start) < READING.moved;
}

/** For several states of each half, bisects on the other's: from its extreme to the conjugate, at which both freeze. */
export async function* thawStudy(model: Model, onProgress?: Progress): AsyncGenerator<ThawPoint> {
  const reason = whyNoThaw(model);
  if (reason) throw new InputError("scenario", reason);
  const base = buildModel(surveyScenario(model.scenario));
  const { flux } = base.rock;
  const { lower = 0, upper = 1 } = criticalPair(base.rock) ?? {};
  let done = 0;
  const report = (): unknown => onProgress?.(done / (THAW_RATIOS.length * 2 * STATES * HALVINGS));
  for (const ratio of THAW_RATIOS)
    for (const half of ["top", "bottom"] as const)
      for (const S of midpoints(flux.peak, half === "top" ? upper : lower, STATES)) {
        const at = (other: number): ThawPoint =>
          half === "top" ? { ratio, half, top: S, bottom: other } : { ratio, half, top: other, bottom: S };
        let [thawed, frozen] = [half === "top" ? 0 : 1, conjugate(flux, S)];
        for (let n = 0; n < HALVINGS; n++, done++) {
          const middle = (thawed + frozen) / 2;
          if (await staysFrozen(base, at(middle), report)) frozen = middle;
          else thawed = middle;
        }
        yield at((thawed + frozen) / 2);
      }
}
