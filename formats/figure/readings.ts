import {
  type Series,
  type SeriesQuantity,
  unitOfMeasured,
} from "../../kernels/analysis/measurements/series.ts";
import type { Model } from "../../kernels/model/model.ts";
import { extent } from "../../kernels/numbers.ts";
import { band, dots, type Figure, labelled, line, type Mark, padded } from "./figure.ts";
import { SENSOR_ROLES } from "./series.ts";

// Readings over the run's curves, and their residuals.

/** A series with the run's value for each reading, and half the width of the band about that. */
export interface Compared {
  series: Series;
  curve?: number[];
  band?: number[];
}

const LABELS: Record<SeriesQuantity, string> = {
  theta: "water content θ",
  S: "saturation S",
  head: "head",
  inflow: "inflow",
  outflow: "outflow",
  topFlux: "flux at the top",
  bottomFlux: "flux at the bottom",
};
/** Of one series. */
const MOST_POINTS = 600;

const isProfile = ({ depths }: Series): boolean => depths?.some((depth) => depth !== depths[0]) ?? false;

/** The series that share a chart: those of one quantity, against time or against depth. */
export function chartsOf(all: Compared[]): Compared[][] {
  const keyOf = ({ series }: Compared): string => `${series.quantity} ${isProfile(series)}`;
  return [...new Set(all.map(keyOf))].map((key) => all.filter((own) => keyOf(own) === key));
}

/** Gives any values of a series in the order of its axis, and no more than can be seen. */
function along(series: Series): { x: number[]; pick: (values: number[]) => number[] } {
  const all = (isProfile(series) && series.depths) || series.t;
  const stride = Math.ceil(all.length / MOST_POINTS);
  const order = [...all.keys()].filter((k) => k % stride === 0).sort((a, b) => all[a] - all[b]);
  const pick = (values: number[]): number[] => order.map((k) => values[k]);
  return { x: pick(all), pick };
}

function figureOf(
  model: Model,
  [{ series }]: Compared[],
  title: string,
  label: string,
  marks: Mark[],
): Figure {
  const { units } = model.scales;
  const span = (axis: "x" | "y"): [number, number] =>
    extent(marks.flatMap((mark) => ("role" in mark && mark.kind !== "text" ? Array.from(mark[axis]) : [])));
  return {
    title,
    caption: "Dots are readings, and lines the run at their times and depths.",
    x: {
      label: isProfile(series) ? labelled("depth", units?.length) : labelled("time t", units?.time),
      range: padded(span("x"), 0.02),
    },
    y: { label: labelled(label, unitOfMeasured(model, series.quantity)), range: padded(span("y"), 0.06) },
    marks: marks.toSorted((a, b) => Number(b.kind === "area") - Number(a.kind === "area")),
  };
}

const roleOf = (n: number): (typeof SENSOR_ROLES)[number] => SENSOR_ROLES[n % SENSOR_ROLES.length];

export function readingsFigure(model: Model, chart: Compared[]): Figure {
  const marks = chart.flatMap(({ series, curve, band: half }, n) => {
    const { x, pick } = along(series);
    const edge = (way: number): number[] => pick(curve?.map((own, k) => own + way * (half?.[k] ?? 0)) ?? []);
    const name = n < SENSOR_ROLES.length ? series.name.replace(/^.* at /, "") : undefined;
    return [
      ...(curve && half ? [band(x, edge(-1), edge(1), n === 0 ? "95% band" : undefined)] : []),
      dots(roleOf(n), x, pick(series.values), name),
      ...(curve ? [line(roleOf(n), x, pick(curve))] : []),
    ];
  });
  const label = LABELS[chart[0].series.quantity];
  return figureOf(model, chart, `Measured ${label}`, label, marks);
}

/** The band is often thinner than the run's own line, and can be seen only here. */
export function residualsFigure(model: Model, chart: Compared[]): Figure {
  const marks = chart.flatMap(({ series, curve, band: half }, n) => {
    const { x, pick } = along(series);
    return [
      ...(half ? [band(x, pick(half.map((own) => -own)), pick(half))] : []),
      line("boundary", extent(x), [0, 0]),
      ...(curve ? [dots(roleOf(n), x, pick(series.values.map((value, k) => value - curve[k])))] : []),
    ];
  });
  return {
    ...figureOf(model, chart, "Readings less the run", "residual", marks),
    caption: "A good model leaves no pattern here.",
  };
}
