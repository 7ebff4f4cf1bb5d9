import { InputError } from "../../kernels/errors.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import type { PhysicalSpec, Scenario } from "../../kernels/scenario/schema.ts";
import { UNITS, readQuantity } from "../../kernels/scenario/units.ts";
import { show, showCount } from "../../kernels/text.ts";
import { withOpeningRun } from "../data/opening.ts";
import { permeabilityField, type Imported, type ImportOptions } from "../data/options.ts";
import { accountOf } from "./account.ts";
import { activeCells, meanOf, regionsIn, verticalField, type Cells } from "./averages.ts";
import { columnOf, type Column } from "./column.ts";
import { curvesOf, type Reading, type RockCurves } from "./curves.ts";
import type { Deck } from "./deck.ts";
import { doubtsOf, refuseDoubts } from "./doubts.ts";
import { familyOf } from "./families.ts";
import { fluidsOf } from "./fluids.ts";
import { hysteresisOf } from "./hysteresis.ts";
import { leverettOf } from "./leverett.ts";
import { omissionsOf } from "./omissions.ts";
import { timesOf } from "./schedule.ts";
import { unitsOf } from "./units.ts";

type Rock = RockCurves & { permeability: string; porosity: number };

/** The numbers of the drainage and the imbibition table: the user's, or else those of the most cells. */
function tablesOf(
  { grid }: Deck,
  { family, hysteresis, options, notes }: Reading,
): [number, number | undefined] {
  const { keyword, count } = family;
  for (const branch of ["drainage", "imbibition"] as const) {
    const number = options[branch] ?? 1;
    if (!(Number.isInteger(number) && number >= 1 && number <= count))
      throw new InputError(
        branch,
        `must be the number of a ${keyword} table, from 1 to ${count}, not ${number}`,
      );
  }
  const regions = regionsIn(grid, "SATNUM", activeCells(grid));
  const drainage = options.drainage ?? regions[0] ?? 1;
  if (options.imbibition !== undefined) return [drainage, options.imbibition];
  const [paired] = regionsIn(grid, "IMBNUM", activeCells(grid, drainage));
  if (regions.length > 1 && options.drainage === undefined)
    notes.push(
      `SATNUM has ${regions.length} regions, and ${drainage} has the most cells. Set the drainage table for another.`,
    );
  if (hysteresis && paired !== undefined && paired !== drainage) {
    notes.push(`Table ${drainage} drains and table ${paired} imbibes, as SATNUM and IMBNUM say.`);
    return [drainage, paired];
  }
  if (count > 1)
    notes.push(
      `${keyword} has ${count} tables, and table ${drainage} is used. Pick drainage and imbibition tables by number.`,
    );
  return [drainage, undefined];
}

function describeCells({ grid }: Deck, region: number): string {
  const regions = regionsIn(grid, "SATNUM", activeCells(grid));
  return (
    `over the active cells${regions.length > 1 && regions.includes(region) ? ` of SATNUM ${region}` : ""} where it is above 0` +
    (grid.fields.has("DZ") ? ", weighted by thickness" : "") +
    (grid.stride > 1 ? `, from one cell in ${grid.stride}` : "") +
    (grid.overflowed ? `, from the first ${showCount(grid.cells)} cells, since there is no DIMENS` : "")
  );
}

/** The pressure that a table's 1 stands for. It differs from 1 only under JFUNC. */
function pressureFactor(
  deck: Deck,
  reading: Reading,
  cells: Cells,
  permeability: string,
  porosity: number,
): number {
  const leverett = leverettOf(deck, reading);
  if (!leverett) return 1;
  const { options, units, notes } = reading;
  const own = leverett.fields.flatMap((name) => meanOf(deck.grid, name, cells, "harmonic") ?? []);
  const K =
    own.length > 0 && !options.permeability
      ? own.reduce((sum, each) => sum + each) / own.length
      : readQuantity(permeability, "permeability", "physical.permeability").si / UNITS.permeability.mD;
  const factor = leverett.factor(porosity, K);
  notes.push(
    `JFUNC gives ${show(factor, 5)} ${units.pressure} for each unit of J, at ${show(K, 5)} mD and a porosity of ${porosity}.`,
  );
  return factor;
}

