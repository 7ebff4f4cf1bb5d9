import { InputError } from "../../kernels/errors.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { round } from "../../kernels/numbers.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { rangeOf, type ReadLine } from "../data/account.ts";
import type { Imported } from "../data/options.ts";
import { readWeather } from "./atmosphere.ts";
import { flowOf } from "./ends.ts";
import { Lines } from "./lines.ts";
import { readNodes } from "./profile.ts";
import type { Input, Project } from "./project.ts";
import { readSelector, type Selector } from "./selector.ts";
import { headOf, initialOf, layersOf, rockOf } from "./soils.ts";

function linesOf({ texts }: Project, name: Input): Lines {
  const text = texts[name];
  if (text === undefined)
    throw new InputError(name, "is missing; give the project's whole folder, or a zip of it");
  return new Lines(name, text);
}

function notesOf(
  { solutes, heat, hysteresis, start, end, units }: Selector,
  { flow, times }: Scenario,
): string[] {
  const ends = [flow, ...(flow?.changes ?? [])].flatMap((period) =>
    [period?.top, period?.bottom].map((end, n) => ({ end, n })),
  );
  const unbounded = ends.some(
    ({ end, n }) =>
      end?.type === "flux" && !end.limit && (n === 0 ? -1 : 1) * parseFloat(String(end.flux)) > 0,
  );
  const last = start + times[times.length - 1];
  return [
    solutes && "Solute transport is left out; it does not change the water flow.",
    heat && "Heat transport is left out; it does not change the water flow.",
    hysteresis === 0 &&
      "The project has no hysteresis. If a law is switched on, drying takes half the wetting α.",
    hysteresis === 1 &&
      "With iHyst = 1 HYDRUS lets the conductivity jump at a reversal. Here it is one function of θ, as with iHyst = 2, so results differ after a reversal.",
    unbounded &&
      "A flux out of the column has no limit in HYDRUS. Here it is cut once the soil cannot supply it.",
    start !== 0 && `Time is counted from tInit, ${start} ${units.time}.`,
    last < end - 1e-9 * Math.abs(end) &&
      `The records end at ${round(last, 12)} ${units.time}, before tMax, and so does the run.`,
  ].filter((note) => typeof note === "string");
}

/** A HYDRUS-1D project as a scenario, with its surface at x = −halfLength. */
export function importProject(project: Project): Imported {
  const selector = readSelector(linesOf(project, "SELECTOR.IN"));
  const { boundaries, units, start, title } = selector;
  if (selector.hysteresis > 0 && project.texts["HYSTERESIS.IN"] !== undefined)
    throw new InputError(
      "Hysteresis.in",
      "a start with each node on a branch of its own would change the water flow, and the lab has no such model",
    );
  const nodes = readNodes(linesOf(project, "PROFILE.DAT"), selector);
  const varying = boundaries.TopInf || boundaries.BotInf || boundaries.AtmBC;
  const records = varying ? readWeather(linesOf(project, "ATMOSPH.IN"), selector) : [];

  const [first, last] = [nodes[0], nodes[nodes.length - 1]];
  const top = selector.materials[first.material];
  const layers = layersOf(selector, nodes);
  const end = Math.min(selector.end, records.at(-1)?.tAtm ?? Infinity);
  const times = [...selector.printTimes.filter((t) => t > start && t < end), end].map((t) =>
    round(t - start, 12),
  );
  const scenario: Scenario = {
    version: 1,
    name: (title || project.name).slice(0, 200),
    ...rockOf(selector, top),
    ...(layers.length > 0 && { layers }),
    initial: initialOf(selector, nodes),
    flow: flowOf(selector, { top: headOf(selector, first), bottom: headOf(selector, last) }, records),
    physical: {
      conductivity: `${top.conductivity} ${units.length}/${units.time}`,
      porosity: top.thetaS,
      residualWetting: round(top.thetaR / top.thetaS, 10),
      waterContent: true,
      wetting: { density: "1000 kg/m3", viscosity: "1 cP" },
      length: `1 ${units.length}`,
      pressure: `1 ${units.length}H2O`,
      time: units.time,
    },
    column: { halfLength: round(last.depth / 2, 12) },
    times: [...new Set(times)].sort((a, b) => a - b),
  };
  buildModel(scenario);
  const line = (source: string, meaning: string, unit: string, values: number[]): ReadLine[] =>
    values.length > 0 ? [{ source, meaning, unit, range: rangeOf(values) }] : [];
  const { materials, byContent } = selector;
  const rate = `${units.length}/${units.time}`;
  const read = [
    ...line(
      "Ks",
      "saturated conductivity",
      rate,
      materials.map((own) => own.conductivity),
    ),
    ...line(
      "Alfa",
      "α",
      `1/${units.length}`,
      materials.map((own) => own.alpha),
    ),
    ...line("x", "depth", units.length, [first.depth, last.depth]),
    ...line(
      "h",
      `initial ${byContent ? "water content" : "head"}`,
      byContent ? "" : units.length,
      nodes.map(({ value }) => value),
    ),
    ...line(
      "Prec",
      "rain",
      rate,
      records.map(({ Prec }) => Prec),
    ),
    ...line(
      "rSoil",
      "potential evaporation",
      rate,
      records.map(({ rSoil }) => rSoil),
    ),
    ...line("TPrint", "times", units.time, times),
  ];
  return { scenario, read, notes: notesOf(selector, scenario) };
}
