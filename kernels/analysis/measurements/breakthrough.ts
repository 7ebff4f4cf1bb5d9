import type { Model } from "../../model/model.ts";
import { extent } from "../../numbers.ts";
import type { Balance } from "./balance.ts";
import { evaporates } from "./weather.ts";

export interface Dated {
  t: number;
  balance: Balance;
}

/** A change at the outlet under this share of what drives the column is no breakthrough. */
const NOTABLE = 0.05;

/** The mean over each interval of what leaves by the outlet: under a total flux, as a share of that. */
function outletSignal({ flow: { periods }, scales }: Model, record: Dated[]): { t: number; value: number }[] {
  const first = periods.find(({ total }) => total !== 0)?.total ?? 0;
  const rates = record.slice(1).map(({ t, balance }, n) => {
    const rate = (key: "inflow" | "outflow"): number =>
      (balance[key] - record[n].balance[key]) / (t - record[n].t);
    return { from: record[n].t, to: t, inflow: rate("inflow"), outflow: rate("outflow") };
  });
  const [, strongest] = extent(rates.map(({ inflow }) => inflow));
  let period = 0;
  return rates.flatMap(({ from, to, inflow, outflow }) => {
    const t = (from + to) / 2;
    if (first === 0) return strongest > 0 ? { t, value: outflow / strongest } : [];
    while (periods[period + 1]?.from <= from + 1e-9 * (to - from)) period++;
    const { total } = periods[period];
    const changes = periods[period + 1]?.from < to - 1e-9 * (to - from);
    return total * first > 0 && !changes
      ? { t, value: (first > 0 ? outflow : inflow) / (total * scales.pores) }
      : [];
  });
}

/**
 * When the flux through the outlet has made half of its greatest change: under rain a rise, and under a total
 * flux a change either way in the wetting phase's share. Null if there is none to speak of, and under
 * changing weather, where the outflow rises many times.
 */
export function breakthroughTime(model: Model, record: Dated[]): number | null {
  if (evaporates(model)) return null;
  const signal = outletSignal(model, record);
  const carried = model.flow.periods.some(({ total }) => total !== 0);
  let least = Infinity;
  const changes = signal.map(({ value }) =>
    carried ? Math.abs(value - signal[0].value) : value - (least = Math.min(least, value)),
  );
  const [, greatest] = extent(changes);
  if (!(greatest >= NOTABLE)) return null;
  const n = changes.findIndex((change) => change >= greatest / 2);
  const share = (greatest / 2 - changes[n - 1]) / (changes[n] - changes[n - 1]);
  return signal[n - 1].t + share * (signal[n].t - signal[n - 1].t);
}