/** One rock that stands for a region of the grid. */
function averageRock(deck: Deck, reading: Reading, assumed: string[]): Rock {
  const { grid } = deck;
  const { options, notes } = reading;
  const tables = tablesOf(deck, reading);
  const cells = activeCells(grid, tables[0]);
  const vertical = verticalField(grid) ?? "PERMZ";
  const K = options.permeability ? undefined : meanOf(grid, vertical, cells, "harmonic");
  const pores = options.porosity === undefined ? meanOf(grid, "PORO", cells, "arithmetic") : undefined;
  const means = [
    K &&
      `The permeability, ${K} mD, is the harmonic mean of ${vertical}${vertical === "PERMZ" ? "" : ", for want of PERMZ"}.`,
    pores && `The porosity, ${pores}, is the arithmetic mean of PORO.`,
  ].filter(Boolean);
  if (means.length > 0)
    notes.push(`${means.join(" ")} A field is averaged ${describeCells(deck, tables[0])}.`);
  if (!K && !options.permeability) assumed.push("permeability 1000 mD");
  if (!pores && options.porosity === undefined) assumed.push("porosity 0.25");
  const permeability = options.permeability ?? `${K ?? 1000} mD`;
  const porosity = options.porosity ?? pores ?? 0.25;
  return {
    permeability,
    porosity,
    ...curvesOf(tables, pressureFactor(deck, reading, cells, permeability, porosity), reading),
  };
}

function inColumn(
  draft: Omit<Scenario, "initial" | "times">,
  column: Column,
  deck: Deck,
  { units, notes }: Reading,
): Scenario {
  const { layers, halfLength, initial } = column;
  const times = timesOf(deck, units, notes);
  const whole = {
    ...draft,
    ...(layers.length > 0 && { layers }),
    column: { halfLength, ends: "closed" as const },
  };
  if (!initial)
    notes.push(
      "The deck does not list its initial saturations, and one that starts from EQUIL is at rest. The lab chose a step.",
    );
  if (times.length === 0) notes.push("The deck has no TSTEP or DATES, so the lab chose the times.");
  const opening =
    initial && times.length > 0 ? { ...whole, initial, times } : withOpeningRun(whole, initial ?? undefined);
  return times.length > 0 ? withFields(opening, { times, "physical.time": units.time }) : opening;
}

/** A deck's rock and fluids, or all of it where it is one column. */
export function importDeck(deck: Deck, options: ImportOptions): Imported {
  const notes = [...deck.notes];
  const family = familyOf(deck, options.keyword, notes);
  const units = unitsOf(deck, options.unit, notes);
  const reading = { family, units, hysteresis: hysteresisOf(deck, notes), options, notes };
  const oneRock = !deck.grid.column || options.drainage !== undefined || options.imbibition !== undefined;
  const needs = {
    vertical: verticalField(deck.grid) ?? "PERMZ",
    wholeColumn: !oneRock,
    hysteresis: reading.hysteresis !== null,
  };
  const doubts = doubtsOf(deck, needs);
  refuseDoubts(doubts, options);
  const overruled = { permeability: Boolean(doubts.permeability), porosity: Boolean(doubts.porosity) };
  const column = oneRock ? null : columnOf(deck, reading, overruled);
  const assumed: string[] = [];
  const rock: Rock = column
    ? {
        ...column.rock,
        permeability: options.permeability ?? `${column.rock.permeability} mD`,
        porosity: options.porosity ?? column.rock.porosity,
      }
    : averageRock(deck, reading, assumed);
  const fluids = fluidsOf(deck, reading, assumed);
  const physical: PhysicalSpec = {
    ...permeabilityField(rock.permeability),
    porosity: rock.porosity,
    residualWetting: rock.irreducible,
    residualNonWetting: Number((1 - rock.maxWetting).toFixed(9)),
    // The names tell `verify` which pair of phases to compare.
    wetting: { name: family.wetting, ...fluids.wetting },
    nonWetting: fluids.nonWetting && { name: family.nonWetting, ...fluids.nonWetting },
    length: `1 ${units.length}`,
    pressure: `1 ${units.pressure}`,
    time: units.time,
  };
  if (assumed.length > 0) notes.push(`Assumed, and to be edited under "physical": ${assumed.join(", ")}.`);
  const draft = {
    version: 1 as const,
    name: `${deck.name.slice(0, 190)}, ${family.keyword}`,
    flux: rock.flux,
    capillary: rock.capillary,
    physical,
  };
  const scenario = column ? inColumn(draft, column, deck, reading) : withOpeningRun(draft);
  return {
    scenario,
    read: accountOf(deck, reading, { ...needs, wholeColumn: column !== null }, physical),
    notes: [...new Set([...notes, ...omissionsOf(deck, column !== null)])],
    faces: column?.faces,
  };
}
