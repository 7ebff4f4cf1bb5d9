import { centreOf, type Mesh } from "../kernels/discretisation/grid.ts";
import type { Plan } from "../kernels/discretisation/plan.ts";
import type { Model } from "../kernels/model/model.ts";
import { round } from "../kernels/numbers.ts";
import { contentAt } from "../kernels/scenario/waterContent.ts";
import type { Snapshot } from "../kernels/simulation/solution.ts";
import { limitProfiles } from "../kernels/theory/cellMeans.ts";
import { forecastOf } from "../kernels/theory/evolution.ts";

export type Cell = number | string | null | undefined;

function cellText(cell: Cell): string {
  if (typeof cell !== "string") return Number.isFinite(cell) ? String(cell) : "";
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvRow(cells: readonly Cell[]): string {
  return `${cells.map(cellText).join(",")}\n`;
}

/** A column's name with its unit, in characters that numpy keeps. */
export function columnName(name: string, unit: string | undefined): string {
  return unit ? `${name}_${unit.normalize("NFKC").replaceAll(" ", "")}` : name;
}

/** Whether output gets a last column for the water content. */
export function hasTheta({ scenario: { flow, physical } }: Model): boolean {
  return Boolean(flow && physical?.waterContent);
}

export function profileHeader(model: Model, ownCells = false): string {
  const { units } = model.scales;
  return csvRow([
    columnName("t", units?.time),
    columnName("x", units?.length),
    "S",
    columnName("p", units?.pressure),
    "S_limit",
    ...(ownCells ? [columnName("width", units?.length)] : []),
    ...(hasTheta(model) ? ["theta"] : []),
  ]);
}

/** Most of a column is uniform, and printing a float costs more than comparing one. */
export function printer(print: (value: number) => string): (value: number) => string {
  let last = NaN;
  let text = "";
  return (value) => (value === last ? text : (text = print((last = value))));
}

/** Small enough that its pieces die young, before the garbage collector must copy them. */
const ROWS_IN_CHUNK = 1000;

/** Rounds away the noise in (i + ½) dx, and keeps twelve digits of the largest x. */
export function centrePrinter(mesh: Mesh): (cell: number) => number {
  const grain = 10 ** (12 - Math.ceil(Math.log10(mesh.halfLength)));
  return (cell) => Math.round(centreOf(mesh, cell) * grain) / grain;
}

const limitPrinter = (): ((S: number) => string) => printer((S) => String(round(S, 11)));

/** A row for each cell of a snapshot, or each of its own cells if it holds them, in chunks. */
export function* profileRows(model: Model, plan: Plan, snapshot: Snapshot): Generator<string> {
  const { t } = snapshot;
  const { S, p } = snapshot.cells ?? snapshot;
  const faces = snapshot.cells?.faces;
  const theta = hasTheta(model);
  const profile = forecastOf(model, plan).limit.profileAt(t, true);
  const [printS, printP, printLimit, centre] = [
    printer(String),
    printer(String),
    limitPrinter(),
    centrePrinter(plan),
  ];
  for (let start = 0; start < S.length; start += ROWS_IN_CHUNK) {
    let chunk = "";
    for (let i = start; i < Math.min(start + ROWS_IN_CHUNK, S.length); i++) {
      const x = faces ? (faces[i] + faces[i + 1]) / 2 : centre(i);
      chunk += `${t},${x},${printS(S[i])},${printP(p[i])},${profile ? printLimit(profile(x)) : ""}${faces ? `,${faces[i + 1] - faces[i]}` : ""}${theta ? `,${contentAt(model.scenario, x, S[i])}` : ""}\n`;
    }
    yield chunk;
  }
}

/** The limit's means over equal cells at the scenario's times, with a header, in chunks. */
export function* limitRows(model: Model, mesh: Mesh): Generator<string> {
  const { units } = model.scales;
  const profiles = limitProfiles(model, mesh);
  const [print, centre] = [limitPrinter(), centrePrinter(mesh)];
  yield csvRow([columnName("t", units?.time), columnName("x", units?.length), "S"]);
  for (const { t, S } of profiles)
    for (let start = 0; start < S.length; start += ROWS_IN_CHUNK)
      yield Array.from(
        S.subarray(start, start + ROWS_IN_CHUNK),
        (mean, n) => `${t},${centre(start + n)},${print(mean)}\n`,
      ).join("");
}
