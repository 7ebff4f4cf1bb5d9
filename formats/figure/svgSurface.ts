import { encodePng } from "../png.ts";
import { baselineDrop, relativeSize, typeset } from "./notation.ts";
import type { Pixel, Surface } from "./paint.ts";
import { PALETTES, type Style } from "./style.ts";

export const PALETTE = PALETTES.light;
export const FONT = 15;

export function escapeXml(text: string): string {
  const legal = text.replace(/[^\t\n\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "");
  return legal.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const px = (value: number): string => String(Math.round(value * 100) / 100);

export function textElement([x, y]: Pixel, content: string, anchor: string, attributes = ""): string {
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

export function svgSurface(out: string[]): Surface {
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
    image([x0, y0], [x1, y1], { pixels, columns, rows, smooth }) {
      const png = btoa(
        Array.from(encodePng(pixels, columns, rows), (byte) => String.fromCharCode(byte)).join(""),
      );
      out.push(
        `<image x="${px(x0)}" y="${px(y0)}" width="${px(x1 - x0)}" height="${px(y1 - y0)}" preserveAspectRatio="none"${smooth ? "" : ' style="image-rendering:pixelated"'} href="data:image/png;base64,${png}"/>`,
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
