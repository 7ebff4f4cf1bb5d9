import { html, render } from "lit";
import { SERIF } from "../../formats/figure/style.ts";
import { cached } from "../../kernels/cache.ts";
import { bindingOf, type Shell } from "../keys.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";

// The speaker's notes, in a window for the speaker's own screen. That window has a script of its own, which keeps
// asking its opener what to show. So it follows the talk through a reload, and passes its keys on.

const PAGE = `<!doctype html><meta charset="utf-8"><title>Speaker's notes</title>
<script>
  var ask = (key) => opener?.postMessage({ capillaryLabNotes: key }, "*"), shown;
  setInterval(() => ask(""), 250);
  onkeydown = ({ key, ctrlKey, metaKey, altKey }) => ctrlKey || metaKey || altKey || ask(key);
  onmessage = ({ source, data }) => {
    if (source === opener && data !== shown) document.body.innerHTML = shown = data;
  };
  ask("");
<${"/"}script>
<body style='margin:1.5em;font:22px/1.4 ${SERIF.replaceAll("'", '"')}'>`;

export function openNotes(lab: Lab): void {
  const notes = window.open("", "capillary-lab-notes", "popup,width=620,height=520");
  if (!notes)
    return lab.tell(
      "The browser blocked the window for the notes. Allow pop-ups for this page, and press N again.",
    );
  notes.focus();
  try {
    if (notes.document.title) return;
    notes.document.write(PAGE);
    notes.document.close();
  } catch {
    // A window from before a reload of a local file has another origin, and needs no writing.
  }
}

/** Lit escapes the speaker's words. */
function markupOf({ step, programme: { talk, index = 0 } }: Lab): string {
  const next = talk.steps[index + 1];
  const holder = document.createElement("div");
  render(
    step
      ? html`<h2>${index + 1}. ${math(step.title)}</h2>
          <p style="white-space:pre-line">${math(step.notes ?? "This step has no notes.")}</p>
          <p style="opacity:0.7">${next ? html`Next: ${math(next.title)}` : "This is the last step."}</p>`
      : html`<p>The talk has ended.</p>`,
    holder,
  );
  return holder.innerHTML;
}

/** The window that each lab last answered. Of several labs on a page, only one that presents takes the notes up. */
const answered = cached<Lab, { window?: Window }>(() => ({}));

export function answerNotes(lab: Lab, { source, data }: MessageEvent, shell: Shell): void {
  const [notes, key] = [source as Window | null, data?.capillaryLabNotes as unknown];
  if (typeof key !== "string" || notes?.opener !== window || !(lab.step || answered(lab).window === notes))
    return;
  answered(lab).window = notes;
  bindingOf(key, lab)?.act(lab, shell);
  notes.postMessage(markupOf(lab), "*");
}
