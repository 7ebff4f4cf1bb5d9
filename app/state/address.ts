import { isLink, readLink, writeLink } from "../../formats/link.ts";
import { parseTalk, type Session, type Talk } from "../../formats/session.ts";
import { InputError, messageOf } from "../../kernels/errors.ts";
import { quote, suggest } from "../../kernels/text.ts";
import { EXAMPLES, exampleSession, FIRST_EXAMPLE } from "../examples.ts";
import type { Lab } from "./lab.ts";
import type { Entrance } from "./roles.ts";
import { alike } from "./session.ts";
import { readPreferences, savePreferences, STORAGE_KEY } from "./storage.ts";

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

/**
 * What an entry of the browser's history holds beside its address. The user's own talk is private, so its edits are
 * undone through this. Each has a new `edit`, and the entries on its two sides hold the talk, or null for none.
 */
interface Entry {
  version: 1;
  edit: number;
  talk?: Talk | null;
}

const currentEntry = (): Entry =>
  history.state?.version === 1 ? (history.state as Entry) : { version: 1, edit: 0 };

function sessionInAddress(own: Talk | undefined): Session {
  const query = new URLSearchParams(location.search);
  const fragment = location.hash.slice(1);
  if (!fragment) return namedSession(query.get("example"), query.get("backend"));
  if (!isLink(fragment)) throw new InputError("link", "is damaged or cut short; copy the whole of it again");
  const session = readLink(fragment);
  const { talk, step } = session;
  return talk && alike(talk, own)
    ? { ...session, talk: undefined, step: typeof step === "number" ? { own: step } : step }
    : session;
}

/** Keeps the lab in step with the address and the browser's storage, so that back and forward undo and redo. */
export function followAddress(lab: Lab, signal: AbortSignal): void {
  let written = { gesture: null as string | null, at: -Infinity };
  let waiting: { session: Session; gesture: string | null } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let entry = currentEntry();
  /** The own talk as it was last read or saved. */
  let stored: Talk | undefined;

  function readStorage(): string | null {
    try {
      lab.ownTalk = stored = readPreferences().talk;
      return null;
    } catch (error) {
      return `This browser's stored settings could not be read (${messageOf(error)}). They are left as they are, so save any talk as a file.`;
    }
  }

  function saveTalk(): void {
    stored = lab.ownTalk;
    lab.tell(savePreferences({ talk: stored }) ?? lab.notice);
  }

  function read(entrance: Entrance): void {
    waiting = undefined;
    written = { gesture: null, at: -Infinity };
    const left = entry;
    entry = currentEntry();
    try {
      // What another tab has made of the talk since is not undone from here.
      if (entry.edit !== left.edit && entry.talk !== undefined && alike(left.talk, lab.ownTalk ?? null))
        lab.ownTalk = entry.talk ? parseTalk(entry.talk) : undefined;
      lab.restore(sessionInAddress(lab.ownTalk), entrance);
    } catch (error) {
      if (!lab.attempt) lab.restore(lab.session, entrance);
      lab.tell(`The address could not be opened. ${messageOf(error)}.`);
    }
    if (lab.ownTalk !== stored) saveTalk();
  }

  function write(method: "pushState" | "replaceState", state: Entry, session: Session): void {
    history[method]((entry = state), "", `${location.pathname}#${writeLink(session)}`);
  }

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (!waiting) return;
    const { session, gesture } = waiting;
    waiting = undefined;
    const now = performance.now();
    const continues =
      gesture === "time" ||
      (gesture !== null && gesture === written.gesture && now - written.at < GESTURE_MS);
    if (continues) write("replaceState", entry, session);
    else if (`#${writeLink(session)}` !== location.hash)
      write("pushState", { version: 1, edit: entry.edit }, session);
    written = { gesture, at: now };
    timer = setTimeout(flush, WRITE_EVERY_MS);
  }

  function listener(session: Session, gesture: string | null): void {
    // Only the moves of one gesture wait for each other, so that a reload finds any single edit.
    const continues = timer !== undefined && gesture !== null && gesture === written.gesture;
    if (!continues) flush();
    if (lab.ownTalk !== stored) {
      history.replaceState({ ...entry, talk: stored ?? null }, "");
      write("pushState", { version: 1, edit: Math.random(), talk: lab.ownTalk ?? null }, session);
      written = { gesture: null, at: -Infinity };
      return saveTalk();
    }
    waiting = { session, gesture };
    if (!continues) flush();
  }

  function hearOtherTab({ key }: StorageEvent): void {
    if (key !== STORAGE_KEY) return;
    const before = lab.step;
    readStorage();
    if (!alike(before, lab.step)) read("preview");
    lab.notify();
  }

  const unreadable = readStorage();
  read("play");
  lab.tell(lab.notice ?? unreadable);
  lab.sessionListeners.add(listener);
  addEventListener("popstate", () => read("preview"), { signal });
  addEventListener("storage", hearOtherTab, { signal });
  signal.addEventListener("abort", () => lab.sessionListeners.delete(listener));
}
