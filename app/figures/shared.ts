import {
  band,
  labelled,
  line,
  type Axis,
  type Figure,
  type Handle,
  type Mark,
} from "../../formats/figure/figure.ts";
import { saturationAxis } from "../../formats/figure/profile.ts";
import type { Role } from "../../formats/figure/style.ts";
import type { State } from "../../kernels/model/initial.ts";
import { extent, linspace, type RealFunction } from "../../kernels/numbers.ts";
import type { Analysis } from "../state/analysis.ts";

/** Saturations that crowd at both ends, where capillary curves are steep. */
const SATURATIONS = linspace(0, Math.PI / 2, 240).map((angle) => Math.sin(angle) ** 2);

/** Remembers what was made from an object for as long as that object lives. */
export function cached<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new WeakMap<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Value;
  };
}

export function graph(role: Role, f: RealFunction, label?: string, S: number[] = SATURATIONS): Mark {
  return line(role, S, S.map(f), label);
}

export function padded([low, high]: [number, number], share: number): [number, number] {
  const margin = share * (high - low || Math.abs(high) || 1);
  return [low - margin, high + margin];
}

export const NO_SINGLE_PEAK = "This construction needs a flux with a single peak.";

/** The h–S plane with h on it. */
export const fluxPlane = cached((analysis: Analysis): Pick<Figure, "x" | "y" | "marks"> => {
  const { h, peak, kinks } = analysis.model.fluids.flux;
  const { units } = analysis.model.scales;
  return {
    x: saturationAxis(analysis),
    y: {
      label: labelled("flux h", units ? `${units.length}/${units.time}` : undefined),
      range: [0, 1.2 * h(peak)],
      variable: "h",
    },
    marks: [
      graph(
        "curve",
        h,
        undefined,
        [...SATURATIONS, ...kinks].sort((a, b) => a - b),
      ),
    ],
  };
});

function pressureAxis({ model }: Analysis): Axis {
  const { imbibition, drainage } = model.fluids.capillary;
  const { step } = model.initial;
  const [low, high] = [imbibition(0.97), drainage(0.06)];
  const tallest = drainage(0.5) + 3 * (drainage(0.5) - low);
  const states = step ? [step.top, step.bottom].filter(({ S }) => S > 0.02).map(({ p }) => p) : [];
  const range = padded(extent([low, Math.min(high, tallest), ...states]), 0.12);
  return { label: labelled("pressure p", model.scales.units?.pressure), range, variable: "p" };
}

/** The p–S plane with the main curves and the region between them. */
export const pressurePlane = cached((analysis: Analysis): Pick<Figure, "x" | "y" | "marks"> => {
  const { imbibition, drainage } = analysis.model.fluids.capillary;
  const marks =
    imbibition === drainage
      ? [graph("imbibition", imbibition, "p_c")]
      : [
          band(SATURATIONS, SATURATIONS.map(imbibition), SATURATIONS.map(drainage)),
          graph("drainage", drainage, "p_d"),
          graph("imbibition", imbibition, "p_i"),
        ];
  return { x: saturationAxis(analysis), y: pressureAxis(analysis), marks };
});

/** S_T and S_B, to be dragged. */
export function stateHandles(
  { model }: Analysis,
  height: (state: State) => number,
  toward: (state: State, half: "top" | "bottom") => [number, number],
): Handle[] {
  const { step } = model.initial;
  return step
    ? (["bottom", "top"] as const).map((sets) => ({
        sets,
        label: sets === "top" ? "S_T" : "S_B",
        x: step[sets].S,
        y: height(step[sets]),
        toward: toward(step[sets], sets),
      }))
    : [];
}
