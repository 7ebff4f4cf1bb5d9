import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import type { PhysicalSpec } from "../../kernels/scenario/schema.ts";
import { readQuantity, UNITS } from "../../kernels/scenario/units.ts";
import { show } from "../../kernels/text.ts";
import { activeCells, meanOf, regionsIn } from "./averages.ts";
import type { Reading } from "./curves.ts";
import { recordOf, type Deck } from "./deck.ts";
import { storedGas, type Phase } from "./families.ts";
import { liveOil, nestedRecords, slightlyCompressible, tabulated, wetGas, type Pvt } from "./pvt.ts";
import { numberAt } from "./record.ts";
import { brineAt, co2At, hydrogenAt, type Properties } from "./storage.ts";
import { pascalsIn, type DeckUnits } from "./units.ts";

type Fluid = PhysicalSpec["wetting"];

/** For a deck that does not say. The stored gases are at about 1 km. */
const TYPICAL: Record<string, Fluid> = {
  water: { density: "1000 kg/m3", viscosity: "1 cP" },
  oil: { density: "800 kg/m3", viscosity: "2 cP" },
  gas: { density: "150 kg/m3", viscosity: "0.02 cP" },
  brine: { density: "1020 kg/m3", viscosity: "0.7 cP" },
  "CO₂": { density: "700 kg/m3", viscosity: "0.06 cP" },
  hydrogen: { density: "7 kg/m3", viscosity: "0.0095 cP" },
};

/** In the deck's unit, from DENSITY or GRAVITY with the simulators' defaults. */
function surfaceDensities(deck: Deck, region: number, units: DeckUnits): Record<Phase, number> | null {
  const size = UNITS.density[units.density];
  const [density, gravity] = ["DENSITY", "GRAVITY"].map((keyword) => recordOf(deck, keyword, region));
  if (!density && !gravity) return null;
  const [api, waterGravity, gasGravity] = [45.5, 1, 0.7773].map((usual, n) => numberAt(gravity, n) ?? usual);
  const defaults = density
    ? [600, 999.014, 1]
    : [141_500 / (131.5 + api), 1000 * waterGravity, 1.22 * gasGravity];
  const [oil, water, gas] = defaults.map((usual, n) => numberAt(density, n) ?? usual / size);
  return { oil, water, gas };
}

function pressureOf(deck: Deck, region: number, { options, units }: Reading): [number | undefined, string] {
  if (options.pressure)
    return [readQuantity(options.pressure, "pressure", "pressure").si / pascalsIn(units), "as chosen"];
  const item = (keyword: string, n: number): number | undefined =>
    numberAt(recordOf(deck, keyword, region), n);
  const candidates: [number | undefined, string][] = [
    [numberAt(recordOf(deck, "EQUIL"), 1), "EQUIL's datum pressure"],
    [meanOf(deck.grid, "PRESSURE", activeCells(deck.grid), "arithmetic"), "the mean of PRESSURE"],
    ...["PVTW", "PVCDO", "PVDO", "PVDG", "PVTG", "PVTO"].map((keyword): [number | undefined, string] => [
      item(keyword, Number(keyword === "PVTO")),
      `the first pressure of ${keyword}`,
    ]),
  ];
  return candidates.find(([pressure]) => pressure !== undefined) ?? [undefined, ""];
}

function pvtOf(
  deck: Deck,
  phase: Phase,
  region: number,
  pressure: number,
  units: DeckUnits,
): Pvt | undefined {
  const [constant, dry, wet] = { water: ["PVTW"], oil: ["PVCDO", "PVDO", "PVTO"], gas: ["", "PVDG", "PVTG"] }[
    phase
  ];
  const nested = nestedRecords(deck, wet, region);
  if (nested.length > 0)
    return phase === "gas"
      ? wetGas(nested, pressure)
      : liveOil(deck, nested, pressure, numberAt(recordOf(deck, "EQUIL"), 0));
  const [table, record] = [dry, constant].map((keyword) => recordOf(deck, keyword, region));
  const pvt = table
    ? tabulated(table, dry, pressure)
    : record && slightlyCompressible(record, pressure, units);
  const dissolved = numberAt(recordOf(deck, "RSCONSTT", region) ?? recordOf(deck, "RSCONST"), 0) ?? 0;
  return pvt && phase === "oil" ? { ...pvt, carried: dissolved } : pvt;
}

/** In bar: where the typical values are good for a first look. */
const TYPICAL_PRESSURES = [80, 300];

/** In °C. */
function temperatureOf(deck: Deck, { options, units }: Reading): number | undefined {
  const own = numberAt(recordOf(deck, "RTEMP") ?? recordOf(deck, "RTEMPA"), 0);
  return options.temperature ?? (own !== undefined && units.name === "FIELD" ? (own - 32) / 1.8 : own);
}

