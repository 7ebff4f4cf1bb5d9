import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { UNITS } from "../../kernels/scenario/units.ts";
import { recordOf, type Deck } from "./deck.ts";
import { numberAt, wordAt, type DeckRecord } from "./record.ts";
import type { DeckUnits } from "./units.ts";

const MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

/** The seconds to a date such as 1 JAN 2020 12:00:00. Without one, it is the simulators' default start. */
function secondsTo(date?: DeckRecord): number {
  const month = MONTHS.indexOf((wordAt(date, 1) ?? "JAN").replace("JLY", "JUL").slice(0, 3));
  const [hours = 0, minutes = 0, seconds = 0] = wordAt(date, 3)?.split(":").map(Number) ?? [];
  const time =
    Date.UTC(numberAt(date, 2) ?? 1983, month, numberAt(date, 0) ?? 1, hours, minutes) / 1000 + seconds;
  if (date && (month < 0 || Number.isNaN(time)))
    throw new InputError(date.place, "is no date such as 1 JAN 2020");
  return time;
}

/** The times at which the deck reports, in its own unit. Under BASIC=0 it does not, but the end always counts. */
export function timesOf(deck: Deck, units: DeckUnits, notes: string[]): number[] {
  const times = [0];
  let [now, silent] = [0, false];
  for (const { keyword, record } of deck.steps) {
    if (keyword === "RPTRST") {
      const basic = /\bBASIC ?= ?(\d)/i.exec(record.items.join(" "));
      if (basic) silent = basic[1] === "0";
      continue;
    }
    const values =
      keyword === "DATES"
        ? [(secondsTo(record) - secondsTo(recordOf(deck, "START"))) / UNITS.time[units.time]]
        : record.items.map((_, n) => numberAt(record, n) ?? 1);
    for (const value of values) {
      const next = keyword === "TSTEP" ? now + value : value;
      if (round(next, 10) < round(now, 10))
        throw new InputError(record.place, `${keyword} goes back in time`);
      now = next;
      if (!silent && round(now, 10) > times[times.length - 1]) times.push(round(now, 10));
    }
  }
  if (round(now, 10) > times[times.length - 1]) times.push(round(now, 10));
  const stride = Math.ceil((times.length - 1) / LIMITS.times);
  if (stride > 1) notes.push(`One report time in ${stride} was kept.`);
  return times.filter((_, n) => n > 0 && (times.length - 1 - n) % stride === 0);
}
