// The views that the first screen does without.

import controlsCss from "../styles/laterControls.css?inline";
import viewsCss from "../styles/laterViews.css?inline";
import stageCss from "../styles/stage.css?inline";

export const STYLES = new CSSStyleSheet();
STYLES.replaceSync([controlsCss, viewsCss, stageCss].join(""));

export { equationNote, keyList } from "./help.ts";
export { answerNotes, openNotes } from "./notes.ts";
export { OTHER_VIEWS } from "./others.ts";
export { planeView } from "./planeView.ts";
export { stage } from "./stage.ts";
