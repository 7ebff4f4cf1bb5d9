import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { showCount } from "../../kernels/text.ts";
import type { Lines } from "./lines.ts";
import type { Switch } from "./processes.ts";
import type { Selector } from "./selector.ts";

const FIELDS = ["tAtm", "Prec", "rSoil", "rRoot", "hCritA", "rB", "hB", "hT"] as const;

/** It holds up to its own `tAtm`, from that of the one before. */
export type Weather = Record<(typeof FIELDS)[number], number>;

export interface Atmosphere {
  /** Those that the run passes through. */
  records: Weather[];
  /** How deep water may pond, if WLayer lets it. */
  hCritS: number;
  switches: Switch[];
}

/** The switches that came with version 4, and the extinction coefficient if rSoil is to be shared by leaf area. */
function readSwitches(lines: Lines): { switches: Switch[]; extinction?: number } {
  if (lines.version < 4) return { switches: [] };
  const known = ["lDayVar", "lSinPrec", "lLAI", "lBCCycles", "lInterc", "lHeadInt"] as const;
  const on = lines.switches(known.slice(0, lines.version === 4 ? 5 : undefined));
  // Each of three switches brings a value, in an order that only their labels tell.
  const values = new Map<string, number>();
  for (const name of (["lLAI", "lBCCycles", "lInterc"] as const).filter(on))
    if (name === "lLAI" || !/hCritS/i.test(lines.upcoming))
      values.set(lines.line(name), lines.numbers(name)[name]);
  const [, extinction] = [...values].find(([label]) => /extin/i.test(label)) ?? [...values].at(0) ?? [];
  return {
    extinction: on("lLAI") ? extinction : undefined,
    switches: [
      ...(["lDayVar", "lSinPrec", "lHeadInt"] as const).map((name): Switch => [on(name), "variation", name]),
      [on("lBCCycles"), "cycles", "lBCCycles"],
      [on("lInterc"), "interception", "lInterc"],
    ],
  };
}

export function readAtmosphere(lines: Lines, { start, end }: Selector): Atmosphere {
  lines.skip(2).numbers("MaxAL");
  const { switches, extinction } = readSwitches(lines);
  const { hCritS } = lines.skip().numbers("hCritS");
  lines.skip();

  const records: Weather[] = [];
  for (let before = -Infinity; !lines.ended && before < end;) {
    const record = lines.row(...FIELDS);
    if (record.tAtm <= before)
      throw new InputError(lines.place, `tAtm is ${record.tAtm}, but must come after ${before}`);
    // Beer's law: rSoil is then the demand on soil and leaves together, and rRoot the leaf area index.
    if (extinction !== undefined)
      record.rSoil *= Math.exp(-Math.max(extinction, 0.1) * Math.max(record.rRoot, 0));
    if (record.tAtm > start) records.push(record);
    if (records.length > LIMITS.changes + 1)
      throw new InputError(
        lines.file,
        `has more than the limit of ${showCount(LIMITS.changes)} changes before tMax; end sooner`,
      );
    before = record.tAtm;
  }
  if (records.length === 0) throw new InputError(lines.file, `has no record after tInit, ${start}`);
  return { records, hCritS, switches };
}
