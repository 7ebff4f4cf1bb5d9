import type { Picture, Three, Verification } from "../kernels/analysis/verification/report.ts";
import type { Model } from "../kernels/model/model.ts";
import { extent } from "../kernels/numbers.ts";
import { show } from "../kernels/text.ts";
import { dots, labelled, line, padded, type Figure, type Mark } from "./figure/figure.ts";
import type { Role } from "./figure/style.ts";
import { logRange } from "./figure/ticks.ts";
import type { Table } from "./series.ts";

// A verification as tables and charts. The command and the page both show these.

export function distanceTable({ scales: { units } }: Model, { files }: Verification): Table {
  const lengths = ["dx", "from the run", "from the limit", "error in mass"].map((name) =>
    labelled(name, units?.length),
  );
  return {
    header: ["file", labelled("t", units?.time), ...lengths],
    rows: files.flatMap(({ file, dx, distances }) =>
      distances.map(({ t, run, limit, mass }) => [file, t, dx, run, limit, mass]),
    ),
  };
}

export const seriesTable = ({ series }: Verification): Table => ({
  header: ["file", "against time", "readings", "root mean square gap", "largest gap"],
  rows: series.map(({ file, name, unit, count, rmse, largest }) => [
    file,
    labelled(name, unit ?? undefined),
    count,
    rmse,
    largest,
  ]),
});

/** The shocks of each file at its last time. */
export function shockTable({ scales: { units } }: Model, { files }: Verification): Table {
  const rows = files.flatMap(({ file, distances }) => {
    const { fronts, shocks } = distances[distances.length - 1];
    const row = (what: string, { found, run, limit }: Three): Table["rows"][number] => [
      file,
      what,
      found,
      run,
      limit,
      found === null ? null : found - (run ?? limit),
    ];
    return [
      ...fronts.map((front, n) => row(labelled(`x of front ${n + 1}`, units?.length), front)),
      ...shocks.flatMap(({ x, above, below }) => [
        row(`S above x = ${show(x)}`, above),
        row(`S below x = ${show(x)}`, below),
      ]),
    ];
  });
  return { header: ["file", "at its last time", "found", "run", "limit", "error"], rows };
}

export function orderFigure(
  { scales: { units } }: Model,
  { files, t, order, limitOrder, reference }: Verification,
): Figure {
  const meshes = files
    .map(({ dx, distances }) => ({
      dx,
      ...(distances.find((own) => own.t === t) ?? distances[distances.length - 1]),
    }))
    .sort((a, b) => a.dx - b.dx);
  const sizes = meshes.map(({ dx }) => dx);
  const values = (key: "run" | "limit"): number[] => meshes.map((mesh) => mesh[key] || NaN);
  const series = (key: "run" | "limit", role: Role, slope: number | null): Mark[] =>
    values(key).some(Number.isFinite)
      ? [
          line(role, sizes, values(key), `from the ${key}${slope === null ? "" : `: order ${show(slope)}`}`),
          dots("point", sizes, values(key)),
        ]
      : [];
  return {
    title: "As its mesh is refined",
    caption: `Distances${t === null ? "" : ` at t = ${show(t, 6)}`}. That from the limit levels off at the effect of δ.`,
    x: { label: labelled("dx", units?.length), range: logRange(sizes), log: true },
    y: {
      label: labelled("distance", units?.length),
      range: logRange([...values("run"), ...values("limit")]),
      log: true,
    },
    marks: [...series("limit", "limit", limitOrder), ...(reference ? series("run", "run", order) : [])],
  };
}

const MOST_POINTS = 4000;

export function pictureFigure(
  { scales: { units } }: Model,
  { name, t, faces, S, run, limit }: Picture,
): Figure {
  const stride = Math.ceil(S.length / MOST_POINTS);
  const thinned = (values: Float64Array): Float64Array => values.filter((_, i) => i % stride === 0);
  const x = thinned(S.map((_, i) => (faces[i] + faces[i + 1]) / 2));
  return {
    title: `Its finest mesh at t = ${show(t, 6)}`,
    caption: `${name}, with the run and the limit as means over its own cells.`,
    x: { label: labelled("x", units?.length), range: [faces[0], faces[S.length]] },
    y: {
      label: "S",
      range: padded(extent([...thinned(S), ...thinned(run ?? S), ...thinned(limit ?? S)]), 0.05),
    },
    marks: [
      ...(run ? [line("run", x, thinned(run), "run")] : []),
      ...(limit ? [line("limit", x, thinned(limit), "limit")] : []),
      (x.length > 150 ? line : dots)("overlay", x, thinned(S), "the file"),
    ],
  };
}
