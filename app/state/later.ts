// The state that the first screen does without.

export { observerOf } from "./observer.ts";
export { startStudiesFor, studiesOf } from "./studies.ts";
export { tourAt } from "./tour.ts";
export { describeDetail, refinerOf } from "./refiner.ts";
