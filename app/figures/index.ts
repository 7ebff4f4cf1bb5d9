import type { Figure } from "../../formats/figure/figure.ts";
import type { ChartName } from "../../formats/session.ts";
import { defer } from "../deferred.ts";
import { LATER_FIGURES } from "./deferred.ts";
import { fanFigure } from "./fanFigure.ts";
import { bareFluxFigure, fluxFigure } from "./fluxFigures.ts";
import { pressureFigure } from "./pressureFigures.ts";
import { profileFigure } from "./profileFigures.ts";
import { type FigureMaker, riemannHolds } from "./shared.ts";

const FIRST_FIGURES = {
  profile: (lab) => profileFigure(lab),
  flux: (lab) =>
    riemannHolds(lab)
      ? fluxFigure(lab.analysis)
      : (LATER_FIGURES.for(lab)?.trackedFluxFigure(lab) ?? bareFluxFigure(lab.analysis)),
  pressure: pressureFigure,
  fan: fanFigure,
} satisfies Record<string, FigureMaker>;

const OTHERS = defer(() => import("./others.ts"));

const isFirst = (name: ChartName): name is keyof typeof FIRST_FIGURES => name in FIRST_FIGURES;

const BLANK = { label: "", range: [0, 1] as [number, number] };
const LOADING: Figure = { title: "Loading", caption: "", x: BLANK, y: BLANK, marks: [], absent: "Loading…" };

/** Any chart that a view, a talk or an embedding can name. */
export function figureNamed(name: ChartName): FigureMaker {
  return isFirst(name)
    ? FIRST_FIGURES[name]
    : (lab, theme) => {
        const make: FigureMaker | undefined = OTHERS.for(lab)?.OTHER_FIGURES[name];
        return make?.(lab, theme) ?? LOADING;
      };
}
