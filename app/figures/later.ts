// The figures that the first screen does without.

export { relaxationMarks } from "../../formats/figure/relaxationMarks.ts";
export { capillarityRules } from "../../presentation/sentences/gap.ts";
export { describeForecast } from "../../presentation/sentences/course.ts";
export { asideOf, mootVerdict } from "./aside.ts";
export { spreadMarks, stateMarks } from "./planeFigures.ts";
export { restingMarks } from "./restingMarks.ts";
export { frontPaths, trackedFluxFigure } from "./trackedFigures.ts";
