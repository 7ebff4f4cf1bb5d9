import type { Session, Talk, TalkStep } from "../../formats/session.ts";
import { LATER } from "../deferred.ts";

/** The parts of a session that belong to one look at one scenario. */
const PASSING = [
  "time",
  "zoom",
  "probe",
  "probeY",
  "field",
  "depths",
  "shock",
  "closeUp",
  "fullRange",
  "step",
];

/** The session once another scenario or step has been opened. */
export function opened(session: Session, changes: Partial<Session>): Session {
  const forgotten = [...PASSING, ...(changes.scenario ? ["imported"] : [])].map((key) => [key, undefined]);
  return { ...session, ...Object.fromEntries(forgotten), ...changes };
}

/** The built-in talk has no steps until it has been loaded. */
export function talkOf({ talk }: Session): Talk {
  return talk ?? LATER.loaded?.BUILT_IN_TALK ?? { version: 1, steps: [] };
}

export function stepOf(session: Session): TalkStep | undefined {
  return session.step === undefined ? undefined : talkOf(session).steps[session.step];
}
