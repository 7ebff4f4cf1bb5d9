import { csvRow, profileHeader, profileRows, type Cell } from "../../formats/csv.ts";
import { figureToSvg } from "../../formats/figure/svg.ts";
import { writeJson } from "../../formats/writeJson.ts";
import { provenance, writeLink } from "../../formats/link.ts";
import { planeHeader, planeRows } from "../../formats/plane.ts";
import { imageFigure } from "../figures/planeFigures.ts";
import { profileFigure } from "../figures/profileFigures.ts";
import { finishedRun, finishedSnapshots } from "../state/finished.ts";
import type { Lab } from "../state/lab.ts";
import { download, fileName } from "./download.ts";
import { drawSvg } from "./images.ts";

export function saveScenario(lab: Lab): void {
  download(fileName(lab, "", "json"), [writeJson(lab.analysis.model.scenario)], "application/json");
}

export function saveTalk(lab: Lab): void {
  download("talk.json", [writeJson(lab.talk)], "application/json");
}

export async function copyLink(lab: Lab): Promise<void> {
  await navigator.clipboard.writeText(`${location.href.replace(/[?#].*/, "")}#${writeLink(lab.session)}`);
  lab.tell("The link is copied. It holds the scenario and everything on show.");
}

/** The same CSV as the `run` command writes. It holds numbers alone, so its scenario is saved beside it. */
export async function saveProfiles(lab: Lab): Promise<void> {
  const { model, plan } = lab.analysis;
  const name = fileName(lab, "profiles", "csv");
  const { snapshots } = await finishedSnapshots(lab);
  if (!plan) return;
  saveScenario(lab);
  const parts: BlobPart[] = [(model.plane ? planeHeader : profileHeader)(model)];
  for (const snapshot of snapshots) {
    for (const chunk of (model.plane ? planeRows : profileRows)(model, plan, snapshot)) {
      parts.push(new Blob([chunk]));
      if (parts.length % 10 === 0) await new Promise((resume) => setTimeout(resume));
    }
  }
  download(name, parts, "text/csv");
}

/** The last column ties the table to its scenario. */
export function saveTable(lab: Lab, what: string, header: string[], rows: Cell[][]): void {
  const source = provenance(lab.analysis.model.scenario);
  const lines = [
    csvRow([...header, "scenario"]),
    ...rows.map((row, n) => csvRow([...row, n === 0 ? source : ""])),
  ];
  download(fileName(lab, what, "csv"), lines, "text/csv");
}

export async function saveVideo(lab: Lab): Promise<void> {
  lab.tell("Making the video…");
  const { frames, model } = await finishedRun(lab);
  // All drawn from the scenario as it is now, whatever the user changes while the encoder works.
  const figures = frames.map((frame) =>
    model.plane ? imageFigure(lab, "light", frame) : profileFigure(lab, frame),
  );
  const stem = fileName(lab, model.plane ? "plane" : "profile", "");
  const { encodeVideo } = await import("./video.ts");
  const draw = (n: number, canvas: OffscreenCanvas): Promise<void> =>
    drawSvg(figureToSvg(figures[n], { provenance: "", frame: [800, 450] }).svg, canvas);
  const { bytes, ending } = await encodeVideo(figures.length, draw, provenance(model.scenario));
  download(stem + ending, [bytes], `video/${ending}`);
  lab.tell(null);
}
