import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { findUnit } from "../../kernels/scenario/units.ts";
import { quote } from "../../kernels/text.ts";
import type { Lines } from "./lines.ts";

/** With Brooks and Corey's curve, n is λ. */
export interface Material {
  thetaR: number;
  thetaS: number;
  alpha: number;
  n: number;
  conductivity: number;
  l: number;
  /** With hysteresis. */
  wettingAlpha?: number;
}

/** The switches of the two ends, by HYDRUS's own names. Its fluxes are upwards. */
interface Boundaries {
  AtmBC: boolean;
  TopInf: boolean;
  WLayer: boolean;
  KodTop: number;
  BotInf: boolean;
  FreeD: boolean;
  SeepF: boolean;
  KodBot: number;
  hSeep: number;
  rTop: number;
  rBot: number;
}

/** What the lab needs of SELECTOR.IN. */
export interface Selector {
  title: string;
  units: { length: string; time: string };
  /** Whether solutes or heat are on, which leave the flow as it is. */
  solutes: boolean;
  heat: boolean;
  cosine: number;
  boundaries: Boundaries;
  /** Whether the profile gives water contents in place of heads. */
  byContent: boolean;
  brooksCorey: boolean;
  /** iHyst, and the main curve on which the soil starts. */
  hysteresis: number;
  startsOn: "drainage" | "imbibition";
  materials: Material[];
  start: number;
  end: number;
  printTimes: number[];
}

const OTHER_MODELS: Record<number, string> = {
  1: "the modified van Genuchten model",
  3: "van Genuchten's model with an air entry of 2 cm",
  4: "Kosugi's model",
  5: "Durner's dual-porosity curve",
  6: "dual porosity",
  7: "dual porosity",
};

function readUnit(lines: Lines, dimension: "length" | "time", known: string[]): string {
  const [written] = lines.line(`the unit of ${dimension}`).split(/\s/);
  const unit = findUnit(written, dimension);
  if (unit && known.includes(unit)) return unit;
  throw new InputError(
    lines.place,
    `${quote(written)} is no unit of ${dimension} that HYDRUS has; use ${known.join(", ")}`,
  );
}

function readBoundaries(lines: Lines, AtmBC: boolean): Pick<Selector, "boundaries" | "byContent"> {
  const top = lines.skip().words("TopInf", "WLayer", "KodTop", "lInitW");
  const [TopInf, WLayer, byContent] = (["TopInf", "WLayer", "lInitW"] as const).map((name) =>
    lines.flag(top[name], name),
  );
  const KodTop = lines.whole(lines.number(top.KodTop, "KodTop"), "KodTop", -1, 1);
  if (KodTop === 0 && !TopInf) throw new InputError(lines.place, "KodTop is 0, which needs TopInf");
  const bottom = lines.skip().words("BotInf", "qGWLF", "FreeD", "SeepF", "KodBot", "qDrain", "hSeep");
  const flag = (name: keyof typeof bottom): boolean => lines.flag(bottom[name], name);
  const [BotInf, FreeD, SeepF] = [flag("BotInf"), flag("FreeD"), flag("SeepF")];
  const KodBot = lines.whole(lines.number(bottom.KodBot, "KodBot"), "KodBot", -1, 1);
  if (KodBot === 0 && !FreeD && !SeepF) throw new InputError(lines.place, "KodBot must be 1 or −1, not 0");
  const hSeep = lines.number(bottom.hSeep, "hSeep");
  lines.refuse([
    [flag("qGWLF"), "qGWLF", "deep drainage that follows the water table"],
    [flag("qDrain"), "qDrain", "flow to horizontal drains"],
  ]);
  const constant = (KodTop === -1 && !TopInf) || (KodBot === -1 && !BotInf && !FreeD && !SeepF);
  const { rTop, rBot } = constant ? lines.skip().row("rTop", "rBot", "rRoot") : { rTop: 0, rBot: 0 };
  return {
    boundaries: { AtmBC, TopInf, WLayer, KodTop, BotInf, FreeD, SeepF, KodBot, hSeep, rTop, rBot },
    byContent,
  };
}

function readMaterial(lines: Lines, brooksCorey: boolean, hysteretic: boolean): Material {
  const usual = ["thr", "ths", "Alfa", "n", "Ks", "l"] as const;
  const row = lines.row(...usual, ...(hysteretic ? (["thm", "thsW", "AlfaW", "KsW"] as const) : []));
  const demands: [boolean, string][] = [
    [row.thr >= 0 && row.thr < row.ths && row.ths <= 1, "0 ≤ thr < ths ≤ 1"],
    [row.Alfa > 0 && row.Ks > 0, "Alfa and Ks above 0"],
    [row.n > (brooksCorey ? 0 : 1), `n above ${brooksCorey ? 0 : 1}`],
    [
      !hysteretic || row.AlfaW >= row.Alfa,
      "AlfaW at least as large as Alfa, or wetting would lie above drying",
    ],
  ];
  const unmet = demands.find(([met]) => !met);
  if (unmet) throw new InputError(lines.place, `a material needs ${unmet[1]}`);
  lines.refuse([
    [hysteretic && row.thm !== row.ths, "thm", "a θ_m that differs from θ_s"],
    [hysteretic && row.thsW !== row.ths, "thsW", "air entrapment by a wetting θ_s of its own"],
    [hysteretic && row.KsW !== row.Ks, "KsW", "a wetting conductivity of its own"],
  ]);
  const { thr: thetaR, ths: thetaS, Alfa: alpha, n, Ks: conductivity, l, AlfaW: wettingAlpha } = row;
  return { thetaR, thetaS, alpha, n, conductivity, l, wettingAlpha };
}

