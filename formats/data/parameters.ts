import { InputError } from "../../kernels/errors.ts";
import type { RetentionFit } from "../../kernels/physics/retention/fitted.ts";
import { quote, show } from "../../kernels/text.ts";
import type { ReadLine } from "./account.ts";
import { choose } from "./choice.ts";
import { fractionUnit, readHeader, scaledUnit, type Header, type Scaled } from "./headers.ts";
import type { ImportOptions } from "./options.ts";
import { looksNumeric, wordsOf, type Sheet } from "./sheet.ts";

// A table with van Genuchten's parameters of one soil in each row.

const plain = (text: string): Scaled | undefined =>
  fractionUnit(text) ? { unit: "", factor: text.includes("%") ? 0.01 : 1 } : undefined;

/** "1/cm", "cm-1" or "per kPa". */
function inverse(text: string): Scaled | undefined {
  const [, after, before] = /^(?:1 ?\/ ?|per )(.*)$|^(.*?) ?\^?-1$/.exec(text) ?? [];
  const found = scaledUnit(after ?? before ?? "", "pressure");
  return found && { unit: found.unit, factor: 1 / found.factor };
}

/** Each has its name without spaces, what it is, and its kind of unit. */
const PARAMETERS = {
  thetaR: [/^((theta|th|q|wc)r(es)?|residual(water)?content)$/, "θ_r", plain],
  thetaS: [/^((theta|th|q|wc)s(at)?|saturated(water)?content)$/, "θ_s", plain],
  alpha: [/^(vg)?(alpha|alfa|a)(d|dry|drying)?$/, "α", inverse],
  wettingAlpha: [/^(alpha|alfa)(w|wet|wetting)$/, "α of wetting", inverse],
  n: [/^(vg)?n$/, "n", plain],
  conductivity: [
    /^(ks(at)?|k0|saturated(hydraulic)?conductivity)$/,
    "saturated conductivity",
    (text) => scaledUnit(text, "conductivity"),
  ],
  l: [/^(l|tortuosity)$/, "Mualem's l", plain],
} satisfies Record<string, [RegExp, string, (text: string) => Scaled | undefined]>;

type Key = keyof typeof PARAMETERS;
const KEYS = Object.keys(PARAMETERS) as Key[];
const WORD =
  /^((theta|th|q|wc)?(r|res|s|sat)?|residual|saturated|water|content|vg|(alpha|alfa)[dw]?|a|d|dry|drying|w|wet|wetting|n|k|ks|ksat|k0|hydraulic|conductivity|l|tortuosity)$/;

function headerOf(text: string, key: Key): Header<Scaled> | null {
  const read = readHeader(text, WORD, PARAMETERS[key][2]);
  return read && PARAMETERS[key][0].test(read.name.replaceAll(" ", "")) ? read : null;
}

/** By the name alone, so that a unit that is not known gets its question. */
const columnOf = (headers: string[], key: Key): number =>
  headers.findIndex((header) => headerOf(header, key) ?? headerOf(header.replace(/[([].*/, ""), key));

export const listsParameters = (headers: string[]): boolean =>
  (["thetaS", "alpha", "n"] as const).every((key) => columnOf(headers, key) >= 0);

export interface Listed {
  fit: RetentionFit;
  unit: string | null;
  conductivity?: string;
  l?: number;
  read: ReadLine[];
  notes: string[];
  sample: { among: string[]; chosen: string };
}

export function readParameters(sheet: Sheet, name: string, options: ImportOptions): Listed {
  const { headers, given } = sheet;
  const rows = sheet.rows.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const used = KEYS.map((key) => columnOf(headers, key));
  const naming = headers.flatMap((header, i) =>
    !used.includes(i) &&
    (/^(id|code|sample|soil|name|no|number)$/.test(wordsOf(header)) || !looksNumeric(rows[0].cells[i] || "0"))
      ? i
      : [],
  );
  const names = rows.map(
    ({ cells, line }) =>
      naming
        .map((i) => cells[i])
        .filter(Boolean)
        .join(", ") || `line ${line}`,
  );
  const among = names.map((own, n) => (names.indexOf(own) < n ? `${own}, line ${rows[n].line}` : own));
  const chosen = choose("sample", options.sample, among, name);
  const row = rows[among.indexOf(chosen)];
  const place = `${name}, line ${row.line}`;
  const read: ReadLine[] = [];
  const units: Partial<Record<Key, string>> = {};
  const [thetaR = 0, thetaS = NaN, alpha = NaN, wettingAlpha, n = NaN, conductivity, l] = KEYS.map(
    (key, k) => {
      const value = used[k] < 0 ? null : sheet.number(row, used[k]);
      if (value === null || (key === "conductivity" && options.permeability)) return undefined;
      const header = headerOf(headers[used[k]], key);
      if (!header || (key === "conductivity" && !header.unit))
        throw new InputError(
          "columns",
          `${name} has a column ${quote(given[used[k]])}, whose unit the lab does not know; write it as in "alpha (1/cm)" or "Ks (cm/day)"`,
        );
      units[key] = header.unit?.unit;
      read.push({
        source: given[used[k]],
        meaning: PARAMETERS[key][1],
        unit: header.written,
        range: show(value, 6),
        option: "columns",
      });
      return value * (header.unit?.factor ?? 1);
    },
  );
  if (!(thetaR >= 0 && thetaR < thetaS && thetaS <= 1 && alpha > 0 && n > 1))
    throw new InputError(place, "a soil needs 0 ≤ θ_r < θ_s ≤ 1, α above 0 and n above 1");
  if (wettingAlpha !== undefined && units.wettingAlpha !== units.alpha)
    throw new InputError(name, "gives its two α different units; convert one");
  const unused = given.filter((header, i) => header && !used.includes(i) && !naming.includes(i));
  const notes = [
    `The file lists van Genuchten's parameters, so nothing was fitted. This is ${quote(chosen)}.`,
    used[0] < 0 && "It has no θ_r, which was taken as 0.",
    unused.length > 0 && `Columns that are not used: ${unused.slice(0, 12).map(quote).join(", ")}.`,
  ].filter((note) => typeof note === "string");
  const imbibition = wettingAlpha === undefined ? null : { alpha: wettingAlpha, n };
  return {
    fit: {
      model: "vanGenuchten",
      thetaR,
      thetaS,
      drainage: { alpha, n },
      imbibition,
      rmse: 0,
      standardErrors: null,
    },
    unit: units.alpha ?? options.unit ?? null,
    conductivity: conductivity === undefined ? undefined : `${conductivity} ${units.conductivity}`,
    l,
    read,
    notes,
    sample: { among, chosen },
  };
}
