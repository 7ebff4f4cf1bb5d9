// The figures that the first screen does without.

export { describeAccount } from "../../presentation/sentences/balance.ts";
export { describeLimitAt } from "../../presentation/sentences/course.ts";
export { spreadMarks, stateMarks } from "./planeFigures.ts";
export { restingMarks } from "./restingMarks.ts";
export { frontPaths, trackedFluxFigure } from "./trackedFigures.ts";
