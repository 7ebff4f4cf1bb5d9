import { type Figure, line, type Mark } from "../../formats/figure/figure.ts";
import type { Role } from "../../formats/figure/style.ts";
import { type Model, sinking } from "../../kernels/model/model.ts";
import { fluxAfter } from "../../kernels/physics/drive.ts";
import { story } from "../../kernels/theory/tracking/events.ts";
import { fluxOf, type Front } from "../../kernels/theory/tracking/fronts.ts";
import { frontsAt } from "../../kernels/theory/tracking/outline.ts";
import type { Tracked } from "../../kernels/theory/tracking/tracker.ts";
import type { Scene } from "../state/roles.ts";
import { bareFluxFigure } from "./fluxFigures.ts";
import { fluxAxis, graph, rocksShown, saturationsIn } from "./shared.ts";

// What front tracking found, in the x–t diagram and in the flux plane.

const CONTOURS = 20;

/** Of a fan's many steps, those that cross a multiple of 1/20 in S are drawn. */
const isContour = ({ above, below, speed }: Front): boolean =>
  speed !== 0 && Math.floor(CONTOURS * above.S) !== Math.floor(CONTOURS * below.S);

/** Each kind of front as one broken line. Fronts that continue one another are joined, so that their dashes run on. */
export function frontPaths({ endTime, scales }: Model, tracked: Tracked): Mark[] {
  const { shocks } = story(tracked);
  const draw = (role: Role, fronts: Front[]): Mark => {
    const paths: number[][] = [];
    const endingAt = new Map<number, number[]>();
    for (const front of fronts) {
      const until = Math.min(front.until, endTime);
      const before = endingAt.get(front.t);
      const joins = before && Math.abs(before[before.length - 2] - front.x) <= 1e-9 * (Math.abs(front.x) + 1);
      const path = joins ? before : (paths[paths.length] = [NaN, NaN, front.x, front.t]);
      endingAt.delete(front.t);
      path.push(front.at(until), until);
      endingAt.set(until, path);
    }
    const points = paths.flat();
    return line(
      role,
      points.filter((_, n) => n % 2 === 0).map((x) => scales.gravity * x),
      points.filter((_, n) => n % 2 === 1),
    );
  };
  return [
    draw(
      "characteristic",
      tracked.fronts.filter((front) => !shocks.has(front) && isContour(front)),
    ),
    draw(
      "shock",
      [...shocks].filter(({ site }) => !site),
    ),
    draw(
      "stationary",
      [...shocks].filter(({ site }) => site),
    ),
  ];
}

/** The flux plane at the time on show, with a chord for each front that is alive then. */
export function trackedFluxFigure({ analysis, t }: Scene): Figure {
  const { model, forecast } = analysis;
  const bare = bareFluxFigure(analysis);
  const tracked = forecast.tracked();
  if (!tracked) return bare;
  const { periods } = sinking(model).flow;
  const { total, gravity } = periods.findLast(({ from }) => from <= t) ?? periods[0];
  const [top, others] = rocksShown(model);
  const first = total === top.drive.total && gravity === top.drive.gravity;
  const S = saturationsIn(analysis);
  const curves = [top, ...others].map((rock) => fluxAfter(rock, { total, gravity }).value);
  const { shocks } = story(tracked);
  const alive = frontsAt(tracked, t);
  const chords = (role: Role, label: string, fronts: Front[]): Mark[] =>
    fronts.length === 0
      ? []
      : [
          line(
            role,
            fronts.flatMap(({ above, below }) => [above.S, below.S, NaN]),
            fronts.flatMap(({ above, below }) => [fluxOf(above), fluxOf(below), NaN]),
            label,
          ),
        ];
  return {
    ...bare,
    y: first
      ? bare.y
      : fluxAxis(
          model,
          curves.flatMap((F) => S.map(F)),
        ),
    handles: first ? bare.handles : [],
    marks: [
      ...curves.map((F, n) => graph(n === 0 ? "curve" : "otherCurve", F, undefined, S)),
      ...chords(
        "rarefaction",
        "fan",
        alive.filter((front) => front.speed !== 0 && !shocks.has(front)),
      ),
      ...chords(
        "shock",
        "shock",
        alive.filter((front) => !front.site && shocks.has(front)),
      ),
      ...chords(
        "stationary",
        "stationary",
        alive.filter((front) => front.site && shocks.has(front)),
      ),
    ],
  };
}
