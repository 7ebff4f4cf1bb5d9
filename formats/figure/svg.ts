import {
  laidOut,
  legendOf,
  text as textMark,
  dots as dotsMark,
  type Axis,
  type Figure,
  type LegendEntry,
} from "./figure.ts";
import { baselineDrop, relativeSize, typeset } from "./notation.ts";
import { paint, type Pixel, type Surface } from "./paint.ts";
import { PALETTES, SERIF, styleOf, type Style } from "./style.ts";
import { tickLabel, ticksOf } from "./ticks.ts";

const PALETTE = PALETTES.light;
const FONT = 15;
const MARGIN = { left: 72, right: 24, top: 14, bottom: 52 };
/** There is no font to measure with, so lines are broken by a generous mean width of a character. */
const CHARACTER = 0.47 * FONT;

function escapeXml(text: string): string {
  const legal = text.replace(/[^\t\n\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "");
  return legal.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const px = (value: number): string => String(Math.round(value * 100) / 100);

function textElement([x, y]: Pixel, content: string, anchor: string, attributes = ""): string {
  let drop = 0;
  const spans = typeset(content).map((span) => {
    const dy = (baselineDrop(span) - drop) * FONT;
    drop = baselineDrop(span);
    const style =
      (span.italic ? ' font-style="italic"' : "") +
      (span.shift ? ` font-size="${px(relativeSize(span) * FONT)}"` : "");
    return `<tspan${style}${dy ? ` dy="${px(dy)}"` : ""}>${escapeXml(span.text)}</tspan>`;
  });
  return `<text x="${px(x)}" y="${px(y)}" text-anchor="${anchor}"${attributes}>${spans.join("")}</text>`;
}

function svgSurface(out: string[]): Surface {
  const path = (points: Pixel[]): string => `M${points.map(([x, y]) => `${px(x)} ${px(y)}`).join("L")}`;
  const opacity = (style: Style): string => (style.opacity ? ` opacity="${style.opacity}"` : "");
  return {
    line(points, style) {
      const dash = style.dash ? ` stroke-dasharray="${style.dash.join(" ")}"` : "";
      out.push(
        `<path d="${path(points)}" fill="none" stroke="${PALETTE[style.colour]}" stroke-width="${style.width}" stroke-linejoin="round"${dash}${opacity(style)}/>`,
      );
    },
    area: (points, style) =>
      void out.push(`<path d="${path(points)}Z" fill="${PALETTE[style.colour]}"${opacity(style)}/>`),
    dots(points, style) {
      const circles = points.map(([x, y]) => `<circle cx="${px(x)}" cy="${px(y)}" r="${style.width}"/>`);
      out.push(`<g fill="${PALETTE[style.colour]}"${opacity(style)}>${circles.join("")}</g>`);
    },
    rectangle([x0, y0], [x1, y1], colour, alpha) {
      const corners: Pixel[] = [
        [x0, y0],
        [x1, y0],
        [x1, y1],
        [x0, y1],
      ];
      out.push(
        `<path d="${path(corners)}Z" fill="${colour}" opacity="${alpha}" shape-rendering="crispEdges"/>`,
      );
    },
    text([x, y], [right, up], content, style) {
      const anchor = right > 0 ? "start" : right < 0 ? "end" : "middle";
      out.push(
        textElement(
          [x + 7 * right, y + 0.33 * FONT - 0.85 * FONT * up],
          content,
          anchor,
          ` fill="${PALETTE[style.colour]}"`,
        ),
      );
    },
  };
}

function scaleOf({ range: [low, high], log }: Axis, from: number, to: number): (value: number) => number {
  const warp = log ? Math.log : (value: number): number => value;
  return (value) => from + ((to - from) * (warp(value) - warp(low))) / (warp(high) - warp(low));
}

/** Draws the legend in rows from the top, and returns its height. */
function drawLegend(entries: LegendEntry[], width: number, out: string[]): number {
  const surface = svgSurface(out);
  let [x, y] = [MARGIN.left, 16];
  for (const entry of entries) {
    const length = 34 + CHARACTER * entry.label.length + 14;
    if (x > MARGIN.left && x + length > width) [x, y] = [MARGIN.left, y + 1.4 * FONT];
    if (entry.kind === "tile") surface.rectangle([x + 12, y - 6], [x + 26, y + 6], entry.colour, 1);
    else if (entry.kind === "area")
      surface.area(
        [
          [x, y - 6],
          [x + 26, y - 6],
          [x + 26, y + 6],
          [x, y + 6],
        ],
        styleOf(entry.role),
      );
    else
      surface[entry.kind](
        entry.kind === "line"
          ? [
              [x, y],
              [x + 26, y],
            ]
          : [[x + 18, y]],
        styleOf(entry.role),
      );
    out.push(textElement([x + 32, y + 0.33 * FONT], entry.label, "start"));
    x += length;
  }
  return entries.length > 0 ? y : 0;
}

function wrap(text: string, characters: number): string[] {
  return (
    text
      .replace(/\s+/g, " ")
      .match(new RegExp(`\\S.{0,${characters - 1}}(?= |$)|\\S{${characters}}`, "gu")) ?? []
  );
}

export interface SvgOptions {
  /** Ties the file to its scenario. */
  provenance: string;
  /** Shown before the caption. */
  name?: string;
  /** A fixed size with no caption, as for a frame of a video. Otherwise the height follows the caption. */
  frame?: [width: number, height: number];
}

/** The figure as a self-contained vector drawing, with axes, legend and caption, in black on white. */
export function figureToSvg(
  given: Figure,
  { provenance, name, frame }: SvgOptions,
): { svg: string; width: number; height: number } {
  const figure = laidOut(given);
  const width = frame?.[0] ?? 720;
  const out: string[] = [];
  const surface = svgSurface(out);
  const top = drawLegend(legendOf(figure), width, out) + MARGIN.top;
  const bottom = frame ? frame[1] - MARGIN.bottom : top + 380;
  const [left, right] = [MARGIN.left, width - MARGIN.right];
  const [toX, toY] = [scaleOf(figure.x, left, right), scaleOf(figure.y, bottom, top)];
  const box = `x="${left}" y="${px(top)}" width="${right - left}" height="${px(bottom - top)}"`;

  const handles = (figure.handles ?? []).flatMap(({ x, y, label, toward }) => [
    dotsMark("point", [x], [y]),
    textMark("point", x, y, label, toward),
  ]);
  out.push(`<clipPath id="plot"><rect ${box}/></clipPath><g clip-path="url(#plot)">`);
  paint({ ...figure, marks: [...figure.marks, ...handles] }, toX, toY, surface);
  out.push(`</g><rect ${box} fill="none" stroke="${PALETTE.ink}"/>`);
  const tickStyle: Style = { colour: "ink", width: 1 };
  for (const tick of ticksOf(figure.x, 8)) {
    surface.line(
      [
        [toX(tick), bottom],
        [toX(tick), bottom + 5],
      ],
      tickStyle,
    );
    out.push(textElement([toX(tick), bottom + 21], tickLabel(figure.x, tick), "middle"));
  }
  for (const tick of ticksOf(figure.y, 6)) {
    surface.line(
      [
        [left - 5, toY(tick)],
        [left, toY(tick)],
      ],
      tickStyle,
    );
    out.push(textElement([left - 9, toY(tick) + 0.33 * FONT], tickLabel(figure.y, tick), "end"));
  }
  out.push(textElement([(left + right) / 2, bottom + 42], figure.x.label, "middle"));
  out.push(textElement([-(top + bottom) / 2, 18], figure.y.label, "middle", ' transform="rotate(-90)"'));

  const caption = [name && `${name}.`, figure.absent ?? figure.caption].filter(Boolean).join(" ");
  const lines = frame ? [] : wrap(caption, Math.floor((width - 32) / CHARACTER));
  lines.forEach((content, i) =>
    out.push(textElement([16, bottom + MARGIN.bottom + 1.3 * FONT * (i + 1)], content, "start")),
  );
  const height = frame?.[1] ?? Math.ceil(bottom + MARGIN.bottom + 1.3 * FONT * (lines.length + 0.8));
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" xml:space="preserve" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${escapeXml(SERIF)}" font-size="${FONT}" fill="${PALETTE.ink}">`,
    `<title>${escapeXml(figure.title)}</title><desc>${escapeXml(caption)}</desc><metadata>${escapeXml(provenance)}</metadata>`,
    `<rect width="${width}" height="${height}" fill="${PALETTE.paper}"/>`,
    ...out,
    "</svg>\n",
  ].join("\n");
  return { svg, width, height };
}
