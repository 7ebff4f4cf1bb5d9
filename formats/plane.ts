import type { Plan } from "../kernels/discretisation/plan.ts";
import type { Model } from "../kernels/model/model.ts";
import { isInside } from "../kernels/model/plane.ts";
import { round } from "../kernels/numbers.ts";
import { mobileRangeOf } from "../kernels/scenario/scales.ts";
import { contentAt } from "../kernels/scenario/waterContent.ts";
import type { Snapshot } from "../kernels/simulation/solution.ts";
import type { PlaneFields } from "../kernels/solvers/solver.ts";
import { centrePrinter, columnName, csvRow, hasTheta, printer } from "./csv.ts";

// A plane's cells as text.

export function planeHeader(model: Model): string {
  const { time, length, pressure } = model.scales.units ?? {};
  const place = [columnName("t", time), columnName("x", length), columnName("y", length)];
  return csvRow([...place, "S", columnName("p", pressure), ...(hasTheta(model) ? ["theta"] : [])]);
}

/** θ in the rock at a point, which may be a lens. */
function contentIn({ scenario, plane }: Model, x: number, y: number, S: number): number {
  const { physical } = scenario;
  const lens = scenario.plane?.lenses?.[plane?.lenses.findLastIndex((each) => isInside(each, x, y)) ?? -1];
  if (!lens || !physical) return contentAt(scenario, x, S);
  const residual = lens.residualWetting ?? physical.residualWetting ?? 0;
  return physical.porosity * (lens.porosityRatio ?? 1) * (residual + mobileRangeOf(physical, lens) * S);
}

/** A row of CSV for each cell, in a chunk for each row of cells. */
export function* planeRows(model: Model, plan: Plan, { t, S, p }: Snapshot): Generator<string> {
  const [printS, printP, centre, theta] = [
    printer(String),
    printer(String),
    centrePrinter(plan),
    hasTheta(model),
  ];
  const across = Array.from({ length: plan.columns }, (_, column) => round((column + 0.5) * plan.dx, 12));
  const printed = across.map(String);
  for (let row = 0, i = 0; row < plan.cells; row++) {
    const x = centre(row);
    const place = `${t},${x},`;
    let chunk = "";
    for (let column = 0; column < plan.columns; column++, i++)
      chunk += `${place}${printed[column]},${printS(S[i])},${printP(p[i])}${theta ? `,${contentIn(model, x, across[column], S[i])}` : ""}\n`;
    yield chunk;
  }
}

/**
 * A plane for ParaView, in VTK's legacy format or as XML image data. VTK's X is the lab's y, and its Y is −x, so
 * that down is down.
 */
export function* vtkOf(
  plan: Plan,
  t: number,
  { S, p, trapped }: PlaneFields,
  xml: boolean,
): Generator<string> {
  const { cells: rows, columns, dx, halfLength } = plan;
  const [origin, spacing, extent] = [`0 ${-halfLength} 0`, `${dx} ${dx} ${dx}`, `0 ${columns} 0 ${rows} 0 0`];
  yield xml
    ? `<?xml version="1.0"?>\n<VTKFile type="ImageData" version="1.0">\n<ImageData WholeExtent="${extent}" Origin="${origin}" Spacing="${spacing}">\n` +
      `<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${t}</DataArray></FieldData>\n` +
      `<Piece Extent="${extent}">\n<CellData Scalars="S">\n`
    : `# vtk DataFile Version 3.0\nCapillary Lab, t = ${t}\nASCII\nDATASET STRUCTURED_POINTS\nFIELD FieldData 1\nTIME 1 1 double\n${t}\n` +
      `DIMENSIONS ${columns + 1} ${rows + 1} 1\nORIGIN ${origin}\nSPACING ${spacing}\nCELL_DATA ${rows * columns}\n`;
  for (const [name, field] of Object.entries({ S, p, trapped })) {
    if (!field) continue;
    yield xml
      ? `<DataArray type="Float64" Name="${name}" format="ascii">\n`
      : `SCALARS ${name} double 1\nLOOKUP_TABLE default\n`;
    for (let row = rows - 1; row >= 0; row--)
      yield `${field.subarray(row * columns, (row + 1) * columns).join(" ")}\n`;
    if (xml) yield "</DataArray>\n";
  }
  if (xml) yield "</CellData>\n</Piece>\n</ImageData>\n</VTKFile>\n";
}
