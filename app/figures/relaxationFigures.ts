import {
  band,
  dots,
  type Figure,
  labelled,
  line,
  type Mark,
  padded,
  text,
  type Tile,
} from "../../formats/figure/figure.ts";
import { saturationAxis } from "../../formats/figure/profile.ts";
import type { Theme } from "../../formats/figure/style.ts";
import type { FrontComparison } from "../../kernels/analysis/frontComparison.ts";
import { cached, recentFor } from "../../kernels/cache.ts";
import { rockAt } from "../../kernels/model/model.ts";
import { clamp, extent, linspace } from "../../kernels/numbers.ts";
import type { Rock } from "../../kernels/physics/rock.ts";
import { rootOf } from "../../kernels/theory/points.ts";
import { stateBehind } from "../../kernels/theory/travellingWave/orbit.ts";
import {
  leadingFront,
  type Onsets,
  onsetsOf,
  peaksOf,
} from "../../kernels/theory/travellingWave/overshootMap.ts";
import type { Analysis } from "../state/analysis.ts";
import type { Scene } from "../state/roles.ts";
import { frontFigure } from "./limitFigures.ts";
import { graph, pressurePlane } from "./shared.ts";

const ROWS = 120;

const overshootOf = ({ shock }: FrontComparison): number =>
  shock.plateau
    ? 1 + Math.abs(shock.above - shock.below)
    : Math.abs((shock.tip ?? stateBehind(shock)) - stateBehind(shock));

/** Which of the run's fronts overshoots most. */
function chosenFront(lab: Scene): number {
  const sizes = lab.inspector.fronts()?.map(overshootOf) ?? [];
  return Math.max(sizes.indexOf(Math.max(...sizes)), 0);
}

export const waveFigure = (lab: Scene): Figure => frontFigure(lab, chosenFront(lab));

export function orbitFigure(lab: Scene): Figure {
  const title = "Its orbit in the p–S plane";
  const front = lab.inspector.fronts()?.[chosenFront(lab)];
  if (!front) return { ...waveFigure(lab), title };
  const { shock, orbit, computed, pressure } = front;
  const { x, y } = pressurePlane(lab.analysis);
  const behind = stateBehind(shock);
  const last = orbit.S.length - 1;
  const [low, high] = padded(extent(orbit.S), 0.12);
  const S = linspace(Math.max(low, 1e-3), Math.min(high, 1), 120);
  const { imbibition, drainage } = rockAt(lab.analysis.model, front.at).capillary;
  // The foot of a front into dry ground lies far up its curve.
  const shown = orbit.p.filter((_, n) => Math.abs(orbit.S[n] - orbit.S[0]) > 1e-3 || orbit.S[0] > 0.01);
  const kind = shock.plateau
    ? "saddle"
    : front.tangent
      ? "tangent"
      : shock.tip === undefined
        ? "node"
        : "spiral";
  const side = Math.sign(behind - orbit.S[0]);
  return {
    title,
    caption: `The wave leaves the state ahead, a saddle, and relaxation holds its pressure off the curve. ${
      {
        saddle: "It ends on a second saddle, which is the plateau.",
        spiral: "It passes the state behind, turns at its tip, and winds back.",
        node: "It comes to the state behind without passing it.",
        tangent: "It nears the state behind without passing it.",
      }[kind]
    }`,
    x: { ...x, range: [low, high] },
    y: { ...y, log: false, range: padded(extent(shown), 0.18) },
    marks: [
      ...(imbibition === drainage
        ? [graph("imbibition", imbibition, "p_c", S)]
        : [
            band(S, S.map(imbibition), S.map(drainage)),
            graph("drainage", drainage, "p_d", S),
            graph("imbibition", imbibition, "p_i", S),
          ]),
      dots("cells", computed, pressure, "cells"),
      line("limit", orbit.S, orbit.p, "travelling wave"),
      dots("point", [orbit.S[0], behind], [orbit.p[0], orbit.p[last]]),
      text("point", orbit.S[0], orbit.p[0], "saddle", [side, side]),
      text("point", behind, orbit.p[last], kind, [0, side]),
    ],
  };
}

const KINDS = {
  monotone: { light: "#eef0f3", dark: "#222932" },
  tip: { light: "#f6e0a8", dark: "#5c4715" },
  plateau: { light: "#b5d7ec", dark: "#1b4463" },
  "saturated tip": { light: "#ebc6db", dark: "#5b3350" },
};

/** The onsets depend on the state ahead alone, so dragging the point or τ keeps them. */
const onsets = recentFor<Rock, Onsets[]>(2);

const NO_FRONT =
  "This needs a uniform state for a front to run into, and gravity or a total flux to drive it.";

