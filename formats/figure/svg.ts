import {
  fitted,
  laidOut,
  legendOf,
  text as textMark,
  dots as dotsMark,
  type Axis,
  type Figure,
  type LegendEntry,
} from "./figure.ts";
import { paint } from "./paint.ts";
import { SERIF, styleOf, type Style } from "./style.ts";
import { escapeXml, FONT, PALETTE, px, svgSurface, textElement } from "./svgSurface.ts";
import { tickLabel, ticksOf } from "./ticks.ts";

const MARGIN = { left: 72, right: 24, top: 14, bottom: 52 };
/** There is no font to measure with, so lines are broken by a generous mean width of a character. */
const CHARACTER = 0.47 * FONT;

function scaleOf({ range: [low, high], log }: Axis, from: number, to: number): (value: number) => number {
  const warp = log ? Math.log : (value: number): number => value;
  return (value) => from + ((to - from) * (warp(value) - warp(low))) / (warp(high) - warp(low));
}

/** Draws the legend in rows from the top, and returns its height. */
function drawLegend(entries: LegendEntry[], width: number, out: string[]): number {
  const surface = svgSurface(out);
  let [x, y] = [MARGIN.left, 16];
  for (const entry of entries) {
    if (entry.kind === "bar") {
      const start = x + CHARACTER * (entry.label.length + entry.ends[0].length + 3);
      const each = 120 / entry.colours.length;
      entry.colours.forEach((colour, n) =>
        surface.rectangle([start + n * each, y - 6], [start + (n + 1) * each, y + 6], colour, 1),
      );
      out.push(textElement([x, y + 0.33 * FONT], entry.label, "start"));
      out.push(textElement([start - 5, y + 0.33 * FONT], entry.ends[0], "end"));
      out.push(textElement([start + 125, y + 0.33 * FONT], entry.ends[1], "start"));
      x = start + 145 + CHARACTER * entry.ends[1].length;
      continue;
    }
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

export function wrap(text: string, characters: number): string[] {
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
  /** Stands at the top right, as the time does in a video. */
  stamp?: string;
  /** Tells apart the figures of one document. */
  id?: string;
}

/** The figure as a self-contained vector drawing, with axes, legend and caption, in black on white. */
export function figureToSvg(
  given: Figure,
  { provenance, name, frame, stamp, id = "plot" }: SvgOptions,
): { svg: string; width: number; height: number } {
  const figure = laidOut(given);
  const width = frame?.[0] ?? 720;
  const out: string[] = [];
  const surface = svgSurface(out);
  const top = Math.max(drawLegend(legendOf(figure), width, out), stamp ? 16 : 0) + MARGIN.top;
  if (stamp) out.push(textElement([width - MARGIN.right, 16 + 0.33 * FONT], stamp, "end"));
  const room = [
    width - MARGIN.left - MARGIN.right,
    frame ? frame[1] - MARGIN.bottom - top : figure.trueAspect ? 620 : 380,
  ];
  const [across, down] = fitted(figure, room);
  const left = MARGIN.left + (room[0] - across) / 2;
  const [right, bottom] = [left + across, top + down];
  const [toX, toY] = [scaleOf(figure.x, left, right), scaleOf(figure.y, bottom, top)];
  const box = `x="${px(left)}" y="${px(top)}" width="${px(across)}" height="${px(bottom - top)}"`;

  const handles = (figure.handles ?? []).flatMap(({ x, y, label, toward }) => [
    dotsMark("point", [x], [y]),
    textMark("point", x, y, label, toward),
  ]);
  out.push(`<clipPath id="${id}"><rect ${box}/></clipPath><g clip-path="url(#${id})">`);
  paint({ ...figure, marks: [...figure.marks, ...handles] }, toX, toY, surface);
  out.push(`</g><rect ${box} fill="none" stroke="${PALETTE.ink}"/>`);
  const tickStyle: Style = { colour: "ink", width: 1 };
  for (const tick of ticksOf(figure.x, Math.min(across / 70, 8))) {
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
  out.push(
    textElement([-(top + bottom) / 2, left - 54], figure.y.label, "middle", ' transform="rotate(-90)"'),
  );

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
