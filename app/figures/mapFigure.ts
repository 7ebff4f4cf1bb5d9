import { dots, line, text, type Figure, type Mark, type Tile } from "../../formats/figure/figure.ts";
import type { Role, Theme } from "../../formats/figure/style.ts";
import { agrees, SURVEY_SIDE, type SurveyResult } from "../../kernels/analysis/studies/survey.ts";
import { THAW_RATIOS, type ThawPoint } from "../../kernels/analysis/studies/thawing.ts";
import { cached } from "../../kernels/cache.ts";
import { linspace } from "../../kernels/numbers.ts";
import { hasPair, conjugate } from "../../kernels/theory/points.ts";
import { REGIMES, whyNoMap, type Patch, type Regime } from "../../kernels/theory/regimes.ts";
import type { Scene } from "../state/roles.ts";
import { studiesOf } from "../state/studies.ts";
import { graph } from "./shared.ts";

/** Each regime's name, and its colours as predicted on light and dark paper, then as simulated. */
export const REGIME_STYLES: Record<Regime, { name: string; light: string; dark: string; simulated: string }> =
  {
    stable: { name: "light on top", light: "#eef0f3", dark: "#222932", simulated: "#9aa3ae" },
    I: { name: "I", light: "#c6e9dc", dark: "#174a3c", simulated: "#009e73" },
    II: { name: "II", light: "#f8d9c2", dark: "#5a321a", simulated: "#d55e00" },
    III: { name: "III", light: "#f7f1b5", dark: "#4d4a1c", simulated: "#b8ab00" },
    A: { name: "A", light: "#ebc6db", dark: "#5b3350", simulated: "#b24d8a" },
    "B top": { name: "B, top held", light: "#b5d7ec", dark: "#1b4463", simulated: "#0072b2" },
    "B bottom": { name: "B, bottom held", light: "#f6e0a8", dark: "#5c4715", simulated: "#e69f00" },
    "B both": { name: "B, both held", light: "#cfcbe8", dark: "#3b3766", simulated: "#5d55ad" },
  };

/** The regimes that cover enough of the square to be named, each at its centre of area. */
const centresOf = cached((patches: Patch[]) =>
  REGIMES.flatMap((regime) => {
    const own = patches.filter((patch) => patch.regime === regime);
    const area = own.reduce((sum, { size }) => sum + size ** 2, 0);
    const mean = (key: "top" | "bottom"): number =>
      own.reduce((sum, patch) => sum + (patch[key] + patch.size / 2) * patch.size ** 2, 0) / area;
    return area > 0 ? [{ regime, area, bottom: mean("bottom"), top: mean("top") }] : [];
  }),
);

function surveyMarks(results: SurveyResult[]): Mark[] {
  const half = 0.2 / SURVEY_SIDE;
  const tiles = results.flatMap(({ top, bottom, simulated }): Tile[] =>
    simulated
      ? [
          {
            x: [bottom - half, bottom + half],
            y: [top - half, top + half],
            colour: REGIME_STYLES[simulated].simulated,
          },
        ]
      : [],
  );
  const odd = results.filter((result) => !agrees(result));
  const marked = dots(
    "mismatch",
    odd.map(({ bottom }) => bottom),
    odd.map(({ top }) => top),
    "run disagrees",
  );
  return [{ kind: "tiles", tiles, opacity: 1 }, ...(odd.length > 0 ? [marked] : [])];
}

/** The measured edge of the frozen region at each τ/δ. */
function thawMarks(points: ThawPoint[]): Mark[] {
  return THAW_RATIOS.flatMap((ratio, n) =>
    ["top", "bottom"].flatMap((half) => {
      const own = points.filter((point) => point.ratio === ratio && point.half === half);
      const [x, y] = [own.map(({ bottom }) => bottom), own.map(({ top }) => top)];
      const label = half === "top" ? `edge at τ/δ = ${ratio}` : undefined;
      return own.length > 0 ? line(`thaw${n}` as Role, x, y, label) : [];
    }),
  );
}

export function mapFigure(lab: Scene, theme: Theme): Figure {
  const [{ model }, studies] = [lab.analysis, studiesOf(lab)];
  const { flux, law, drive } = model.rock;
  const { step } = model.initial;
  const figure: Figure = {
    title: "Regime map",
    caption:
      "The kind of limit for every pair of initial states, with default initial pressures. In case B the named half stays between the main curves.",
    hint: "Click a point to load it.",
    x: { label: "bottom saturation S_B", range: [0, 1] },
    y: { label: "top saturation S_T", range: [0, 1] },
    marks: [],
  };
  const absent = whyNoMap(model);
  if (absent) return { ...figure, absent };
  const patches = studies.regimes(model) ?? [];
  const centres = centresOf(patches);
  const colourOf = (regime: Regime): string => REGIME_STYLES[regime][theme];
  const tiles = patches.map(({ bottom, top, size, regime }): Tile => ({
    x: [bottom, bottom + size],
    y: [top, top + size],
    colour: colourOf(regime),
  }));
  const frozenFrom =
    law.freezes && hasPair(flux)
      ? linspace(0, flux.peak, 100).filter(
          (S) =>
            flux.h(S) >= drive.total &&
            model.rock.capillary.imbibition(S) <= model.rock.capillary.drainage(conjugate(flux, S)),
        )
      : [];
  return {
    ...figure,
    marks: [
      {
        kind: "tiles",
        tiles,
        opacity: 1,
        key: centres.map(({ regime }) => ({ label: REGIME_STYLES[regime].name, colour: colourOf(regime) })),
      },
      line("guide", [0, 1], [0, 1]),
      ...(frozenFrom.length > 1
        ? [graph("stationary", (S) => conjugate(flux, S), "both frozen", frozenFrom)]
        : []),
      ...surveyMarks(studies.survey.rows),
      ...thawMarks(studies.thaw.rows),
      ...centres
        .filter(({ area }) => area > 0.012 && !studies.survey.started)
        .map(({ regime, bottom, top }) =>
          text("point", bottom, top, regime === "stable" ? "light on top" : regime, [0, 0]),
        ),
      ...(step ? [dots("here", [step.bottom.S], [step.top.S], "this scenario")] : []),
    ],
  };
}
