import type { PhysicalSpec } from "../../kernels/scenario/schema.ts";
import { rangeOf, type ReadLine } from "../data/account.ts";
import { activeCells } from "./averages.ts";
import type { Reading } from "./curves.ts";
import type { Deck } from "./deck.ts";
import type { Needs } from "./doubts.ts";

const PVT = /^(DENSITY|GRAVITY|PV(TW|CDO|DO|DG|TO|TG)|CO2STORE?|H2STORE|RTEMPA?|SALINITY)$/;

/** What was read of a deck, and what each part was taken for. */
export function accountOf(
  deck: Deck,
  { family, units, options }: Reading,
  { vertical, wholeColumn, hysteresis }: Needs,
  physical: PhysicalSpec,
): ReadLine[] {
  const active = activeCells(deck.grid);
  function field(source: string, meaning: string, unit: string, option?: keyof typeof options): ReadLine[] {
    const values = deck.grid.fields.get(source);
    const given = option && options[option] !== undefined;
    if (!values) return [];
    const range = rangeOf(values, active);
    return [{ source, meaning: given ? `${meaning}, overruled` : meaning, unit, range, option }];
  }
  // A storage deck's OIL is brine, so the fluids go by their own names.
  const fluids = [physical.wetting, physical.nonWetting ?? physical.wetting];
  const mobile = [physical.residualWetting ?? 0, 1 - (physical.residualNonWetting ?? 0)];
  const tables = [...deck.keywords].filter((keyword) => PVT.test(keyword));
  return [
    {
      source: units.name,
      meaning: "units",
      unit: `${units.length}, ${units.pressure}, ${units.time}`,
      range: "",
      option: "unit",
    },
    {
      source: family.keyword,
      meaning: `${fluids[0].name} wets, ${fluids[1].name} does not`,
      unit: units.pressure,
      range: `both flow from ${rangeOf(mobile)}`,
      option: "keyword",
    },
    ...field(vertical, "permeability", "mD", "permeability"),
    ...field("PORO", "porosity", "", "porosity"),
    ...field("SATNUM", "drainage table", "", "drainage"),
    ...(hysteresis ? field("IMBNUM", "imbibition table", "", "imbibition") : []),
    ...field("DZ", wholeColumn ? "thickness" : "weight in the means", units.length),
    ...(wholeColumn ? ["NTG", "MULTPV"].flatMap((name) => field(name, "factor on the porosity", "")) : []),
    ...(wholeColumn ? ["SWAT", "SGAS"].flatMap((name) => field(name, "initial saturation", "")) : []),
    {
      source: tables.join(", ") || "nothing",
      meaning: "fluids",
      unit: "",
      range: fluids.map(({ name, density, viscosity }) => `${name} ${density}, ${viscosity}`).join("; "),
      option: "pressure",
    },
  ];
}
