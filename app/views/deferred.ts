import { defer } from "../deferred.ts";

export const LATER_VIEWS = defer(() => import("./later.ts"));
