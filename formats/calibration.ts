import type { Calibration } from "../presentation/calibration.ts";
import { labelled } from "./figure/figure.ts";
import type { Table } from "./series.ts";

// A calibration as tables. The command and the page both show these.

export const parameterTable = ({ parameters }: Calibration): Table => ({
  header: ["parameter", "value", "95% from", "to"],
  rows: parameters.map(({ field, unit, value, low, high }) => [
    labelled(field, unit ?? undefined),
    value,
    low,
    high,
  ]),
});

export const correlationTable = ({ parameters, correlation }: Calibration): Table => ({
  header: ["correlation", ...parameters.slice(1).map((_, n) => `(${n + 1})`)],
  rows: correlation
    .map((row, i) => [
      `(${i + 1}) ${parameters[i].field}`,
      ...row.slice(0, -1).map((own, j) => (j <= i ? Number(own.toFixed(2)) : null)),
    ])
    .filter(() => parameters.length > 1),
});

export const misfitTable = ({ series }: Pick<Calibration, "series">): Table => {
  const checked = series.some(({ error }) => error !== null);
  return {
    header: ["series", "readings", "rms misfit", ...(checked ? ["the run's own error"] : [])],
    rows: series.map(({ name, count, rmse, error }) => [name, count, rmse, ...(checked ? [error] : [])]),
  };
};

export const lawTable = ({ laws = [] }: Calibration): Table => ({
  header: ["law", "AICc over the best", "rms misfit", "parameters"],
  rows: laws.map(({ law, aicc, rmse, parameters }) => [law, aicc - laws[0].aicc, rmse, parameters]),
});
