export { describeMoment, steepestDescent } from "../course.ts";
export { trackedOutline } from "./outline.ts";
export { track } from "./tracker.ts";
