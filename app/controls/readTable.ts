import { html, nothing, type TemplateResult } from "lit";
import { READ_HEADER, type ReadLine } from "../../formats/data/account.ts";
import { math } from "../notation.ts";

/** What a line's correction holds, and how to change it. Undefined where the line has none. */
export type Correction = (line: ReadLine) => { value: string; onChange: (text: string) => void } | undefined;

/** Renames a column. Clearing the box brings its own header back. */
export function renaming(
  columns: Record<string, string> = {},
  source: string,
  apply: (columns: Record<string, string>) => void,
): ReturnType<Correction> {
  const others = Object.entries(columns).filter(([header]) => header !== source);
  return {
    value: Object.hasOwn(columns, source) ? columns[source] : "",
    onChange: (text) => apply(Object.fromEntries(text.trim() ? [...others, [source, text.trim()]] : others)),
  };
}

/** Lines for the headers of a file that could not be read, so that one can be renamed. */
export const unreadLines = (headers: string[]): ReadLine[] =>
  headers.filter(Boolean).map((source) => ({ source, meaning: "?", unit: "", range: "", option: "columns" }));

/** Says what was read, with a box on each line that can be corrected. */
export function readTable(read: ReadLine[], correction: Correction): TemplateResult | typeof nothing {
  if (read.length === 0) return nothing;
  function box(line: ReadLine): TemplateResult | typeof nothing {
    const own = correction(line);
    if (!own) return nothing;
    return html`<input
      type="text"
      spellcheck="false"
      aria-label="Correct ${line.source}"
      placeholder=${line.option === "columns" ? "header (unit)" : (line.option ?? "")}
      .value=${own.value}
      @change=${(event: Event) => own.onChange((event.target as HTMLInputElement).value)}
    />`;
  }
  return html`<table class="read" aria-label="What was read">
    <thead>
      <tr>
        ${[...READ_HEADER, "correct to"].map((name) => html`<th scope="col">${name}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${read.map(
        (line) =>
          html`<tr>
            <td>${line.source}</td>
            <td>${math(line.meaning)}</td>
            <td>${line.unit}</td>
            <td>${line.range}</td>
            <td>${box(line)}</td>
          </tr>`,
      )}
    </tbody>
  </table>`;
}
