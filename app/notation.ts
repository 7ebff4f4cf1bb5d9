import { html, type TemplateResult } from "lit";
import { typeset } from "../formats/figure/notation.ts";

/** Text with the model's symbols in real notation. Lit escapes all of it. */
export function math(text: string): (string | TemplateResult)[] {
  return typeset(text).map(({ text: words, italic, shift }) => {
    const content = words.replaceAll(" = ", "\u00a0=\u00a0");
    const body = italic ? html`<var>${content}</var>` : content;
    const star = content === "*" ? "star" : "";
    return shift > 0
      ? html`<sup class=${star}>${body}</sup>`
      : shift < 0
        ? html`<sub class=${star}>${body}</sub>`
        : body;
  });
}
