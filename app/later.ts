// All of the page that the first screen does without. `LATER` loads it.

import controlsCss from "./styles/laterControls.css?inline";
import viewsCss from "./styles/laterViews.css?inline";
import stageCss from "./styles/stage.css?inline";

export const STYLES = new CSSStyleSheet();
STYLES.replaceSync([controlsCss, viewsCss, stageCss].join(""));

export { describeAccount } from "../presentation/sentences/balance.ts";
export { describeLimitAt } from "../presentation/sentences/course.ts";
export { valuesAt } from "./chart/values.ts";
export { tourAt } from "./builtInTalk.ts";
export { addRain, flowControls, leadingFlowControls } from "./controls/flow.ts";
export { fluxControls } from "./controls/flux.ts";
export { jsonControl } from "./controls/json.ts";
export { layerControls } from "./controls/layers.ts";
export { columnControls } from "./controls/mesh.ts";
export { leadingPhysicalControls, physicalControls } from "./controls/physical.ts";
export { amplitudeControl, planeControls } from "./controls/plane.ts";
export { startControls } from "./controls/start.ts";
export { addWidth } from "./edits/width.ts";
export { OTHER_FIGURES } from "./figures/others.ts";
export { spreadMarks, stateMarks } from "./figures/planeFigures.ts";
export { frontPaths, trackedFluxFigure } from "./figures/trackedFigures.ts";
export { equationNote, keyList } from "./views/help.ts";
export { openDropped } from "./state/files.ts";
export { observerOf } from "./state/observer.ts";
export { startStudiesFor, studiesOf } from "./state/studies.ts";
export { restingMarks } from "./figures/restingMarks.ts";
export { OTHER_VIEWS } from "./views/others.ts";
export { imageActions, planeView } from "./views/planeView.ts";
export { stage } from "./views/stage.ts";
export { answerNotes, openNotes } from "./views/notes.ts";
