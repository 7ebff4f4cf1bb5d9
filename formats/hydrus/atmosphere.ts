import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { showCount } from "../../kernels/text.ts";
import type { Lines } from "./lines.ts";
import type { Selector } from "./selector.ts";

const FIELDS = ["tAtm", "Prec", "rSoil", "rRoot", "hCritA", "rB", "hB", "hT"] as const;

/** It holds up to its own `tAtm`, from that of the one before. */
export type Weather = Record<(typeof FIELDS)[number], number>;

/** The records of ATMOSPH.IN that the run passes through. */
export function readWeather(lines: Lines, { boundaries, start, end }: Selector): Weather[] {
  lines.skip(2).numbers("MaxAL");
  const { lDayVar, lSinPrec, lLAI } = lines.skip().flags("lDayVar", "lSinPrec", "lLAI");
  lines.refuse([
    [lDayVar, "lDayVar", "evaporation that varies within a day"],
    [lSinPrec, "lSinPrec", "rain that varies within a record"],
    [lLAI, "lLAI", "evaporation shared by leaf area"],
    [lines.isSet(0), "lBCCycles", "a cycle of repeated records"],
    [lines.isSet(1), "lInterc", "interception"],
  ]);
  const { hCritS } = lines.skip().numbers("hCritS");
  lines.refuse([
    [boundaries.WLayer && hCritS > 0, "WLayer with hCritS above 0", "water that is stored on the surface"],
  ]);
  lines.skip();

  const records: Weather[] = [];
  for (let before = -Infinity; !lines.ended && before < end;) {
    const record = lines.row(...FIELDS);
    if (record.tAtm <= before)
      throw new InputError(lines.place, `tAtm is ${record.tAtm}, but must come after ${before}`);
    if (boundaries.TopInf && boundaries.KodTop === 0 && Math.abs(record.rSoil) !== 1)
      throw new InputError(
        lines.place,
        `with KodTop = 0, rSoil must be 1 for a head or −1 for a flux, not ${record.rSoil}`,
      );
    if (record.tAtm > start) records.push(record);
    if (records.length > LIMITS.changes + 1)
      throw new InputError(
        lines.file,
        `has more than the limit of ${showCount(LIMITS.changes)} changes before tMax; end sooner`,
      );
    before = record.tAtm;
  }
  if (records.length === 0) throw new InputError(lines.file, `has no record after tInit, ${start}`);
  return records;
}
