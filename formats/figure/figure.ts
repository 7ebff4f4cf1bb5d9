import type { Role } from "./style.ts";

// A chart as plain data. The page draws it with uPlot and the exports as SVG, so the two cannot differ.

/** The quantities that the shared cursor knows. */
export type Variable = "x" | "t" | "S" | "p" | "h";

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

export type Mark =
  /** A non-finite point breaks a line. An area is the polygon through its points. */
  | ({ kind: "line" | "dots" | "area" } & Points)
  /** `toward` is the side of the point on which the text stands: right and up are positive. */
  | { kind: "text"; role: Role; x: number; y: number; text: string; toward: [number, number] }
  | { kind: "tiles"; tiles: Tile[]; opacity: number; key?: { label: string; colour: string }[] };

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

export type LegendEntry = { label: string } & (
  { kind: "line" | "dots" | "area"; role: Role } | { kind: "tile"; colour: string }
);

export function legendOf({ marks }: Figure): LegendEntry[] {
  return marks.flatMap((mark): LegendEntry[] => {
    if (mark.kind === "tiles") return (mark.key ?? []).map((entry) => ({ kind: "tile", ...entry }));
    return mark.kind !== "text" && mark.label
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
        : { ...mark, x: mark.y, y: Array.from(mark.x, (x) => -x) },
    ),
  };
}
