import { labelled, line, type Figure, type Mark, type Tile } from "../../formats/figure/figure.ts";
import { depthAxis } from "../../formats/figure/profile.ts";
import { mixtureColour, PALETTES, type Role, type Theme } from "../../formats/figure/style.ts";
import { cached } from "../../kernels/cache.ts";
import { isEndless } from "../../kernels/model/model.ts";
import { clamp, interpolate, linspace } from "../../kernels/numbers.ts";
import { waterContentOf } from "../../kernels/scenario/waterContent.ts";
import { show } from "../../kernels/text.ts";
import type { RiemannSolution } from "../../kernels/theory/waves.ts";
import type { Frame } from "../../workers/frame.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Scene } from "../state/roles.ts";
import { LATER_FIGURES } from "./deferred.ts";
import { limitIsMoot } from "./verdict.ts";

const COLUMNS = 200;
const SHADES = 20;

const shades = Object.fromEntries(
  Object.entries(PALETTES).map(([theme, palette]) => [
    theme,
    linspace(0, 1, SHADES).map((S) => mixtureColour(palette, S)),
  ]),
);

const shadedRange = ({ saturation }: Analysis["framing"]): number[] =>
  saturation.map((S) => Number(clamp(S, 0, 1).toFixed(2)));

/** A frame as stretches of equal shade. */
const stripsOf = cached(({ framing }: Analysis) =>
  cached((frame: Frame): { x: [number, number]; shade: number }[] => {
    const edges = linspace(...framing.depth, COLUMNS);
    const strips: { x: [number, number]; shade: number }[] = [];
    for (let n = 0; n < COLUMNS; n++) {
      const S = interpolate(frame.x, frame.S, (edges[n] + edges[n + 1]) / 2);
      const [low, high] = shadedRange(framing);
      const shade = Math.round(SHADES * clamp((S - low) / (high - low), 0, 1));
      const last = strips.at(-1);
      if (last?.shade === shade) last.x[1] = edges[n + 1];
      else strips.push({ x: [edges[n], edges[n + 1]], shade });
    }
    return strips;
  }),
);

function waveRays({ waves }: RiemannSolution, end: number): Mark[] {
  const ray = (role: Role, speed: number): Mark => line(role, [0, speed * end], [0, end]);
  return waves.flatMap((wave) =>
    wave.type === "rarefaction"
      ? linspace(wave.fromSpeed, wave.toSpeed, 4).map((speed) => ray("characteristic", speed))
      : [ray(wave.type === "shock" ? "shock" : "stationary", wave.speed)],
  );
}

const waveMarks = cached(({ model, theory: { limit }, forecast }: Analysis): Mark[] => {
  if (limit && isEndless(model)) return waveRays(limit, model.endTime);
  const tracked = forecast.tracked();
  return tracked && LATER_FIGURES.loaded ? LATER_FIGURES.loaded.frontPaths(model, tracked) : [];
});

export function fanFigure(lab: Scene, theme: Theme): Figure {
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
  const moot = limitIsMoot(lab);
  const theta = waterContentOf(analysis.model.scenario);
  const key = shadedRange(analysis.framing).map((S, n) => ({
    label: theta ? `θ = ${show(theta.offset + theta.scale * S, 2)}` : `S = ${S}`,
    colour: shades[theme][n * SHADES],
  }));
  return {
    title: "The x–t diagram",
    caption:
      moot || analysis.forecast.similarity
        ? "The run's saturation, at every depth and time."
        : "The limit's shocks are dashed and its fans thin, over the run's saturation. An upright line is a stationary shock.",
    x: depthAxis(analysis),
    y: {
      label: labelled("time t", analysis.model.scales.units?.time),
      range: [0, analysis.model.endTime],
      variable: "t",
    },
    marks: [{ kind: "tiles", tiles, opacity: 0.8, key }, ...(moot ? [] : waveMarks(analysis))],
  };
}