function readSoils(
  lines: Lines,
  count: number,
): Pick<Selector, "brooksCorey" | "hysteresis" | "startsOn" | "materials"> {
  lines.skip().numbers("hTab1", "hTabN");
  const { iModel, iHyst } = lines.skip().numbers("iModel", "iHyst");
  const hysteresis = lines.whole(iHyst, "iHyst", 0, 3);
  const brooksCorey = iModel === 2;
  lines.refuse([
    [
      iModel !== 0 && !brooksCorey,
      `iModel = ${iModel}`,
      OTHER_MODELS[iModel] ?? "dual permeability, or a look-up table",
    ],
    [iHyst === 3, "iHyst = 3", "Lenhard's hysteresis with its entrapped air"],
    [iHyst > 0 && brooksCorey, "iHyst with iModel = 2", "hysteresis of Brooks and Corey's curve"],
  ]);
  const { iKappa } = iHyst > 0 ? lines.skip().numbers("iKappa") : { iKappa: 1 };
  if (Math.abs(iKappa) !== 1) throw new InputError(lines.place, `iKappa must be 1 or −1, not ${iKappa}`);
  lines.skip();
  const materials = Array.from({ length: count }, () => readMaterial(lines, brooksCorey, iHyst > 0));
  return { brooksCorey, hysteresis, startsOn: iKappa > 0 ? "imbibition" : "drainage", materials };
}

function readTimes(lines: Lines): Pick<Selector, "start" | "end" | "printTimes"> {
  const { MPL } = lines.skip(2).numbers("dt", "dtMin", "dtMax", "dMul", "dMul2", "ItMin", "ItMax", "MPL");
  const count = lines.whole(MPL, "MPL", 0, LIMITS.times);
  const { tInit: start, tMax: end } = lines.skip().row("tInit", "tMax");
  if (end <= start) throw new InputError(lines.place, `tMax is ${end}, but must come after tInit, ${start}`);
  lines.flag(lines.skip().words("lPrintD", "nPrStep", "tPrintInt", "lEnter").lPrintD, "lPrintD");
  const printTimes = lines.skip().list(count, () => "its print times");
  return { start, end, printTimes: printTimes.map((word) => lines.number(word, "TPrint")) };
}

export function readSelector(lines: Lines): Selector {
  const title = lines.skip(2).line("the title");
  const length = readUnit(lines.skip(), "length", ["mm", "cm", "m"]);
  const time = readUnit(lines, "time", ["s", "min", "h", "day", "year"]);
  const on = lines
    .skip(2)
    .flags("lWat", "lChem", "lTemp", "lSink", "lRoot", "lShort", "lWDep", "lScreen", "AtmBC", "lEquil");
  lines.refuse([
    [!on.lWat, "lWat = f", "a flow that is frozen at its start"],
    [on.lSink, "lSink", "root water uptake"],
    [on.lRoot, "lRoot", "root growth"],
    [on.lWDep, "lWDep", "hydraulic properties that depend on temperature"],
  ]);
  const more = lines.skip().flags("lSnow", "lHP1", "lMeteo", "lVapor", "lActiveU", "lFluxes");
  lines.refuse([
    [more.lSnow, "lSnow", "snow"],
    [more.lMeteo, "lMeteo", "evaporation worked out from meteorological data"],
    [more.lVapor, "lVapor", "vapour flow"],
    [lines.isSet(0), "lIrrig", "triggered irrigation"],
  ]);
  const { NMat, CosAlpha: cosine } = lines.skip().row("NMat", "NLay", "CosAlpha");
  const count = lines.whole(NMat, "NMat", 1, LIMITS.layers);
  if (!(cosine >= 0 && cosine <= 1))
    throw new InputError(lines.place, `CosAlpha must be between 0 and 1, not ${cosine}`);
  lines.skip(2).numbers("MaxIt", "TolTh", "TolH");
  return {
    title,
    units: { length, time },
    solutes: on.lChem || more.lHP1,
    heat: on.lTemp,
    cosine,
    ...readBoundaries(lines, on.AtmBC),
    ...readSoils(lines, count),
    ...readTimes(lines),
  };
}
