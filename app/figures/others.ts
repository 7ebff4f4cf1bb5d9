import { judgeShock } from "../../kernels/theory/admissibility.ts";
import { chordFigure, shockFluxFigure, tangentsFigure, twinFigure } from "./constructionFigures.ts";
import { flowFigures } from "./flowFigures.ts";
import {
  crossingFigure,
  regionFigure,
  shockPressureFigure,
  validationPressureFigure,
} from "./hysteresisFigures.ts";
import { judgedStates, type FigureMaker, type OtherChart } from "./index.ts";
import { layerFigure, layerPressureFigure } from "./layerFigures.ts";
import { frontFigure, limitsFigure, validationFigure } from "./limitFigures.ts";
import { mapFigure } from "./mapFigure.ts";
import { imageFigure } from "./planeFigures.ts";
import { deltaFigure, meshFigure } from "./studyFigures.ts";
import { permeabilityFigure, trappedFigure } from "./trappingFigures.ts";

/** Every chart but those of the first screen. */
export const OTHER_FIGURES: Record<OtherChart, FigureMaker> = {
  tangents: (lab) => tangentsFigure(lab.analysis),
  region: (lab) => regionFigure(lab.analysis),
  twin: (lab) => twinFigure(lab.analysis),
  crossing: (lab) => crossingFigure(lab.analysis),
  "shock-flux": (lab) => shockFluxFigure(lab.analysis),
  "shock-pressure": (lab) => shockPressureFigure(lab.analysis),
  limits: (lab) => limitsFigure(lab.analysis),
  validation: validationFigure,
  "validation-pressure": validationPressureFigure,
  chord: (lab) =>
    chordFigure(
      lab.analysis,
      judgedStates(lab),
      judgeShock(lab.analysis.model.rock, ...judgedStates(lab)).stationary,
    ),
  front: (lab) => frontFigure(lab),
  map: mapFigure,
  delta: deltaFigure,
  mesh: meshFigure,
  layer: layerFigure,
  "layer-pressure": layerPressureFigure,
  trapped: trappedFigure,
  permeability: permeabilityFigure,
  plane: (lab, theme) => imageFigure(lab, theme),
  ...flowFigures,
};
