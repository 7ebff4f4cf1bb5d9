import { InputError } from "../../kernels/errors.ts";
import type { Branch, RetentionPoint } from "../../kernels/model/retention.ts";
import { LIMITS } from "../../kernels/model/limits.ts";
import { quote, showCount } from "../../kernels/text.ts";
import { BRANCH, branchIn, columnsOf, SAMPLE, SATURATION, unitIn, type Columns } from "./columns.ts";
import { asFractions, wordsOf, type Sheet, type SheetRow } from "./sheet.ts";

/** A measured retention curve, or a pair. */
export interface Retention {
  /** Sorted, with repeats removed. */
  points: RetentionPoint[];
  /** The suction's unit, if the file gives one. */
  unit: string | null;
  /** Whether the file holds saturations, and so says nothing of porosity. */
  saturation: boolean;
  notes: string[];
}

/** Each row's branch: from a column, from a row that heads a section, or else from the title. */
function branchesOf(sheet: Sheet, name: string): Map<SheetRow, Branch | undefined> {
  const isSection = ({ cells }: SheetRow): boolean =>
    cells.filter(Boolean).length === 1 && !/^[\d\s.,\-−]*$/.test(cells.join(""));
  const data = sheet.rows.filter((row) => !isSection(row));
  const valued = (data[0]?.cells ?? []).findIndex(
    (cell, i) => branchIn(cell) && !SAMPLE.test(wordsOf(sheet.headers[i] ?? "")),
  );
  const column = valued >= 0 ? valued : sheet.headers.findIndex((header) => BRANCH.test(wordsOf(header)));
  const titled = new Set(
    sheet.titles
      .join(" ")
      .split(/\s/)
      .filter((word) => word.length > 1)
      .map(branchIn)
      .filter(Boolean),
  );
  let current = titled.size === 1 ? [...titled][0] : undefined;
  const branches = new Map<SheetRow, Branch | undefined>();
  for (const row of sheet.rows) {
    const label = isSection(row) ? row.cells.join("") : (row.cells[column] ?? "");
    if (!isSection(row) && label !== "" && !branchIn(label)) {
      throw new InputError(
        `${name}, line ${row.line}`,
        `${quote(label)} is no branch; write drying or wetting`,
      );
    }
    // A blank cell continues the branch above it, as merged cells are saved.
    current = branchIn(label) ?? current;
    if (!isSection(row)) branches.set(row, current);
  }
  return branches;
}

function pointsIn(sheet: Sheet, columns: Columns, name: string, notes: string[]): RetentionPoint[] {
  const branches = branchesOf(sheet, name);
  const rows = [...branches.keys()].map((row) => ({
    row,
    suction: sheet.number(row, columns.suction),
    water: sheet.number(row, columns.water),
  }));
  const whole = rows.flatMap(({ row, suction, water }) =>
    suction === null || water === null ? [] : [{ row, suction, water }],
  );
  const halved = rows.filter(({ suction, water }) => (suction === null) !== (water === null));
  if (halved.length > 0 && !columns.branch)
    notes.push(
      `Skipped for a missing value: line ${halved
        .slice(0, 10)
        .map(({ row }) => row.line)
        .join(", ")}.`,
    );

  if (!columns.branch && whole.some(({ row }) => !branches.get(row)))
    notes.push("Points that are not named drying or wetting were read as drying.");

  const logarithmic = /\bpf\b/.test(wordsOf(sheet.headers[columns.suction] ?? ""));
  const [positive, negative] = [1, -1].map((sign) =>
    whole.filter(({ suction }) => Math.sign(suction) === sign),
  );
  if (!logarithmic && positive.length > 0 && negative.length > 0) {
    const [odd] = positive.length < negative.length ? positive : negative;
    throw new InputError(
      `${name}, line ${odd.row.line}`,
      `${odd.suction} differs in sign from the other heads; give them all one sign`,
    );
  }
  const theta = asFractions(
    sheet,
    columns.water,
    whole.map(({ water }) => water),
    notes,
  );
  return whole.map(({ row, suction, water }, i) => {
    if (!(theta[i] >= 0 && theta[i] <= 1.05)) {
      throw new InputError(
        `${name}, line ${row.line}`,
        `${water} is no water content or saturation, which lie between 0 and 1`,
      );
    }
    return {
      branch: columns.branch ?? branches.get(row) ?? "drainage",
      suction: logarithmic ? 10 ** suction : Math.abs(suction),
      theta: theta[i],
    };
  });
}

/** Reads head or pressure against water content or saturation. */
export function readRetention(sheet: Sheet, name: string): Retention {
  if (sheet.rows.length > LIMITS.tableRows)
    throw new InputError(name, `has more than the limit of ${showCount(LIMITS.tableRows)} rows`);
  const notes: string[] = [];
  const pairs = columnsOf(sheet, name, notes);
  const units = new Set(
    pairs
      .map(({ suction }) => sheet.headers[suction] ?? "")
      .map((header) => (/\bpf\b/.test(wordsOf(header)) ? "cmH2O" : unitIn(header))),
  );
  if (units.size > 1) throw new InputError(name, "gives its two branches different units; convert one");
  const distinct = new Map(
    pairs
      .flatMap((pair) => pointsIn(sheet, pair, name, notes))
      .map((point) => [JSON.stringify(point), point]),
  );
  if (distinct.size === 0) throw new InputError(name, "has no row with both a suction and a water content");
  const points = [...distinct.values()].sort(
    (a, b) => a.branch.localeCompare(b.branch) || a.suction - b.suction || b.theta - a.theta,
  );
  const split = points.filter(({ branch, suction, theta }, n) => {
    const before = points[n - 1];
    return before?.branch === branch && before.suction === suction && before.theta - theta > 0.03;
  });
  if (split.length > 1)
    notes.push(
      "Water contents at one suction differ widely. If the file holds several samples, name them in a column.",
    );
  return {
    points,
    unit: [...units][0] ?? null,
    saturation: SATURATION.test(wordsOf(sheet.headers[pairs[0].water] ?? "")),
    notes: [...new Set(notes)],
  };
}
