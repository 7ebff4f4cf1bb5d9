import { columnFaces } from "../../kernels/analysis/verification/cells.ts";
import { columnOf } from "../../kernels/discretisation/plan.ts";
import { waveScalesOf } from "../../kernels/discretisation/waveScales.ts";
import { InputError } from "../../kernels/errors.ts";
import { refusePlane, type Model } from "../../kernels/model/model.ts";
import { clamp, extent, round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { mobileRangeOf } from "../../kernels/scenario/scales.ts";
import { GRAVITY, readQuantity, UNITS } from "../../kernels/scenario/units.ts";
import { show, showCount } from "../../kernels/text.ts";
import { strataOf, tableOf, type Stratum } from "./strata.ts";
import { pascalsIn, systemFor, type DeckUnits } from "./units.ts";
import { refuseUnwritable } from "./unwritable.ts";

// A scenario as a closed column of oil and water, for OPM Flow. Water is the wetting phase.

const CELLS = { usual: 400, most: 100_000 };
/** The fastest wave crosses this share of a cell in a step, so that Flow's two errors shrink together. */
const COURANT = 0.5;
const STEPS = { least: 20, most: 20_000 };
/** For each pascal. A closed column needs some, to have a pressure at all. */
const COMPRESSIBILITY = 1e-12;
/** In metres: the side of the column, and its depth. Flow drops cells with little pore volume. */
const [SIDE, DEPTH] = [100, 1000];

/** In SI: the rock and the two fluids, and the sizes of the scenario's units. */
interface Setting {
  permeability: number;
  porosity: number;
  densities: number[];
  viscosities: number[];
  length: number;
  time: number;
  pressure: number;
}

/** A scenario without units gets a rock for which its x is in metres and its t in days. */
function settingOf({ scenario: { physical }, scales, layers }: Model): Setting {
  if (!physical?.nonWetting) {
    const porosity = Math.min(0.25, 1 / Math.max(...layers.map(({ rock }) => rock.porosity)));
    const [weight, time] = [200 * GRAVITY, UNITS.time.day];
    const fluids = { densities: [1000, 800], viscosities: [1e-3, 1e-3 / scales.M] };
    return {
      permeability: (1e-3 * porosity) / (weight * time),
      porosity,
      ...fluids,
      length: 1,
      time,
      pressure: scales.delta * weight,
    };
  }
  const phases = [physical.wetting, physical.nonWetting];
  const densities = phases.map(({ density }) => readQuantity(density, "density", "density").si);
  const viscosities = phases.map(({ viscosity }) => readQuantity(viscosity, "viscosity", "viscosity").si);
  const [length, time] = (["length", "time"] as const).map(
    (key) => readQuantity(physical[key], key, key).unitSize,
  );
  const weight = Math.abs(densities[0] - densities[1]) * GRAVITY;
  const pores = physical.porosity * mobileRangeOf(physical);
  const permeability = (viscosities[0] * pores * scales.length * length) / (weight * scales.time * time);
  return {
    permeability,
    porosity: physical.porosity,
    densities,
    viscosities,
    length,
    time,
    pressure: scales.si.pressure,
  };
}

/** Values with repeat counts, a few to a line. */
function data(values: number[]): string {
  const runs: [count: number, value: number][] = [];
  for (const value of values.map((each) => round(each, 12)))
    if (runs.at(-1)?.[1] === value) runs[runs.length - 1][0]++;
    else runs.push([1, value]);
  const items = runs.map(
    ([count, value], n) => `${n > 0 && n % 5 === 0 ? "\n" : ""}${count > 1 ? `${count}*` : ""}${value}`,
  );
  return `${items.join(" ").replaceAll(" \n", "\n")} /`;
}

/**
 * Flow chooses its own steps within a TSTEP, so each is short. But it counts in whole seconds, and writes nothing
 * for a step of less. Restarts are written at the scenario's times alone.
 */
function scheduleOf(model: Model, dx: number, seconds: number, unit: number): [string, string][] {
  const { endTime, scenario } = model;
  const steps = clamp((endTime * waveScalesOf(model).speed) / (COURANT * dx), STEPS.least, STEPS.most);
  return scenario.times.flatMap((t, n): [string, string][] => {
    const span = (t - (scenario.times[n - 1] ?? 0)) * seconds;
    if (span === 0) return [];
    if (span < 1 - 1e-9)
      throw new InputError(
        "times",
        `Flow counts in whole seconds, and cannot report twice within ${show(span)} s; space them out`,
      );
    const step = Math.max(Math.floor((endTime * seconds) / steps), 1);
    const count = Math.max(Math.floor(span / step), 1);
    // A hair more keeps a step from being cut down to the second before.
    const written = (length: number): number => round(((1 + 1e-14) * length) / unit, 15);
    const silent: [string, string][] = [
      ["RPTRST", "BASIC=0 /"],
      ["TSTEP", `${count - 1}*${written(step)} /`],
    ];
    return [
      ...(count > 1 ? silent : []),
      ["RPTRST", "BASIC=2 /"],
      ["TSTEP", `${written(span - (count - 1) * step)} /`],
    ];
  });
}

function fluidKeywords(
  { densities: [water, oil], viscosities }: Setting,
  units: DeckUnits,
  pressure: number,
): [string, string][] {
  const compressibility = round(COMPRESSIBILITY * pascalsIn(units), 3);
  const pvt = (viscosity: number): string =>
    `${round(pressure, 9)} 1 ${compressibility} ${round(1000 * viscosity, 12)} 0 /`;
  return [
    [
      "DENSITY",
      `${[oil, water, 1].map((density) => round(density / UNITS.density[units.density], 12)).join(" ")} /`,
    ],
    ["PVTW", pvt(viscosities[0])],
    ["PVCDO", pvt(viscosities[1])],
    ["ROCK", `${round(pressure, 9)} ${compressibility} /`],
  ];
}

function cellCount({ scenario }: Model, halfLength: number, asked: number | undefined): number {
  const dx = scenario.column?.dx;
  const count = asked ?? (dx ? 2 * Math.round(halfLength / dx) : CELLS.usual);
  if (Number.isInteger(count) && count >= 4 && count <= CELLS.most) return count;
  throw new InputError(
    asked === undefined ? "column.dx" : "cells",
    `gives ${count} cells, but a deck takes a whole number from 4 to ${showCount(CELLS.most)}`,
  );
}

export function writeDeck(model: Model, askedCells?: number): string {
  refusePlane(model, "a deck");
  const { halfLength } = columnOf(model);
  refuseUnwritable(model, halfLength);
  const { scenario } = model;
  const setting = settingOf(model);
  const units = systemFor(model.scales.units?.length);
  const count = cellCount(model, halfLength, askedCells);
  const faces = columnFaces(model, halfLength, count);
  const centres = faces.slice(1).map((face, i) => (face + faces[i]) / 2);
  const strata = strataOf(model, halfLength);
  const within = centres.map((x) => strata.findLast(({ from }) => from <= x) as Stratum);

  const pressureUnit = setting.pressure / pascalsIn(units);
  const { hysteresis: law, curvature = 0.1 } = strata[0].capillary;
  const traps = strata.some(({ rock }) => rock.capillary.trapping > 0);
  const remembers = traps || law !== "none";
  const branches = remembers ? (["drainage", "imbibition"] as const) : (["drainage"] as const);
  const written = branches.map((branch) => strata.map((stratum) => tableOf(stratum, branch, pressureUnit)));
  const tables = [...new Set(written.flat())];
  const [drainage, imbibition] = written.map((own) =>
    data(within.map((stratum) => 1 + tables.indexOf(own[strata.indexOf(stratum)]))),
  );

  const metre = 1 / UNITS.length[units.length];
  const meanWeight = (GRAVITY * (setting.densities[0] + setting.densities[1])) / 2;
  const head = meanWeight * halfLength * setting.length;
  const middle = (1e7 + head) / pascalsIn(units);
  const uniform = (value: number): string => data(centres.map(() => value));
  const permeability = data(
    within.map((stratum) => (stratum.permeabilityRatio * setting.permeability) / UNITS.permeability.mD),
  );
  const scope = law === "none" ? "KR" : traps ? "BOTH" : "PC";
  const [, rows] = extent(tables.map((table) => table.split("\n").length));
  const keywords: ([string, string?] | false)[] = [
    ["RUNSPEC"],
    ["DIMENS", `1 1 ${count} /`],
    ["OIL"],
    ["WATER"],
    [units.name],
    ["UNIFOUT"],
    ["TABDIMS", `${tables.length} 1 ${Math.min(rows, LIMITS.tableRows)} /`],
    remembers && ["SATOPTS", "HYSTER /"],
    ["START", "1 JAN 2020 /"],
    ["GRID"],
    ["INIT"],
    ["DX", uniform(SIDE * metre)],
    ["DY", uniform(SIDE * metre)],
    ["DZ", data(centres.map((_, i) => round((faces[i + 1] - faces[i]) * setting.length * metre, 10)))],
    ["TOPS", data([DEPTH * metre])],
    ["PORO", data(within.map(({ porosityRatio }) => porosityRatio * setting.porosity))],
    ["PERMX", permeability],
    ["PERMY", permeability],
    ["PERMZ", permeability],
    ["PROPS"],
    ["SWOF", tables.join("\n")],
    remembers && [
      "EHYSTR",
      `${round(curvature * (strata[0].maxWetting - strata[0].irreducible), 12)} 2 1 0 ${scope} /`,
    ],
    ...fluidKeywords(setting, units, middle),
    ["REGIONS"],
    ["SATNUM", drainage],
    remembers && ["IMBNUM", imbibition],
    ["SOLUTION"],
    ["PRESSURE", data(centres.map((x) => middle + (head * x) / halfLength / pascalsIn(units)))],
    [
      "SWAT",
      data(
        within.map(
          ({ irreducible, maxWetting }, i) =>
            irreducible + (maxWetting - irreducible) * model.initial.saturation(centres[i]),
        ),
      ),
    ],
    ["SCHEDULE"],
    ...scheduleOf(model, (2 * halfLength) / count, setting.time, UNITS.time[units.time]),
    ["END"],
  ];
  // Anything but one line of plain ASCII could end the comment, or upset a simulator.
  const name = (scenario.name ?? "A column").replace(/[^ -~]+/g, " ").slice(0, 90);
  const body = keywords.flatMap((entry) => (entry ? `${entry.join("\n")}\n` : []));
  return [`-- ${name}\n-- Written by Capillary Lab. Water is the wetting phase.\n`, ...body].join("\n");
}
