import { InputError } from "../../kernels/errors.ts";
import type { RetentionPoint } from "../../kernels/physics/retention/fitted.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { quote, showCount } from "../../kernels/text.ts";
import { rangeOf, type ReadLine } from "./account.ts";
import { branchesOf, loopIn } from "./branches.ts";
import { columnsOf, type Columns } from "./columns.ts";
import { permeabilityColumns, suctionIn, waterIn, type TableOptions } from "./meanings.ts";
import { asFractions, looksNumeric, type Sheet, type SheetRow } from "./sheet.ts";

/** A measured retention curve, or a pair. */
export interface Retention {
  /** Sorted, with repeats removed. A suction is below 0 only where a capillary pressure changes sign. */
  points: RetentionPoint[];
  /** The suction's unit, if the file gives one. */
  unit: string | null;
  /** Whether the file holds saturations, and so says nothing of porosity. */
  saturation: boolean;
  /** Measured relative permeabilities, by ascending θ. */
  permeabilities?: { theta: number; kw: number; kn: number }[];
  read: ReadLine[];
  notes: string[];
}

type Point = RetentionPoint & { row: SheetRow };

/** A longer table, as from a logger, is thinned to this many points. */
const THINNED = 2000;

const lineFor = (
  sheet: Sheet,
  column: number,
  meaning: string,
  unit: string,
  values: number[],
): ReadLine => ({
  source: sheet.given[column] ?? `column ${column + 1}`,
  meaning,
  unit,
  range: rangeOf(values),
  option: sheet.given[column] ? "columns" : undefined,
});

function wholeRows(
  sheet: Sheet,
  among: SheetRow[],
  columns: Columns,
  notes: string[],
): { row: SheetRow; suction: number; water: number }[] {
  const rows = among.map((row) => ({
    row,
    suction: sheet.number(row, columns.suction),
    water: sheet.number(row, columns.water),
  }));
  const halved = rows
    .filter(({ suction, water }) => (suction === null) !== (water === null))
    .map(({ row }) => row.line);
  if (halved.length > 0 && !columns.branch)
    notes.push(`Skipped for a missing value: line ${halved.slice(0, 10).join(", ")}.`);
  return rows.flatMap(({ row, suction, water }) =>
    suction === null || water === null ? [] : [{ row, suction, water }],
  );
}

function curveIn(
  sheet: Sheet,
  columns: Columns,
  name: string,
  options: TableOptions,
  notes: string[],
): Omit<Retention, "notes"> & { points: Point[] } {
  const head = suctionIn(sheet.headers[columns.suction] ?? "", name, options);
  const content = waterIn(sheet, columns.water, name, options, notes);
  const branches = branchesOf(sheet, name);
  const whole = wholeRows(sheet, [...branches.keys()], columns, notes);

  const [positive, negative] = [1, -1].map((sign) =>
    whole.filter(({ suction }) => Math.sign(suction) === sign),
  );
  const mixed = !head.logarithmic && positive.length > 0 && negative.length > 0;
  if (mixed && !head.signed) {
    const [odd] = positive.length < negative.length ? positive : negative;
    throw new InputError(
      `${name}, line ${odd.row.line}`,
      `${odd.suction} differs in sign from the other heads; give them all one sign`,
    );
  }
  const suctions = whole.map(({ suction }) => (mixed ? head.value(suction) : Math.abs(head.value(suction))));
  const named = Boolean(columns.branch) || whole.some(({ row }) => branches.get(row));
  const loop = named ? null : loopIn(suctions);
  if (loop)
    notes.push(
      "The suction turns once, so the rows were read as a loop: drying while it rises, and wetting while it falls.",
    );
  else if (!columns.branch && whole.some(({ row }) => !branches.get(row)))
    notes.push("Points that are not named drying or wetting were read as drying.");

  const waters = whole.map(({ water }) => water);
  const points = asFractions(sheet, columns.water, waters, notes).map((fraction, i) => {
    const [{ row, water }, theta] = [whole[i], content.value(fraction)];
    if (!(theta >= 0 && theta <= 1.05))
      throw new InputError(
        `${name}, line ${row.line}`,
        `${water} is no water content or saturation, which lie between 0 and 1`,
      );
    return {
      branch: columns.branch ?? loop?.[i] ?? branches.get(row) ?? "drainage",
      suction: suctions[i],
      theta,
      row,
    };
  });
  const on = [...new Set(points.map(({ branch }) => (branch === "drainage" ? "drying" : "wetting")))].join(
    " and ",
  );
  const read = [
    lineFor(
      sheet,
      columns.suction,
      mixed ? "capillary pressure, with its sign" : head.meaning,
      head.written,
      whole.map(({ suction }) => suction),
    ),
    lineFor(sheet, columns.water, `${content.meaning}, ${on}`, content.written, waters),
  ];
  return { points, unit: head.unit ?? null, saturation: content.saturation, read };
}

