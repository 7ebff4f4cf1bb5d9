import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { findUnit } from "../../kernels/scenario/units.ts";
import { readNumber, whyNotNumber } from "../../kernels/text.ts";
import { rangeOf } from "../data/account.ts";
import { conversionNotes, QUANTITIES, sizeOf, snapped, toEffective, type Context } from "./quantity.ts";
import type { Profiles, Sampled } from "./table.ts";

// HYDRUS-1D's NOD_INF.OUT: for tInit and each print time, a row for each node from the top.

const COLUMNS = /^\s*Node\s+Depth\s+Head\s+Moisture\b/im;
/** Half of the last digit of a time. */
const ROUNDING = 5e-5;

export const isNodeFile = (text: string): boolean => COLUMNS.test(text.slice(0, 5000));

export function readNodeFile(text: string, name: string, { model, halfLength }: Context): Profiles {
  const [, written = "", timeWritten = ""] = /Units:\s*L\s*=\s*(\w+)\s*,\s*T\s*=\s*(\w+)/i.exec(text) ?? [];
  const [length, time] = [findUnit(written, "length"), findUnit(timeWritten, "time")];
  if (!length || !time) throw new InputError(name, 'needs a line such as "Units: L = cm, T = days"');
  if (!/\bend$/i.test(text.trimEnd().slice(-10)))
    throw new InputError(name, "is cut short: its last time has no end");
  const effective = toEffective(model.scenario, "theta", name);
  const [perLength, perTime] = [sizeOf(model, "length", length), sizeOf(model, "time", time)];
  const raw: Record<"times" | "depths" | "contents", number[]> = { times: [], depths: [], contents: [] };
  const profiles: Sampled[] = [];
  let open: Sampled | null = null;
  for (const [n, line] of text.split("\n").entries()) {
    const words = line.trim().split(/\s+|(?<=\d)(?=-\d)/);
    const number = (at: number): number => {
      const value = readNumber(words[at] ?? "", ".");
      if (!Number.isFinite(value))
        throw new InputError(`${name}, line ${n + 1}`, whyNotNumber(words[at] ?? ""));
      return value;
    };
    if (/^time:$/i.test(words[0])) {
      if (open) throw new InputError(`${name}, line ${n + 1}`, "starts a time before the last has ended");
      raw.times.push(number(1));
      open = {
        t: snapped(model, round((number(1) - raw.times[0]) * perTime, 12), ROUNDING * perTime),
        x: [],
        S: [],
      };
    } else if (open && /^end$/i.test(words[0])) {
      profiles.push(open);
      open = null;
    } else if (open && /^\d/.test(words[0])) {
      if (number(0) !== open.x.length + 1)
        throw new InputError(
          `${name}, line ${n + 1}`,
          `is node ${words[0]}, where node ${open.x.length + 1} should be`,
        );
      raw.depths.push(number(1));
      raw.contents.push(number(3));
      const x = round((raw.depths[0] - number(1)) * perLength - halfLength, 12);
      open.x.push(x);
      open.S.push(effective(number(3), x));
    }
  }
  if (profiles.length === 0 || profiles.some(({ x }) => x.length < 2))
    throw new InputError(name, "needs at least 2 nodes at each time");
  const read = [
    { source: "Time", meaning: "time, from the first", unit: time, range: rangeOf(raw.times) },
    { source: "Depth", meaning: "height above the top", unit: length, range: rangeOf(raw.depths) },
    { source: "Moisture", meaning: QUANTITIES.theta, unit: "", range: rangeOf(raw.contents) },
  ];
  return { profiles, read, notes: conversionNotes(model.scenario, "theta") };
}
