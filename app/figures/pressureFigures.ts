import { dots, line, text, type Figure, type Mark } from "../../formats/figure/figure.ts";
import { timeLabel } from "../../formats/figure/profile.ts";
import { cached } from "../../kernels/cache.ts";
import { rocksBeside } from "../../kernels/model/model.ts";
import { withUnit } from "../../kernels/model/scales.ts";
import { linspace } from "../../kernels/numbers.ts";
import { show } from "../../kernels/text.ts";
import { halfCurve } from "../../kernels/model/rock.ts";
import { hasHysteresis } from "../../kernels/theory/halves.ts";
import { criticalPair, twin } from "../../kernels/theory/points.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Lab } from "../state/lab.ts";
import { NO_STATIONARY_SHOCK } from "./fluxFigures.ts";
import { riemannHolds, requestedFrames } from "./profileFigures.ts";
import { graph, NO_SINGLE_PEAK, pressurePlane, stateHandles } from "./shared.ts";

function stationaryMarks({ theory: { limit } }: Analysis): Mark[] {
  if (!limit?.waves.some(({ type }) => type === "stationaryShock") || limit.interface.pressure === null)
    return [];
  const { above, below, pressure } = limit.interface;
  return [line("stationary", [above, below], [pressure, pressure])];
}

function planeWithStates(analysis: Analysis): Pick<Figure, "x" | "y" | "marks" | "handles"> {
  return {
    ...pressurePlane(analysis),
    handles: stateHandles(
      analysis,
      ({ p }) => p,
      ({ S }, half) => (half === "top" && S > 0.02 ? [S > 0.94 ? 0 : 1, 1] : [S < 0.06 ? 1 : -1, -1]),
    ),
  };
}

function pathMarks(lab: Lab): Mark[] {
  const { probe } = lab.session;
  const path = probe === undefined ? undefined : lab.inspector.path(probe)?.filter(({ t }) => t <= lab.t);
  if (probe === undefined || !path?.length) return [];
  const [S, p] = [path.map((state) => state.S), path.map((state) => state.p)];
  return [
    line("path", S, p, `x = ${withUnit(probe, lab.analysis.model.scales.units?.length)}`),
    dots("rarefaction", S.slice(-1), p.slice(-1)),
  ];
}

export function pressureFigure(lab: Lab): Figure {
  const { analysis, frame } = lab;
  const plane = planeWithStates(analysis);
  return {
    ...plane,
    title: "The p–S plane",
    caption:
      "Each dot is a cell of the run: on p_d if it drains, on p_i if it imbibes, and between them if it rests.",
    hint: "Click the profile to trace one cell's path.",
    marks: [
      ...plane.marks,
      ...(riemannHolds(lab) ? stationaryMarks(analysis) : []),
      ...(frame ? [dots("cells", frame.S, frame.p, "cells")] : []),
      ...pathMarks(lab),
    ],
  };
}

export function validationPressureFigure(lab: Lab): Figure {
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
  if (!flux.singlePeak) return { ...figure, absent: NO_SINGLE_PEAK };
  const { lower, upper, pressure } = criticalPair(rock);
  return {
    ...figure,
    caption: `p_d∘Ŝ rises and p_i falls, so they cross once: at S_* = ${show(lower, 5)}, whose twin is S^* = ${show(upper, 5)}.`,
    marks: [
      ...plane.marks,
      graph("path", (S) => capillary.drainage(twin(flux, S)), "p_d∘Ŝ", linspace(1e-4, flux.peak, 120)),
      line("stationary", [lower, upper], [pressure, pressure]),
      dots("state", [lower, upper], [pressure, pressure]),
      text("point", lower, pressure, "S_*", [-0.5, -1]),
      text("point", upper, pressure, "S^*", [0.5, 1]),
    ],
  };
});

export const shockPressureFigure = cached((analysis: Analysis): Figure => {
  const plane = planeWithStates(analysis);
  const shock = stationaryMarks(analysis);
  const { above = NaN, below = NaN, pressure = null } = analysis.theory.limit?.interface ?? {};
  const p = pressure ?? NaN;
  const sides = [
    dots("state", [above, below], [p, p]),
    text("state", above, p, "above", [0.5, 1]),
    text("state", below, p, "below", [-1, -0.8]),
  ];
  return {
    ...plane,
    title: "The stationary shock: equal pressure",
    caption:
      "The two sides also share one pressure. A level line through the hysteresis region joins them, which a single curve could not do.",
    marks: [...plane.marks, ...shock, ...(shock.length > 0 ? sides : [])],
    absent: shock.length > 0 ? undefined : NO_STATIONARY_SHOCK,
  };
});
