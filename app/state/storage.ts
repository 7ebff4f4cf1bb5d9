import { parsePreferences, type Preferences } from "../../formats/session.ts";
import { messageOf } from "../../kernels/errors.ts";

const KEY = "capillary-lab";

/** The theme and the user's talk, kept between visits. What cannot be read is never written over. */
export class Storage {
  preferences: Preferences = { version: 1 };
  /** Why nothing will be remembered. */
  problem: string | null = null;

  constructor() {
    try {
      const stored = localStorage.getItem(KEY);
      if (stored !== null) this.preferences = parsePreferences(JSON.parse(stored));
    } catch (error) {
      this.problem =
        `This browser's stored settings could not be read (${messageOf(error)}). They are left as they are, ` +
        "and changes will be kept in the address alone.";
    }
  }

  /** Returns a message if the browser refused. */
  save(changes: Partial<Preferences>): string | null {
    this.preferences = { ...this.preferences, ...changes };
    if (this.problem) return null;
    try {
      localStorage.setItem(KEY, JSON.stringify(this.preferences));
      return null;
    } catch (error) {
      return `This browser could not store your settings (${messageOf(error)}). Save the talk as a file to keep it.`;
    }
  }
}
