import { breakthroughTime, type Dated } from "../../kernels/analysis/measurements/breakthrough.ts";
import { evaporates, weatherAt } from "../../kernels/analysis/measurements/weather.ts";
import type { Model } from "../../kernels/model/model.ts";
import { extent } from "../../kernels/numbers.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import { contentAt } from "../../kernels/scenario/waterContent.ts";
import { show } from "../../kernels/text.ts";
import { describeBalance } from "../../presentation/sentences/balance.ts";
import { pressureName } from "../../presentation/terms.ts";
import type { SensorLog } from "../series.ts";
import { labelled, line, padded, text, type Axis, type Figure } from "./figure.ts";
import type { Role } from "./style.ts";
import { logRange } from "./ticks.ts";

// Charts against time. Each is drawn up to `until`, on axes that hold the whole record.

const timeAxis = ({ scales, endTime }: Model): Axis => ({
  label: labelled("time t", scales.units?.time),
  range: [0, endTime],
  variable: "t",
});

export function balanceFigure(model: Model, record: Dated[], until = Infinity): Figure {
  const first = record.at(0)?.balance.storage ?? 0;
  const gross = evaporates(model);
  const weather = (term: "rain" | "evaporation"): number[] =>
    record.map(({ t, balance }) => weatherAt(model, t, balance)?.[term] ?? NaN);
  const accounts: [string, Role, number[]][] = [
    [gross ? "rain" : "inflow", "run", gross ? weather("rain") : record.map(({ balance }) => balance.inflow)],
    gross
      ? ["evaporation", "pin0", weather("evaporation")]
      : ["unmet", "pin0", record.map(({ balance }) => balance.unmet)],
    [gross ? "drainage" : "outflow", "pin1", record.map(({ balance }) => balance.outflow)],
    ["runoff", "pin3", record.map(({ balance }) => balance.runoff)],
    ["stored", "pin2", record.map(({ balance }) => balance.storage - first)],
  ];
  const [low, high] = extent([0, ...accounts.flatMap(([, , values]) => values)]);
  const past = record.filter(({ t }) => t <= until);
  const times = past.map(({ t }) => t);
  const through = breakthroughTime(model, record) ?? Infinity;
  const range = padded([low, high], 0.06);
  const [, worst] = extent(past.map(({ balance }) => Math.abs(balance.balance)));
  const closes = `They balance to ${withUnit(worst, model.scales.units?.length, 1)}.`;
  return {
    title: "The balance",
    caption:
      past.length > 1
        ? `Sums since the start${gross ? "" : ", downwards through each end"}. ${describeBalance(model, past)} ${closes}`
        : "",
    x: timeAxis(model),
    y: { label: labelled("volume", model.scales.units?.length), range },
    marks: [
      ...(through <= Math.min(until, model.endTime)
        ? [
            line("guide", [through, through], range),
            text("guide", through, range[1], "breakthrough", [through > 0.6 * model.endTime ? -1 : 1, -1]),
          ]
        : []),
      ...accounts
        .filter(([, , values]) => values.some((value) => Math.abs(value) > 1e-4 * (high - low)))
        .map(([name, role, values]) => line(role, times, values.slice(0, times.length), name)),
    ],
  };
}

export const SENSOR_ROLES: Role[] = [
  "run",
  "pin1",
  "pin3",
  "pin2",
  "pin0",
  "sensor0",
  "sensor1",
  "sensor2",
  "sensor3",
  "sensor4",
];
/** Pressures that span more than this ratio read better on a logarithmic axis. */
const TALL = 30;

export function sensorFigure(model: Model, log: SensorLog, quantity: "S" | "p", until = Infinity): Figure {
  const { scenario, scales } = model;
  const series = log.depths.map((depth, n) =>
    log.entries.map(({ states }) =>
      quantity === "p" ? states[n].p : contentAt(scenario, depth - log.halfLength, states[n].S),
    ),
  );
  const times = log.entries.map(({ t }) => t).filter((t) => t <= until);
  const [low, high] = log.entries.length > 0 ? extent(series.flat()) : [0, 1];
  const tall = quantity === "p" && low > 0 && high > TALL * low;
  const content = scenario.physical?.waterContent ? "water content θ" : "saturation S";
  const name = quantity === "p" ? pressureName(model) : content;
  return {
    title: `${name[0].toUpperCase()}${name.slice(1)} at chosen depths`,
    caption:
      quantity === "p"
        ? "The capillary pressure, or suction. Below 0 the soil is under water."
        : "Depths are below the top of the column.",
    x: timeAxis(model),
    y: {
      label: labelled(name, quantity === "p" ? scales.units?.pressure : undefined),
      range: tall ? logRange([low, high]) : padded([low, high], 0.08),
      log: tall,
    },
    marks: series.map((values, n) =>
      line(
        SENSOR_ROLES[n % SENSOR_ROLES.length],
        times,
        values.slice(0, times.length),
        `${show(log.depths[n], 4)} ${scales.units?.length ?? "deep"}`,
      ),
    ),
  };
}
