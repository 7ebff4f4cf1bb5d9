import type { Session, TalkStep } from "../../formats/session.ts";
import { BUILT_IN_TALK } from "../builtInTalk.ts";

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

export function stepOf({ step, talk = BUILT_IN_TALK }: Session): TalkStep | undefined {
  return step === undefined ? undefined : talk.steps[step];
}
