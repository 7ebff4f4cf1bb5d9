import { csvRow, profileHeader, profileRows, type Cell } from "../../formats/csv.ts";
import { timeLabel } from "../../formats/figure/profile.ts";
import { figureToSvg } from "../../formats/figure/svg.ts";
import { provenance, writeLink } from "../../formats/link.ts";
import { planeHeader, planeRows } from "../../formats/plane.ts";
import type { Session } from "../../formats/session.ts";
import { writeJson } from "../../formats/writeJson.ts";
import { round } from "../../kernels/numbers.ts";
import { breathe } from "../../kernels/slices.ts";
import { forecastOf } from "../../kernels/theory/evolution.ts";
import { imageFigure } from "../figures/planeFigures.ts";
import { profileFigure } from "../figures/profileFigures.ts";
import { finishedRun, finishedSnapshots } from "../state/finished.ts";
import { Lab } from "../state/lab.ts";
import { whenAnswered } from "../state/tracking.ts";
import { download, fileName } from "./download.ts";
import { drawSvg } from "./images.ts";

export function saveScenario(lab: Lab): void {
  download(fileName(lab, "", "json"), [writeJson(lab.analysis.model.scenario)], "application/json");
}

export function saveTalk(lab: Lab): void {
  download("talk.json", [writeJson(lab.programme.talk)], "application/json");
}

async function copy(session: Session): Promise<void> {
  await navigator.clipboard.writeText(`${location.href.replace(/[?#].*/, "")}#${writeLink(session)}`);
}

/** What is on show, without any talk, and without the keys of files that only this browser has. */
export async function copyLink(lab: Lab): Promise<void> {
  const { data } = lab.session;
  await copy({
    ...lab.session,
    talk: undefined,
    step: undefined,
    results: undefined,
    data: data?.texture ? data : undefined,
  });
  lab.tell("The link is copied. It holds the scenario and its view, and no talk or file of yours.");
}

export async function copyTalkLink(lab: Lab): Promise<void> {
  const steps = lab.programme.talk.steps.map((step) => ({ ...step, notes: undefined }));
  await copy({ version: 1, scenario: steps[0].scenario, view: "talk", talk: { version: 1, steps } });
  lab.tell("The link to the talk is copied. It leaves out the speaker's notes.");
}

async function writeProfiles(lab: Lab): Promise<void> {
  const { snapshots } = await finishedSnapshots(lab);
  const { model, plan } = lab.analysis;
  const name = fileName(lab, "profiles", "csv");
  if (!plan) return;
  if (!model.plane) await whenAnswered(() => forecastOf(model, plan).limit.outlineAt(model.endTime));
  saveScenario(lab);
  const parts: BlobPart[] = [(model.plane ? planeHeader : profileHeader)(model)];
  for (const snapshot of snapshots) {
    for (const chunk of (model.plane ? planeRows : profileRows)(model, plan, snapshot)) {
      parts.push(new Blob([chunk]));
      if (parts.length % 10 === 0) await breathe();
    }
  }
  download(name, parts, "text/csv");
}

/**
 * The same CSV as the `run` command writes, at the scenario's times and at the one on screen. It holds numbers alone,
 * so its scenario is saved beside it. Frames between those times are kept thinned, so another time takes another run.
 */
export async function saveProfiles(lab: Lab): Promise<void> {
  const { scenario } = lab.analysis.model;
  const t = round(lab.t, 4);
  if (scenario.times.some((own) => round(own, 4) === t)) return writeProfiles(lab);
  lab.tell(`Running again, to save ${timeLabel(lab.analysis.model, t)} too…`);
  const times = [...scenario.times, t].sort((a, b) => a - b);
  const backstage = new Lab(
    { version: 1, scenario: { ...scenario, times }, backend: lab.session.backend },
    () => undefined,
  );
  try {
    await writeProfiles(backstage);
  } finally {
    backstage.close();
  }
  lab.tell(null);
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
  // A profile has its time in its legend.
  const stampOf = (n: number): string | undefined =>
    model.plane ? timeLabel(model, frames[n].t) : undefined;
  const draw = (n: number, canvas: OffscreenCanvas): Promise<void> =>
    drawSvg(figureToSvg(figures[n], { provenance: "", frame: [800, 450], stamp: stampOf(n) }).svg, canvas);
  const { bytes, ending } = await encodeVideo(figures.length, draw, provenance(model.scenario));
  download(stem + ending, [bytes], `video/${ending}`);
  lab.tell(null);
}
