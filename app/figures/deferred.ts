import { defer } from "../deferred.ts";

export const LATER_FIGURES = defer(() => import("./later.ts"));
