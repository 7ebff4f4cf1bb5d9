import type { Figure } from "../../formats/figure/figure.ts";
import type { Theme } from "../../formats/figure/style.ts";
import type { ChartName } from "../../formats/session.ts";
import { LATER } from "../deferred.ts";
import type { Lab } from "../state/lab.ts";
import { fanFigure } from "./fanFigure.ts";
import { bareFluxFigure, fluxFigure } from "./fluxFigures.ts";
import { pressureFigure } from "./pressureFigures.ts";
import { profileFigure } from "./profileFigures.ts";
import { riemannHolds } from "./verdict.ts";

export type FigureMaker = (lab: Lab, theme: Theme) => Figure;

const FIRST_FIGURES = {
  profile: (lab) => profileFigure(lab),
  flux: (lab) =>
    riemannHolds(lab)
      ? fluxFigure(lab.analysis)
      : (LATER.for(lab)?.trackedFluxFigure(lab) ?? bareFluxFigure(lab.analysis)),
  pressure: pressureFigure,
  fan: fanFigure,
} satisfies Record<string, FigureMaker>;

export type OtherChart = Exclude<ChartName, keyof typeof FIRST_FIGURES>;

const isFirst = (name: ChartName): name is keyof typeof FIRST_FIGURES => name in FIRST_FIGURES;

const BLANK = { label: "", range: [0, 1] as [number, number] };
const LOADING: Figure = { title: "Loading", caption: "", x: BLANK, y: BLANK, marks: [], absent: "Loading…" };

/** Any chart that a view, a talk or an embedding can name. */
export function figureNamed(name: ChartName): FigureMaker {
  return isFirst(name)
    ? FIRST_FIGURES[name]
    : (lab, theme) => LATER.for(lab)?.OTHER_FIGURES[name](lab, theme) ?? LOADING;
}
