import { baselineDrop, relativeSize, typeset, type Span } from "../../formats/figure/notation.ts";
import type { Pixel, Surface } from "../../formats/figure/paint.ts";
import { SERIF, type Palette, type Style } from "../../formats/figure/style.ts";

export const FONT_SIZE = 14;
/** A path that runs over itself, as a million rippling cells do, is far quicker to draw in pieces. */
const PIECE = 32;

/** Draws typeset text with its baseline at y. `align` is 0 for its left end, ½ for its middle, 1 for its right. */
export function drawText(
  context: CanvasRenderingContext2D,
  [x, y]: Pixel,
  align: number,
  text: string,
  size: number,
  halo?: string,
): void {
  const setFont = (span: Span): void => {
    context.font = `${span.italic ? "italic " : ""}${relativeSize(span) * size}px ${SERIF}`;
  };
  const spans = typeset(text);
  const widths = spans.map((span) => (setFont(span), context.measureText(span.text).width));
  Object.assign(context, {
    textAlign: "left",
    textBaseline: "alphabetic",
    strokeStyle: halo ?? "",
    lineWidth: size / 5,
  });
  context.setLineDash([]);
  for (const method of halo ? (["strokeText", "fillText"] as const) : (["fillText"] as const)) {
    let at = x - align * widths.reduce((sum, width) => sum + width, 0);
    spans.forEach((span, i) => {
      setFont(span);
      context[method](span.text, at, y + baselineDrop(span) * size);
      at += widths[i];
    });
  }
}

/** `scale` is the canvas pixels in one unit of `Style`. */
export function canvasSurface(context: CanvasRenderingContext2D, palette: Palette, scale: number): Surface {
  function begin(style: Style): void {
    const colour = palette[style.colour];
    Object.assign(context, {
      strokeStyle: colour,
      fillStyle: colour,
      globalAlpha: style.opacity ?? 1,
      lineJoin: "round",
    });
    context.beginPath();
  }
  function trace(points: Pixel[], style: Style): void {
    begin(style);
    for (const [x, y] of points) context.lineTo(x, y);
  }
  return {
    line(points, style) {
      context.lineWidth = style.width * scale;
      context.setLineDash((style.dash ?? []).map((length) => length * scale));
      // Pieces share a segment, which would show in a dashed or translucent line.
      const piece = style.dash || style.opacity ? points.length : PIECE;
      for (let from = 0; from < points.length; from += piece) {
        trace(points.slice(from, from + piece + 2), style);
        context.stroke();
      }
    },
    area(points, style) {
      trace(points, style);
      context.fill();
    },
    dots(points, style) {
      begin(style);
      const radius = style.width * scale;
      for (const [x, y] of points) {
        context.moveTo(x + radius, y);
        context.arc(x, y, radius, 0, 2 * Math.PI);
      }
      context.fill();
    },
    rectangle(corner, opposite, colour, opacity) {
      // On whole pixels, so that neighbouring tiles show no seam.
      const [x0, y0, x1, y1] = [...corner, ...opposite].map(Math.round);
      context.fillStyle = colour;
      context.globalAlpha = opacity;
      context.fillRect(x0, y0, x1 - x0, y1 - y0);
    },
    image([x0, y0], [x1, y1], { pixels, columns, rows, smooth }) {
      const source = new OffscreenCanvas(columns, rows);
      source.getContext("2d")?.putImageData(new ImageData(pixels, columns), 0, 0);
      Object.assign(context, {
        globalAlpha: 1,
        imageSmoothingEnabled: smooth,
        imageSmoothingQuality: "high",
      });
      context.drawImage(source, x0, y0, x1 - x0, y1 - y0);
    },
    text([x, y], [right, up], text, style) {
      begin({ ...style, opacity: 1 });
      const size = FONT_SIZE * scale;
      drawText(
        context,
        [x + 7 * scale * right, y + size * (0.33 - 0.85 * up)],
        (1 - Math.sign(right)) / 2,
        text,
        size,
        palette.paper,
      );
    },
  };
}
