import { parsePreferences, type Preferences } from "../../formats/session.ts";
import { messageOf } from "../../kernels/errors.ts";

// The theme and the user's talk, kept between visits and shared by every tab.

export const STORAGE_KEY = "capillary-lab";

/** Throws if the browser refuses, or what it holds cannot be read. */
export function readPreferences(): Preferences {
  const stored = localStorage.getItem(STORAGE_KEY);
  return stored === null ? { version: 1 } : parsePreferences(JSON.parse(stored));
}

/**
 * Reads afresh, so that what another tab has stored stays, and so that what cannot be read is never written over.
 * Returns a message if nothing was stored.
 */
export function savePreferences(changes: Partial<Preferences>): string | null {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify({ ...readPreferences(), ...changes }));
    return null;
  } catch (error) {
    return `This browser could not store your settings (${messageOf(error)}).${changes.talk ? " Save the talk as a file to keep it." : ""}`;
  }
}
