import { html, nothing, type TemplateResult } from "lit";
import { csvRow, type Cell } from "../../formats/csv.ts";
import type { Timing } from "../../kernels/analysis/studies/speed.ts";
import { round } from "../../kernels/numbers.ts";
import { showCount } from "../../kernels/text.ts";
import { isOfPlane, speedFigure } from "../figures/studyFigures.ts";
import { tryTo } from "../state/actions.ts";
import type { Lab } from "../state/lab.ts";
import { studiesOf } from "../state/studies.ts";
import { chart } from "./parts.ts";
import { starter, table } from "./studyParts.ts";

const HEADER = ["Kernel", "Cells", "ns per cell and step", "GB/s"];
const OF_PLANE = ["Cycles a step", "Dispatches a step"];

function adapterOf(timings: Timing[]): string {
  const gpu = timings.find(({ backend }) => backend === "gpu");
  if (!gpu) return "No GPU has been timed.";
  return `GPU: ${gpu.adapter}${gpu.software ? ", a software adapter. It runs on the CPU, and says nothing of a GPU's speed" : ""}.`;
}

function rowOf({ backend, cells, steps, milliseconds, bytes, cycles, dispatches }: Timing): Cell[] {
  return [
    backend.toUpperCase(),
    showCount(cells),
    round((1e6 * milliseconds) / (cells * steps), 3),
    bytes && round(bytes / milliseconds / 1e6, 3),
    ...(cycles === undefined ? [] : [cycles, dispatches].map((count) => count && round(count / steps, 2))),
  ];
}

export function speedView(lab: Lab): TemplateResult {
  const { timing } = studiesOf(lab);
  const copy = async (): Promise<void> => {
    const lines = [
      [adapterOf(timing.rows)],
      [navigator.userAgent],
      ...(timing.remark ? [[timing.remark]] : []),
      ["Mesh", "Self-check: largest difference in S", "Steps", "Milliseconds", ...HEADER, ...OF_PLANE],
      ...timing.rows.map((row) => [
        isOfPlane(row) ? "plane" : "column",
        row.selfCheck === undefined ? "" : round(row.selfCheck, 2),
        row.steps,
        round(row.milliseconds, 3),
        ...rowOf(row),
      ]),
    ];
    await navigator.clipboard.writeText(lines.map(csvRow).join(""));
    lab.tell("The timings are copied.");
  };
  function card(plane: boolean): TemplateResult {
    const rows = timing.rows.filter((row) => isOfPlane(row) === plane).map(rowOf);
    const spec = {
      title: `Timings of a ${plane ? "plane" : "column"}`,
      header: [...HEADER, ...(plane ? OF_PLANE : [])],
      rows,
    };
    return html`<div class="card">
      ${chart(lab, () => speedFigure(lab, plane))} ${rows.length > 0 ? table(lab, spec) : nothing}
    </div>`;
  }
  return html`<div class="grid">
    <div class="row wide">
      ${starter(timing, "Time again", () => studiesOf(lab).startTiming())}
      <button ?disabled=${timing.rows.length === 0} @click=${() => tryTo(lab, "copy the timings", copy)}>
        Copy the result
      </button>
      <p class="caption spread">
        ${adapterOf(timing.rows)}
        ${timing.rows.some(({ bytes }) => bytes) ? "GB/s counts the bytes that it must move." : ""}
        ${timing.remark}
      </p>
    </div>
    ${card(false)} ${card(true)}
  </div>`;
}
