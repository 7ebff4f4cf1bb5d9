import { html, nothing, type TemplateResult } from "lit";
import { csvRow, type Cell } from "../../formats/csv.ts";
import { withFields } from "../../kernels/model/edit.ts";
import type { Scenario } from "../../kernels/model/scenario.ts";
import { round } from "../../kernels/numbers.ts";
import { showCount } from "../../kernels/text.ts";
import { example } from "../examples.ts";
import { attempt } from "../export/download.ts";
import type { Lab } from "../state/lab.ts";
import { starter, table } from "./parts.ts";

const HEADER = ["Kernel", "Cells", "Steps", "Seconds", "ns per cell and step"];

/** A ripple keeps every cell moving, so that neither kernel can skip any. */
function everyCellActive(cells: number): Scenario {
  return withFields(example("paper-close"), {
    initial: { profile: { type: "formula", S: "0.45 + 0.3*sin(x)" } },
    column: { halfLength: cells * 0.005, dx: 0.01 },
    times: [0.1],
  });
}

export function speedView(lab: Lab): TemplateResult {
  const { timing } = lab.studies;
  const rows: Cell[][] = timing.rows.map(({ backend, adapter, software, cells, steps, milliseconds }) => [
    backend === "cpu" ? "CPU" : `GPU: ${adapter}${software ? " (software adapter)" : ""}`,
    showCount(cells),
    steps,
    round(milliseconds / 1000, 3),
    round((1e6 * milliseconds) / (cells * steps), 3),
  ]);
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText([[navigator.userAgent], HEADER, ...rows].map(csvRow).join(""));
    lab.tell("The timings are copied.");
  };
  return html`<div class="grid">
    <div class="card wide">
      <h2>Time both kernels on this machine</h2>
      <p class="caption">
        Two runs on each: the paper's first, on 20,000 cells, where the CPU solves only the part that waves
        have reached, and a short one on 200,000 cells that all move. A software adapter runs on the CPU, and
        says nothing of a GPU's speed.
      </p>
      ${starter(timing, "Start", () => lab.studies.startTiming([example("paper-close"), everyCellActive(200_000)]))}
      ${
        rows.length > 0
          ? html`${table(lab, { title: "Timings", header: HEADER, rows })}
              <div class="row">
                <button @click=${() => attempt(lab, "copy the timings", copy)}>Copy the result</button>
              </div>`
          : nothing
      }
    </div>
  </div>`;
}
