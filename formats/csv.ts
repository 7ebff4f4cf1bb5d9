import { round } from "../kernels/numbers.ts";
import type { Model } from "../kernels/model/model.ts";
import { centreOf } from "../kernels/run/grid.ts";
import type { Snapshot } from "../kernels/run/moment.ts";
import type { Plan } from "../kernels/run/plan.ts";
import { holdsAt, profileInTime } from "../kernels/theory/inTime.ts";
import type { Theory } from "../kernels/theory/theory.ts";
import { exactProfile } from "../kernels/theory/waves.ts";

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

export function profileHeader({ scales: { units } }: Model, ownCells = false): string {
  return csvRow([
    columnName("t", units?.time),
    columnName("x", units?.length),
    "S",
    columnName("p", units?.pressure),
    "S_limit",
    ...(ownCells ? [columnName("width", units?.length)] : []),
  ]);
}

/** Most of a column is uniform, and printing a float costs more than comparing one. */
function printer(print: (value: number) => string): (value: number) => string {
  let last = NaN;
  let text = "";
  return (value) => (value === last ? text : (text = print((last = value))));
}

/** Small enough that its pieces die young, before the garbage collector must copy them. */
const ROWS_IN_CHUNK = 1000;

/** A row for each cell of a snapshot, or each of its own cells if it holds them, in chunks. `S_limit` is empty where there is no prediction. */
export function* profileRows(
  model: Model,
  plan: Plan,
  { limit }: Theory,
  snapshot: Snapshot,
): Generator<string> {
  const { t } = snapshot;
  const { S, p } = snapshot.cells ?? snapshot;
  const faces = snapshot.cells?.faces;
  const profile = limit && holdsAt(limit, t, { ...model, ...plan }) && profileInTime(limit, exactProfile)(t);
  const [printS, printP, printLimit] = [
    printer(String),
    printer(String),
    printer((value) => String(round(value, 11))),
  ];
  // Rounds away the noise in (i + ½) dx, and keeps twelve digits of the largest x.
  const grain = 10 ** (12 - Math.ceil(Math.log10(plan.halfLength)));
  for (let start = 0; start < S.length; start += ROWS_IN_CHUNK) {
    let chunk = "";
    for (let i = start; i < Math.min(start + ROWS_IN_CHUNK, S.length); i++) {
      const x = faces ? (faces[i] + faces[i + 1]) / 2 : Math.round(centreOf(plan, i) * grain) / grain;
      chunk += `${t},${x},${printS(S[i])},${printP(p[i])},${profile ? printLimit(profile(x)) : ""}${faces ? `,${faces[i + 1] - faces[i]}` : ""}\n`;
    }
    yield chunk;
  }
}
