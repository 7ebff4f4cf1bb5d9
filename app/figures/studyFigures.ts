import { dots, labelled, line, text, type Figure, type Mark } from "../../formats/figure/figure.ts";
import type { Role } from "../../formats/figure/style.ts";
import { logRange } from "../../formats/figure/ticks.ts";
import type { Imported } from "../../formats/data/options.ts";
import { LIMITS } from "../../kernels/model/limits.ts";
import { extent, linspace } from "../../kernels/numbers.ts";
import { effectiveSaturation } from "../../kernels/model/retention.ts";
import { show } from "../../kernels/text.ts";
import type { Lab } from "../state/lab.ts";
import type { Task } from "../state/task.ts";
import { padded } from "./shared.ts";

interface Series {
  roles: [line: Role, dots: Role];
  label: string;
  values: (number | null)[];
  orders?: (number | null)[];
}

/** Distances on log axes, with the observed order between each pair of points. */
function convergencePlane<Row>(
  task: Task<Row>,
  xLabel: string,
  yLabel: string,
  sizes: number[],
  all: Series[],
  span: number[] = [],
): Pick<Figure, "x" | "y" | "marks" | "absent"> {
  const marks = all.flatMap(({ roles, label, values, orders = [] }): Mark[] => {
    const y = values.map((value) => (value !== null && value > 0 ? value : NaN));
    const slopes = orders.flatMap((order, n) =>
      order === null
        ? []
        : text(
            "point",
            Math.sqrt(sizes[n] * sizes[n - 1]),
            Math.sqrt(y[n] * y[n - 1]),
            (Math.abs(order) < 0.005 ? 0 : order).toFixed(2).replace("-", "−"),
            [0.3, -1],
          ),
    );
    return [line(roles[0], sizes, y, label), dots(roles[1], sizes, y), ...slopes];
  });
  return {
    x: { label: xLabel, range: logRange([...sizes, ...span]), log: true },
    y: {
      label: yLabel,
      range: logRange(all.flatMap(({ values }) => values.map((value) => value ?? NaN))),
      log: true,
    },
    marks,
    absent: task.rows.length > 0 ? undefined : (task.error ?? (task.busy ? "Running…" : "Not run yet.")),
  };
}

export function deltaFigure({ studies: { delta }, analysis }: Lab): Figure {
  const { rows } = delta;
  return {
    title: "As capillarity vanishes",
    caption:
      "The distance of the run from each limit at the last time, on the adaptive mesh and with τ in proportion to δ.",
    ...convergencePlane(
      delta,
      "δ",
      labelled("distance", analysis.model.scales.units?.length),
      rows.map((row) => row.delta),
      [
        {
          roles: ["classical", "point"],
          label: "from the classical solution",
          values: rows.map((row) => row.classicalL1),
        },
        { roles: ["run", "point"], label: "from the paper's limit", values: rows.map((row) => row.l1) },
        {
          roles: ["observed", "mismatch"],
          label: "from the observed limit",
          values: rows.map((row) => row.observedL1),
        },
      ],
      [1e-6, 1],
    ),
  };
}

export function meshFigure({ studies: { mesh }, analysis }: Lab): Figure {
  const { rows } = mesh;
  const unit = analysis.model.scales.units?.length;
  return {
    title: "As the mesh is refined",
    caption:
      "Numerical error is the distance from a run that is twice as fine. Where it lies far below the distance from the limit, that distance is the effect of δ.",
    ...convergencePlane(
      mesh,
      labelled("dx", unit),
      labelled("distance", unit),
      rows.map((row) => row.dx),
      [
        { roles: ["run", "point"], label: "from the predicted limit", values: rows.map((row) => row.l1) },
        {
          roles: ["path", "point"],
          label: "numerical error",
          values: rows.map((row) => row.error),
          orders: rows.map((row) => row.order),
        },
      ],
    ),
  };
}

export function speedFigure({ studies: { timing } }: Lab): Figure {
  const sizes = [...new Set(timing.rows.map(({ cells }) => cells))];
  const seconds = (kernel: string): (number | null)[] =>
    sizes.map(
      (size) =>
        (timing.rows.find(({ backend, cells }) => backend === kernel && cells === size)?.milliseconds ??
          NaN) / 1000,
    );
  const software = timing.rows.some((row) => row.software);
  return {
    title: "Both kernels on this machine",
    caption:
      "A short run in which every cell moves, on uniform meshes up to the limit. GB/s counts the bytes that the GPU's solves must move.",
    ...convergencePlane(
      timing,
      "cells",
      "seconds",
      sizes,
      [
        { roles: ["run", "point"], label: "CPU", values: seconds("cpu") },
        {
          roles: ["path", "point"],
          label: software ? "GPU kernel, on a software adapter" : "GPU",
          values: seconds("gpu"),
        },
      ],
      [1000, LIMITS.cells],
    ),
  };
}

export function fitFigure({ points, fit, unit, saturation }: NonNullable<Imported["retention"]>): Figure {
  const range = logRange(points.map(({ suction }) => suction));
  const suctions = linspace(Math.log(range[0]), Math.log(range[1]), 300).map(Math.exp);
  const branches = (["drainage", "imbibition"] as const).flatMap((name) =>
    fit[name] ? [{ name, shape: fit[name] }] : [],
  );
  const exponent = fit.model === "vanGenuchten" ? "n" : "λ";
  return {
    title: "Measured points over their fit",
    caption: `${branches.map(({ name, shape }) => `${name === "drainage" ? "Drying" : "Wetting"}: α = ${show(shape.alpha, 4)}, ${exponent} = ${show(shape.n, 4)}.`).join(" ")} θ_r = ${show(fit.thetaR, 4)}, θ_s = ${show(fit.thetaS, 4)}; root-mean-square error ${show(fit.rmse)}.`,
    x: { label: labelled("suction", unit.replace("H2O", " H₂O")), range, log: true },
    y: {
      label: saturation ? "saturation" : "water content θ",
      range: padded(extent([0, fit.thetaS, ...points.map(({ theta }) => theta)]), 0.04),
    },
    marks: branches.flatMap(({ name, shape }) => {
      const own = points.filter(({ branch }) => branch === name);
      return [
        line(
          name,
          suctions,
          suctions.map(
            (at) => fit.thetaR + (fit.thetaS - fit.thetaR) * effectiveSaturation(fit.model, shape, at),
          ),
          name === "drainage" ? "drying" : "wetting",
        ),
        dots(
          `${name}Data`,
          own.map(({ suction }) => Math.max(suction, range[0])),
          own.map(({ theta }) => theta),
        ),
      ];
    }),
  };
}
