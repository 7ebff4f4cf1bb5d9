import { dots, line, text, type Figure } from "../../formats/figure/figure.ts";
import { timeLabel } from "../../formats/figure/profile.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { stationaryPeriod, stationaryShockAt, type StationaryShock } from "../../kernels/theory/shocksAt.ts";
import type { Scene } from "../state/roles.ts";
import { bareFluxFigure } from "./fluxFigures.ts";
import { planeWithStates } from "./pressureFigures.ts";

// The stationary shock of the limit at the time on show.

/** The shock with its place and time in words, or else a sentence on why there is none. */
export function shockOnShow({ analysis: { model, forecast }, t }: Scene): {
  shock: StationaryShock | null;
  where: string;
  absent?: string;
} {
  const shock = stationaryShockAt(model, forecast, t);
  const now = timeLabel(model, t);
  if (shock) return { shock, where: `at x = ${withUnit(shock.x, model.scales.units?.length)} and ${now}` };
  const period = stationaryPeriod(forecast);
  const [from, until] = (period ?? []).map((time) =>
    withUnit(Math.min(time, model.endTime), model.scales.units?.time),
  );
  const absent = period
    ? `No shock stands still at ${now}. One does between t = ${from} and ${until}.`
    : `No shock stands still up to ${timeLabel(model, model.endTime)}.`;
  return { shock, where: "", absent };
}

/** The states under judgement: the user's, or else those of that shock, or of the step. */
export function judgedStates(lab: Scene): [number, number] {
  if (lab.session.shock) return lab.session.shock;
  const [{ shock }, { step }] = [shockOnShow(lab), lab.analysis.model.initial];
  return shock ? [shock.above, shock.below] : [step?.top.S ?? 0.8, step?.bottom.S ?? 0.2];
}

export function shockFluxFigure(lab: Scene): Figure {
  const { shock, where, absent } = shockOnShow(lab);
  const figure = {
    ...bareFluxFigure(lab.analysis),
    title: "The stationary shock: equal flux",
    caption: `Its two sides, ${where}, pass the same flux. Where hysteresis holds it, that is less than the classical solution's.`,
    absent,
  };
  if (!shock) return figure;
  const { above, below } = shock;
  const F = lab.analysis.model.scales.gravity * shock.flux;
  return {
    ...figure,
    marks: [
      ...figure.marks,
      ...[above, below].map((S) => line("guide", [S, S], [0, F])),
      line("stationary", [above, below], [F, F]),
      dots("state", [above, below], [F, F]),
      text("state", above, F, "above", [1.5 * Math.sign(above - below), 0]),
      text("state", below, F, "below", [1.5 * Math.sign(below - above), 0]),
    ],
  };
}

export function shockPressureFigure(lab: Scene): Figure {
  const { shock, where, absent } = shockOnShow(lab);
  const figure = {
    ...planeWithStates(lab.analysis),
    title: "The stationary shock: equal pressure",
    caption: `Its two sides, ${where}, also share one pressure. A level line joins them, which a single curve could not do.`,
    absent:
      absent ??
      (shock?.pressure === null ? `The limit does not fix the pressure of the shock ${where}.` : undefined),
  };
  if (!shock || shock.pressure === null) return figure;
  const { above, below, pressure: p } = shock;
  return {
    ...figure,
    marks: [
      ...figure.marks,
      line("stationary", [above, below], [p, p]),
      dots("state", [above, below], [p, p]),
      text("state", above, p, "above", [0.5, 1]),
      text("state", below, p, "below", [-1, -0.8]),
    ],
  };
}
