import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { rangeOf } from "../data/account.ts";
import { fieldsOf, numberIn, outputOf } from "./hydrusOutput.ts";
import { conversionNotes, QUANTITIES, snapped, toEffective, type Context } from "./quantity.ts";
import type { Profiles, Sampled } from "./table.ts";

// HYDRUS-1D's NOD_INF.OUT: for tInit and each print time, a row for each node from the top.

const COLUMNS = /^\s*Node\s+Depth\s+Head\s+Moisture\b/im;
/** Half of the last digit of a time. */
const ROUNDING = 5e-5;
/** The width of the field of a depth. Its asterisks run into a head's. */
const DEPTH = /^(\s*\d+\s*\*{10})(?=\*)/;

export const isNodeFile = (text: string): boolean => COLUMNS.test(text.slice(0, 5000));

export function readNodeFile(text: string, name: string, context: Context): Profiles {
  const { model, halfLength } = context;
  const { length, time, perLength, perTime, depths, warnings } = outputOf(text, name, context);
  const effective = toEffective(model.scenario, "theta", name);
  const raw: Record<"times" | "depths" | "contents", number[]> = { times: [], depths: [], contents: [] };
  const profiles: Sampled[] = [];
  let open: Sampled | null = null;
  for (const [n, line] of text.split("\n").entries()) {
    const words = fieldsOf(line.replace(DEPTH, "$1 "));
    const place = `${name}, line ${n + 1}`;
    const number = (at: number): number => numberIn(words[at], place);
    if (/^time:$/i.test(words[0])) {
      if (open) throw new InputError(place, "starts a time before the last has ended");
      raw.times.push(number(1));
      const t = snapped(model, round((number(1) - raw.times[0]) * perTime, 12), ROUNDING * perTime);
      open = { t, x: [], S: [] };
    } else if (open && /^end$/i.test(words[0])) {
      profiles.push(open);
      open = null;
    } else if (open && /^\d/.test(words[0])) {
      if (number(0) !== open.x.length + 1)
        throw new InputError(place, `is node ${words[0]}, where node ${open.x.length + 1} should be`);
      const overflows = words[1]?.startsWith("*");
      if (overflows && !depths?.[open.x.length])
        throw new InputError(
          place,
          "has asterisks for a depth; put its project's SELECTOR.IN and PROFILE.DAT beside it",
        );
      const height = overflows && depths ? -depths[open.x.length] / perLength : number(1);
      raw.depths.push(height);
      raw.contents.push(number(3));
      const x = round((raw.depths[0] - height) * perLength - halfLength, 12);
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
  return {
    readings: [{ meaning: read[1].meaning, profiles }],
    read,
    notes: conversionNotes(model.scenario, "theta"),
    warnings,
  };
}
