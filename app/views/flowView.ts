import { html, type TemplateResult } from "lit";
import { balanceTable, sensorTable, type Table } from "../../formats/series.ts";
import { MOST_DEPTHS } from "../../formats/session.ts";
import { checkDepths } from "../../kernels/analysis/measurements/sensors.ts";
import { InputError } from "../../kernels/errors.ts";
import { describeBalance } from "../../presentation/sentences/balance.ts";
import { controlOf } from "../controls/fields.ts";
import { numberIn, textInput } from "../controls/inputs.ts";
import { saveTable } from "../export/save.ts";
import { sensorLog } from "../figures/flowFigures.ts";
import { math } from "../notation.ts";
import { tryTo } from "../state/actions.ts";
import { finishedRun } from "../state/finished.ts";
import type { Lab } from "../state/lab.ts";
import { chart } from "./parts.ts";
import { transport, warnings } from "./transport.ts";

function chooseDepths(lab: Lab, text: string): void {
  if (/^\s*\d+,\d+\s*$/.test(text))
    throw new InputError(
      "depths",
      `is that one depth or two? Write "${text.trim().replace(",", ".")}" or "${text.trim().replace(",", ", ")}"`,
    );
  const words = text.split(/[\s;]+|,(?!\d)|,(?=.*,)|(?<=,.*),/).filter(Boolean);
  const depths = words.map((word) => numberIn("depths", word));
  if (depths.length > MOST_DEPTHS) throw new InputError("depths", `there is room for ${MOST_DEPTHS}`);
  checkDepths(lab.analysis.model, sensorLog(lab).halfLength, depths, "depths");
  lab.set({ depths: depths.length > 0 ? depths : undefined, probe: undefined }, "depths");
}

export function flowView(lab: Lab): TemplateResult {
  const { model } = lab.analysis;
  const past = lab.attempt?.frames.filter(({ t }) => t <= lab.t) ?? [];
  const unit = model.scales.units?.length;
  const save = (label: string, what: string, table: () => Table): TemplateResult =>
    html`<button
      @click=${() =>
        tryTo(lab, `save the ${what}`, async () => {
          await finishedRun(lab);
          const { header, rows } = table();
          saveTable(lab, what, header, rows);
        })}
    >
      ${label}
    </button>`;
  const options = { captioned: false, magnification: lab.magnification };
  return html`<div class="flow-view">
    <p class="verdict finding">
      <strong role="status" class="stake"
        >${math(past.length > 1 ? describeBalance(model, past) : "Nothing has passed yet.")}</strong
      >
    </p>
    ${warnings(lab)}
    <div class="quartet">
      ${(["profile", "balance", "sensors", "sensors-pressure"] as const).map((name) => html`<div class="card">${chart(lab, name, options)}</div>`)}
    </div>
    <div class="row">
      ${transport(lab)}
      ${textInput({
        ...controlOf(lab, "depths", unit ? `Depths (${unit})` : "Depths", ""),
        value: sensorLog(lab).depths.join(", "),
        onChange: (text) => chooseDepths(lab, text),
      })}
      ${save("Balance as CSV", "balance", () => balanceTable(model, lab.attempt?.frames ?? []))}
      ${save("Depths as CSV", "depths", () => sensorTable(model, sensorLog(lab)))}
    </div>
  </div>`;
}
