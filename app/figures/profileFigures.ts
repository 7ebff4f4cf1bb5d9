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
import { rocksOf } from "../../kernels/model/model.ts";
import { distanceFromRest, restingBands } from "../../kernels/studies/hydrostatic.ts";
import type { Reduced } from "../../kernels/studies/reduce.ts";
import { partsFromClassical } from "../../kernels/studies/verdict.ts";
import { show } from "../../kernels/text.ts";
import { whileItHolds } from "../../kernels/theory/evolution.ts";
import type { Frame } from "../../workers/frame.ts";
import { LATER } from "../deferred.ts";
import type { Lab } from "../state/lab.ts";
import { riemannHolds, verdictOf } from "./verdict.ts";

/** The frames at the scenario's own times. */
export function requestedFrames({ attempt, analysis }: Lab): Frame[] {
  return attempt?.frames.filter(({ t }) => analysis.model.scenario.times.includes(t)) ?? [];
}

/** Shown once a closed column is nearer to rest than to its limit, which has no capillary fringe. */
function restingMarks(lab: Lab, frame: Frame | null): Mark[] {
  const { model, plan } = lab.analysis;
  if (model.flow.ends !== "closed" || !plan || !frame || model.plane || riemannHolds(lab, frame.t)) return [];
  const bands = restingBands(model, plan.halfLength, frame);
  if (distanceFromRest(bands, frame) > (frame.distances.limit ?? Infinity)) return [];
  // Without hysteresis the band has no width.
  if (rocksOf(model).every(({ capillary }) => capillary.imbibition === capillary.drainage))
    return bands.map(({ x, driest }, n) =>
      line("imbibition", x, driest, n === 0 ? "hydrostatic profile" : undefined),
    );
  return bands.flatMap(({ x, driest, wettest }, n) => [
    band(x, driest, wettest, n === 0 ? "hydrostatic band" : undefined),
    line("drainage", x, wettest),
    line("imbibition", x, driest),
  ]);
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

function comparedMarks({ pins, studies, session, step }: Lab): Mark[] {
  const { overlay } = session;
  return [
    ...studies
      .pins(pins)
      .rows.map(({ x, S }, n) => line(`pin${n}` as Role, x, S, pins[n]?.name ?? `pin ${n + 1}`)),
    ...(overlay && !step
      ? [(overlay.x.length > 300 ? line : dots)("overlay", overlay.x, overlay.S, overlay.name)]
      : []),
  ];
}

/** The main chart. A video passes each of its frames in turn. */
export function profileFigure(lab: Lab, frame: Frame | null = lab.frame): Figure {
  const { analysis, session, runner } = lab;
  const { model, plan, forecast } = analysis;
  const t = frame?.t ?? lab.t;
  const zoom = session.zoom && session.zoom[0] < session.zoom[1] ? session.zoom : undefined;
  const previewing = frame !== null && frame === lab.attempt?.preview;
  const shown = (zoom && frame === lab.frame ? lab.inspector.detail(zoom) : undefined) ?? frame;
  const label = model.plane ? "mean" : `${previewing ? "preview" : "run"}, ${timeLabel(model, t)}`;
  const { headline, areas, aside } = verdictOf(lab, frame);
  const last = lab.attempt?.preview ?? lab.attempt?.latest;
  // Where the classical solution lies under the limit, it is left out.
  const classical = !model.plane && (!last || last.t === 0 || partsFromClassical(model, last.distances));
  const x = depthAxis(analysis);
  const y = saturationAxis(analysis);
  const observed = whileItHolds(model, plan?.halfLength ?? 0, lab.observer.visible(model)?.limit ?? null);
  return asProfile(analysis, {
    title: model.plane ? "Mean profile" : "Saturation profile",
    caption: `${[headline, areas, aside].filter(Boolean).join(" ")} δ = ${show(model.scales.delta)}, τ = ${show(model.scales.tau)}.${previewing ? " This is a preview." : ""}`,
    x: { ...x, range: zoom ?? x.range },
    y,
    marks: [
      ...boundaryMarks(model),
      ...restingMarks(lab, frame),
      ...trappedMarks(shown),
      ...(classical ? evolutionLine(forecast.classical, t, "classical", "classical solution") : []),
      ...(frame?.picture && plan ? (LATER.for(lab)?.spreadMarks(plan, frame.picture) ?? []) : []),
      ...comparedMarks(lab),
      ...(!shown && runner.ghost ? [line("ghost", runner.ghost.x, runner.ghost.S)] : []),
      line(previewing ? "preview" : "run", shown?.x ?? [], shown?.S ?? [], label),
      ...(session.cells && shown ? cellMarks(shown, y.range) : []),
      ...evolutionLine(forecast.limit, t, "limit", limitLabel(analysis)),
      ...evolutionLine(observed, t, "observed", "observed limit"),
      ...(session.probe === undefined || model.plane
        ? []
        : [line("characteristic", [session.probe, session.probe], [-1, 2])]),
    ],
  });
}
