import type { Figure } from "../../formats/figure/figure.ts";
import type { Theme } from "../../formats/figure/style.ts";
import type { ChartName } from "../../formats/session.ts";
import { judgeShock } from "../../kernels/theory/admissibility.ts";
import type { Lab } from "../state/lab.ts";
import { fanFigure } from "./fanFigure.ts";
import {
  bareFluxFigure,
  chordFigure,
  fluxFigure,
  shockFluxFigure,
  tangentsFigure,
  twinFigure,
} from "./fluxFigures.ts";
import { layerFigure, layerPressureFigure } from "./layerFigures.ts";
import { mapFigure } from "./mapFigure.ts";
import {
  crossingFigure,
  pressureFigure,
  regionFigure,
  shockPressureFigure,
  validationPressureFigure,
} from "./pressureFigures.ts";
import {
  frontFigure,
  limitsFigure,
  riemannHolds,
  profileFigure,
  validationFigure,
} from "./profileFigures.ts";
import { deltaFigure, meshFigure } from "./studyFigures.ts";
import { permeabilityFigure, trappedFigure } from "./trappingFigures.ts";

export type FigureMaker = (lab: Lab, theme: Theme) => Figure;

/** The states under judgement: the user's, or else the scenario's own stationary shock or step. */
export function judgedStates({ session, analysis: { theory, model } }: Lab): [number, number] {
  if (session.shock) return session.shock;
  const standing = theory.limit?.waves.find(({ type }) => type === "stationaryShock");
  const { step } = model.initial;
  return standing ? [standing.above, standing.below] : [step?.top.S ?? 0.8, step?.bottom.S ?? 0.2];
}

/** Every chart that a view, a talk or an embedding can name. */
export const FIGURES: Record<ChartName, FigureMaker> = {
  profile: (lab) => profileFigure(lab),
  flux: (lab) => (riemannHolds(lab) ? fluxFigure : bareFluxFigure)(lab.analysis),
  pressure: pressureFigure,
  fan: fanFigure,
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
};
