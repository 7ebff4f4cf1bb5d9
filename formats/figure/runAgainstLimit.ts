import { show } from "../../kernels/text.ts";
import type { Reduced } from "../../presentation/pixels/reduce.ts";
import { describeTheory } from "../../presentation/sentences/course.ts";
import { type Figure, line, type Mark } from "./figure.ts";
import {
  asProfile,
  boundaryMarks,
  depthAxis,
  evolutionLine,
  limitLabel,
  saturationAxis,
  type Solved,
  timeLabel,
} from "./profile.ts";
import { relaxationMarks } from "./relaxationMarks.ts";

/** The run at several times, each over its predicted limit. The last also gets the classical solution. */
export function profilesFigure(solved: Solved, profiles: Reduced[], extra: Mark[] = []): Figure {
  const { model, forecast } = solved;
  const { delta, tau } = model.scales;
  const last = profiles.at(-1)?.t ?? model.endTime;
  const times = profiles.length > 0 ? profiles.map(({ t }) => t) : [last];
  const earlier = profiles.length > 2 ? "earlier times" : timeLabel(model, times[0]);
  return asProfile(solved, {
    title: "The run against the prediction",
    caption: `Saturation with δ = ${show(delta)} and τ = ${show(tau)}, over the ${forecast.similarity ? "similarity solution" : "vanishing-capillarity limit"}. ${describeTheory(model, forecast, last)}`,
    x: depthAxis(solved),
    y: saturationAxis(solved),
    marks: [
      ...boundaryMarks(model),
      ...evolutionLine(forecast.classical, last, "classical", "classical solution"),
      ...profiles.map(({ t, x, S }, n) =>
        t === last
          ? line("run", x, S, timeLabel(model, t))
          : line("earlier", x, S, n === 0 ? earlier : undefined),
      ),
      ...times.flatMap((t) =>
        evolutionLine(forecast.limit, t, "limit", t === last ? limitLabel(solved) : undefined),
      ),
      ...relaxationMarks(solved, last),
      ...extra,
    ],
  });
}