export function overshootFigure({ analysis }: Scene, theme: Theme): Figure {
  const { model } = analysis;
  const { tau, delta, units, pressure, time, length } = model.scales;
  const leading = leadingFront(model);
  const figure: Figure = {
    title: "Monotone, tip or plateau",
    caption:
      "What relaxation makes of the leading front, for each state behind it. The state ahead is this scenario's.",
    hint: "Drag the point.",
    x: { label: "τ/δ", range: [0.1, 100], log: true },
    y: { ...saturationAxis(analysis), variable: undefined },
    marks: [],
  };
  if (!leading) return { ...figure, absent: NO_FRONT };
  const { ahead, way, furthest, behind } = leading;
  const rows = onsets(ahead.rock)(`${ahead.S} ${ahead.p} ${way}`, () => onsetsOf(leading, ROWS));
  const ratioOf = (lambda: number): number => (lambda * length) / (pressure ** 2 * time);
  // In physical units τ/δ depends on the reference scales, so the axis goes to where the fronts change.
  const middle = ratioOf(Math.min(rows[ROWS / 2].tip, rows[ROWS / 2].passing));
  const shift = units && middle < Infinity ? 10 ** Math.round(Math.log10(middle / 3)) : 1;
  const [from, to] = [0.1 * shift, 100 * shift];
  // Rows overlap a little, so that no hairline shows between them.
  const half = (0.6 * Math.abs(furthest - ahead.S)) / ROWS;
  const tiles = rows.flatMap(({ behind: S, tip, passing, saturates }) => {
    const edges = [from, ...[tip, passing].map((lambda) => clamp(ratioOf(lambda), from, to)), to];
    return (["monotone", "tip", saturates ? "saturated tip" : "plateau"] as const)
      .map((kind, n): Tile => ({
        x: [edges[n], edges[n + 1]],
        y: [S - half, S + half],
        colour: KINDS[kind][theme],
      }))
      .filter(({ x }) => x[0] < x[1]);
  });
  const key = Object.entries(KINDS)
    .map(([label, colours]) => ({ label, colour: colours[theme] }))
    .filter(({ colour }) => tiles.some((tile) => tile.colour === colour));
  const edge = (onset: "tip" | "passing"): Mark =>
    line(
      "boundary",
      rows.map((row) => ratioOf(row[onset])),
      rows.map((row) => row.behind),
    );
  const range = extent([ahead.S, furthest]);
  return {
    ...figure,
    x: { ...figure.x, range: [from, to] },
    y: { ...figure.y, label: `${figure.y.shown ? "θ" : "S"} behind the front`, range },
    marks: [
      { kind: "tiles", tiles, opacity: 1, key },
      edge("tip"),
      edge("passing"),
      dots("here", [clamp(tau / delta, from, to)], [clamp(behind, ...range)], "this scenario"),
    ],
  };
}

export const rainFigure = cached((analysis: Analysis): Figure => {
  const { model } = analysis;
  const { units, pores } = model.scales;
  const leading = leadingFront(model);
  const figure: Figure = {
    title: "Tip and tail against the rain",
    caption:
      "The tail is the state that carries the rain, and the tip the wettest that the front gets on its way there.",
    x: {
      label: labelled("rain", units ? `${units.length}/${units.time}` : undefined),
      range: [0.01, 1],
      log: true,
    },
    y: { ...saturationAxis(analysis), range: [-0.03, 1.03], variable: undefined },
    marks: [],
  };
  if (leading?.way !== 1) return { ...figure, absent: NO_FRONT };
  const { ahead, furthest, behind } = leading;
  const rainOf = (S: number): number => pores * ahead.flux.h(S);
  const [lightest, heaviest] = [Math.max(1e-4 * rainOf(furthest), 1.05 * rainOf(ahead.S)), rainOf(furthest)];
  if (!(lightest < heaviest))
    return { ...figure, absent: "The ground ahead carries all the rain that it can." };
  const tails = linspace(Math.log(lightest), Math.log(heaviest), 60).map((log) =>
    rootOf(ahead.flux, Math.exp(log) / pores, "dry"),
  );
  const [own, ...tips] = peaksOf(leading, [behind, ...tails], model.tau / model.delta);
  return {
    ...figure,
    x: { ...figure.x, range: [lightest, heaviest] },
    marks: [
      band(
        tails.map(rainOf),
        tails,
        tips.map((tip, n) => tip || tails[n]),
      ),
      line("curve", tails.map(rainOf), tails, "tail"),
      line("path", tails.map(rainOf), tips, "tip"),
      ...(behind > ahead.S
        ? [dots("state", [rainOf(behind), rainOf(behind)], [behind, own], "this scenario")]
        : []),
    ],
  };
});
