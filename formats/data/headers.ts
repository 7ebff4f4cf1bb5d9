import { findUnit, GRAVITY, UNITS, type Dimension } from "../../kernels/scenario/units.ts";
import { wordsOf } from "./sheet.ts";

// A header is matched whole: each of its words is either known for that kind of column, or part of one unit.

/** Words that say nothing about what a column holds, or which of its branches. */
const NEUTRAL =
  "of|the|in|at|on|per|and|mean|average|avg|measured|observed|obs|simulated|computed|predicted|applied|value|values|data|" +
  "soil|sample|lab|laboratory|field|abs|absolute|corrected|final|equilibrium|main|primary|secondary|first|second|curve|branch|" +
  "dry|drying|drain|draining|drainage|desorption|wet|wetting|rewetting|imbibition|imbibing|sorption|adsorption|d|w|i|phase";

export const vocabulary = (words: string): RegExp => new RegExp(`^(${words}|${NEUTRAL})$`);

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const LONGEST = 200;

function plainOf(header: string): string {
  return header
    .replace(
      /[⁰¹²³⁴-⁹⁻]+/g,
      (power) => `^${[...power].map((sign) => "0123456789-"[SUPERSCRIPTS.indexOf(sign)]).join("")}`,
    )
    .normalize("NFKC")
    .replace(/([a-z])([A-Z][a-z]{2})/g, "$1 $2")
    .replace(/[θϑΘ]/g, " theta ")
    .replace(/[ψΨ]/g, " matric ")
    .replace(/α/g, " alpha ")
    .replace(/[−–]/g, "-");
}

export interface Header<Unit> {
  /** In lower case, without the unit. */
  name: string;
  unit: Unit | undefined;
  /** The unit as it was written. */
  written: string;
}

/** Null if the header has a word that is neither `known` nor part of a unit. The longest unit wins: "cm of mercury" over "cm". */
export function readHeader<Unit>(
  header: string,
  known: RegExp,
  unitOf: (text: string) => Unit | undefined,
): Header<Unit> | null {
  const text = plainOf(header);
  if (text.length > LONGEST) return null;
  const tokens = [...text.matchAll(/[\p{L}\d]+|%/gu)];
  for (let length = Math.max(tokens.length - 1, 0); length >= 0; length--)
    for (let first = tokens.length - length; first >= (length > 0 ? 1 : tokens.length); first--) {
      const words = tokens.toSpliced(first, length).map(([word]) => wordsOf(word));
      if (!words.every((word) => known.test(word))) continue;
      const last = tokens[first + length - 1];
      const span = length > 0 ? text.slice(tokens[first].index, last.index + last[0].length) : "";
      const written = span.replace(/[_()[\]\s]+/g, " ");
      const unit = length > 0 ? unitOf(written) : undefined;
      if (length === 0 || unit !== undefined) return { name: words.join(" "), unit, written };
    }
  return null;
}

/** A column's numbers, times `factor`, are in one of the lab's units. */
export interface Scaled {
  unit: string;
  factor: number;
}

/** In kPa. */
const OTHER_PRESSURES: [RegExp, number][] = [
  [/^(kn\/m2|knm-2|j\/kg|jkg-1|cbar|cb|centibars?|kilopascals?)$/, 1],
  [/^(n\/m2|nm-2|pascals?)$/, 1e-3],
  [/^(n\/cm2|ncm-2)$/, 10],
  [/^(mn\/m2|n\/mm2|megapascals?)$/, 1e3],
  [/^(hectopascals?|millibars?|mb)$/, 0.1],
  [/^dyn(es?)?(\/cm2|cm-2)$/, 1e-4],
  [/^(mm(of)?(hg|mercury)|torr)$/, 0.133322387],
  [/^cm(of)?(hg|mercury)$/, 1.33322387],
  [/^in(ch(es)?)?(of)?(hg|mercury)$/, 3.38638864],
  [/^in(ch(es)?)?(of)?(h2o|water|wc)$/, 0.0254 * GRAVITY],
  [/^(ft|feet)((of)?(h2o|water|wc))?$/, 0.3048 * GRAVITY],
  [/^kgf?\/cm2$/, 10 * GRAVITY],
  [/^(psig|lbf?\/in2)$/, UNITS.pressure.psi / 1000],
];

