import { html, render } from "lit";
import { SERIF } from "../../formats/figure/style.ts";
import { math } from "../notation.ts";
import type { Lab } from "../state/lab.ts";

const STYLE = `margin:1.5em;font:22px/1.4 ${SERIF}`;

/** The speaker's notes, in a window for the speaker's own screen. It follows the talk, and takes the same keys. */
export function openNotes(lab: Lab, onKey: (event: KeyboardEvent) => void): void {
  const notes = window.open("", "capillary-lab-notes", "popup,width=620,height=520");
  if (!notes)
    return lab.tell(
      "The browser blocked the window for the notes. Allow pop-ups for this page, and press N again.",
    );
  const { document } = notes;
  document.title = "Speaker's notes";
  const body = (document.body = document.createElement("body"));
  body.style.cssText = STYLE;
  document.onkeydown = onKey;
  function show(): void {
    if (notes?.closed || document.body !== body) return void lab.sessionListeners.delete(show);
    const { steps } = lab.talk;
    const index = lab.session.step ?? NaN;
    const [step, next] = [steps.at(index), steps[index + 1]];
    render(
      step && lab.step
        ? html`<h2>${index + 1}. ${math(step.title)}</h2>
            <p style="white-space:pre-line">${math(step.notes ?? "This step has no notes.")}</p>
            <p style="opacity:0.7">${next ? html`Next: ${math(next.title)}` : "This is the last step."}</p>`
        : html`<p>The talk has ended.</p>`,
      body,
    );
  }
  lab.sessionListeners.add(show);
  show();
}
