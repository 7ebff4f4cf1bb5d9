import { InputError } from "../../kernels/errors.ts";
import { round, type RealFunction } from "../../kernels/numbers.ts";
import type { CapillarySpec, CurveSpec, FluxSpec } from "../../kernels/scenario/schema.ts";
import { readQuantity } from "../../kernels/scenario/units.ts";
import { show } from "../../kernels/text.ts";
import { fromOneCurve, type ImportOptions } from "../data/options.ts";
import type { Family, Functions } from "./families.ts";
import type { Hysteresis } from "./hysteresis.ts";
import { pascalsIn, type DeckUnits } from "./units.ts";

/** What holds for every rock of a deck. */
export interface Reading {
  family: Family;
  hysteresis: Hysteresis | null;
  units: DeckUnits;
  options: ImportOptions;
  notes: string[];
}

/** One rock's tables over its mobile range, which runs from `irreducible` to `maxWetting`. */
export interface RockCurves {
  flux: FluxSpec;
  capillary: CapillarySpec;
  irreducible: number;
  maxWetting: number;
}

function drainageCurve(S: number[], p: number[], { family, options, units, notes }: Reading): CurveSpec {
  if (options.entryPressure) {
    const a = readQuantity(options.entryPressure, "pressure", "entryPressure").si / pascalsIn(units);
    notes.push("The capillary curve is Brooks and Corey's, with λ = 2.");
    return { type: "brooksCorey", a: round(a, 6), lambda: 2 };
  }
  if (p[0] === p[p.length - 1])
    notes.push(
      `${family.keyword} has no capillary pressure. The classical limit exists, but a run needs a curve: set an entry pressure, such as 0.1 bar.`,
    );
  return { type: "table", S, p };
}

/** p_i, kept at or below p_d. */
function belowDrainage(imbibition: number[], drainage: number[], notes: string[]): number[] {
  const above = imbibition.filter((p, i) => p > drainage[i]).length;
  if (above > 0 && imbibition.every((p, i) => p >= drainage[i]))
    throw new InputError(
      "imbibition",
      "has a capillary pressure above that of drainage throughout; are the two tables exchanged?",
    );
  if (above > 0)
    notes.push("Where the imbibition pressure lies above the drainage pressure, the latter serves for both.");
  return imbibition.map((p, i) => Math.min(p, drainage[i]));
}

function trappingIn(S: number[], knImbibition: number[], notes: string[]): { knImbibition?: number[] } {
  const end = knImbibition.indexOf(0);
  if (end < 1) {
    notes.push(
      "The imbibition table traps less than the drainage table leaves behind, so its permeability is not used.",
    );
    return {};
  }
  notes.push(`The imbibition table traps up to ${show(1 - S[end])} of the mobile range.`);
  return { knImbibition };
}

/**
 * The imbibition table holds from the connate saturation, but a rock gets no drier than `irreducible`. From there k_n
 * follows Killough's scanning curve, to where Land's rule ends it.
 */
function scanningFrom(
  irreducible: number,
  maxWetting: number,
  drainage: Functions,
  imbibition: Functions,
): Functions {
  const connate = Math.min(...drainage.nodes);
  const end = imbibition.nodes.toSorted((a, b) => a - b).find((S) => imbibition.kn(S) === 0) ?? maxWetting;
  if (irreducible <= connate || end >= maxWetting || end <= connate) return imbibition;
  const land = 1 / (maxWetting - end) - 1 / (maxWetting - connate);
  const scanningEnd = maxWetting - 1 / (1 / (maxWetting - irreducible) + land);
  const scaling = (end - connate) / (scanningEnd - irreducible);
  const own = imbibition.nodes.filter((S) => S <= end).map((S) => irreducible + (S - connate) / scaling);
  const share = drainage.kn(irreducible) / drainage.kn(connate);
  return {
    ...imbibition,
    nodes: [...imbibition.nodes, ...own],
    kn: (S) => (S > scanningEnd - 1e-9 ? 0 : share * imbibition.kn(connate + (S - irreducible) * scaling)),
  };
}

const nodesOf = (...tables: (Functions | null)[]): number[] =>
  [...new Set(tables.flatMap((table) => table?.nodes ?? []).map((S) => Number(S.toFixed(9))))].sort(
    (a, b) => a - b,
  );

/** `tables` are the numbers of the drainage and the imbibition table. Their pressures are multiplied by `factor`. */
export function curvesOf(tables: [number, number | undefined], factor: number, reading: Reading): RockCurves {
  const { family, hysteresis, options, notes } = reading;
  const drainage = family.table(tables[0]);
  const listed = tables[1] === undefined ? null : family.table(tables[1]);
  const kw = listed && hysteresis?.imbibingWetting ? listed.kw : drainage.kw;
  const all = nodesOf(drainage, listed);
  const irreducible = all.findLast((S) => kw(S) === 0) ?? all[0];
  const maxWetting = all.find((S) => drainage.kn(S) === 0) ?? all[all.length - 1];
  if (irreducible >= maxWetting)
    throw new InputError(family.keyword, `table ${tables[0]} has no saturation at which both phases flow`);
  const imbibition =
    listed && hysteresis?.permeability ? scanningFrom(irreducible, maxWetting, drainage, listed) : listed;
  const nodes = nodesOf(drainage, imbibition).filter((S) => S >= irreducible && S <= maxWetting);
  const column = (at: RealFunction): number[] => nodes.map((S) => round(at(S), 9));
  const S = column((at) => (at - irreducible) / (maxWetting - irreducible));
  const pressuresOf = ({ p }: Functions): number[] => column((at) => factor * p(at));

  const curve = drainageCurve(S, pressuresOf(drainage), reading);
  const flux: FluxSpec = { type: "table", S, kw: column(kw), kn: column(drainage.kn) };
  const withCapillary = (capillary: CapillarySpec): RockCurves => ({
    flux,
    capillary,
    irreducible,
    maxWetting,
  });
  if (!imbibition) return withCapillary(fromOneCurve(curve, "drainage", options.ratio, notes));

  if (hysteresis?.permeability) Object.assign(flux, trappingIn(S, column(imbibition.kn), notes));
  else notes.push("Relative permeabilities come from the drainage table alone.");
  notes.push(...(hysteresis?.notes ?? []));
  if (hysteresis && (!hysteresis.pressure || options.entryPressure || options.ratio !== undefined))
    return withCapillary(fromOneCurve(curve, "drainage", options.ratio, []));
  const p =
    curve.type === "table" ? belowDrainage(pressuresOf(imbibition), curve.p, notes) : pressuresOf(imbibition);
  return withCapillary({
    ...(hysteresis
      ? { hysteresis: "killough", curvature: round(hysteresis.curvature / (maxWetting - irreducible), 9) }
      : { hysteresis: "play" }),
    drainage: curve,
    imbibition: { type: "table", S, p },
  });
}
