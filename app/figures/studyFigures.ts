import { dots, labelled, line, text, type Figure, type Mark } from "../../formats/figure/figure.ts";
import type { Role } from "../../formats/figure/style.ts";
import { logRange } from "../../formats/figure/ticks.ts";
import type { Timing } from "../../kernels/analysis/studies/speed.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import type { Scene } from "../state/roles.ts";
import { studiesOf } from "../state/studies.ts";
import type { Task } from "../state/task.ts";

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
    absent: sizes.length > 0 ? undefined : (task.error ?? (task.busy ? "Running…" : "Not run yet.")),
  };
}

export function deltaFigure(lab: Scene): Figure {
  const { analysis } = lab;
  const delta = studiesOf(lab).delta(analysis.model);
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
        { roles: ["paper", "mismatch"], label: "from the paper's limit", values: rows.map((row) => row.l1) },
        {
          roles: ["run", "point"],
          label: "from the observed limit",
          values: rows.map((row) => row.observedL1),
        },
        { roles: ["path", "point"], label: "the run's own error", values: rows.map((row) => row.error) },
      ],
      [1e-6, 1],
    ),
  };
}

export function meshFigure(lab: Scene): Figure {
  const { analysis } = lab;
  const mesh = studiesOf(lab).mesh(analysis.model);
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

export const isOfPlane = ({ cycles }: Timing): boolean => cycles !== undefined;

export function speedFigure(lab: Scene, plane: boolean): Figure {
  const { timing } = studiesOf(lab);
  const rows = timing.rows.filter((row) => isOfPlane(row) === plane);
  const sizes = [...new Set(rows.map(({ cells }) => cells))];
  const perStep = (kernel: string): (number | null)[] =>
    sizes.map((size) => {
      const row = rows.find(({ backend, cells }) => backend === kernel && cells === size);
      return row ? row.milliseconds / row.steps : null;
    });
  const software = rows.some((row) => row.software);
  const series: Series[] = [
    { roles: ["run", "point"], label: "CPU", values: perStep("cpu") },
    {
      roles: ["path", "point"],
      label: software ? "GPU kernel, on a software adapter" : "GPU",
      values: perStep("gpu"),
    },
  ];
  const timed = series.filter(({ values }) => values.some((value) => value !== null));
  return {
    title: plane ? "A plane" : "A column",
    caption: `${timed.length > 1 ? "Both kernels on this" : "This"} machine, in a short run in which every cell moves.`,
    ...convergencePlane(timing, "cells", "milliseconds a step", sizes, timed, [1000, LIMITS.cells]),
  };
}
