import { html, nothing, type TemplateResult } from "lit";
import { labelled } from "../../formats/figure/figure.ts";
import { show } from "../../kernels/text.ts";
import type { Lab } from "../state/lab.ts";
import { chart, starter, table, type TableSpec } from "./parts.ts";
import { banner, verdict } from "./transport.ts";

const twoPlaces = (order: number | null): number | null => order && Number(order.toFixed(2)) + 0;

export function convergeView(lab: Lab): TemplateResult {
  const { studies } = lab;
  const { model } = lab.analysis;
  const [delta, mesh] = [studies.delta(model), studies.mesh(model)];
  const length = (name: string): string => labelled(name, model.scales.units?.length);
  const results = (spec: TableSpec): TemplateResult | typeof nothing =>
    spec.rows.length > 0 ? table(lab, { ...spec, digits: 3 }) : nothing;
  return html`${verdict(lab)}
    <div class="grid">
      <div class="card">
        ${chart(lab, "delta")} ${starter(delta, "Sweep δ again", () => studies.startDelta(model))}
        ${results({
          title: "Sweep in δ",
          header: [
            "δ",
            length("From the paper's"),
            "Order",
            length("From the observed"),
            "Its order",
            length("From classical"),
          ],
          rows: delta.rows.map((row) => [
            row.delta,
            row.l1,
            twoPlaces(row.order),
            row.observedL1,
            twoPlaces(row.observedOrder),
            row.classicalL1,
          ]),
        })}
        ${delta.rows.map((row) => (row.warning ? banner(`At δ = ${show(row.delta)}: ${row.warning}`) : nothing))}
      </div>
      <div class="card">
        ${chart(lab, "mesh")} ${starter(mesh, "Refine the mesh again", () => studies.startMesh(model))}
        ${results({
          title: "Mesh study",
          header: [length("dx"), length("Numerical error"), "Order", length("From the limit")],
          rows: mesh.rows.map((row) => [row.dx, row.error, twoPlaces(row.order), row.l1]),
        })}
      </div>
    </div>`;
}
