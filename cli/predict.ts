import { limitRows } from "../formats/csv.ts";
import { writeJson } from "../formats/writeJson.ts";
import { planOutput } from "../kernels/discretisation/plan.ts";
import type { Model } from "../kernels/model/model.ts";
import { withUnit } from "../kernels/scenario/scales.ts";
import { show } from "../kernels/text.ts";
import { forecastOf } from "../kernels/theory/evolution.ts";
import { solveTheory } from "../kernels/theory/theory.ts";
import { type Shock, speedsOf } from "../kernels/theory/waves.ts";
import { predictModel, type Prediction } from "../presentation/prediction.ts";
import { allDoubts } from "../presentation/sentences/course.ts";
import { describeInterface } from "../presentation/sentences/observed.ts";
import { describeScales } from "../presentation/terms.ts";
import { numberList, print, readModel, tell } from "./io.ts";
import { alignColumns } from "./table.ts";

const DIGITS = 8;
/** Front tracking is right to about a step of its fans. */
const TRACKED_DIGITS = 3;
/** Shooting and the similarity solution are right to about 1e-5. */
const SHOT_DIGITS = 5;
const MOST_EVENTS = 60;

const relaxationOf = ({ tip, plateau }: Shock, digits = SHOT_DIGITS): string[] =>
  plateau ? ["plateau"] : tip === undefined ? [] : [`tip ${show(tip, digits)}`];

function report(
  model: Model,
  {
    case: kind,
    points,
    waves,
    interface: sides,
    samples,
    units,
    notes,
    course,
    fronts = [],
    similarity,
  }: Prediction,
): string {
  const speedUnit = units ? `${units.length}/${units.time}` : undefined;
  const shot = similarity ?? waves.some((wave) => "plateau" in wave);
  const digits = shot ? SHOT_DIGITS : DIGITS;
  const values = (numbers: (number | null | undefined)[], unit?: string): string =>
    numbers.flatMap((value) => (typeof value === "number" ? withUnit(value, unit, digits) : [])).join(", ");
  const section = (title: string, rows: string[][]): string => {
    const filled = rows.filter((row) => row[1] !== "");
    return filled.length > 0 ? `\n${title}\n${alignColumns(filled, "  ")}` : "";
  };
  const limit = kind && solveTheory(model).limit;
  const events = course?.events ?? [];
  const place = (x: number): string => `x = ${withUnit(x, units?.length, TRACKED_DIGITS)}`;
  const summary = [
    model.scenario.name,
    limit && describeInterface(model, limit),
    ...notes,
    describeScales(model.scales),
  ];
  return [
    `${summary.filter(Boolean).join("\n")}\n`,
    section(
      "Waves, from the top down",
      waves.map((wave) => [
        wave.type.replace("yShock", "y shock"),
        `S from ${show(wave.above, digits)} to ${show(wave.below, digits)}`,
        `speed ${[...new Set(speedsOf(wave))].map((speed) => withUnit(speed, speedUnit, digits)).join(" to ")}`,
        ...(wave.type === "rarefaction" ? [] : relaxationOf(wave)),
      ]),
    ),
    section(
      "Spreading from",
      (similarity?.sources ?? []).map(({ x, above, below, sorptivity }) => [
        place(x),
        `S ${values([above, below])}`,
        `sorptivity ${withUnit(sorptivity, units ? `${units.length}/√${units.time}` : undefined, SHOT_DIGITS)}`,
      ]),
    ),
    section(
      "Fronts that overshoot",
      fronts
        .filter((front) => relaxationOf(front).length > 0)
        .slice(0, MOST_EVENTS)
        .map((front) => [
          `t = ${withUnit(front.t, units?.time)}`,
          place(front.x),
          `S from ${show(front.above, TRACKED_DIGITS)} to ${show(front.below, TRACKED_DIGITS)}`,
          ...relaxationOf(front, TRACKED_DIGITS),
        ]),
    ),
    section("At x = 0", [
      ["S above, below", values([sides?.above, sides?.below])],
      ["flux", values([sides?.flux], speedUnit)],
      ["pressure", values([sides?.pressure], units?.pressure)],
      ["pressure step", values([sides?.pressureStep], units?.pressure)],
      ["uncertainty in S", sides?.uncertainty ? show(sides.uncertainty.S, 2) : ""],
    ]),
    section("What happens", [
      ...events
        .slice(0, MOST_EVENTS)
        .map(({ t, x, description }) => [
          `t = ${withUnit(t, units?.time, TRACKED_DIGITS)}`,
          place(x),
          description,
        ]),
      [
        "…",
        events.length > MOST_EVENTS ? `${events.length - MOST_EVENTS} more` : "",
        "--json lists them all.",
      ],
    ]),
    section(
      `At the last time, t = ${withUnit(model.endTime, units?.time)}`,
      (course?.final ?? []).map(({ from, to, top, bottom }) => {
        const ends = new Set([top, bottom].map((S) => S.toFixed(TRACKED_DIGITS)));
        return [
          `from ${place(from)}`,
          `to ${place(to)}`,
          `S ${ends.size > 1 ? "from" : "="} ${[...ends].join(" to ")}`,
        ];
      }),
    ),
    section(
      "Points",
      !limit
        ? []
        : [
            ["peak S_M", values([points.peak])],
            ["inflections", values(points.inflections)],
            ["tangents from S_T, S_B", values([points.tangentTop, points.tangentBottom])],
            ["equal flux with S_T, S_B", values([points.twinTop, points.twinBottom])],
            ["S_*, S^*", values([points.lowerStar, points.upperStar])],
          ],
    ),
    section(
      "Samples",
      samples.map(({ xi, S }) => [`S at x/${similarity ? "√t" : "t"} = ${show(xi, DIGITS)}`, values([S])]),
    ),
  ].join("");
}

export async function predict(
  file: string,
  options: { json?: boolean; xi?: string; observed?: boolean; profiles?: boolean },
): Promise<void> {
  const xi = options.xi === undefined ? [] : numberList(options.xi, "--xi");
  const given = readModel(file);
  const model = options.observed ? (await import("../kernels/analysis/observe.ts")).observe(given) : given;
  if (options.profiles) {
    const mesh = planOutput(model);
    tell(...allDoubts(model, forecastOf(model, mesh), mesh).map((doubt) => `warning: ${doubt}`));
    for (const chunk of limitRows(model, mesh)) await print(chunk);
    return;
  }
  const prediction = predictModel(model, xi);
  await print(options.json ? writeJson(prediction) : report(model, prediction));
}
