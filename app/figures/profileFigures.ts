import { band, dots, line, type Figure, type Mark } from "../../formats/figure/figure.ts";
import {
  asProfile,
  boundaryMarks,
  depthAxis,
  limitLabel,
  saturationAxis,
  evolutionLine,
  timeLabel,
} from "../../formats/figure/profile.ts";
import type { Role } from "../../formats/figure/style.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { show } from "../../kernels/text.ts";
import type { Reduced } from "../../presentation/pixels/reduce.ts";
import { partsFromClassical } from "../../presentation/sentences/verdict.ts";
import type { Frame } from "../../workers/frame.ts";
import { partsHeld } from "../edits/pins.ts";
import { LATER_STATE } from "../state/deferred.ts";
import type { Scene } from "../state/roles.ts";
import { LATER_FIGURES } from "./deferred.ts";
import { limitIsMoot, verdictOf } from "./verdict.ts";

/** The frames at the scenario's own times. */
export function requestedFrames({ attempt, analysis }: Scene): Frame[] {
  return attempt?.frames.filter(({ t }) => analysis.model.scenario.times.includes(t)) ?? [];
}

/** The trapped fluid, stacked on the wetting phase. */
function trappedMarks(shown: Reduced | null): Mark[] {
  if (!shown?.trapped) return [];
  const { x, S, trapped } = shown;
  return [
    {
      ...band(
        [...x],
        [...S],
        [...S].map((wet, i) => wet + trapped[i]),
        "trapped",
      ),
      role: "trapped",
    } as Mark,
  ];
}

/** Each cell as a dot on the profile and a tick under it. */
function cellMarks({ x, S }: Reduced, [low, high]: [number, number]): Mark[] {
  const ticks = [...x].flatMap((at) => [at, at, NaN]);
  return [
    line(
      "boundary",
      ticks,
      ticks.map((_, n) => low + (n % 3) * 0.05 * (high - low)),
    ),
    dots("mismatch", x, S, "cells"),
  ];
}

/** A pin's name, with whatever it holds that the run on show does not: its time, and its own parts of the scenario. */
export function pinLabel(
  { scenario, analysis: { model } }: Scene,
  pin: Scenario,
  n: number,
  t?: number,
): string {
  const [own, last] = [partsHeld(pin, scenario), pin.times[pin.times.length - 1]];
  const time = t === undefined || last === t ? "" : `, ${timeLabel(model, last)}`;
  return `${pin.name ?? `Pin ${n + 1}`}${own.length > 0 ? ` (its own ${own.join(", ")})` : ""}${time}`;
}

function comparedMarks(lab: Scene, t: number): Mark[] {
  const { pins, session, step } = lab;
  const frames = LATER_STATE.loaded?.studiesOf(lab).pins(pins).rows ?? [];
  const { overlay } = session;
  return [
    ...frames.map(({ x, S }, n) => line(`pin${n}` as Role, x, S, pinLabel(lab, pins[n], n, t))),
    ...(overlay && !step
      ? [(overlay.x.length > 300 ? line : dots)("overlay", overlay.x, overlay.S, overlay.name)]
      : []),
  ];
}

/** The main chart. A video passes each of its frames in turn. */
export function profileFigure(lab: Scene, frame: Frame | null = lab.frame): Figure {
  const { analysis, session, runner } = lab;
  const { model, plan, forecast } = analysis;
  const t = frame?.t ?? lab.t;
  const zoom = session.zoom && session.zoom[0] < session.zoom[1] ? session.zoom : undefined;
  const previewing = frame !== null && frame === lab.attempt?.preview;
  const shown = (zoom && frame === lab.frame ? lab.inspector.detail(zoom) : undefined) ?? frame;
  const label = model.plane ? "mean" : `${previewing ? "preview" : "run"}, ${timeLabel(model, t)}`;
  const { headline, areas, aside, origin } = verdictOf(lab, frame);
  const last = lab.attempt?.preview ?? lab.attempt?.latest;
  // Where the classical solution lies under the limit, it is left out.
  const classical = !model.plane && (!last || last.t === 0 || partsFromClassical(model, last.distances));
  const x = depthAxis(analysis);
  const y = saturationAxis(analysis);
  return asProfile(analysis, {
    title: model.plane ? "Mean profile" : "Saturation profile",
    caption: `${[headline, areas, aside, origin].filter(Boolean).join(" ")} δ = ${show(model.scales.delta)}, τ = ${show(model.scales.tau)}.${previewing ? " This is a preview." : ""}`,
    x: { ...x, range: zoom ?? x.range },
    y,
    marks: [
      ...boundaryMarks(model),
      ...(LATER_FIGURES.loaded?.restingMarks(lab, frame) ?? []),
      ...trappedMarks(shown),
      ...(classical ? evolutionLine(forecast.classical, t, "classical", "classical solution") : []),
      ...(frame?.picture && plan ? (LATER_FIGURES.for(lab)?.spreadMarks(plan, frame.picture) ?? []) : []),
      ...comparedMarks(lab, t),
      ...(!shown && runner.ghost ? [line("ghost", runner.ghost.x, runner.ghost.S)] : []),
      line(previewing ? "preview" : "run", shown?.x ?? [], shown?.S ?? [], label),
      ...(session.cells && shown ? cellMarks(shown, y.range) : []),
      ...evolutionLine(
        forecast.limit,
        t,
        "limit",
        limitIsMoot(lab) ? "limit, which does not apply" : limitLabel(analysis),
      ),
      ...(limitIsMoot(lab) ? [] : (LATER_FIGURES.loaded?.relaxationMarks(analysis, t) ?? [])),
      ...(session.probe === undefined || model.plane
        ? []
        : [line("characteristic", [session.probe, session.probe], [-1, 2])]),
    ],
  });
}
