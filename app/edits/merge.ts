import { isRecord } from "../../kernels/scenario/checks.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { alike } from "../state/session.ts";
import { canonical } from "./pins.ts";
import { inUnitsOf, type Reference } from "./units.ts";

// A three-way merge. The user has edited the scenario `base`, and what it was made from now gives `fresh`.

export interface Merged {
  scenario: Scenario;
  /** The paths of the edits that gave way. */
  overruled: string[];
}

/** Where both have changed a field, the user's edit stays unless `yields` says otherwise. */
export function merge(
  base: Scenario,
  edited: Scenario,
  fresh: Scenario,
  yields: (path: string) => boolean,
): Merged {
  const overruled: string[] = [];
  function at(path: string, was: unknown, ours: unknown, theirs: unknown): unknown {
    if (alike(was, ours) || alike(ours, theirs)) return theirs;
    if (alike(was, theirs)) return ours;
    if (
      !(isRecord(was) && isRecord(ours) && isRecord(theirs)) ||
      ours.type !== was.type ||
      theirs.type !== was.type
    ) {
      if (!yields(path)) return ours;
      overruled.push(path);
      return theirs;
    }
    const keys = Object.keys({ ...theirs, ...ours });
    const entries = keys.map((key) => [
      key,
      at(path ? `${path}.${key}` : key, was[key], ours[key], theirs[key]),
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  return { scenario: at("", canonical(base), canonical(edited), canonical(fresh)) as Scenario, overruled };
}

/** A lone curve is stored as the imbibition curve, and may become the drainage curve when a ratio supplies the other. */
function withCurvesAsIn(fresh: Scenario, base: Scenario, scenario: Scenario): Scenario {
  const [was, is] = [base, fresh].map((each) => canonical(each).capillary);
  const moved =
    !alike(was.imbibition, is.imbibition) &&
    (alike(was.imbibition, is.drainage) || alike(was.drainage, is.imbibition));
  if (!moved || alike(was.drainage, is.drainage)) return scenario;
  const { imbibition, drainage } = scenario.capillary;
  return withFields(
    scenario,
    was.drainage
      ? { "capillary.imbibition": drainage, "capillary.drainage": undefined }
      : { "capillary.imbibition": is.imbibition, "capillary.drainage": imbibition },
  );
}

const ROCK = /^(flux|capillary|layers|physical)(?!.*hysteresis$)/;

/**
 * The user's edits of an import, laid on the next import of those data. In the rock and the fluids a new answer goes
 * before an edit, unless it is only a `refit`.
 */
export function reimported(base: Scenario, edited: Scenario, fresh: Scenario, refit: boolean): Merged {
  if (alike(canonical(base), canonical(edited))) return { scenario: fresh, overruled: [] };
  // An answer may say that the file's suctions are in another unit, so p_ref follows the user only if they changed it.
  const kinds: Reference[] = ["length", "time"];
  if (edited.physical?.pressure !== base.physical?.pressure) kinds.push("pressure");
  const [was, is] = [base, fresh].map((each) => inUnitsOf(edited, each, kinds));
  const [before, ours] = [was, edited].map((each) => withCurvesAsIn(is, was, each));
  const merged = merge(before, ours, is, (path) => !refit && ROCK.test(path));
  if (alike(base.flow, edited.flow)) return merged;
  // A flow of the user's own was made for that start, column and time.
  const { initial, column, times } = edited;
  return { ...merged, scenario: { ...merged.scenario, initial, column, times } };
}
