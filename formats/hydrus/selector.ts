import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { findUnit } from "../../kernels/scenario/units.ts";
import { quote } from "../../kernels/text.ts";
import type { Lines } from "./lines.ts";
import { readSoils, type Soils } from "./materials.ts";
import type { Switch } from "./processes.ts";

/** The switches of the two ends, by HYDRUS's own names. Its fluxes are upwards. */
interface Boundaries {
  AtmBC: boolean;
  TopInf: boolean;
  WLayer: boolean;
  KodTop: number;
  BotInf: boolean;
  FreeD: boolean;
  SeepF: boolean;
  /** qGWLF or qDrain: the water table sets the flux. */
  drained: boolean;
  KodBot: number;
  hSeep: number;
  rTop: number;
  rBot: number;
}

/** What the lab needs of SELECTOR.IN. */
export interface Selector extends Soils {
  title: string;
  units: { length: string; time: string };
  /** Whether solutes or heat are on, which leave the flow as it is. */
  solutes: boolean;
  heat: boolean;
  /** Whether the materials are only the first guesses of a fit. */
  inverse: boolean;
  switches: Switch[];
  cosine: number;
  boundaries: Boundaries;
  /** Whether the profile gives water contents in place of heads. */
  byContent: boolean;
  start: number;
  end: number;
  printTimes: number[];
}

/** Only a unit's first five letters count, and outputs print no more. */
export const unitOf = (written: string, dimension: "length" | "time"): string | undefined =>
  findUnit(written.replace(/^(min)ut.*|^(s)econ.*/i, "$1$2"), dimension);

function readUnit(lines: Lines, dimension: "length" | "time", known: string[]): string {
  const [written] = lines.line(`the unit of ${dimension}`).split(/\s/);
  const unit = unitOf(written, dimension);
  if (unit && known.includes(unit)) return unit;
  throw new InputError(
    lines.place,
    `${quote(written)} is no unit of ${dimension} that HYDRUS has; use ${known.join(", ")}`,
  );
}

function readBoundaries(
  lines: Lines,
  AtmBC: boolean,
): Pick<Selector, "boundaries" | "byContent" | "switches"> {
  const top = lines.skip().words("TopInf", "WLayer", "KodTop", "lInitW");
  const [TopInf, WLayer, byContent] = (["TopInf", "WLayer", "lInitW"] as const).map((name) =>
    lines.flag(top[name], name),
  );
  const KodTop = lines.whole(lines.number(top.KodTop, "KodTop"), "KodTop", -1, 1);
  if (KodTop === 0 && !TopInf) throw new InputError(lines.place, "KodTop is 0, which needs TopInf");
  const bottom = lines.skip().words("BotInf", "qGWLF", "FreeD", "SeepF", "KodBot");
  const [BotInf, qGWLF, FreeD, SeepF] = (["BotInf", "qGWLF", "FreeD", "SeepF"] as const).map((name) =>
    lines.flag(bottom[name], name),
  );
  const qDrain = lines.isSet(0);
  const hSeep = lines.version >= 4 ? lines.number(lines.rest[1] ?? "0", "hSeep") : 0;
  const KodBot = lines.whole(lines.number(bottom.KodBot, "KodBot"), "KodBot", -1, 1);
  const given = !FreeD && !SeepF && !qGWLF && !qDrain;
  if (KodBot === 0 && given && !BotInf) throw new InputError(lines.place, "KodBot must be 1 or −1, not 0");
  const constant = (KodTop === -1 && !TopInf) || (KodBot === -1 && !BotInf && given);
  const { rTop, rBot } = constant ? lines.skip().row("rTop", "rBot", "rRoot") : { rTop: 0, rBot: 0 };
  lines.skip((qGWLF ? 2 : 0) + (qDrain ? 6 : 0));
  const drained = !given && !FreeD && !SeepF;
  return {
    boundaries: { AtmBC, TopInf, WLayer, KodTop, BotInf, FreeD, SeepF, drained, KodBot, hSeep, rTop, rBot },
    byContent,
    switches: [[drained, "drains", qGWLF ? "qGWLF" : "qDrain"]],
  };
}

function readTimes(lines: Lines): Pick<Selector, "start" | "end" | "printTimes"> {
  const { MPL } = lines.skip(2).numbers("dt", "dtMin", "dtMax", "dMul", "dMul2", "ItMin", "ItMax", "MPL");
  const count = lines.whole(MPL, "MPL", 0, LIMITS.times);
  const { tInit: start, tMax: end } = lines.skip().row("tInit", "tMax");
  if (end <= start) throw new InputError(lines.place, `tMax is ${end}, but must come after tInit, ${start}`);
  if (lines.version >= 3)
    lines.flag(lines.skip().words("lPrintD", "nPrStep", "tPrintInt", "lEnter").lPrintD, "lPrintD");
  const printTimes = lines.skip().list(count, () => "its print times");
  return { start, end, printTimes: printTimes.map((word) => lines.number(word, "TPrint")) };
}

/** The second line of switches, which came with version 3 and has grown since. */
function readLaterSwitches(lines: Lines, heat: boolean): { switches: Switch[]; lHP1: boolean } {
  if (lines.version < 3) return { switches: [], lHP1: false };
  const known = [
    "lSnow",
    "lHP1",
    "lMeteo",
    "lVapor",
    "lActiveU",
    "lFluxes",
    "lIrrig",
    "lPart",
    "lCosmic",
  ] as const;
  const on = lines.switches(known.slice(0, { 3: 1, 4: 7 }[lines.version]));
  return {
    lHP1: on("lHP1"),
    switches: [
      // Without temperatures HYDRUS turns it off.
      [on("lSnow") && heat, "snow", "lSnow"],
      [on("lMeteo"), "meteo", "lMeteo"],
      [on("lVapor"), "vapour", "lVapor"],
      [on("lIrrig"), "irrigation", "lIrrig"],
    ],
  };
}

export function readSelector(lines: Lines): Selector {
  const title = lines.skip(2).line("the title");
  const length = readUnit(lines.skip(), "length", ["mm", "cm", "m"]);
  const time = readUnit(lines, "time", ["s", "min", "h", "day", "year"]);
  const on = lines
    .skip(2)
    .flags("lWat", "lChem", "lTemp", "lSink", "lRoot", "lShort", "lWDep", "lScreen", "AtmBC", "lEquil");
  const inverse = lines.isSet(0);
  if (!on.lWat)
    throw new InputError(lines.place, "the water does not flow (lWat = f), so there is nothing to run");
  const later = readLaterSwitches(lines, on.lTemp);
  const { NMat, CosAlpha: cosine } = lines.skip().row("NMat", "NLay", "CosAlpha");
  const count = lines.whole(NMat, "NMat", 1, LIMITS.layers);
  if (!(cosine >= 0 && cosine <= 1))
    throw new InputError(lines.place, `CosAlpha must be between 0 and 1, not ${cosine}`);
  lines.skip(2).numbers("MaxIt", "TolTh", "TolH");
  const ends = readBoundaries(lines, on.AtmBC);
  return {
    title,
    units: { length, time },
    solutes: on.lChem || later.lHP1,
    heat: on.lTemp,
    inverse,
    cosine,
    ...ends,
    // Roots that grow take up nothing without lSink.
    switches: [
      [on.lSink, "roots", "lSink"],
      [on.lWDep, "heat", "lWDep"],
      ...later.switches,
      ...ends.switches,
    ],
    ...readSoils(lines, count),
    ...readTimes(lines),
  };
}
