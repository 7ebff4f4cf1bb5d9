import { html, type TemplateResult } from "lit";
import { Lab } from "../state/lab.ts";
import { chart } from "./parts.ts";
import { transport, verdict } from "./transport.ts";

export function relaxationView(lab: Lab): TemplateResult {
  const last = lab.analysis.model.flow.richards ? "rain" : "profile";
  return html`${verdict(lab)}
    <div class="row clock">${transport(lab)}</div>
    <div class="grid">
      ${(["overshoot", last, "wave", "orbit"] as const).map((name) => html`<div class="card">${chart(lab, name)}</div>`)}
    </div>`;
}
