import { type Measured, nameOfSeries, type Series } from "../../kernels/analysis/measurements/series.ts";
import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { rangeOf, type ReadLine } from "../data/account.ts";
import { fieldsOf, numberIn, type Output, outputOf } from "./hydrusOutput.ts";
import { type Context, pressureSizeOf } from "./quantity.ts";

// HYDRUS-1D's OBS_NODE.OUT and T_LEVEL.OUT: a row for each time.

const NAMES = /^ *time +(h +theta|rTop)\b.*$/im;

export const isSeriesFile = (text: string): boolean => NAMES.test(text.slice(0, 50_000));

interface Column extends Pick<Series, "name" | "quantity"> {
  column: number;
  factor: number;
  depth?: number;
}

function volumeColumns(names: string[], { perLength }: Output, name: string): Column[] {
  return Object.entries({ inflow: "sum(vTop)", outflow: "sum(vBot)" }).map(([quantity, header]) => {
    if (!names.includes(header)) throw new InputError(name, `has no column ${header}`);
    return {
      name: quantity,
      quantity: quantity as Measured,
      column: names.indexOf(header),
      factor: -perLength,
    };
  });
}

/** HYDRUS names its first ten nodes, so only those are read. */
function nodeColumns(
  text: string,
  names: string[],
  output: Output,
  name: string,
  { model }: Context,
): Column[] {
  const { units } = model.scales;
  if (!units)
    throw new InputError(name, "holds heads and water contents, but the scenario has no physical block");
  const heads = names.flatMap((each, column) => (each === "h" ? column : []));
  const factor = pressureSizeOf(model, `${output.length}H2O`);
  return [...text.matchAll(/Node\(\s*(\d+)\)/g)].slice(0, heads.length).flatMap(([, node], n): Column[] => {
    const depth = output.depths?.[Number(node) - 1];
    if (depth === undefined)
      throw new InputError(
        name,
        `needs its project's SELECTOR.IN and PROFILE.DAT beside it, for the depth of node ${node}`,
      );
    return [
      {
        name: nameOfSeries(model, "theta", { depth }),
        quantity: "theta",
        column: heads[n] + 1,
        factor: 1,
        depth,
      },
      { name: nameOfSeries(model, "head", { depth }), quantity: "head", column: heads[n], factor, depth },
    ];
  });
}

export function readSeriesFile(
  text: string,
  name: string,
  context: Context,
): { series: Series[]; read: ReadLine[]; notes: string[]; warnings: string[] } {
  const output = outputOf(text, name, context);
  const lines = text.split("\n");
  const first = lines.findIndex((line) => NAMES.test(line));
  const names = lines[first].trim().split(/\s+/);
  const columns =
    names[1] === "h" ? nodeColumns(text, names, output, name, context) : volumeColumns(names, output, name);
  const rows = lines.flatMap((line, n) =>
    n > first && /^\s*[\d.-]/.test(line) ? { fields: fieldsOf(line), place: `${name}, line ${n + 1}` } : [],
  );
  if (rows.length === 0) throw new InputError(name, "has no row of numbers");
  const numbers = (column: number): number[] =>
    rows.map(({ fields, place }) => numberIn(fields[column], place));
  const t = numbers(0).map((own) => round((own - (output.start ?? 0)) * output.perTime, 12));
  const series = columns.map(({ column, factor, depth, ...named }) => ({
    ...named,
    t,
    ...(depth !== undefined && { depths: t.map(() => depth) }),
    values: numbers(column).map((value) => factor * value + 0),
  }));
  const read = [{ column: 0, name: "time" }, ...columns.slice(0, 12)].map(({ column, name: meaning }) => ({
    source: names[column],
    meaning,
    unit: column === 0 ? output.time : names[column] === "theta" ? "" : output.length,
    range: rangeOf(numbers(column)),
  }));
  const notes = output.start === undefined ? ["Without its SELECTOR.IN, tInit was taken to be 0."] : [];
  return { series, read, notes, warnings: output.warnings };
}
