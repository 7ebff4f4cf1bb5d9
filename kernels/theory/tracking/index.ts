export { trackedOutline } from "./outline.ts";
export { steepestDescent, track } from "./tracker.ts";