function permeabilitiesIn(
  sheet: Sheet,
  points: Point[],
  [wet, dry]: number[],
): NonNullable<Retention["permeabilities"]> {
  const rows = points.flatMap(({ row, theta, branch }) => {
    const [kw, kn] = [sheet.number(row, wet), sheet.number(row, dry)];
    return kw === null || kn === null || branch !== points[0].branch ? [] : { theta, kw, kn };
  });
  return rows.sort((a, b) => a.theta - b.theta);
}

/** Reads head or pressure against water content or saturation. */
export function readRetention(sheet: Sheet, name: string, options: TableOptions = {}): Retention {
  const notes: string[] = [];
  const pairs = columnsOf(sheet, name, notes);
  const curves = pairs.map((pair) => curveIn(sheet, pair, name, options, notes));
  if (new Set(curves.map(({ unit }) => unit)).size > 1)
    throw new InputError(name, "gives its two branches different units; convert one");
  const distinct = new Map(
    curves
      .flatMap(({ points }) => points)
      .map(({ branch, suction, theta }) => [`${branch} ${suction} ${theta}`, { branch, suction, theta }]),
  );
  if (distinct.size === 0) throw new InputError(name, "has no row with both a suction and a water content");
  const all = [...distinct.values()].sort(
    (a, b) => a.branch.localeCompare(b.branch) || a.suction - b.suction || b.theta - a.theta,
  );
  const stride = all.length > LIMITS.tableRows ? Math.ceil(all.length / THINNED) : 1;
  if (stride > 1)
    notes.push(`The ${showCount(all.length)} rows were thinned to one in ${stride}, in order of suction.`);
  const points = all.filter(
    ({ branch }, n) => n % stride === 0 || all[n - 1].branch !== branch || all[n + 1]?.branch !== branch,
  );
  const split = points.filter(({ branch, suction, theta }, n) => {
    const before = points[n - 1];
    return before?.branch === branch && before.suction === suction && before.theta - theta > 0.03;
  });
  if (split.length > 1)
    notes.push(
      "Water contents at one suction differ widely. If the file holds several samples, name them in a column.",
    );

  const read = [
    ...new Map(curves.flatMap((curve) => curve.read).map((line) => [JSON.stringify(line), line])).values(),
  ];
  const flowing = permeabilityColumns(sheet) ?? [];
  const permeabilities = flowing.length > 0 ? permeabilitiesIn(sheet, curves[0].points, flowing) : [];
  flowing.forEach((column, n) =>
    read.push(
      lineFor(
        sheet,
        column,
        n === 0 ? "k_w" : "k_n",
        "",
        permeabilities.map(({ kw, kn }) => (n === 0 ? kw : kn)),
      ),
    ),
  );
  const used = [...pairs.flatMap(({ suction, water }) => [suction, water]), ...flowing];
  const unused = sheet.given.filter(
    (header, i) => header && !used.includes(i) && looksNumeric(sheet.rows.at(-1)?.cells[i] ?? ""),
  );
  if (unused.length > 0)
    notes.push(`Columns of numbers that are not fitted: ${unused.slice(0, 12).map(quote).join(", ")}.`);
  return {
    ...curves[0],
    points,
    ...(permeabilities.length > 1 && { permeabilities }),
    read,
    notes: [...new Set(notes)],
  };
}
