// How far the frozen region of the regime map reaches at a given τ/δ. No theory gives that, so runs measure it.

import { waveScalesOf } from "../../discretisation/waveScales.ts";
import { InputError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import type { Model } from "../../model/model.ts";
import { bisect, midpoints } from "../../numbers.ts";
import { withFields } from "../../scenario/edit.ts";
import { fieldAt } from "../../simulation/solution.ts";
import { runOnCpu } from "../../simulation/start.ts";
import { ratioFields } from "../../simulation/variants/ratio.ts";
import { hasHysteresis } from "../../theory/halves.ts";
import { hasPair } from "../../theory/points.ts";
import { regimeAt, whyNoMap } from "../../theory/regimes.ts";
import { solveTheory } from "../../theory/theory.ts";
import type { Progress } from "../accuracy/completedRun.ts";
import { surveyScenario } from "./survey.ts";

export const THAW_RATIOS = [1, 10, 100];
const RAYS = 7;
const HALVINGS = 5;
/** In widths of a usual front: how far the fastest wave goes in a run. */
const TRAVEL = 1e4;
/** A half is read at this share of that way, clear of the layer at x = 0, and is frozen if its S has moved less than this. */
const READING = { at: 0.03, moved: 2e-3 };

/** Where one ray from the corner S_B = 0, S_T = 1 enters the frozen region. */
export interface ThawPoint {
  ratio: number;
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
  { ratio, top, bottom }: ThawPoint,
  onSlice: () => unknown,
): Promise<boolean> {
  const given = buildModel(
    withFields(base.scenario, { ...ratioFields(base, ratio), initial: { top, bottom } }),
  );
  const frozen = solveTheory(given).limit?.frozen;
  if (!frozen) return false;
  const { usualWidth, speed } = waveScalesOf(given);
  const model = buildModel(
    withFields(given.scenario, {
      column: { mesh: "adaptive", refinement: 0.5 },
      times: [(TRAVEL * usualWidth) / speed],
    }),
  );
  const [{ grid, S }] = await runOnCpu(model).finish(async () => void (await onSlice()));
  const kept = (way: number, start: number): boolean =>
    Math.abs(fieldAt(grid, S, way * READING.at * TRAVEL * usualWidth) - start) < READING.moved;
  return (frozen !== "bottom" && kept(-1, top)) || (frozen !== "top" && kept(1, bottom));
}

/** Bisects along each ray, from the corner to where a state is at the peak of the flux. */
export async function* thawStudy(model: Model, onProgress?: Progress): AsyncGenerator<ThawPoint> {
  const reason = whyNoThaw(model);
  if (reason) throw new InputError("scenario", reason);
  const base = buildModel(surveyScenario(model.scenario));
  const { peak } = base.rock.flux;
  let done = 0;
  for (const ratio of THAW_RATIOS)
    for (const angle of midpoints(0, Math.PI / 2, RAYS)) {
      const [across, down] = [Math.sin(angle), Math.cos(angle)];
      const at = (share: number): ThawPoint => {
        const length = share / Math.max(across, down);
        return { ratio, top: 1 - (1 - peak) * length * down, bottom: peak * length * across };
      };
      const freezes = (share: number): boolean =>
        regimeAt(base.rock, at(share).top, at(share).bottom) !== "A";
      let [thawed, frozen] = [bisect(0, 1, freezes, 12), 1];
      for (let n = 0; n < HALVINGS; n++) {
        const middle = (thawed + frozen) / 2;
        const report = (): unknown => onProgress?.(done / (THAW_RATIOS.length * RAYS * HALVINGS));
        if (await staysFrozen(base, at(middle), report)) frozen = middle;
        else thawed = middle;
        done++;
      }
      yield at((thawed + frozen) / 2);
    }
}
