import { isLink, readLink, writeLink } from "../../formats/link.ts";
import type { Session } from "../../formats/session.ts";
import { InputError, messageOf } from "../../kernels/errors.ts";
import { quote, suggest } from "../../kernels/text.ts";
import { EXAMPLES, exampleSession, FIRST_EXAMPLE } from "../examples.ts";
import type { Entrance, Lab } from "./lab.ts";

/** Browsers ignore a page that rewrites its address more often than about this. */
const WRITE_EVERY_MS = 120;
/** A gesture that rests this long has ended, and its next move is a new step of undo. */
const GESTURE_MS = 800;

/** A session from an example's name and a back end, as the query and the element's attributes give them. */
export function namedSession(name: string | null, backend: string | null): Session {
  const backends = ["auto", "cpu", "gpu"] as const;
  const chosen = backends.find((known) => known === backend);
  if (name && !EXAMPLES.has(name))
    throw new InputError("example", `${quote(name)} is unknown; ${suggest(name, [...EXAMPLES.keys()])}`);
  if (backend && !chosen)
    throw new InputError("backend", `${quote(backend)} is unknown; ${suggest(backend, backends)}`);
  return { version: 1, ...exampleSession(name || FIRST_EXAMPLE), backend: chosen };
}

/** Keeps the address and the lab in step, so that back and forward undo and redo. */
export function followAddress(lab: Lab, defaults: () => Partial<Session>, signal: AbortSignal): void {
  let written = { gesture: null as string | null, at: -Infinity };
  let waiting: { session: Session; gesture: string | null } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function read(entrance: Entrance): void {
    waiting = undefined;
    written = { gesture: null, at: -Infinity };
    const query = new URLSearchParams(location.search);
    const fragment = location.hash.slice(1);
    try {
      if (fragment && !isLink(fragment))
        throw new InputError("link", "is damaged or cut short; copy the whole of it again");
      lab.restore(
        {
          ...defaults(),
          ...(fragment ? readLink(fragment) : namedSession(query.get("example"), query.get("backend"))),
        },
        entrance,
      );
    } catch (error) {
      if (!lab.attempt) lab.restore({ ...lab.session, ...defaults() }, entrance);
      lab.tell(`The address could not be opened. ${messageOf(error)}.`);
    }
  }

  function flush(): void {
    timer = undefined;
    if (!waiting) return;
    const { session, gesture } = waiting;
    waiting = undefined;
    const fragment = `#${writeLink(session)}`;
    const now = performance.now();
    const continues =
      gesture === "time" ||
      (gesture !== null && gesture === written.gesture && now - written.at < GESTURE_MS);
    if (fragment !== location.hash)
      history[continues ? "replaceState" : "pushState"](null, "", location.pathname + fragment);
    written = { gesture, at: now };
    timer = setTimeout(flush, WRITE_EVERY_MS);
  }

  read("play");
  const listener = (session: Session, gesture: string | null): void => {
    waiting = { session, gesture };
    if (timer === undefined) flush();
  };
  lab.sessionListeners.add(listener);
  addEventListener("popstate", () => read("preview"), { signal });
  signal.addEventListener("abort", () => lab.sessionListeners.delete(listener));
}
