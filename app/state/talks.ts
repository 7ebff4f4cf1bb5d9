import type { Session, Talk } from "../../formats/session.ts";
import { LATER } from "../deferred.ts";

/** The talk in hand, the index of the step on show if there is one, and how an address names each step. */
export interface Programme {
  talk: Talk;
  index: number | undefined;
  nameOf: (index: number) => Session["step"];
}

/** A talk that came in a link goes before the user's `own`, and that before the tour, unless the step names one of the tour's. */
export function programmeOf({ talk, step }: Session, own: Talk | undefined): Programme {
  if (talk) return { talk, index: typeof step === "number" ? step : undefined, nameOf: (index) => index };
  if (own && (step === undefined || typeof step === "object"))
    return { talk: own, index: step?.own, nameOf: (index) => ({ own: index }) };
  // The tour has no steps until it has been loaded.
  return (
    LATER.loaded?.tourAt(step) ?? {
      talk: { version: 1, steps: [] },
      index: undefined,
      nameOf: () => undefined,
    }
  );
}
