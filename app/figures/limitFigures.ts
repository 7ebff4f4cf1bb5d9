import { labelled, line, padded, type Figure } from "../../formats/figure/figure.ts";
import {
  asProfile,
  saturationAxis,
  depthAxis,
  evolutionLine,
  timeLabel,
} from "../../formats/figure/profile.ts";
import { profilesFigure } from "../../formats/figure/runAgainstLimit.ts";
import { isEndless } from "../../kernels/model/model.ts";
import { extent } from "../../kernels/numbers.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { show } from "../../kernels/text.ts";
import { movingShocksAt } from "../../kernels/theory/shocksAt.ts";
import type { Scene } from "../state/roles.ts";
import { requestedFrames } from "./profileFigures.ts";

export function validationFigure(lab: Scene): Figure {
  return profilesFigure(lab.analysis, requestedFrames(lab));
}

export function limitsFigure({ analysis, t }: Scene): Figure {
  const { model, forecast } = analysis;
  return asProfile(analysis, {
    title: "Classical beside hysteretic",
    caption: `The two limits at ${timeLabel(model, t)}${isEndless(model) ? ", in a column without ends" : ""}. Both have δ = 0, and differ only in the capillarity that has vanished.`,
    x: depthAxis(analysis),
    y: saturationAxis(analysis),
    marks: [
      ...evolutionLine(forecast.classical, t, "classical", "classical"),
      ...evolutionLine(forecast.limit, t, "limit", "with hysteresis"),
    ],
  });
}

/** The front that comes nearest to its travelling wave, or front number `which`. */
export function frontFigure(lab: Scene, which?: number): Figure {
  const fronts = lab.inspector.fronts();
  const front =
    which === undefined
      ? fronts?.toSorted((a, b) => a.largestDifference - b.largestDifference)[0]
      : fronts?.[which];
  const { model } = lab.analysis;
  const { units } = model.scales;
  const axes = {
    x: { label: labelled("x from the front's middle", units?.length), range: [-1, 1] as [number, number] },
    y: saturationAxis(lab.analysis),
  };
  if (!front) {
    const now = timeLabel(model, lab.t);
    const moving = movingShocksAt(model, lab.analysis.forecast, lab.t).length > 0;
    const absent = !moving
      ? `The limit has no moving shock at ${now}.`
      : fronts
        ? `The run has no front to lay on the limit's shock at ${now}.`
        : "Waiting for the run.";
    return { ...axes, title: "A front and its travelling wave", caption: "", marks: [], absent };
  }
  const speed = withUnit(front.shock.speed, units ? `${units.length}/${units.time}` : undefined, 4);
  const slow = front.tangent
    ? " This shock ends on a tangent to h, with a fan behind it, so it nears the wave only slowly."
    : "";
  return {
    title: `The ${front.shock.speed > 0 ? "sinking" : "rising"} front and its travelling wave`,
    caption: `Speed ${speed} at ${timeLabel(model, lab.t)}. Matched at half height, the two differ by at most ${show(front.largestDifference, 2)}.${slow}`,
    x: { ...axes.x, range: extent(front.x) },
    y: { ...axes.y, range: padded(extent([...front.computed, ...front.wave]), 0.08) },
    marks: [
      line("run", front.x, front.computed, "run"),
      line("limit", front.x, front.wave, "travelling wave"),
    ],
  };
}
