import {
  labelled,
  line,
  text,
  padded,
  type Axis,
  type Figure,
  type Mark,
} from "../../formats/figure/figure.ts";
import { saturationAxis } from "../../formats/figure/profile.ts";
import type { Role } from "../../formats/figure/style.ts";
import { extent, roundUp } from "../../kernels/numbers.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { paperModel, solveTheory } from "../../kernels/theory/theory.ts";
import { pressureName } from "../../presentation/terms.ts";
import type { Scene } from "../state/roles.ts";
import { observerOf } from "../state/observer.ts";

/** In widths of a usual front: the least that a close-up shows to each side of x = 0. */
const REACH = 3;

/** How far from x = 0 the pressure has made nine tenths of its step, but no more than a tenth of the chart. */
function layerThickness(lab: Scene): number {
  const [{ model, reach }, { frame }] = [lab.analysis, lab];
  const theory = observerOf(lab).theory(model);
  const step = theory?.observed?.layer?.pressureStep;
  if (!step || !frame) return 0;
  const sides = [-1, 1].map((way) => {
    const level = (theory.limit?.interface.pressure ?? NaN) + (way * step) / 2;
    const settled = frame.x.filter(
      (x, i) => way * x > 0 && Math.abs(frame.p[i] - level) < 0.1 * Math.abs(step),
    );
    return Math.abs(settled.at(way > 0 ? 0 : -1) ?? 0);
  });
  return roundUp(Math.min(Math.max(...sides), reach / 10) || 1e-300);
}

/** The run's cells about x = 0, against x/δ. */
function closeUp(lab: Scene): { axis: Axis; x: number[]; S: number[]; p: number[] } {
  const { inspector, frame } = lab;
  const { model, plan } = lab.analysis;
  const reach = Math.max(
    REACH * (plan?.usualWidth ?? 1),
    1.5 * layerThickness(lab),
    plan?.mesh === "uniform" ? 4 * plan.dx : 0,
  );
  const { x = [], S = [], p = [] } = inspector.detail([-reach, reach]) ?? frame ?? {};
  const unit = model.scales.delta * model.scales.length;
  const inside = Array.from(x, (_, i) => i).filter(
    (i) => (x[i + 1] ?? 0) >= -reach && (x[i - 1] ?? 0) <= reach,
  );
  return {
    axis: { label: model.scales.units ? "x/(δ L)" : "x/δ", range: [-reach / unit, reach / unit] },
    x: inside.map((i) => x[i] / unit),
    S: inside.map((i) => S[i]),
    p: inside.map((i) => p[i]),
  };
}

function stepLine(
  role: Role,
  { range: [from, to] }: Axis,
  above: number,
  below: number,
  label: string,
): Mark {
  return line(role, [from, 0, 0, to], [above, above, below, below], label);
}

export function layerFigure(lab: Scene): Figure {
  const { axis, x, S } = closeUp(lab);
  const { analysis } = lab;
  const own = analysis.theory.limit?.interface;
  const paper =
    analysis.theory.observed?.layer?.shifts && solveTheory(paperModel(analysis.model)).limit?.interface;
  const sides = [paper, own].flatMap((each) => (each ? [each.above, each.below] : []));
  return {
    title: "The shock at x = 0",
    caption:
      "In x/δ this picture does not change as δ shrinks. Cells that overshot at the start stay frozen beside the shock.",
    x: axis,
    y: {
      ...saturationAxis(analysis),
      range: padded(extent([...S, ...sides, ...(S.length > 0 ? [] : [0, 1])]), 0.1),
    },
    marks: [
      line("run", x, S, "run"),
      ...(own ? [stepLine("limit", axis, own.above, own.below, paper ? "measured limit" : "limit")] : []),
      ...(paper ? [stepLine("paper", axis, paper.above, paper.below, "paper's limit")] : []),
    ],
  };
}

export function layerPressureFigure(lab: Scene): Figure {
  const { axis, x, p } = closeUp(lab);
  const { model } = lab.analysis;
  const unit = model.scales.units?.pressure;
  const theory = observerOf(lab).theory(model);
  const middle = theory?.limit?.interface.pressure ?? NaN;
  const step = theory?.observed?.layer?.pressureStep ?? 0;
  const [above, below] = [middle - step / 2, middle + step / 2];
  const stepMarks = [
    stepLine("limit", axis, above, below, "measured limit"),
    text("limit", 0.1 * axis.range[1], middle, `step ${withUnit(step, unit, 2)}`, [1, 0]),
  ];
  return {
    title: "Its pressure step",
    caption:
      "A steady flux through frozen cells needs a fall in pressure, which does not shrink with δ. The paper's limit has none.",
    x: axis,
    y: {
      label: labelled(pressureName(lab.analysis.model), unit),
      range: padded(p.length > 0 ? extent([...p, above, below]) : [0, 1], 0.15),
    },
    marks: [line("run", x, p, "run"), ...(step === 0 ? [] : stepMarks)],
  };
}
