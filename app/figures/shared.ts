import {
  band,
  labelled,
  line,
  padded,
  type Axis,
  type Figure,
  type Handle,
  type Mark,
} from "../../formats/figure/figure.ts";
import { saturationAxis } from "../../formats/figure/profile.ts";
import type { Role, Theme } from "../../formats/figure/style.ts";
import { cached } from "../../kernels/cache.ts";
import { carries, isTilted } from "../../kernels/model/flow.ts";
import { rocksBeside, rocksOf, type Model } from "../../kernels/model/model.ts";
import { clamp, extent, linspace, type RealFunction } from "../../kernels/numbers.ts";
import type { State } from "../../kernels/physics/hysteresis/law.ts";
import type { Rock } from "../../kernels/physics/rock.ts";
import { halvesAt } from "../../kernels/theory/theory.ts";
import { isSoil, pressureName } from "../../presentation/terms.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Scene } from "../state/roles.ts";

/** Saturations that crowd at both ends, where capillary curves are steep. */
const SATURATIONS = linspace(0, Math.PI / 2, 240).map((angle) => Math.sin(angle) ** 2);

export function graph(role: Role, f: RealFunction, label?: string, S: number[] = SATURATIONS): Mark {
  return line(role, S, S.map(f), label);
}

export const NO_SINGLE_PEAK = "This construction needs a flux with a single peak.";

/** More rocks than this would only tangle a plane. */
const MOST_ROCKS = 5;

/** The rock above x = 0, and some of the others, starting with the one below it. */
export function rocksShown(model: Model): [Rock, Rock[]] {
  const { top, bottom } = rocksBeside(model);
  return [top, [...new Set([top, bottom, ...rocksOf(model)])].slice(1, MOST_ROCKS)];
}

/** The saturations at which to draw curves within the frame. */
export function saturationsIn({ framing }: Analysis): number[] {
  const [low, high] = framing.saturation.map((S) => clamp(S, 0, 1));
  return SATURATIONS.map((share) => low + share * (high - low));
}

/** Under a total flux or a tilt, F = u f + g h takes the place of h. */
export const fluxName = ({ flow }: Model): string => (carries(flow) || isTilted(flow) ? "F" : "h");

export function fluxAxis(model: Model, values: number[]): Axis {
  const { units } = model.scales;
  const [lowest, highest] = extent([0, ...values]);
  const margin = 0.2 * (highest - lowest) || 1;
  return {
    label: labelled(`flux ${fluxName(model)}`, units ? `${units.length}/${units.time}` : undefined),
    range: [lowest < 0 ? lowest - margin / 4 : 0, highest + margin],
    variable: "h",
    // Beside the fluxes that the scenario gives, it is Darcy's, through the whole section.
    shown: model.scenario.flow && units ? { offset: 0, scale: model.scales.pores } : undefined,
  };
}

/** The h–S plane with each rock's h on it, and the curves that trapping gives the two halves. */
export const fluxPlane = cached((analysis: Analysis): Pick<Figure, "x" | "y" | "marks"> => {
  const { model } = analysis;
  const [rock, others] = rocksShown(model);
  const halves = model.initial.step ? Object.values(halvesAt(model, model.initial.step)) : [];
  const S = saturationsIn(analysis);
  const draw = (role: Role, { h, kinks }: Rock["flux"], label?: string): Mark =>
    graph(
      role,
      h,
      label,
      [...S, ...kinks].sort((a, b) => a - b),
    );
  return {
    x: saturationAxis(analysis),
    y: fluxAxis(
      model,
      [rock, ...others].flatMap(({ flux }) => S.map(flux.h)),
    ),
    marks: [
      ...others.map(({ flux }) => draw("otherCurve", flux)),
      ...halves
        .filter((half) => half.flux !== half.rock.flux)
        .map(({ flux }) => draw("otherImbibition", flux)),
      draw("curve", rock.flux),
    ],
  };
});

/** Pressures that span more than this ratio read better on a logarithmic axis. */
const TALL = 12;

const pressureAxis = cached(({ model, framing, fullRange }: Analysis): Axis => {
  const { step } = model.initial;
  const [rock, others] = rocksShown(model);
  const states = step ? [step.top, step.bottom].filter(({ S }) => S > 0.02).map(({ p }) => p) : [];
  const [lowS, highS] = framing.close ? framing.saturation.map((S) => clamp(S, 1e-3, 0.999)) : [0.06, 0.97];
  const ends = [rock, ...others].flatMap(({ capillary: { imbibition, drainage } }) => {
    const low = imbibition(highS);
    return [
      low,
      Math.min(drainage(lowS), framing.close ? Infinity : drainage(0.5) + 3 * (drainage(0.5) - low)),
    ];
  });
  const [low, high] = extent([...ends, ...states]);
  const log = !fullRange && model.scales.units !== null && low > 0 && high > TALL * low;
  const range: [number, number] = log
    ? [Math.max(low, 1e-5 * high) / 1.6, high * 1.6]
    : padded([low, high], 0.12);
  return { label: labelled(pressureName(model), model.scales.units?.pressure), range, log, variable: "p" };
});

/** Whether any chart shows less than its full range, or has a logarithmic axis in place of it. */
export function isFramed(analysis: Analysis): boolean {
  const { framing } = analysis;
  return (
    framing.close ||
    framing.depth[1] - framing.depth[0] < 2 * analysis.reach ||
    Boolean(pressureAxis(analysis).log)
  );
}

/** The p–S plane with each rock's main curves, and the region between those of the rock above x = 0. */
export const pressurePlane = cached((analysis: Analysis): Pick<Figure, "x" | "y" | "marks"> => {
  const [{ capillary }, others] = rocksShown(analysis.model);
  const { imbibition, drainage } = capillary;
  const S = saturationsIn(analysis);
  const own =
    imbibition === drainage
      ? [graph("imbibition", imbibition, "p_c", S)]
      : [
          band(S, S.map(imbibition), S.map(drainage)),
          graph("drainage", drainage, "p_d", S),
          graph("imbibition", imbibition, "p_i", S),
        ];
  const dotted = others.flatMap(({ capillary: other }, n) => [
    graph("otherImbibition", other.imbibition, n === 0 ? "other rock" : undefined, S),
    ...(other.drainage === other.imbibition ? [] : [graph("otherDrainage", other.drainage, undefined, S)]),
  ]);
  return { x: saturationAxis(analysis), y: pressureAxis(analysis), marks: [...own, ...dotted] };
});

/** Whether the ends make all the waves, so that the start is one state and not two. */
export const startsUniform = ({ flow, initial: { step } }: Model): boolean =>
  flow.ends === "driven" && step !== null && step.top.S === step.bottom.S;

/** S_T and S_B, to be dragged. */
export function stateHandles(
  { model }: Analysis,
  height: (state: State, half: "top" | "bottom") => number,
  toward: (state: State, half: "top" | "bottom") => [number, number],
): Handle[] {
  const { step } = model.initial;
  return step && !startsUniform(model)
    ? (["bottom", "top"] as const).map((sets) => ({
        sets,
        label: `${isSoil(model.scenario) ? "θ" : "S"}_${sets === "top" ? "T" : "B"}`,
        x: step[sets].S,
        y: height(step[sets], sets),
        toward: toward(step[sets], sets),
      }))
    : [];
}

export type FigureMaker = (lab: Scene, theme: Theme) => Figure;

/** Whether the waves of the first step are still the column's. */
export function riemannHolds({ analysis, t: shown }: Scene, t = shown): boolean {
  return t <= analysis.forecast.riemannUntil;
}