/** Brine and the gas of a storage deck, from correlations. Null where the deck gives too little for them. */
function storageFluids(deck: Deck, reading: Reading, gas: string): Fluid[] | null {
  const [own, source] = pressureOf(deck, 1, reading);
  const pressure = own === undefined ? undefined : (own * pascalsIn(reading.units)) / UNITS.pressure.bar;
  const celsius = temperatureOf(deck, reading);
  const keyword = gas === "hydrogen" ? "H2STORE" : "CO2STORE";
  if (pressure === undefined) return null;
  if (celsius === undefined) {
    if (pressure >= TYPICAL_PRESSURES[0] && pressure <= TYPICAL_PRESSURES[1]) return null;
    throw new InputError(
      "temperature",
      `${keyword} at ${show(pressure)} bar needs one, and the deck has no RTEMP; give it in °C`,
    );
  }
  if (!(celsius >= 0 && celsius <= 200))
    throw new InputError(
      "temperature",
      `is ${show(celsius)} °C, but the lab has the fluids of ${keyword} from 0 to 200 °C`,
    );
  if (!(pressure >= 0.1 && pressure <= 1000))
    throw new InputError(
      "pressure",
      `is ${show(pressure)} bar, but the lab has the fluids of ${keyword} from 0.1 to 1,000 bar`,
    );
  const molality = Math.max(numberAt(recordOf(deck, "SALINITY"), 0) ?? 0, 0);
  reading.notes.push(
    `For ${keyword}, brine of ${show(molality)} mol/kg and ${gas} are taken from correlations at ${show(celsius)} °C and ${show(pressure, 6)} bar, ${source}. Nothing dissolves.`,
  );
  return [
    brineAt(pressure, celsius, molality),
    (gas === "hydrogen" ? hydrogenAt : co2At)(pressure, celsius),
  ].map(({ density, viscosity }: Properties) => ({
    density: `${round(density, 4)} kg/m3`,
    viscosity: `${round(viscosity, 3)} cP`,
  }));
}

/** The two fluids at reservoir conditions. `assumed` collects what the deck does not give. */
export function fluidsOf(
  deck: Deck,
  reading: Reading,
  assumed: string[],
): Pick<PhysicalSpec, "wetting" | "nonWetting"> {
  const { family, units, notes } = reading;
  const assume = (name: string, property: "density" | "viscosity"): string => {
    assumed.push(`${name} ${property} ${TYPICAL[name][property]}`);
    return TYPICAL[name][property];
  };
  const typical = (name: string): Fluid => ({
    name,
    density: assume(name, "density"),
    viscosity: assume(name, "viscosity"),
  });
  const stored = storedGas(deck);
  if (stored) {
    const [wetting, nonWetting] = storageFluids(deck, reading, stored) ?? [];
    if (wetting)
      return { wetting: { name: "brine", ...wetting }, nonWetting: { name: stored, ...nonWetting } };
    notes.push(
      `Without both a pressure and a temperature, brine and ${stored} take typical values for a depth of 1 km, whatever RTEMP or SALINITY say.`,
    );
    return { wetting: typical("brine"), nonWetting: typical(stored) };
  }

  const [region = 1, ...others] = regionsIn(deck.grid, "PVTNUM", activeCells(deck.grid));
  if (others.length > 0) notes.push(`The fluids are those of PVTNUM ${region}, which has the most cells.`);
  const surface = surfaceDensities(deck, region, units);
  const [pressure, source] = pressureOf(deck, region, reading);
  const fluid = (phase: Phase): Fluid => {
    const pvt = pvtOf(deck, phase, region, pressure ?? 0, units);
    if (!pvt) {
      if (!surface || phase === "gas") return typical(phase);
      notes.push(`There is no PVT table for the ${phase}, so it keeps its surface density.`);
      return {
        density: `${round(surface[phase], 6)} ${units.density}`,
        viscosity: assume(phase, "viscosity"),
      };
    }
    const at = `${show(pressure ?? 0, 6)} ${units.pressure}`;
    if (!(pvt.shrinkage > 0 && pvt.viscosity > 0 && Number.isFinite(pvt.shrinkage * pvt.viscosity)))
      throw new InputError(
        "pressure",
        `at ${at}, the deck's table for the ${phase} gives no positive volume and viscosity`,
      );
    if (pressure !== undefined)
      notes.push(`The fluids are taken at ${at}, ${source}. Set the pressure to change that.`);
    const viscosity = `${round(pvt.viscosity, 6)} cP`;
    if (!surface) return { density: assume(phase, "density"), viscosity };
    if (phase === "oil" && pvt.carried > 0)
      notes.push(`The oil holds dissolved gas, with R_s = ${show(pvt.carried, 4)}.`);
    const gas = surface.gas * units.gasVolume;
    const mass = {
      water: surface.water,
      oil: surface.oil + pvt.carried * gas,
      gas: gas + pvt.carried * surface.oil,
    };
    return { density: `${round(mass[phase] * pvt.shrinkage, 6)} ${units.density}`, viscosity };
  };
  const [wetting, nonWetting] = [family.wetting, family.nonWetting].map((name) => ({ name, ...fluid(name) }));
  return { wetting, nonWetting };
}
