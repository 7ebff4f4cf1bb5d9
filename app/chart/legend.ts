import { html, svg, type TemplateResult } from "lit";
import { legendOf, type Figure, type LegendEntry } from "../../formats/figure/figure.ts";
import { styleOf } from "../../formats/figure/style.ts";
import { math } from "../notation.ts";

function swatch(entry: Exclude<LegendEntry, { kind: "bar" }>): TemplateResult {
  if (entry.kind === "tile")
    return svg`<rect x="11" y="0" width="11" height="11" rx="2" fill=${entry.colour} />`;
  const { colour, width, dash = [], opacity = 1 } = styleOf(entry.role);
  const paint = `var(--${colour})`;
  if (entry.kind === "area") return svg`<rect width="22" height="11" fill=${paint} opacity=${opacity} />`;
  if (entry.kind === "dots") return svg`<circle cx="16" cy="5.5" r=${Math.max(width, 2.6)} fill=${paint} />`;
  return svg`<path d="M0 5.5H22" stroke=${paint} stroke-width=${width} stroke-dasharray=${dash.join(" ")} opacity=${opacity} />`;
}

function item(entry: LegendEntry): TemplateResult {
  const label = html`<span>${math(entry.label)}</span>`;
  return entry.kind === "bar"
    ? html`<li>
        ${label}<small>${entry.ends[0]}</small
        ><i style="background:linear-gradient(to right,${entry.colours.join()})"></i
        ><small>${entry.ends[1]}</small>
      </li>`
    : html`<li><svg viewBox="0 0 22 11" aria-hidden="true">${swatch(entry)}</svg>${label}</li>`;
}

export function legend(figure: Figure): TemplateResult {
  return html`<ul class="legend">
    ${legendOf(figure).map(item)}
  </ul>`;
}
