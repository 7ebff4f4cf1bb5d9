import { cached, recent } from "../../kernels/cache.ts";
import type { Plan } from "../../kernels/discretisation/plan.ts";
import { rocksOf, type Model } from "../../kernels/model/model.ts";
import type { Lens } from "../../kernels/model/plane.ts";
import { clamp, extent, linspace } from "../../kernels/numbers.ts";
import { waterContentOf } from "../../kernels/scenario/waterContent.ts";
import { show } from "../../kernels/text.ts";
import { STATES, type Picture } from "../../presentation/pixels/picture.ts";
import { fluidsOf, pressureName } from "../../presentation/terms.ts";
import type { Field } from "../session.ts";
import { labelled, line, type Figure, type Mark } from "./figure.ts";
import { depthAxis, timeLabel, type Solved } from "./profile.ts";
import { streamlines } from "./streamlines.ts";
import { PALETTES, type Palette, type Theme } from "./style.ts";

type Image = Pick<Extract<Mark, { kind: "image" }>, "raster" | "key" | "bar">;
type Shade = keyof Palette;

const STATE_SHADES: Shade[] = ["grid", "purple", "green", "amber"];
const SHADES = 64;

/** The values that a field's colours span, and the colours at the two ends. */
function scaleOf(
  model: Model,
  field: Exclude<Field, "state">,
): { label: string; range: number[]; shades: Shade[] } {
  const rocks = rocksOf(model).map(({ capillary }) => capillary);
  if (field === "trapped")
    return {
      label: `trapped ${fluidsOf(model)[1]}`,
      range: [0, Math.max(...rocks.map(({ trapping }) => trapping)) || 1],
      shades: ["grid", "amber"],
    };
  if (field === "S") return { label: "S", range: [0, 1], shades: ["sand", "blue"] };
  const range = extent(
    rocks.flatMap(({ imbibition, drainage }) => [imbibition(0.9), imbibition(0.05), drainage(0.5)]),
  );
  return {
    label: labelled(pressureName(model), model.scales.units?.pressure),
    range,
    shades: ["grid", "purple"],
  };
}

function imageOf(model: Model, picture: Picture, field: Field, palette: Palette): Image {
  const { rows, columns } = picture;
  const rgb = (shade: Shade): number[] =>
    [1, 3, 5].map((at) => parseInt(palette[shade].slice(at, at + 2), 16));
  function raster(colours: number[][], indexAt: (pixel: number) => number, smooth: boolean): Image["raster"] {
    const words = new Uint32Array(
      Uint8ClampedArray.from(colours.flatMap((colour) => [...colour, 255])).buffer,
    );
    const pixels = new Uint8ClampedArray(
      new Uint32Array(rows * columns).map((_, n) => words[indexAt(n)]).buffer,
    );
    return { rows, columns, pixels, smooth };
  }
  if (field === "state")
    return {
      raster: raster(STATE_SHADES.map(rgb), (n) => picture.state[n], false),
      key: STATES.flatMap((label, n) =>
        picture.state.includes(n) ? { label, colour: palette[STATE_SHADES[n]] } : [],
      ),
    };
  const { label, range, shades } = scaleOf(model, field);
  const [from, to] = shades.map(rgb);
  const colours = linspace(0, 1, 255).map((share) =>
    from.map((part, n) => Math.round(part + share * (to[n] - part))),
  );
  const values = picture[field];
  const theta = field === "S" ? waterContentOf(model.scenario) : undefined;
  return {
    raster: raster(
      colours,
      (n) => Math.round(255 * clamp(((values?.[n] ?? 0) - range[0]) / (range[1] - range[0]), 0, 1)),
      true,
    ),
    bar: {
      label: theta ? "θ" : label,
      ends: range.map((value) => show(theta ? theta.offset + theta.scale * value : value, 2)),
      colours: colours.filter((_, n) => n % (256 / SHADES) === 0).map((colour) => `rgb(${colour.join()})`),
    },
  };
}

export function lensOutline({ shape, x, y, thickness, width }: Omit<Lens, "rock">): {
  x: number[];
  y: number[];
} {
  const corners =
    shape === "rectangle"
      ? [
          [-1, -1],
          [-1, 1],
          [1, 1],
          [1, -1],
          [-1, -1],
        ]
      : linspace(0, 2 * Math.PI, 64).map((angle) => [Math.sin(angle), Math.cos(angle)]);
  return {
    x: corners.map(([down]) => x + (down * thickness) / 2),
    y: corners.map(([, across]) => y + (across * width) / 2),
  };
}

/** Hovering redraws a figure many times, so the last few images are kept. */
const images = recent<Image>(3);
let pictures = 0;
const numberOf = cached<Picture, number>(() => pictures++);
const streamlinesOf = cached(streamlines);

const CAPTIONS: Record<Field, string> = {
  S: "Saturation",
  p: "Capillary pressure",
  trapped: "The saturation that is trapped",
  state: "What each cell is doing",
};

export interface PlaneOptions {
  field?: Field;
  streamlines?: boolean;
  theme?: Theme;
}

/** A plane at one time, with its changes of rock. */
export function planeFigure(
  solved: Solved & { plan: Plan },
  t: number,
  picture: Picture | undefined,
  options: PlaneOptions = {},
): Figure {
  const { model, plan } = solved;
  const { field = "S", theme = "light" } = options;
  const [x, y] = [
    [-plan.halfLength, plan.halfLength],
    [0, plan.columns * plan.dx],
  ];
  const image =
    picture &&
    images([numberOf(picture), field, theme].join(), () => imageOf(model, picture, field, PALETTES[theme]));
  const flow = picture && options.streamlines ? streamlinesOf(picture.flow) : { down: [], across: [] };
  const { delta, tau } = model.scales;
  return {
    title: `The plane at ${timeLabel(model, t)}`,
    caption: `${field === "p" && pressureName(model) === "suction" ? "Suction" : CAPTIONS[field]} at ${timeLabel(model, t)}, with δ = ${show(delta)} and τ = ${show(tau)}. ${picture?.summary ?? ""}`,
    x: { ...depthAxis(solved), range: [x[0], x[1]] },
    y: { label: labelled("across y", model.scales.units?.length), range: [0, y[1]], variable: "y" },
    upright: true,
    trueAspect: true,
    marks: [
      ...(image ? [{ kind: "image", x, y, ...image } as const] : []),
      ...model.layers.slice(1).map(({ from }) => line("lens", [from, from], y)),
      ...(model.plane?.lenses ?? []).map(lensOutline).map((outline) => line("lens", outline.x, outline.y)),
      line(
        "streamline",
        flow.down.map((share) => (2 * share - 1) * plan.halfLength),
        flow.across.map((share) => share * y[1]),
        model.flow.richards ? "flow of water" : "total flow",
      ),
    ],
  };
}
