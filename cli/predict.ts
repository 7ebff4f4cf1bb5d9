import { limitRows } from "../formats/csv.ts";
import { writeJson } from "../formats/writeJson.ts";
import { planOutput } from "../kernels/discretisation/plan.ts";
import type { Model } from "../kernels/model/model.ts";
import { withUnit } from "../kernels/scenario/scales.ts";
import { show } from "../kernels/text.ts";
import type { Limit } from "../kernels/theory/limit.ts";
import { solveTheory } from "../kernels/theory/theory.ts";
import { speedsOf } from "../kernels/theory/waves.ts";
import { predictModel, type Prediction } from "../presentation/prediction.ts";
import { describeLimit, theoryDoubts } from "../presentation/sentences/limit.ts";
import { describeScales } from "../presentation/terms.ts";
import { numberList, print, readModel, tell } from "./io.ts";
import { alignColumns } from "./table.ts";

const DIGITS = 8;
/** Front tracking is right to about a step of its fans. */
const TRACKED_DIGITS = 3;
const MOST_EVENTS = 60;

function report(
  model: Model,
  limit: Limit | null,
  { points, waves, interface: sides, samples, units, notes, course }: Prediction,
): string {
  const speedUnit = units ? `${units.length}/${units.time}` : undefined;
  const values = (numbers: (number | null | undefined)[], unit?: string): string =>
    numbers.flatMap((value) => (typeof value === "number" ? withUnit(value, unit, DIGITS) : [])).join(", ");
  const section = (title: string, rows: string[][]): string => {
    const filled = rows.filter((row) => row[1] !== "");
    return filled.length > 0 ? `\n${title}\n${alignColumns(filled, "  ")}` : "";
  };
  const events = course?.events ?? [];
  const place = (x: number): string => `x = ${withUnit(x, units?.length, TRACKED_DIGITS)}`;
  const summary = [
    model.scenario.name,
    limit && describeLimit(model, limit),
    ...notes,
    describeScales(model.scales),
  ];
  return [
    `${summary.filter(Boolean).join("\n")}\n`,
    section(
      "Waves, from the top down",
      waves.map((wave) => [
        wave.type.replace("yShock", "y shock"),
        `S from ${show(wave.above, DIGITS)} to ${show(wave.below, DIGITS)}`,
        `speed ${[...new Set(speedsOf(wave))].map((speed) => withUnit(speed, speedUnit, DIGITS)).join(" to ")}`,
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
    section("Points", [
      ["peak S_M", values([points.peak])],
      ["inflections", values(points.inflections)],
      ["tangents from S_T, S_B", values([points.tangentTop, points.tangentBottom])],
      ["equal flux with S_T, S_B", values([points.twinTop, points.twinBottom])],
      ["S_*, S^*", values([points.lowerStar, points.upperStar])],
    ]),
    section(
      "Samples",
      samples.map(({ xi, S }) => [`S at x/t = ${show(xi, DIGITS)}`, values([S])]),
    ),
  ].join("");
}

export async function predict(
  file: string,
  options: { json?: boolean; xi?: string; observed?: boolean; profiles?: boolean },
): Promise<void> {
  const xi = options.xi === undefined ? [] : numberList(options.xi, "--xi");
  const model = readModel(file);
  if (options.profiles) {
    tell(...theoryDoubts(model).map((doubt) => `warning: ${doubt}`));
    for (const chunk of limitRows(model, planOutput(model))) await print(chunk);
    return;
  }
  const observed = options.observed ? (await import("../kernels/analysis/observe.ts")).observe(model) : null;
  const prediction = predictModel(model, xi, observed);
  await print(
    options.json
      ? writeJson(prediction)
      : report(model, prediction.case && (observed ?? solveTheory(model)).limit, prediction),
  );
}
