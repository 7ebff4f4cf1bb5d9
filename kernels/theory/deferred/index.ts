export { observedModel } from "../observed.ts";
export { similarityOf } from "../similarity/solution.ts";
export { trackedOutline } from "../tracking/outline.ts";
export { answerTracking, trackedColumn } from "../tracking/column.ts";
