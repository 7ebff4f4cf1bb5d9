import { defer } from "../deferred.ts";

export const LATER_STATE = defer(() => import("./later.ts"));
