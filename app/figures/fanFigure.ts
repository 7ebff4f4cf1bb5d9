import { labelled, line, type Figure, type Mark, type Tile } from "../../formats/figure/figure.ts";
import { depthAxis } from "../../formats/figure/profile.ts";
import { mixtureColour, PALETTES, type Theme } from "../../formats/figure/style.ts";
import { interpolate, linspace } from "../../kernels/numbers.ts";
import { arrivalTime } from "../../kernels/theory/limit.ts";
import type { Frame } from "../../workers/frame.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Lab } from "../state/lab.ts";
import { cached } from "./shared.ts";

const COLUMNS = 200;
const SHADES = 20;

const shades = Object.fromEntries(
  Object.entries(PALETTES).map(([theme, palette]) => [
    theme,
    linspace(0, 1, SHADES).map((S) => mixtureColour(palette, S)),
  ]),
);

/** A frame as stretches of equal shade. */
const stripsOf = cached(({ reach }: Analysis) =>
  cached((frame: Frame): { x: [number, number]; shade: number }[] => {
    const edges = linspace(-reach, reach, COLUMNS);
    const strips: { x: [number, number]; shade: number }[] = [];
    for (let n = 0; n < COLUMNS; n++) {
      const shade = Math.round(SHADES * interpolate(frame.x, frame.S, (edges[n] + edges[n + 1]) / 2));
      const last = strips.at(-1);
      if (last?.shade === shade) last.x[1] = edges[n + 1];
      else strips.push({ x: [edges[n], edges[n + 1]], shade });
    }
    return strips;
  }),
);

const waveRays = cached(({ model, plan, theory: { limit } }: Analysis): Mark[] => {
  if (!limit) return [];
  const end = Math.min(model.endTime, model.closed && plan ? arrivalTime(limit, plan.halfLength) : Infinity);
  return limit.waves.flatMap((wave) =>
    wave.type === "rarefaction"
      ? linspace(wave.fromSpeed, wave.toSpeed, 4).map((speed) =>
          line("characteristic", [0, speed * end], [0, end]),
        )
      : [line(wave.type === "shock" ? "shock" : "stationary", [0, wave.speed * end], [0, end])],
  );
});

export function fanFigure(lab: Lab, theme: Theme): Figure {
  const { analysis, t } = lab;
  const frames = lab.attempt?.frames.filter((frame) => frame.t <= t) ?? [];
  const tiles = frames.flatMap((frame, n): Tile[] =>
    n === 0
      ? []
      : stripsOf(analysis)(frame).map(({ x, shade }) => ({
          x,
          y: [frames[n - 1].t, frame.t],
          colour: shades[theme][shade],
        })),
  );
  const key = [0, SHADES].map((shade) => ({ label: `S = ${shade / SHADES}`, colour: shades[theme][shade] }));
  return {
    title: "The x–t wave fan",
    caption:
      "The predicted waves are rays from the origin, drawn over the run's saturation. An upright ray is a stationary shock.",
    x: depthAxis(analysis),
    y: {
      label: labelled("time t", analysis.model.scales.units?.time),
      range: [0, analysis.model.endTime],
      variable: "t",
    },
    marks: [{ kind: "tiles", tiles, opacity: 0.8, key }, ...waveRays(analysis)],
  };
}
