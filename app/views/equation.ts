import { html, type TemplateResult } from "lit";
import { carries, isTilted } from "../../kernels/model/flow.ts";
import type { Model } from "../../kernels/model/model.ts";
import { math } from "../notation.ts";

export function equationOf({ layers, flow, scales }: Model): TemplateResult {
  const porous = layers.some(({ rock }) => rock.porosity !== 1) ? "φ " : "";
  const gravity = `${scales.gravity > 0 ? "" : "−"}${isTilted(flow) ? "g" : "1"}`;
  const flux = `${carries(flow) ? "u f(S) + " : ""}h(S) (${gravity} + δ p_x)`;
  return html`${math(`${porous}S_t + [${flux}]`)}<sub><var>x</var></sub> = 0`;
}
