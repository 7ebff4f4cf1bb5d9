// All of the page that the first screen does without. `LATER` loads it.

export { flowControls, leadingFlowControls } from "./controls/flow.ts";
export { layerControls } from "./controls/layers.ts";
export { columnControls } from "./controls/mesh.ts";
export { physicalControls } from "./controls/physical.ts";
export { startControls } from "./controls/start.ts";
export { OTHER_FIGURES } from "./figures/others.ts";
export { frontPaths, trackedFluxFigure } from "./figures/trackedFigures.ts";
export { OTHER_VIEWS } from "./views/others.ts";
