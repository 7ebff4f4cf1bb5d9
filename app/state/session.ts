import type { Session } from "../../formats/session.ts";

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
/** Those that came with a scenario. */
const ORIGINS = ["imported", "data", "narrow", "followsMachine"];

/** The session once another scenario or step has been opened. */
export function opened(session: Session, changes: Partial<Session>): Session {
  const forgotten = [...PASSING, ...(changes.scenario ? ORIGINS : [])].map((key) => [key, undefined]);
  // The example's readings go with its scenario. The user's own stay, to be set against any.
  if (changes.scenario && session.measured?.example) forgotten.push(["measured", undefined]);
  return { ...session, ...Object.fromEntries(forgotten), ...changes };
}

/** Of values that come from JSON, or will go to it. */
export const alike = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
