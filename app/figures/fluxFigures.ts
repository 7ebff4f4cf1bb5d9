import { line, type Figure, type Handle, type Mark } from "../../formats/figure/figure.ts";
import { cached } from "../../kernels/cache.ts";
import { rocksBeside } from "../../kernels/model/model.ts";
import { linspace } from "../../kernels/numbers.ts";
import type { Flux } from "../../kernels/physics/flux.ts";
import { halvesAt } from "../../kernels/theory/theory.ts";
import { speedsOf, type RiemannSolution } from "../../kernels/theory/waves.ts";
import type { Analysis } from "../state/analysis.ts";
import { fluxName, fluxPlane, graph, stateHandles } from "./shared.ts";

const WAVE_LABELS = { shock: "shock", stationaryShock: "stationary", rarefaction: "fan" };

/** Each half's h, with its trapping. Without a step, the rocks' own. */
function fluxesOf({ model }: Analysis): Record<"top" | "bottom", Flux> {
  const { top, bottom } = model.initial.step ? halvesAt(model, model.initial.step) : rocksBeside(model);
  return { top: top.flux, bottom: bottom.flux };
}

/** Shocks as chords and rarefactions as stretches of their half's h, each kind named once. */
export function waveMarks(
  { top, bottom }: Record<"top" | "bottom", Flux>,
  solution: RiemannSolution | null,
): Mark[] {
  const waves = solution?.waves ?? [];
  return waves.map((wave) => {
    const label = waves.find(({ type }) => type === wave.type) === wave ? WAVE_LABELS[wave.type] : undefined;
    const { above, below } = wave;
    const { h } = speedsOf(wave)[0] < 0 ? top : bottom;
    if (wave.type === "stationaryShock")
      return line("stationary", [above, below], [top.h(above), bottom.h(below)], label);
    return graph(wave.type, h, label, linspace(above, below, wave.type === "shock" ? 1 : 40));
  });
}

/** Away from the peak, where h leaves room. */
export const outside = ({ peak }: Flux, S: number): [number, number] => [
  S < 0.06 || S > 0.94 ? 0 : Math.sign(S - peak),
  1,
];

export function fluxHandles(analysis: Analysis): Handle[] {
  const fluxes = fluxesOf(analysis);
  return stateHandles(
    analysis,
    ({ S }, half) => fluxes[half].h(S),
    ({ S }, half) => outside(fluxes[half], S),
  );
}

/** The plane without the first step's waves, as it is shown once those have met something. */
export const bareFluxFigure = cached((analysis: Analysis): Figure => {
  const name = fluxName(analysis.model);
  return {
    ...fluxPlane(analysis),
    title: `The ${name}–S plane`,
    caption: `Each shock is a chord of ${name}, and its slope is the shock's speed. A level chord stands still.`,
    handles: fluxHandles(analysis),
  };
});

export const fluxFigure = cached((analysis: Analysis): Figure => {
  const bare = bareFluxFigure(analysis);
  return { ...bare, marks: [...bare.marks, ...waveMarks(fluxesOf(analysis), analysis.theory.limit)] };
});
