import { dots, text, type Figure, type Mark } from "../../formats/figure/figure.ts";
import { cached } from "../../kernels/cache.ts";
import { rocksBeside } from "../../kernels/model/model.ts";
import { linspace } from "../../kernels/numbers.ts";
import type { Flux } from "../../kernels/physics/flux.ts";
import { show } from "../../kernels/text.ts";
import { criticalPair, hasPair, conjugate } from "../../kernels/theory/points.ts";
import { pointsOf } from "../../presentation/prediction.ts";
import type { Analysis } from "../state/analysis.ts";
import { fluxFigure, fluxHandles, outside, waveMarks } from "./fluxFigures.ts";
import { fluxPlane, graph, NO_SINGLE_PEAK } from "./shared.ts";

// The paper's constructions in the h–S plane.

function namedPoint({ h }: Flux, S: number, name: string, toward: [number, number]): Mark[] {
  return [dots("point", [S], [h(S)]), text("point", S, h(S), name, toward)];
}

export const tangentsFigure = cached((analysis: Analysis): Figure => {
  const rocks = rocksBeside(analysis.model);
  const { flux } = rocks.bottom;
  const { step } = analysis.model.initial;
  const { peak, inflections, tangentTop, tangentBottom } = pointsOf(analysis.model);
  const plane = fluxPlane(analysis);
  const outward = (S: number): number => Math.sign(S - peak);
  const tangent = (from: number | undefined, to: number | null, name: string): Mark[] =>
    from === undefined || to === null || to === from
      ? []
      : [graph("guide", flux.h, undefined, [from, to]), ...namedPoint(flux, to, name, [outward(to), 0.5])];
  return {
    ...fluxFigure(analysis),
    title: "The flux, its tangents and its envelope",
    caption: `h peaks at S_M = ${show(peak, 4)}. The classical solution follows its envelope from S_B to S_T: chords as far as the tangent points, and h itself between them.`,
    marks: [
      ...plane.marks,
      ...waveMarks({ top: rocks.top.flux, bottom: flux }, analysis.theory.classical),
      ...namedPoint(flux, peak, "S_M", [0, 1]),
      ...(inflections.length <= 4
        ? inflections.flatMap((S, n) => namedPoint(flux, S, `S_${n + 1}`, [-outward(S), -0.5]))
        : []),
      ...tangent(step?.bottom.S, tangentBottom, "S̄_B"),
      ...(rocks.top === rocks.bottom ? tangent(step?.top.S, tangentTop, "S̄_T") : []),
    ],
  };
});

export const conjugateFigure = cached((analysis: Analysis): Figure => {
  const { flux } = analysis.model.rock;
  const plane = fluxPlane(analysis);
  const figure = {
    ...plane,
    title: "Ŝ: the conjugate across the peak",
    caption:
      "A shock stands still only between equal fluxes. So each S below the peak has one possible partner, Ŝ(S).",
  };
  if (!hasPair(flux)) return { ...figure, absent: NO_SINGLE_PEAK };
  const { lower, upper } = criticalPair(analysis.model.rock);
  const level = (S: number): number[] => [S, conjugate(flux, S)];
  const { step } = analysis.model.initial;
  const sample = step && step.bottom.S < flux.peak ? step.bottom.S : flux.peak / 2;
  return {
    ...figure,
    marks: [
      ...plane.marks,
      ...linspace(0.3, 0.8, 5).map((share) => graph("guide", flux.h, undefined, level(share * flux.peak))),
      graph("shock", flux.h, undefined, level(sample)),
      ...namedPoint(flux, conjugate(flux, sample), sample === step?.bottom.S ? "Ŝ(S_B)" : "Ŝ", [0.6, 1]),
      graph("stationary", flux.h, undefined, [lower, upper]),
      ...namedPoint(flux, lower, "S_*", [-1, 0.5]),
      ...namedPoint(flux, upper, "S^*", [1, 0.5]),
    ],
    handles: fluxHandles(analysis).slice(0, 1),
  };
});

/** The two states that the user is judging. */
export function chordFigure(
  analysis: Analysis,
  [above, below]: [number, number],
  stationary: boolean,
): Figure {
  const { flux } = analysis.model.rock;
  const { h } = flux;
  const plane = fluxPlane(analysis);
  return {
    ...plane,
    title: "A shock of your choosing",
    caption:
      "A moving shock is admissible when h stays below its chord where S falls with depth, and above it where S rises.",
    marks: [...plane.marks, graph(stationary ? "stationary" : "shock", h, undefined, [above, below])],
    handles: [
      { sets: "shockBelow", label: "S_r", x: below, y: h(below), toward: outside(flux, below) },
      { sets: "shockAbove", label: "S_l", x: above, y: h(above), toward: outside(flux, above) },
    ],
  };
}