/** Any unit may follow a multiplier, as in "10^5 Pa" or "100 kPa". */
export function scaledUnit(text: string, dimension: Dimension): Scaled | undefined {
  const [, power, number, rest] =
    /^(?:[x×] ?)?(?:(?:10 ?\^ ?|1e)([+-]?\d+)|(10+|0\.0*1))? ?(.*)$/i.exec(text) ?? [];
  const factor = power ? 10 ** Number(power) : Number(number ?? 1);
  const spelt =
    rest?.replace(/\b(centi|milli)met(er|re)s?\b/i, (_, prefix) => `${prefix[0].toLowerCase()}m`) ?? "";
  const unit = findUnit(spelt.replace(/^(\w+) (\w+) ?\^?-1$/, "$1/$2"), dimension);
  if (unit) return { unit, factor };
  const other = OTHER_PRESSURES.find(([pattern]) =>
    pattern.test(spelt.toLowerCase().replace(/[\s^·.]/g, "")),
  );
  return other && dimension === "pressure" ? { unit: "kPa", factor: factor * other[1] } : undefined;
}

/** What a fraction is of, by its unit. `any` leaves that open. */
export function fractionUnit(text: string): "volume" | "mass" | "any" | undefined {
  const plain = text.toLowerCase().replace(/[\s^·.]/g, "");
  const bare = plain.replace(/%|percent(age)?|pct/, "");
  if (/^((k?g)(\/\2|\2-1)|g\/100g|w\/w|wt|(by)?(weight|mass))$/.test(bare)) return "mass";
  if (/^((cm3|m3|l3?|ml|cc|mm|cm|m|v|vol)(\/?\2|\2-1)|(cm|m|l)3\4-3|(by)?vol(ume)?)$/.test(bare))
    return "volume";
  return /^(frac(tion)?|dec(imal)?|pv|dimensionless|unitless|1|)$/.test(bare) && plain !== ""
    ? "any"
    : undefined;
}

/** The words for the phase that does not wet. */
export const OTHER_PHASE = "sg|so|sn|snw|shg|sgas|gas|oil|air|co2|mercury|hg|non|nonwetting|napl";
export const SATURATION_WORDS =
  "saturation|sat|sw|se|s|sr|sl|swat(er)?|swet|seff|eff|effective|degree|relative|normali[sz]ed|e|r";
export const CONTENT_WORDS =
  "theta|thetav|content|moisture|wc|vwc|swc|wassergehalt|volumetric|vol|v|water|brine|liquid|fraction";

/** Words that would make a column something else than the quantity itself. */
const DERIVED =
  /^(sd|std|stdev|stddev|deviation|err|error|var|variance|cv|min|max|minimum|maximum|uncertainty|ci|change|delta|diff|difference|ratio|residual|saturated|initial|fit|fitted|model|modell?ed|slope|derivative|rate|squared?|root|inverse)$/;
/** What follows one of these is about the sample. */
const DESCRIBES =
  /[,;:)\]]|\s-\s|(?<=[\s_])(?=(of|for|from|at|sample|core|plot|site|horizon|layer|depth|(un)?disturbed|(re)?packed|(top|sub)soil|sandy?|silty?|clay(ey)?|loamy?|peat|sandstone|limestone)([\s_\d]|$))/i;

/** The header without the words after its quantity that describe the sample, as in "water content of core A". */
export function undescribed(header: string, known: RegExp, unitOf: (text: string) => unknown): string {
  const at = header.search(DESCRIBES);
  if (at < 1 || readHeader(header, known, unitOf)) return header;
  const rest = header
    .slice(at)
    .replace(/[([][^)\]]*[)\]]|[\d.]+\s*(?:(?:-|to)\s*[\d.]+\s*)?[cm]?m\b|[\p{L}\d%]+/gu, (part) => {
      const word = wordsOf(part);
      const matters =
        /^[([]/.test(part) || DERIVED.test(word) || (word.length > 1 && (known.test(word) || unitOf(part)));
      return matters ? part : "";
    });
  return header.slice(0, at) + rest;
}
