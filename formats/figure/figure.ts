import type { Role } from "./style.ts";

// A chart as plain data. The page draws it with uPlot and the exports as SVG, so the two cannot differ.

/** The quantities that the shared cursor knows. */
export type Variable = "x" | "y" | "t" | "S" | "p" | "h";

export interface Axis {
  label: string;
  range: [number, number];
  log?: boolean;
  variable?: Variable;
  /** The ticks show offset + scale · value. */
  shown?: { offset: number; scale: number };
}

interface Points {
  role: Role;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** The mark's entry in the legend. */
  label?: string;
}

/** A rectangle in data coordinates. */
export interface Tile {
  x: [number, number];
  y: [number, number];
  colour: string;
}

/** RGBA, row by row. */
export interface Raster {
  rows: number;
  columns: number;
  pixels: Uint8ClampedArray<ArrayBuffer>;
  /** Blends neighbouring pixels, which suits any field that is not a set of classes. */
  smooth: boolean;
}

type Swatch = { label: string; colour: string };
/** A colour bar, with the values at its two ends. */
type Bar = { label: string; colours: string[]; ends: string[] };

export type Mark =
  /** Its first pixel is at the first x and y. Once laid out, its rows run along x. */
  | { kind: "image"; x: number[]; y: number[]; raster: Raster; key?: Swatch[]; bar?: Bar }
  /** A non-finite point breaks a line. An area is the polygon through its points. */
  | ({ kind: "line" | "dots" | "area" } & Points)
  /** `toward` is the side of the point on which the text stands: right and up are positive. */
  | { kind: "text"; role: Role; x: number; y: number; text: string; toward: [number, number] }
  | { kind: "tiles"; tiles: Tile[]; opacity: number; key?: Swatch[] };

/** A point that the user can drag, to set a saturation. */
export interface Handle {
  sets: "top" | "bottom" | "shockAbove" | "shockBelow";
  label: string;
  x: number;
  y: number;
  /** The side on which the label stands. */
  toward: [number, number];
}

export interface Figure {
  title: string;
  caption: string;
  /** What the user can do with the chart: on the page, but not in print. */
  hint?: string;
  x: Axis;
  y: Axis;
  marks: Mark[];
  handles?: Handle[];
  /** x runs down the page, and y across it. */
  upright?: boolean;
  /** A unit is as long on one axis as on the other. */
  trueAspect?: boolean;
  /** Why there is nothing to show, in place of marks. */
  absent?: string;
}

export function line(role: Role, x: ArrayLike<number>, y: ArrayLike<number>, label?: string): Mark {
  return { kind: "line", role, x, y, label };
}

export function dots(role: Role, x: ArrayLike<number>, y: ArrayLike<number>, label?: string): Mark {
  return { kind: "dots", role, x, y, label };
}

export function text(role: Role, x: number, y: number, content: string, toward: [number, number]): Mark {
  return { kind: "text", role, x, y, text: content, toward };
}

/** The area between two curves over the same x. */
export function band(x: number[], low: number[], high: number[], label?: string): Mark {
  return {
    kind: "area",
    role: "band",
    x: [...x, ...x.toReversed()],
    y: [...low, ...high.toReversed()],
    label,
  };
}

export function labelled(name: string, unit: string | undefined): string {
  return unit ? `${name} (${unit})` : name;
}

export type LegendEntry =
  | { kind: "line" | "dots" | "area"; role: Role; label: string }
  | ({ kind: "tile" } & Swatch)
  | ({ kind: "bar" } & Bar);

export const hasPoints = (mark: Mark): mark is Extract<Mark, Points> =>
  "role" in mark && mark.kind !== "text";

/** Whether any of a mark comes within the axes. */
function isDrawn({ x, y, kind }: Extract<Mark, Points>, figure: Figure): boolean {
  const meets = (values: ArrayLike<number>, { range }: Axis, n: number): boolean => {
    const next = kind === "dots" || !Number.isFinite(x[n + 1] + y[n + 1]) ? values[n] : values[n + 1];
    return Math.max(values[n], next) >= range[0] && Math.min(values[n], next) <= range[1];
  };
  for (let n = 0; n < x.length; n++) if (meets(x, figure.x, n) && meets(y, figure.y, n)) return true;
  return false;
}

export function legendOf(figure: Figure): LegendEntry[] {
  return (figure.absent ? [] : figure.marks).flatMap((mark): LegendEntry[] => {
    if (mark.kind === "image" && mark.bar) return [{ kind: "bar", ...mark.bar }];
    if ("key" in mark) return (mark.key ?? []).map((entry) => ({ kind: "tile", ...entry }));
    return hasPoints(mark) && mark.label && isDrawn(mark, figure)
      ? [{ kind: mark.kind, role: mark.role, label: mark.label }]
      : [];
  });
}

export function padded([low, high]: [number, number], share: number): [number, number] {
  const margin = share * (high - low || Math.abs(high) || 1);
  return [low - margin, high + margin];
}

/** The figure as it lies on the page. An upright one has −x for its y, with ticks that show x. */
export function laidOut(figure: Figure): Figure {
  if (!figure.upright) return figure;
  const { range, shown = { offset: 0, scale: 1 } } = figure.x;
  return {
    ...figure,
    upright: false,
    x: figure.y,
    y: { ...figure.x, range: [-range[1], -range[0]], shown: { ...shown, scale: -shown.scale } },
    marks: figure.marks.map((mark) =>
      mark.kind === "tiles" || mark.kind === "text"
        ? mark
        : ({ ...mark, x: mark.y, y: Array.from(mark.x, (x) => -x) } as Mark),
    ),
  };
}

/** The width and height of the plot of a figure that has been laid out, within this room. */
export function fitted({ x, y, trueAspect }: Figure, [width, height]: number[]): [number, number] {
  if (!trueAspect) return [width, height];
  const aspect = (x.range[1] - x.range[0]) / (y.range[1] - y.range[0]);
  // A sliver would show nothing, so its aspect gives way.
  return [
    Math.max(Math.min(width, height * aspect), width / 12),
    Math.max(Math.min(height, width / aspect), height / 12),
  ];
}
