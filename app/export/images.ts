import type { Figure } from "../../formats/figure/figure.ts";
import { figureToSvg } from "../../formats/figure/svg.ts";
import { provenance } from "../../formats/link.ts";
import { withComment } from "../../formats/png.ts";
import type { Lab } from "../state/lab.ts";
import { download, fileName } from "./download.ts";

/** 2,880 pixels across: 400 dots an inch over a journal's full page. */
const PNG_SCALE = 4;

export async function drawSvg(svg: string, canvas: OffscreenCanvas): Promise<void> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
}

export async function saveFigure(lab: Lab, figure: Figure, format: "svg" | "png"): Promise<void> {
  const { scenario } = lab.analysis.model;
  const name = fileName(lab, figure.title, format);
  const { svg, width, height } = figureToSvg(figure, {
    provenance: provenance(scenario),
    name: scenario.name,
  });
  if (format === "svg") return download(name, [svg], "image/svg+xml");
  const canvas = new OffscreenCanvas(PNG_SCALE * width, PNG_SCALE * height);
  await drawSvg(svg, canvas);
  const png = new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
  download(name, [withComment(png, provenance(scenario))], "image/png");
}
