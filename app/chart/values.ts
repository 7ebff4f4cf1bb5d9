import { html, type TemplateResult } from "lit";
import { hasPoints, type Figure } from "../../formats/figure/figure.ts";
import { styleOf } from "../../formats/figure/style.ts";
import { interpolate } from "../../kernels/numbers.ts";
import { show } from "../../kernels/text.ts";
import { math } from "../notation.ts";

/** What each named line of a chart against time has at the time t. It stands on the side of t that has more room. */
export function valuesAt({ marks, x: { range } }: Figure, t: number): TemplateResult {
  const lines = marks.filter(hasPoints).filter(({ label, x }) => label && t >= x[0] && t <= x[x.length - 1]);
  const share = (t - range[0]) / (range[1] - range[0]);
  return html`<div
    class="values"
    style=${share < 0.5 ? `left:${100 * share}%` : `right:${100 - 100 * share}%`}
  >
    <span>${math(`t = ${show(t, 4)}`)}</span>
    ${lines.map(
      ({ role, label, x, y }) =>
        html`<span
          ><i style="background:var(--${styleOf(role).colour})"></i>${lines.length > 1 ? label : ""}
          <b>${show(interpolate(x, y, t), 4)}</b></span
        >`,
    )}
  </div>`;
}
