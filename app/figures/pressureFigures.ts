import { dots, line, type Figure, type Mark } from "../../formats/figure/figure.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { isSoil } from "../../presentation/terms.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Scene } from "../state/roles.ts";
import { LATER_FIGURES } from "./deferred.ts";
import { pressurePlane, riemannHolds, stateHandles } from "./shared.ts";

export function stationaryMarks({ theory: { limit } }: Analysis): Mark[] {
  if (!limit?.waves.some(({ type }) => type === "stationaryShock") || limit.interface.pressure === null)
    return [];
  const { above, below, pressure } = limit.interface;
  return [line("stationary", [above, below], [pressure, pressure])];
}

export function planeWithStates(analysis: Analysis): Pick<Figure, "x" | "y" | "marks" | "handles"> {
  return {
    ...pressurePlane(analysis),
    handles: stateHandles(
      analysis,
      ({ p }) => p,
      ({ S }, half) => (half === "top" && S > 0.02 ? [S > 0.94 ? 0 : 1, 1] : [S < 0.06 ? 1 : -1, -1]),
    ),
  };
}

export function pathMarks(lab: Scene): Mark[] {
  const { probe } = lab.session;
  const path = probe === undefined ? undefined : lab.inspector.path(probe)?.filter(({ t }) => t <= lab.t);
  if (probe === undefined || !path?.length) return [];
  const [S, p] = [path.map((state) => state.S), path.map((state) => state.p)];
  return [
    line("path", S, p, `x = ${withUnit(probe, lab.analysis.model.scales.units?.length)}`),
    dots("rarefaction", S.slice(-1), p.slice(-1)),
  ];
}

export function pressureFigure(lab: Scene): Figure {
  const { analysis, frame } = lab;
  const plane = planeWithStates(analysis);
  return {
    ...plane,
    title: isSoil(analysis.model.scenario) ? "Retention" : "The p–S plane",
    caption:
      "Each dot is a cell of the run: on p_d if it drains, on p_i if it imbibes, and between them if it rests.",
    hint: "Click the profile to trace one cell's path.",
    marks: [
      ...plane.marks,
      ...(riemannHolds(lab) ? stationaryMarks(analysis) : []),
      ...(frame?.picture
        ? (LATER_FIGURES.for(lab)?.stateMarks(lab, frame.picture) ?? [])
        : [dots("cells", frame?.S ?? [], frame?.p ?? [], "cells"), ...pathMarks(lab)]),
    ],
  };
}
