import { dots, line, text, type Figure } from "../../formats/figure/figure.ts";
import { timeLabel } from "../../formats/figure/profile.ts";
import { cached } from "../../kernels/cache.ts";
import { rocksBeside } from "../../kernels/model/model.ts";
import { linspace } from "../../kernels/numbers.ts";
import { halfCurve } from "../../kernels/physics/rock.ts";
import { show } from "../../kernels/text.ts";
import { hasHysteresis } from "../../kernels/theory/halves.ts";
import { criticalPair, hasPair, conjugate } from "../../kernels/theory/points.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Scene } from "../state/roles.ts";
import { pathMarks, planeWithStates, stationaryMarks } from "./pressureFigures.ts";
import { requestedFrames } from "./profileFigures.ts";
import { graph, NO_SINGLE_PEAK, pressurePlane, riemannHolds } from "./shared.ts";

// The paper's constructions in the p–S plane.

export function validationPressureFigure(lab: Scene): Figure {
  const { analysis } = lab;
  const plane = planeWithStates(analysis);
  const frames = requestedFrames(lab).slice(-2);
  return {
    ...plane,
    title: "The run's cells in the p–S plane",
    caption:
      "The same times, cell by cell. Where the dots jump sideways at one pressure, they cross the stationary shock.",
    marks: [
      ...plane.marks,
      ...(riemannHolds(lab, frames.at(-1)?.t) ? stationaryMarks(analysis) : []),
      ...frames.map(({ t, S, p }, n) =>
        dots(n + 1 < frames.length ? "earlierCells" : "cells", S, p, timeLabel(analysis.model, t)),
      ),
      ...pathMarks(lab),
    ],
  };
}

export const regionFigure = cached((analysis: Analysis): Figure => {
  const { initial } = analysis.model;
  const { top, bottom } = rocksBeside(analysis.model);
  const plane = planeWithStates(analysis);
  const starts =
    initial.step &&
    [initial.step.top, initial.step.bottom].map((start, n) => ({ start, rock: n === 0 ? top : bottom }));
  const scanning = (starts ?? [])
    .filter(({ rock }) => hasHysteresis(rock))
    .map(({ start, rock }, n) => {
      const S = [...linspace(0.001, 0.999, 400), start.S - 1e-9, start.S + 1e-9]
        .filter((at) => at > 0 && at < 1)
        .sort((a, b) => a - b);
      const curve = halfCurve(rock, start);
      const between = (at?: number): boolean =>
        at !== undefined &&
        curve(at) > rock.capillary.imbibition(at) &&
        curve(at) < rock.capillary.drainage(at);
      const shown = S.filter(
        (at, i) => [S[i - 1], at, S[i + 1]].some(between) || Math.abs(at - start.S) < 1e-8,
      );
      return graph("path", curve, n === 0 ? "scanning curves" : undefined, shown);
    });
  return {
    ...plane,
    title: "The hysteresis region",
    caption:
      "A point drains along p_d and imbibes along p_i. To change from one to the other it crosses the shaded region, on a scanning curve.",
    marks: [...plane.marks, ...scanning],
  };
});

export const crossingFigure = cached((analysis: Analysis): Figure => {
  const { rock } = analysis.model;
  const { flux, capillary } = rock;
  const plane = pressurePlane(analysis);
  const figure = { ...plane, title: "Finding S_* and S^*", caption: "" };
  if (!hasPair(flux)) return { ...figure, absent: NO_SINGLE_PEAK };
  const { lower, upper, pressure } = criticalPair(rock);
  return {
    ...figure,
    caption: `p_d∘Ŝ rises and p_i falls, so they cross once: at S_* = ${show(lower, 5)}, whose conjugate is S^* = ${show(upper, 5)}.`,
    marks: [
      ...plane.marks,
      graph("path", (S) => capillary.drainage(conjugate(flux, S)), "p_d∘Ŝ", linspace(1e-4, flux.peak, 120)),
      line("stationary", [lower, upper], [pressure, pressure]),
      dots("state", [lower, upper], [pressure, pressure]),
      text("point", lower, pressure, "S_*", [-0.5, -1]),
      text("point", upper, pressure, "S^*", [0.5, 1]),
    ],
  };
});
