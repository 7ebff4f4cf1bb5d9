import { html, nothing, type TemplateResult } from "lit";
import type { Cell } from "../../formats/csv.ts";
import { show } from "../../kernels/text.ts";
import { math } from "../notation.ts";
import { tryTo } from "../state/actions.ts";
import type { Lab } from "../state/lab.ts";
import type { Task } from "../state/task.ts";

// What the views of studies are built from, beside charts.

export interface TableSpec {
  title: string;
  header: string[];
  rows: Cell[][];
  /** The row to mark as the current one. */
  current?: number;
  digits?: number;
}

/** A table of text and numbers, which saves as CSV with all its digits. */
export function table(lab: Lab, { title, header, rows, current, digits = 5 }: TableSpec): TemplateResult {
  const numeric = header.map((_, c) => rows.every((row) => typeof row[c] !== "string"));
  const text = (cell: Cell): unknown =>
    typeof cell === "string" ? math(cell) : Number.isFinite(cell) ? show(cell as number, digits) : "–";
  return html`<div class="table">
    <div class="figure-head">
      <h2>${math(title)}</h2>
      <div class="save">
        <button
          aria-label="Save ${title} as CSV"
          @click=${() => tryTo(lab, "save the table", async () => (await import("../export/save.ts")).saveTable(lab, title, header, rows))}
        >
          CSV
        </button>
      </div>
    </div>
    <table aria-label=${title}>
      <thead>
        <tr>
          ${header.map((name, c) => html`<th scope="col" class=${numeric[c] ? "numeric" : ""}>${math(name)}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row, n) =>
            html`<tr aria-current=${n === current ? "true" : nothing}>
              ${row.map((cell, c) => html`<td class=${numeric[c] ? "numeric" : ""}>${text(cell)}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

/** The button that starts a study, and its progress while it runs. */
export function starter<Row>(task: Task<Row>, label: string, start: () => void): TemplateResult {
  return html`<div class="row">
      <button class=${task.busy ? "" : "primary"} @click=${() => (task.busy ? task.cancel() : start())}>
        ${task.busy ? "Cancel" : math(label)}
      </button>
      ${task.busy ? html`<progress aria-label="Progress" .value=${task.share}></progress>` : nothing}
    </div>
    ${task.error ? html`<p class="error" role="alert">${task.error}</p>` : nothing}`;
}
