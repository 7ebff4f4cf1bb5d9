import { clamp } from "../../kernels/numbers.ts";
import type { Figure, Mark, Raster } from "./figure.ts";
import { styleOf, type Style } from "./style.ts";

export type Pixel = [x: number, y: number];

/** What a canvas and an SVG document can both do. Sizes in `Style` are for the surface to scale. */
export interface Surface {
  line(points: Pixel[], style: Style): void;
  area(points: Pixel[], style: Style): void;
  dots(points: Pixel[], style: Style): void;
  rectangle(corner: Pixel, opposite: Pixel, colour: string, opacity: number): void;
  image(corner: Pixel, opposite: Pixel, raster: Raster): void;
  text(at: Pixel, toward: [number, number], text: string, style: Style): void;
}

/** Curves run to infinity. Browsers take for ever to dash a line that long. */
const FAR = 2e4;

const isDrawable = ([x, y]: Pixel): boolean => !Number.isNaN(x + y);

/** Thousands of cells may share a state. */
function onePerPixel(pixels: Pixel[]): Pixel[] {
  return [
    ...new Map(
      pixels.map((pixel) => [4 * FAR * Math.round(pixel[0]) + Math.round(pixel[1]), pixel]),
    ).values(),
  ];
}

function paintMark(mark: Mark, place: (x: number, y: number) => Pixel, surface: Surface): void {
  if (mark.kind === "tiles") {
    for (const { x, y, colour } of mark.tiles)
      surface.rectangle(place(x[0], y[0]), place(x[1], y[1]), colour, mark.opacity);
    return;
  }
  if (mark.kind === "image")
    return surface.image(place(mark.x[0], mark.y[0]), place(mark.x[1], mark.y[1]), mark.raster);
  const style = styleOf(mark.role);
  if (mark.kind === "text") {
    if (Number.isFinite(mark.x + mark.y)) surface.text(place(mark.x, mark.y), mark.toward, mark.text, style);
    return;
  }
  const pixels = Array.from(mark.x, (x, i) => place(x, mark.y[i]));
  if (mark.kind === "dots") return surface.dots(onePerPixel(pixels.filter(isDrawable)), style);
  const stretches: Pixel[][] = [[]];
  for (const pixel of pixels) {
    const stretch = stretches[stretches.length - 1];
    const last = stretch.at(-1);
    if (!isDrawable(pixel)) {
      if (mark.kind === "line") stretches.push([]);
    } else if (!last || Math.hypot(pixel[0] - last[0], pixel[1] - last[1]) > 0.05) stretch.push(pixel);
  }
  for (const stretch of stretches) if (stretch.length > 0) surface[mark.kind](stretch, style);
}

/** Draws a figure's marks, given where its axes put a value. */
export function paint(
  figure: Figure,
  toX: (x: number) => number,
  toY: (y: number) => number,
  surface: Surface,
): void {
  const place = (x: number, y: number): Pixel => [clamp(toX(x), -FAR, FAR), clamp(toY(y), -FAR, FAR)];
  for (const mark of figure.marks) paintMark(mark, place, surface);
}
