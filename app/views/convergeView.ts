import { html, nothing, type TemplateResult } from "lit";
import { labelled } from "../../formats/figure/figure.ts";
import { round } from "../../kernels/numbers.ts";
import { show } from "../../kernels/text.ts";
import { digitsWithin, SOLVER_LIMITED } from "../../presentation/sentences/verdict.ts";
import type { Lab } from "../state/lab.ts";
import { studiesOf } from "../state/studies.ts";
import { chart } from "./parts.ts";
import { starter, table, type TableSpec } from "./studyParts.ts";
import { banner, verdict } from "./transport.ts";

const twoPlaces = (order: number | null): number | null => order && Number(order.toFixed(2)) + 0;
const sure = (distance: number | null, error: number): number | null =>
  distance && round(distance, digitsWithin(distance, error, 15));

export function convergeView(lab: Lab): TemplateResult {
  const studies = studiesOf(lab);
  const { model } = lab.analysis;
  const [delta, mesh] = [studies.delta(model), studies.mesh(model)];
  const limited = delta.rows.flatMap((row) => (row.solverLimited ? show(row.delta) : []));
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
            length("From the observed"),
            "Order",
            length("From the paper's"),
            "Its order",
            length("From classical"),
            length("Own error"),
          ],
          rows: delta.rows.map((row) => [
            row.delta,
            sure(row.observedL1, row.error),
            twoPlaces(row.observedOrder),
            sure(row.l1, row.error),
            twoPlaces(row.order),
            sure(row.classicalL1, row.error),
            round(row.error, 2),
          ]),
        })}
        ${limited.length > 0 ? html`<p class="caption">At δ = ${limited.join(", ")}: ${SOLVER_LIMITED}</p>` : nothing}
        ${delta.rows.map((row) => (row.warning ? banner(`At δ = ${show(row.delta)}: ${row.warning}`) : nothing))}
      </div>
      <div class="card">
        ${chart(lab, "mesh")} ${starter(mesh, "Refine the mesh again", () => studies.startMesh(model))}
        ${results({
          title: "Mesh study",
          header: [length("dx"), length("Numerical error"), "Order", length("From the limit")],
          rows: mesh.rows.map((row) => [row.dx, row.error, twoPlaces(row.order), sure(row.l1, row.error)]),
        })}
      </div>
    </div>`;
}
