import { html, type TemplateResult } from "lit";
import type { ChartName } from "../../formats/session.ts";
import { controlOf } from "../controls/fields.ts";
import { numberInput } from "../controls/inputs.ts";
import type { Lab } from "../state/lab.ts";
import { chart, traceCell } from "./parts.ts";
import { transport, verdict, warnings } from "./transport.ts";

/** In the order of the paper's argument. */
const CHARTS: ChartName[] = [
  "tangents",
  "region",
  "twin",
  "crossing",
  "shock-flux",
  "shock-pressure",
  "limits",
  "fan",
  "validation",
  "validation-pressure",
];

export function paperView(lab: Lab): TemplateResult {
  const { reach } = lab.analysis;
  return html`${verdict(lab)} ${warnings(lab)}
    <div class="row clock">${transport(lab)}</div>
    <div class="grid">
      ${CHARTS.map((name) => html`<div class="card">${chart(lab, name)}</div>`)}
      <div class="card wide">
        ${numberInput({
          ...controlOf(
            lab,
            "probe",
            "x",
            "The cell whose path is traced in the p–S plane. You can also click a profile.",
          ),
          value: lab.session.probe,
          range: [-reach, reach],
          automatic: 0,
          onChange: (x) => traceCell(lab, x),
        })}
      </div>
    </div>`;
}
