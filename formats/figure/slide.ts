import type { Figure } from "./figure.ts";
import { SERIF } from "./style.ts";
import { figureToSvg, wrap } from "./svg.ts";
import { escapeXml, FONT, PALETTE, textElement } from "./svgSurface.ts";

/** A slide is drawn this small, so that a figure's type and lines come out large when it fills a screen. */
const [WIDTH, HEIGHT, MARGIN] = [880, 495, 28];
const [TITLE, CAPTION] = [1.8, 1.2];

/** One step of a talk as a drawing of 16:9. */
export function slideToSvg(title: string, caption: string, figures: Figure[], provenance: string): string {
  const scaled = (lines: string[], size: number, top: number): string[] =>
    lines.map(
      (words, n) =>
        `<g transform="translate(${MARGIN} ${top + 1.25 * FONT * size * (n + 0.8)}) scale(${size})">${textElement([0, 0], words, "start")}</g>`,
    );
  const broken = (words: string, size: number): string[] =>
    wrap(words, Math.floor((WIDTH - 2 * MARGIN) / (0.45 * FONT * size)));
  // A long caption is set smaller, so that it leaves the figures their room.
  const size = Math.min(CAPTION, CAPTION * Math.sqrt(300 / caption.length));
  const [heading, words] = [broken(title, TITLE), broken(caption, size)];
  const top = 20 + 1.25 * FONT * TITLE * heading.length;
  const bottom = HEIGHT - 16 - 1.25 * FONT * size * Math.max(words.length, 2);
  const width = (WIDTH - MARGIN) / figures.length;
  const charts = figures.map(
    (figure, n) =>
      `<g transform="translate(${MARGIN / 2 + n * width} ${top})">${figureToSvg(figure, { provenance: "", frame: [width, bottom - top], id: `plot${n}` }).svg}</g>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" xml:space="preserve" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="${escapeXml(SERIF)}" font-size="${FONT}" fill="${PALETTE.ink}">`,
    `<title>${escapeXml(title)}</title><metadata>${escapeXml(provenance)}</metadata>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="${PALETTE.paper}"/>`,
    ...scaled(heading, TITLE, 16),
    ...charts,
    ...scaled(words, size, bottom),
    "</svg>\n",
  ].join("\n");
}
