// The controls that the first screen does without.

export { addWidth } from "../edits/width.ts";
export { addRain, flowControls, leadingFlowControls } from "./flow.ts";
export { fluxControls } from "./flux.ts";
export { jsonControl } from "./json.ts";
export { layerControls } from "./layers.ts";
export { columnControls } from "./mesh.ts";
export { leadingPhysicalControls, physicalControls } from "./physical.ts";
export { amplitudeControl, planeControls } from "./plane.ts";
export { startControls } from "./start.ts";
export { detailControl } from "./detail.ts";
