import { band, dots, line, type Figure, type Mark } from "../../formats/figure/figure.ts";
import { lensOutline, planeFigure } from "../../formats/figure/plane.ts";
import type { Theme } from "../../formats/figure/style.ts";
import { cached } from "../../kernels/cache.ts";
import type { Plan } from "../../kernels/discretisation/plan.ts";
import { clamp, linspace, midpoints } from "../../kernels/numbers.ts";
import { show } from "../../kernels/text.ts";
import type { Picture } from "../../presentation/pixels/picture.ts";
import type { Frame } from "../../workers/frame.ts";
import type { Scene } from "../state/roles.ts";
import { sketchOf } from "../state/sketch.ts";

/** More dots than this, or rows of a band, would only be drawn over each other. */
const MOST_POINTS = 3000;

export function pixelAt({ halfLength, columns, dx }: Plan, picture: Picture, [x, y]: number[]): number {
  const index = (share: number, count: number): number => clamp(Math.floor(share * count), 0, count - 1);
  return (
    index((x + halfLength) / (2 * halfLength), picture.rows) * picture.columns +
    index(y / (columns * dx), picture.columns)
  );
}

/** The cell under the pointer, or else the one that was clicked. */
function tracedPoint(lab: Scene): number[] | null {
  const { probe, probeY } = lab.session;
  return sketchOf(lab).hovered ?? (probe === undefined || probeY === undefined ? null : [probe, probeY]);
}

function sketchMarks(lab: Scene): Mark[] {
  const draft = sketchOf(lab).draftIn(lab.analysis);
  const { probe, probeY } = lab.session;
  if (!draft)
    return probe === undefined || probeY === undefined ? [] : [dots("rarefaction", [probe], [probeY])];
  const { x, y } =
    "lens" in draft
      ? lensOutline(draft.lens)
      : { x: draft.knots, y: linspace(0, lab.analysis.model.plane?.width ?? 0, draft.knots.length - 1) };
  return [line("sketch", x, y)];
}

/** The main picture of a plane. A video passes each of its frames in turn. */
export function imageFigure(lab: Scene, theme: Theme, frame: Frame | null = lab.frame): Figure {
  const { analysis, session, runner } = lab;
  const { model, plan } = analysis;
  const blank = { label: "", range: [0, 1] as [number, number] };
  if (!model.plane || !plan)
    return {
      title: "The plane",
      caption: "",
      x: blank,
      y: blank,
      marks: [],
      absent: "This scenario has no width.",
    };
  const { field, streamlines } = session;
  const picture = (frame ?? runner.ghost)?.picture;
  const figure = planeFigure({ ...analysis, plan }, frame?.t ?? lab.t, picture, {
    field,
    streamlines,
    theme,
  });
  return {
    ...figure,
    hint: "Hover over a cell to trace its path.",
    marks: [...figure.marks, ...sketchMarks(lab)],
  };
}

/** From the least to the greatest S across the width. */
export function spreadMarks({ halfLength }: Plan, { spread: { least, most } }: Picture): Mark[] {
  const stride = Math.ceil(least.length / MOST_POINTS);
  const thinned = (values: ArrayLike<number>): number[] =>
    Array.from(values).filter((_, row) => row % stride === 0);
  const x = thinned(midpoints(-halfLength, halfLength, least.length));
  return [{ ...band(x, thinned(least), thinned(most), "spread"), role: "spread" } as Mark];
}

const cellsOf = cached(({ S, p, columns }: Picture): Mark => {
  // A stride that shares a factor with the width would miss most columns.
  let stride = Math.ceil(S.length / MOST_POINTS);
  while (stride > 1 && [2, 3, 5, stride].some((factor) => stride % factor === 0 && columns % factor === 0))
    stride++;
  const [x, y] = [S, p].map((field) => field.filter((_, n) => n % stride === 0));
  return dots("manyCells", x, y, "cells");
});

/** On the p–S plane: the cells, and the path of one of them up to the time on show. */
export function stateMarks(lab: Scene, picture: Picture): Mark[] {
  const { plan } = lab.analysis;
  const point = tracedPoint(lab);
  if (!point || !plan) return [cellsOf(picture)];
  const pixel = pixelAt(plan, picture, point);
  const past = (lab.attempt?.frames ?? []).flatMap((frame) => (frame.t < lab.t ? (frame.picture ?? []) : []));
  const [S, p] = (["S", "p"] as const).map((field) => [...past, picture].map((each) => each[field][pixel]));
  return [
    { ...cellsOf(picture), label: undefined } as Mark,
    line("path", S, p, `x = ${show(point[0], 2)}, y = ${show(point[1], 2)}`),
    dots("rarefaction", S.slice(-1), p.slice(-1)),
  ];
}
