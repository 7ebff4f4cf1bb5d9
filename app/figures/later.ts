// The figures that the first screen does without.

export { relaxationMarks } from "../../formats/figure/relaxationMarks.ts";
export { describeAccount } from "../../presentation/sentences/balance.ts";
export { describeForecast } from "../../presentation/sentences/course.ts";
export { asideOf } from "./aside.ts";
export { spreadMarks, stateMarks } from "./planeFigures.ts";
export { restingMarks } from "./restingMarks.ts";
export { frontPaths, trackedFluxFigure } from "./trackedFigures.ts";
