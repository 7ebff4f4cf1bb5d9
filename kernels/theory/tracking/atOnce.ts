import * as loaded from "./index.ts";
import type { tracking as onDemand } from "./onDemand.ts";

/** #tracking everywhere but in a browser. */
export const tracking: typeof onDemand = { loaded, load: () => Promise.resolve() };
