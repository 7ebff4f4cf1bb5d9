import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { readNumber, show } from "../../kernels/text.ts";
import type { Lines } from "./lines.ts";
import { checkMaterial, type Material, type Parameter, parametersOf, readHydraulics } from "./materials.ts";
import type { Selector } from "./selector.ts";

// An inverse project: what FIT.IN asks to have fitted, and what FIT.OUT says was found.

export interface FreeParameter {
  /** Counted from 0. */
  material: number;
  name: Parameter;
  least?: number;
  most?: number;
}

/** A row of data. What X and `position` mean depends on its type. */
export type Datum = Record<"X" | "value" | "type" | "position" | "weight", number>;

export interface Inverse {
  /** In the order in which FIT.OUT lists them. */
  free: FreeParameter[];
  /** Gives a wetting branch what it shares with the drying one. */
  tie: (material: Material) => Material;
  iWeight: number;
  /** They are read only when they are asked for, and once. */
  data: () => Datum[];
}

export function readInverse(lines: Lines, { materials }: Selector): Inverse {
  const { NOBB, iWeight } = lines.skip(4).numbers("NOBB", "MIT", "iWeight");
  const { lWatF, lChemF, NMat } = lines.skip().words("lWatF", "lChemF", "NMat");
  const ofWater = lines.flag(lWatF, "lWatF");
  const others = lines.flag(lChemF, "lChemF") || lines.isSet(0);
  function data(): Datum[] {
    if (others || !ofWater)
      throw new InputError("FIT.IN", "fits solutes or heat, which the lab does not model");
    const count = lines.skip().whole(NOBB, "NOBB", 1, LIMITS.readings);
    return Array.from({ length: count }, () => lines.row("X", "value", "type", "position", "weight"));
  }
  if (!ofWater) return { free: [], tie: (material) => material, iWeight, data };
  const count = lines.whole(lines.number(NMat, "NMat"), "NMat", 1, materials.length);
  const hydraulics = readHydraulics(lines);
  const ties = hydraulics.iHyst > 0 ? lines.skip().words("iQSame", "lAw2Ad", "lKSame") : null;
  const [oneTheta, doubled, oneK] = ties
    ? [
        lines.number(ties.iQSame, "iQSame") === 2,
        lines.flag(ties.lAw2Ad, "lAw2Ad"),
        lines.flag(ties.lKSame, "lKSame"),
      ]
    : [];
  const names = parametersOf(hydraulics);
  const free = Array.from({ length: count }, (_, material) => {
    lines.skip();
    const [, flags, low, high] = Array.from({ length: 4 }, () => lines.row(...names));
    // A bound of 0 is none.
    return names
      .filter((name) => flags[name] !== 0)
      .map((name) => ({ material, name, least: low[name] || undefined, most: high[name] || undefined }));
  }).flat();
  return {
    free,
    iWeight,
    data,
    tie: (own) => ({
      ...own,
      ...(oneTheta && { thsW: own.ths, thm: own.ths }),
      ...(doubled && { AlfaW: 2 * own.Alfa }),
      ...(oneK && { KsW: own.Ks }),
    }),
  };
}

/** FIT.OUT's names. It does not say whose material a value is. */
const PRINTED: [RegExp, Parameter][] = [
  [/^WCR$/i, "thr"],
  [/^WCS$/i, "ths"],
  [/^ALPHA$/i, "Alfa"],
  [/^N$/i, "n"],
  [/^CONDS$/i, "Ks"],
  [/^L$/i, "l"],
  [/^WCM$/i, "thm"],
  [/^WCSW/i, "thsW"],
  [/^ALPHAW$/i, "AlfaW"],
  [/^COND.?W$/i, "KsW"],
];

/** The rows of the last table of final results. */
function finalResults(text: string): { name: Parameter | undefined; value: number }[] {
  const [, table = ""] =
    [...text.matchAll(/final results[^]*?Variable +Value.*\n((?: *[A-Za-z]\S* +[-\d.].*(?:\n|$))*)/gi)].at(
      -1,
    ) ?? [];
  return [...table.matchAll(/^ *(\S+) +(?:\d+ +)?(\S+)/gm)].map(([, label, value]) => ({
    name: PRINTED.find(([pattern]) => pattern.test(label))?.[1],
    value: readNumber(value, "."),
  }));
}

/** The materials that HYDRUS's outputs come from, as far as they are known, and a note that says which those are. */
export function fittedMaterials(
  selector: Selector,
  inverse: Inverse | undefined,
  output: string | undefined,
): { materials: Material[]; note: string } {
  const materials = selector.materials.map((own) => ({ ...own }));
  const results = finalResults(output ?? "");
  const lone =
    materials.length === 1 ? results.flatMap(({ name }) => (name ? { material: 0, name } : [])) : [];
  const free = results.length > 0 ? (inverse?.free ?? lone) : [];
  const taken = free.map(({ material, name }, n) => {
    const { name: printed = name, value = NaN } = results.at(n) ?? {};
    if (printed !== name || Number.isNaN(value))
      throw new InputError("FIT.OUT", `has no fitted ${name} where FIT.IN frees it; is it from another run?`);
    materials[material][name] = value;
    return `${name}${materials.length > 1 ? ` of material ${material + 1}` : ""} = ${show(value, 5)}`;
  });
  const lacking =
    results.length > 0 ? "FIT.IN" : output === undefined ? "FIT.OUT" : "FIT.OUT's final results";
  const guesses =
    inverse?.free.length === 0
      ? "It fits no hydraulic parameter."
      : `Without ${lacking}, its soil is only the first guess, and HYDRUS's outputs come from other values.`;
  return {
    materials: materials.map((own) => checkMaterial(inverse?.tie(own) ?? own, selector, "FIT.OUT")),
    note: `This is an inverse project. ${taken.length > 0 ? `The fitted values were taken from FIT.OUT: ${taken.join(", ")}.` : guesses}`,
  };
}
