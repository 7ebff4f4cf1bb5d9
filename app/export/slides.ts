import { strToU8, zipSync } from "fflate";
import type { Figure } from "../../formats/figure/figure.ts";
import { slideToSvg } from "../../formats/figure/slide.ts";
import { provenance } from "../../formats/link.ts";
import type { TalkStep } from "../../formats/session.ts";
import { figureNamed } from "../figures/index.ts";
import { finishedRun } from "../state/finished.ts";
import { Lab } from "../state/lab.ts";
import { observerOf } from "../state/observer.ts";
import { startStudiesFor, studiesOf } from "../state/studies.ts";
import { whenAnswered } from "../state/tracking.ts";
import { download } from "./download.ts";

/** A step's charts at its last time, once the run, its studies and every question about it have been answered. */
async function finishedFigures(
  lab: Lab,
  { scenario, charts, pins, field, streamlines, followsMachine }: TalkStep,
): Promise<Figure[]> {
  lab.open({ scenario, pins, field, streamlines, followsMachine }, "still");
  const studies = startStudiesFor(lab, lab.analysis.model, charts);
  await observerOf(lab).measure(await finishedRun(lab));
  await Promise.all([studies, studiesOf(lab).pins(lab.pins).finished]);
  return whenAnswered(() => charts.map((name) => figureNamed(name)(lab, "light")));
}

/** Lets a clicker move through the page of slides. */
const SLIDE_KEYS = `onkeydown = (event) => {
  const by = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 }[event.key];
  if (!by || event.altKey) return;
  event.preventDefault();
  document.images[Math.round(scrollY / innerHeight) + by]?.scrollIntoView();
};`;

/** The whole talk as a zip of SVG files, with a page that shows them in turn, and prints them to a PDF. */
export async function saveSlides(lab: Lab): Promise<void> {
  const { steps } = lab.programme.talk;
  const backstage = new Lab(
    { version: 1, scenario: steps[0].scenario, backend: lab.session.backend },
    () => undefined,
  );
  const files: Record<string, Uint8Array> = {};
  try {
    for (const [n, step] of steps.entries()) {
      lab.tell(`Drawing slide ${n + 1} of ${steps.length}…`);
      const slide = slideToSvg(
        step.title,
        step.caption,
        await finishedFigures(backstage, step),
        provenance(step.scenario),
      );
      files[`slide-${String(n + 1).padStart(3, "0")}.svg`] = strToU8(slide);
    }
  } finally {
    backstage.close();
  }
  const page = [
    '<!doctype html><meta charset="utf-8"><title>Slides</title>',
    "<style>@page{size:16in 9in;margin:0}html{scroll-snap-type:y mandatory}body{margin:0}",
    "img{display:block;width:100%;height:100vh;scroll-snap-align:start;break-inside:avoid}</style>",
    ...Object.keys(files).map((name, n) => `<img src="${name}" alt="Slide ${n + 1}">`),
    `<script>${SLIDE_KEYS}<${"/"}script>`,
  ];
  const notes = steps.map(({ title, notes: words = "" }, n) => `${n + 1}. ${title}\n\n${words}\n`);
  files["slides.html"] = strToU8(page.join("\n"));
  files["notes.txt"] = strToU8(notes.join("\n"));
  download("slides.zip", [zipSync(files) as Uint8Array<ArrayBuffer>], "application/zip");
  lab.tell(null);
}
