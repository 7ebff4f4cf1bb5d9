import uPlot from "uplot";
import { fitted, type Axis, type Figure } from "../../formats/figure/figure.ts";
import { paint } from "../../formats/figure/paint.ts";
import { PALETTES, SERIF, type Theme } from "../../formats/figure/style.ts";
import { tickLabel, ticksOf } from "../../formats/figure/ticks.ts";
import { canvasSurface, drawText, FONT_SIZE } from "./canvas.ts";

// uPlot keeps the axes, scales, cursor and selection. Marks go on in its draw hook, because phase-plane
// paths do not ascend in x. Log axes are linear in the exponent, which avoids uPlot's hang on bad ranges.

const warp = (axis: Axis, value: number): number => (axis.log ? Math.log10(value) : value);
const unwarp = (axis: Axis, value: number): number => (axis.log ? 10 ** value : value);

/** Where a value lies along an axis, from 0 to 1. */
export function shareOf(axis: Axis, value: number): number {
  const [low, high] = axis.range.map((end) => warp(axis, end));
  return (warp(axis, value) - low) / (high - low);
}

export function valueOf(axis: Axis, share: number): number {
  const [low, high] = axis.range.map((end) => warp(axis, end));
  return unwarp(axis, low + share * (high - low));
}

/** The margins round a plot. That on the left holds its longest tick. */
const [ABOVE, RIGHT, BELOW] = [8, 14, 40];
const besideOf = (axis: Axis, ticks: number[]): number =>
  32 + 6.3 * Math.max(3, ...ticks.map((tick) => tickLabel(axis, tick).length));

/** The size of a chart within its box, which it fills unless it must keep its aspect. */
export function sizeWithin(
  box: HTMLElement,
  figure: Figure,
  magnification: number,
): { width: number; height: number } {
  const margins = [besideOf(figure.y, ticksOf(figure.y, 6)) + RIGHT, ABOVE + BELOW].map(
    (size) => size * magnification,
  );
  const [width, height] = fitted(figure, [box.clientWidth - margins[0], box.clientHeight - margins[1]]);
  return { width: Math.round(width + margins[0]), height: Math.round(height + margins[1]) };
}

export interface PlotHost {
  /** As it lies on the page. If it is `upright`, the pointer reads along y, which is −x. */
  figure: () => Figure;
  upright: boolean;
  theme: Theme;
  /** 1 on the page, more on stage. */
  magnification: number;
  zoomable: boolean;
  onHover: (x: number | null) => void;
  onSelect: (range: [number, number]) => void;
}

function drawFigure(plot: uPlot, { figure: current, theme, magnification }: PlotHost): void {
  const figure = current();
  const { ctx: context, bbox: box } = plot;
  const palette = PALETTES[theme];
  const scale = magnification * uPlot.pxRatio;
  const size = (FONT_SIZE + 1) * scale;
  context.save();
  context.fillStyle = palette.ink;
  drawText(
    context,
    [box.left + box.width / 2, context.canvas.height - 0.35 * size],
    0.5,
    figure.x.label,
    size,
  );
  context.rotate(-Math.PI / 2);
  drawText(context, [-(box.top + box.height / 2), size], 0.5, figure.y.label, size);
  context.restore();

  context.save();
  context.beginPath();
  context.rect(box.left, box.top, box.width, box.height);
  context.clip();
  paint(
    figure,
    (x) => box.left + box.width * shareOf(figure.x, x),
    (y) => box.top + box.height * (1 - shareOf(figure.y, y)),
    canvasSurface(context, palette, scale),
  );
  context.restore();
}

export function createPlot(container: HTMLElement, host: PlotHost): uPlot {
  const { magnification, upright } = host;
  const palette = PALETTES[host.theme];
  const ticks = (name: "x" | "y"): number[] => {
    const { width, height } = sizeWithin(container, host.figure(), magnification);
    const room = name === "x" ? width / 85 : height / 52;
    return ticksOf(host.figure()[name], Math.min(room / magnification, 9));
  };
  const axis = (name: "x" | "y"): uPlot.Axis => ({
    stroke: palette.muted,
    font: `${13 * magnification}px ${SERIF}`,
    gap: 3 * magnification,
    size: () => magnification * (name === "x" ? BELOW : besideOf(host.figure().y, ticks("y"))),
    splits: () => ticks(name).map((tick) => warp(host.figure()[name], tick)),
    values: () => ticks(name).map((tick) => tickLabel(host.figure()[name], tick)),
    grid: { stroke: palette.grid, width: 1 },
    ticks: { stroke: palette.faint, width: 1, size: 4 * magnification },
    border: { show: true, stroke: palette.faint, width: 1 },
  });
  const scale = (name: "x" | "y"): uPlot.Scale => ({
    time: false,
    range: () => host.figure()[name].range.map((end) => warp(host.figure()[name], end)) as [number, number],
  });
  const xAt = (plot: uPlot, pixel: number): number =>
    upright
      ? -valueOf(host.figure().y, 1 - pixel / plot.over.clientHeight)
      : valueOf(host.figure().x, pixel / plot.over.clientWidth);

  return new uPlot(
    {
      width: container.clientWidth,
      height: container.clientHeight,
      padding: [ABOVE * magnification, RIGHT * magnification, 0, 0],
      legend: { show: false },
      scales: { x: scale("x"), y: scale("y") },
      axes: [axis("x"), axis("y")],
      series: [{}, { paths: () => null, points: { show: false } }],
      cursor: {
        x: false,
        y: false,
        points: { show: false },
        drag: { x: host.zoomable && !upright, y: host.zoomable && upright, setScale: false, dist: 6 },
      },
      hooks: {
        draw: [(plot) => drawFigure(plot, host)],
        setCursor: [
          (plot) =>
            plot.cursor.event &&
            host.onHover(
              (plot.cursor.left ?? -1) < 0 ? null : xAt(plot, plot.cursor[upright ? "top" : "left"] ?? 0),
            ),
        ],
        setSelect: [
          (plot) => {
            const { left, width, top, height } = plot.select;
            const [from, length] = upright ? [top, height] : [left, width];
            if (length > 0) host.onSelect([xAt(plot, from), xAt(plot, from + length)]);
            plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          },
        ],
      },
    },
    [
      [0, 1],
      [0, 1],
    ],
    container,
  );
}
