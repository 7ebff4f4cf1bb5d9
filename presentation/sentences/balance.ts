import { breakthroughTime, type Dated } from "../../kernels/analysis/measurements/breakthrough.ts";
import { evaporates, weatherAt } from "../../kernels/analysis/measurements/weather.ts";
import type { Model } from "../../kernels/model/model.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";

/** Each term of the account at one time. Weather's are given gross. */
export function describeAccount(model: Model, { t, balance }: Dated, gross = evaporates(model)): string {
  const { inflow, outflow, runoff, unmet } = balance;
  const scale = Math.abs(inflow) + Math.abs(outflow) + runoff + unmet;
  const counts = (value: number): boolean => Math.abs(value) > 1e-6 * scale;
  const volume = (value: number): string =>
    withUnit(counts(value) ? value : 0, model.scales.units?.length, 4);
  const weather = gross && weatherAt(model, t, balance);
  const terms = weather
    ? [
        `Rain ${volume(weather.rain)}`,
        `evaporation ${volume(weather.evaporation)}${counts(unmet) ? ` of a demand of ${volume(weather.evaporation + unmet)}` : ""}`,
        `runoff ${volume(runoff)}`,
        outflow < 0 && counts(outflow) ? `capillary rise ${volume(-outflow)}` : `drainage ${volume(outflow)}`,
      ]
    : [
        `Inflow ${volume(inflow)}`,
        `outflow ${volume(outflow)}`,
        counts(runoff) && `runoff ${volume(runoff)}`,
        counts(unmet) && `unmet demand ${volume(unmet)}`,
      ];
  return `${terms.filter(Boolean).join(", ")}.`;
}

/** The account at the end of a record, in a sentence or two. */
export function describeBalance(model: Model, record: Dated[]): string {
  const account = describeAccount(model, record[record.length - 1]);
  if (evaporates(model)) return account;
  const t = breakthroughTime(model, record);
  return `${account} ${t === null ? "Nothing breaks through." : `Breakthrough at t = ${withUnit(t, model.scales.units?.time)}.`}`;
}
