import type { Session, Talk } from "../../formats/session.ts";
import { LATER_STATE } from "./deferred.ts";
import type { Programme } from "./tour.ts";

/** A talk that came in a link goes before the user's `own`, and that before the tour, unless the step names one of the tour's. */
export function programmeOf({ talk, step }: Session, own: Talk | undefined): Programme {
  if (talk) return { talk, index: typeof step === "number" ? step : undefined, nameOf: (index) => index };
  if (own && (step === undefined || typeof step === "object"))
    return { talk: own, index: step?.own, nameOf: (index) => ({ own: index }) };
  // The tour has no steps until it has been loaded.
  return (
    LATER_STATE.loaded?.tourAt(step) ?? {
      talk: { version: 1, steps: [] },
      index: undefined,
      nameOf: () => undefined,
    }
  );
}
