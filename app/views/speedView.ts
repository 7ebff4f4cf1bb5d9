import { html, nothing, type TemplateResult } from "lit";
import { csvRow, type Cell } from "../../formats/csv.ts";
import { round } from "../../kernels/numbers.ts";
import type { Timing } from "../../kernels/studies/speed.ts";
import { showCount } from "../../kernels/text.ts";
import { attempt } from "../export/download.ts";
import { speedFigure } from "../figures/studyFigures.ts";
import type { Lab } from "../state/lab.ts";
import { chart, starter, table } from "./parts.ts";

const HEADER = ["Kernel", "Cells", "Seconds", "ns per cell and step", "GB/s"];

function adapterOf(timings: Timing[]): string {
  const gpu = timings.find(({ backend }) => backend === "gpu");
  if (!gpu) return "No GPU has been timed.";
  return `GPU: ${gpu.adapter}${gpu.software ? ", a software adapter. It runs on the CPU, and says nothing of a GPU's speed" : ""}.`;
}

export function speedView(lab: Lab): TemplateResult {
  const { timing } = lab.studies;
  const rows: Cell[][] = timing.rows.map(({ backend, cells, steps, milliseconds, bytes }) => [
    backend.toUpperCase(),
    showCount(cells),
    round(milliseconds / 1000, 3),
    round((1e6 * milliseconds) / (cells * steps), 3),
    bytes && round(bytes / milliseconds / 1e6, 3),
  ]);
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(
      [[adapterOf(timing.rows)], [navigator.userAgent], HEADER, ...rows].map(csvRow).join(""),
    );
    lab.tell("The timings are copied.");
  };
  return html`<div class="grid">
    <div class="card">
      ${chart(lab, speedFigure)} ${starter(timing, "Start", () => lab.studies.startTiming())}
      ${timing.remark ? html`<p class="caption">${timing.remark}</p>` : nothing}
    </div>
    ${
      rows.length > 0
        ? html`<div class="card">
            ${table(lab, { title: "Timings", header: HEADER, rows })}
            <p class="caption">${adapterOf(timing.rows)}</p>
            <div class="row">
              <button @click=${() => attempt(lab, "copy the timings", copy)}>Copy the result</button>
            </div>
          </div>`
        : nothing
    }
  </div>`;
}
