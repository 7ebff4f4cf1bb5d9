import * as loaded from "./index.ts";
import type { deferredTheory as onDemand } from "./onDemand.ts";

/** #deferredTheory everywhere but in a browser. */
export const deferredTheory: typeof onDemand = { loaded, load: () => Promise.resolve() };
