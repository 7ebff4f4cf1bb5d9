import { writeJson } from "../formats/writeJson.ts";
import {
  deltaStudy,
  meshStudy,
  type DeltaRow,
  type MeshRow,
} from "../kernels/analysis/studies/convergence.ts";
import { InputError } from "../kernels/errors.ts";
import { show } from "../kernels/text.ts";
import { observedModel } from "../kernels/theory/observed.ts";
import { theoryDoubts } from "../presentation/sentences/limit.ts";
import { digitsWithin, SOLVER_LIMITED } from "../presentation/sentences/verdict.ts";
import { numberList, print, readModel, tell } from "./io.ts";
import { ProgressBar } from "./progress.ts";
import { alignColumns } from "./table.ts";

const MOST_DELTAS = 20;

function readDeltas(text: string): number[] {
  const deltas = numberList(text, "--deltas");
  if (deltas.some((delta) => delta <= 0)) throw new InputError("--deltas", "must all be above 0");
  if (deltas.length > MOST_DELTAS)
    throw new InputError("--deltas", `holds more than the limit of ${MOST_DELTAS} values`);
  return deltas;
}

export async function converge(
  file: string,
  options: { deltas?: string; mesh?: boolean; json?: boolean },
): Promise<void> {
  const model = readModel(file);
  const deltas =
    options.deltas === undefined
      ? [4, 2, 1, 0.5].map((factor) => factor * model.scales.delta)
      : readDeltas(options.deltas);
  const bar = new ProgressBar("converging");
  const rows: (DeltaRow | MeshRow)[] = [];
  try {
    for await (const row of options.mesh
      ? meshStudy(model, bar.update)
      : deltaStudy(model, deltas, bar.update))
      rows.push(row);
  } finally {
    bar.clear();
  }
  tell(...theoryDoubts(observedModel(model)).map((note) => `warning: ${note}`));
  tell(...rows.map((row) => ("warning" in row ? `warning: at δ = ${show(row.delta)}: ${row.warning}` : "")));
  if (options.json) return print(writeJson({ rows }));
  const unit = model.scales.units ? ` (${model.scales.units.length})` : "";
  const far = (distance: number | null, error = 0): string =>
    distance === null ? "" : show(distance, digitsWithin(distance, error, 4));
  const slope = (order: number | null): string => (order === null ? "" : show(order, 4));
  const header = options.mesh
    ? [`dx${unit}`, `from dx/2${unit}`, "order", `from limit${unit}`]
    : [
        "δ",
        `from limit${unit}`,
        "order",
        `from the paper's${unit}`,
        "order",
        `from classical${unit}`,
        "order",
        `own error${unit}`,
      ];
  const cells = rows.map((row) =>
    "dx" in row
      ? [show(row.dx, 4), far(row.error), slope(row.order), far(row.l1, row.error)]
      : [
          show(row.delta, 4),
          far(row.observedL1, row.error),
          slope(row.observedOrder),
          far(row.l1, row.error),
          slope(row.order),
          far(row.classicalL1, row.error),
          slope(row.classicalOrder),
          `${show(row.error, 2)}${row.solverLimited ? " *" : ""}`,
        ],
  );
  const marked = rows.some((row) => "solverLimited" in row && row.solverLimited);
  return print(`${alignColumns([header, ...cells])}${marked ? `* ${SOLVER_LIMITED}\n` : ""}`);
}
