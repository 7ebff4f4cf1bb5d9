import { dots, labelled, line, type Figure } from "../../formats/figure/figure.ts";
import { saturationAxis } from "../../formats/figure/profile.ts";
import { rockAt, traps } from "../../kernels/model/model.ts";
import { extent } from "../../kernels/numbers.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import type { Scene } from "../state/roles.ts";
import { graph } from "./shared.ts";

export function trappedFigure({ analysis: { model }, attempt, frame, t }: Scene): Figure {
  const { units } = model.scales;
  const all = attempt?.frames ?? [];
  const past = all.filter((each) => each.t <= t);
  const [, most] = extent([...all, ...(frame ? [frame] : [])].map(({ trappedVolume }) => trappedVolume));
  const now = withUnit(frame?.trappedVolume ?? 0, units?.length);
  const share = model.flow.ends === "driven" && frame ? `${Math.round(100 * frame.trappedShare)}%` : "";
  return {
    title: "Trapped volume",
    caption: `The non-wetting fluid that has been cut off, as a height of the scenario's own pore space: ${now} by now${share && `, which is ${share} of all that the column holds`}.`,
    x: { label: labelled("time t", units?.time), range: [0, model.endTime], variable: "t" },
    y: { label: labelled("trapped", units?.length), range: [0, most > 0 ? 1.15 * most : 1] },
    marks: [
      line(
        "path",
        past.map((each) => each.t),
        past.map(({ trappedVolume }) => trappedVolume),
        share ? `${share} is trapped` : `trapped volume, ${now}`,
      ),
    ],
    absent: traps(model) ? undefined : "No rock traps in this scenario.",
  };
}

export function permeabilityFigure(lab: Scene): Figure {
  const { analysis, session, inspector } = lab;
  const { kn, trapping } = rockAt(analysis.model, session.probe ?? 0);
  const path =
    (session.probe === undefined ? undefined : inspector.path(session.probe))?.filter(
      ({ t }) => t <= lab.t,
    ) ?? [];
  const [S, k] = [path.map((point) => point.S), path.map((point) => point.kn)];
  return {
    title: "The k_n–S plane",
    caption:
      "A point drains along the upper curve. When it turns, part of its non-wetting fluid is cut off, and k_n falls to 0 early.",
    hint: "Click the profile to trace one point's path.",
    x: saturationAxis(analysis),
    y: { label: "permeability k_n", range: [0, 1.08 * (kn?.(0, 0) ?? 1)] },
    marks: kn
      ? [
          graph("drainage", (at) => kn(at, at)),
          ...(trapping ? [graph("imbibition", (at) => kn(at, 0))] : []),
          line("path", S, k),
          dots("rarefaction", S.slice(-1), k.slice(-1)),
        ]
      : [],
    absent: kn ? undefined : "A flux that is given as a formula has no k_n.",
  };
}
