import { type Figure, labelled, line } from "../../formats/figure/figure.ts";
import { saturationAxis } from "../../formats/figure/profile.ts";
import { greatestOf, tailOf } from "../../kernels/theory/similarity/solution.ts";
import type { Frame } from "../../workers/frame.ts";
import type { Scene } from "../state/roles.ts";

/** The run against x/√t, about the place from which most spreads. */
export function similarityFigure(lab: Scene): Figure {
  const { analysis, frame } = lab;
  const { model, forecast } = analysis;
  const { similarity = "the column is not level" } = forecast;
  const { units } = model.scales;
  const figure: Figure = {
    title: "Against x/√t",
    caption: "In a level column the profiles of all times fall on one curve, until they reach an end.",
    x: { label: labelled("x/√t", units ? `${units.length}/√${units.time}` : undefined), range: [-1, 1] },
    y: saturationAxis(analysis),
    marks: [],
  };
  if (typeof similarity === "string")
    return { ...figure, absent: `There is no similarity solution: ${similarity}.` };
  const { x: origin, above, below } = greatestOf(similarity);
  const eta = [...(above?.eta.map((each) => -each).reverse() ?? []), ...(below?.eta ?? [])];
  const S = [...(above?.S.toReversed() ?? []), ...(below?.S ?? [])];
  const reach = 1.2 * Math.max(tailOf(above), tailOf(below)) || 1;
  const range: [number, number] = [above ? -reach : 0, below ? reach : 0];
  const scaled = ({ t, x }: Frame): Float64Array => x.map((at) => (at - origin) / Math.sqrt(t));
  const frames = lab.attempt?.frames ?? [];
  const earlier = [0.1, 0.3, 0.6].flatMap(
    (share) => frames.findLast(({ t }) => t > 0 && t <= share * lab.t) ?? [],
  );
  return {
    ...figure,
    x: { ...figure.x, range },
    marks: [
      ...earlier.map((each, n) => line("earlier", scaled(each), each.S, n === 0 ? "earlier" : undefined)),
      ...(frame && frame.t > 0 ? [line("run", scaled(frame), frame.S, "run")] : []),
      line(
        "limit",
        [Math.min(range[0], eta[0]), ...eta, Math.max(range[1], ...eta)],
        [S[0], ...S, S[S.length - 1]],
      ),
    ],
  };
}
