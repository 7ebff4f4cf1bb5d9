import { balanceFigure, sensorFigure } from "../../formats/figure/series.ts";
import type { SensorLog } from "../../formats/series.ts";
import { sensorAt } from "../../kernels/analysis/measurements/sensors.ts";
import { round } from "../../kernels/numbers.ts";
import type { Scene } from "../state/roles.ts";
import type { FigureMaker } from "./shared.ts";

/** Where the sensors are until the user moves them, as shares of the column. */
const USUAL_DEPTHS = [0, 0.1, 0.25, 0.5];

/** The sensors' record. A place that was clicked on the profile takes the place of the chosen depths. */
export function sensorLog({ analysis: { model, plan, reach }, session, attempt }: Scene): SensorLog {
  const halfLength = plan?.halfLength ?? reach;
  const chosen = session.probe === undefined ? session.depths : [round(session.probe + halfLength, 4)];
  const within = chosen?.filter((depth) => depth >= 0 && depth <= 2 * halfLength) ?? [];
  const depths = within.length > 0 ? within : USUAL_DEPTHS.map((share) => round(2 * share * halfLength, 3));
  const entries = (attempt?.frames ?? []).map((frame) => ({
    t: frame.t,
    states: depths.map((depth) => sensorAt(model, frame, depth - halfLength)),
  }));
  return { halfLength, depths, entries };
}

export const flowFigures = {
  balance: ({ analysis, attempt, t }) => balanceFigure(analysis.model, attempt?.frames ?? [], t),
  sensors: (lab) => sensorFigure(lab.analysis.model, sensorLog(lab), "S", lab.t),
  "sensors-pressure": (lab) => sensorFigure(lab.analysis.model, sensorLog(lab), "p", lab.t),
} satisfies Record<string, FigureMaker>;
