import type { ChartName } from "../../formats/session.ts";
import { judgeShock } from "../../kernels/theory/admissibility.ts";
import { chordFigure, tangentsFigure, conjugateFigure } from "./constructionFigures.ts";
import { flowFigures } from "./flowFigures.ts";
import { crossingFigure, regionFigure, validationPressureFigure } from "./hysteresisFigures.ts";
import { layerFigure, layerPressureFigure } from "./layerFigures.ts";
import { frontFigure, limitsFigure, validationFigure } from "./limitFigures.ts";
import { mapFigure } from "./mapFigure.ts";
import { imageFigure } from "./planeFigures.ts";
import { orbitFigure, overshootFigure, rainFigure, waveFigure } from "./relaxationFigures.ts";
import type { FigureMaker } from "./shared.ts";
import { judgedStates, shockFluxFigure, shockPressureFigure } from "./shockFigures.ts";
import { similarityFigure } from "./similarityFigure.ts";
import { deltaFigure, meshFigure } from "./studyFigures.ts";
import { permeabilityFigure, trappedFigure } from "./trappingFigures.ts";

/** Every chart but those of the first screen. */
export const OTHER_FIGURES = {
  tangents: (lab) => tangentsFigure(lab.analysis),
  region: (lab) => regionFigure(lab.analysis),
  twin: (lab) => conjugateFigure(lab.analysis),
  crossing: (lab) => crossingFigure(lab.analysis),
  "shock-flux": shockFluxFigure,
  "shock-pressure": shockPressureFigure,
  limits: limitsFigure,
  validation: validationFigure,
  "validation-pressure": validationPressureFigure,
  chord: (lab) =>
    chordFigure(
      lab.analysis,
      judgedStates(lab),
      judgeShock(lab.analysis.model.rock, ...judgedStates(lab)).stationary,
    ),
  front: (lab) => frontFigure(lab),
  wave: waveFigure,
  orbit: orbitFigure,
  overshoot: overshootFigure,
  rain: (lab) => rainFigure(lab.analysis),
  similarity: similarityFigure,
  map: mapFigure,
  delta: deltaFigure,
  mesh: meshFigure,
  layer: layerFigure,
  "layer-pressure": layerPressureFigure,
  trapped: trappedFigure,
  permeability: permeabilityFigure,
  plane: (lab, theme) => imageFigure(lab, theme),
  ...flowFigures,
} satisfies Partial<Record<ChartName, FigureMaker>>;
