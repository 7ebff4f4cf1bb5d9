import type { Plan } from "../../kernels/discretisation/plan.ts";
import { isWaveless } from "../../kernels/model/flow.ts";
import type { Model } from "../../kernels/model/model.ts";
import { extent } from "../../kernels/numbers.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { contentAt, waterContentOf } from "../../kernels/scenario/waterContent.ts";
import type { Forecast } from "../../kernels/theory/evolution.ts";
import type { Evolution } from "../../kernels/theory/inTime.ts";
import { lapses, type Theory } from "../../kernels/theory/theory.ts";
import { hasPoints, labelled, line, padded, type Axis, type Figure, type Mark } from "./figure.ts";
import type { Framing } from "./framing.ts";
import type { Role } from "./style.ts";

/** A scenario with all that is known of it before any run. */
export interface Solved {
  model: Model;
  /** Null if it has a prediction but cannot be run. */
  plan: Plan | null;
  theory: Theory;
  forecast: Forecast;
  reach: number;
  framing: Framing;
}

/** Where the ends drive a column, depth is counted from its top. */
export function depthAxis({ model, framing, plan }: Solved): Axis {
  const shown = model.flow.ends === "driven" && plan ? { offset: plan.halfLength, scale: 1 } : undefined;
  return {
    label: labelled(
      `${model.flow.gravity > 0 ? "depth" : "distance"}${shown ? "" : " x"}`,
      model.scales.units?.length,
    ),
    range: framing.depth,
    variable: "x",
    shown,
  };
}

/** It shows water content where the scenario asks for that, and one soil's serves for all. */
export function saturationAxis({ model, framing }: Solved): Axis {
  const shown = waterContentOf(model.scenario);
  const label = shown ? "water content θ" : model.scales.units ? "effective saturation S" : "saturation S";
  return { label, range: framing.saturation, variable: "S", shown };
}

/** A line of S as one of θ. That jumps at a change of soil, so a limit gets a corner on each side of one. */
function inWaterContent({ scenario }: Model, mark: Mark): Mark {
  if (!hasPoints(mark)) return mark;
  const exact = mark.role === "limit" || mark.role === "classical";
  const boundaries = exact ? (scenario.layers ?? []).map(({ from }) => from) : [];
  const [x, y]: number[][] = [[], []];
  const add = (at: number, S: number, above = false): void => {
    x.push(at);
    y.push(contentAt(scenario, above ? at - 1e-9 * (Math.abs(at) + 1) : at, S));
  };
  for (let n = 0; n < mark.x.length; n++) {
    const [from, to] = [mark.x[n - 1], mark.x[n]];
    for (const boundary of boundaries.filter((at) => at > from && at <= to)) {
      const S = mark.y[n - 1] + ((mark.y[n] - mark.y[n - 1]) * (boundary - from)) / (to - from);
      add(boundary, S, true);
      if (boundary < to) add(boundary, S);
    }
    if (!(boundaries.includes(to) && mark.x[n + 1] === to)) add(to, mark.y[n]);
  }
  return { ...mark, x, y };
}

/** A figure of S against x as a soil profile, if it has physical units: with depth down the page, and θ in each soil. */
export function asProfile({ model }: Solved, figure: Figure): Figure {
  const { scenario, layers, scales } = model;
  if (!scales.units) return { ...figure, upright: model.plane !== null };
  if (!scenario.physical?.waterContent || waterContentOf(scenario)) return { ...figure, upright: true };
  const range = extent(layers.flatMap(({ from }) => [0, 1].map((S) => contentAt(scenario, from, S))));
  return {
    ...figure,
    upright: true,
    y: { label: "water content θ", range: padded(range, 0.03) },
    marks: figure.marks.map((mark) => inWaterContent(model, mark)),
  };
}

/** Where the rock changes. */
export function boundaryMarks({ layers }: Model): Mark[] {
  return layers.slice(1).map(({ from }) => line("boundary", [from, from], [-1, 2]));
}

export function timeLabel({ scales }: Model, t: number): string {
  return `t = ${withUnit(t, scales.units?.time, 4)}`;
}

export function evolutionLine(evolution: Evolution, t: number, role: Role, label?: string): Mark[] {
  const outline = evolution.outlineAt(t);
  return outline ? [line(role, outline.x, outline.S, label)] : [];
}

export function limitLabel({ model, theory }: Solved): string {
  if (model.plane) return "column's limit";
  if (isWaveless(model.flow)) return "similarity solution";
  return lapses(theory) ? "limit for small τ/δ only" : "predicted limit";
}
