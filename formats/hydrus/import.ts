import { buildModel } from "../../kernels/model/build.ts";
import { type Model, rockAt } from "../../kernels/model/model.ts";
import { round } from "../../kernels/numbers.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { rangeOf, type ReadLine } from "../data/account.ts";
import type { Imported, ImportOptions } from "../data/options.ts";
import { readAtmosphere, type Weather } from "./atmosphere.ts";
import { hysteresisNote } from "./differences.ts";
import { endNotes, flowOf } from "./ends.ts";
import { fittedMaterials, type Inverse, readInverse } from "./inverse.ts";
import { leaveOut } from "./processes.ts";
import { type Node, type Profile, readProfile } from "./profile.ts";
import { linesOf, type Project } from "./project.ts";
import { readSelector, type Selector } from "./selector.ts";
import { headOf, initialOf, isPlate, layersOf, rockOf, withoutHeldNodes } from "./soils.ts";

function notesOf(selector: Selector, nodes: Node[], model: Model): string[] {
  const { solutes, heat, iHyst, materials, start, end, units } = selector;
  const used = [...new Map(nodes.map((node) => [node.material, node])).values()];
  const last = start + model.endTime;
  return [
    solutes && "Solute transport is left out; it does not change the water flow.",
    heat && "Heat transport is left out; it does not change the water flow.",
    hysteresisNote(
      iHyst,
      used.map(({ depth }) => rockAt(model, depth - nodes[nodes.length - 1].depth / 2)),
      used.map(({ material }) => materials[material]),
    ),
    ...used.map(
      ({ material }) =>
        isPlate(selector, materials[material]) && `Material ${material + 1} never drains, as a porous plate.`,
    ),
    start !== 0 && `Time is counted from tInit, ${start} ${units.time}.`,
    last < end - 1e-9 * Math.abs(end) &&
      `The records end at ${round(last, 12)} ${units.time}, before tMax, and so does the run.`,
  ].filter((note) => typeof note === "string");
}

/** All that a project says. */
export interface Inputs extends Pick<Profile, "nodes" | "depths"> {
  name: string;
  /** What is left out, if anything is. */
  description: string | undefined;
  selector: Selector;
  records: Weather[];
  inverse: Inverse | undefined;
  notes: string[];
}

export function scenarioOf({ name, description, selector, nodes, records }: Inputs): Scenario {
  const { units, start } = selector;
  const [first, last] = [nodes[0], nodes[nodes.length - 1]];
  const top = selector.materials[first.material];
  const layers = layersOf(selector, nodes);
  const end = Math.min(selector.end, records.at(-1)?.tAtm ?? Infinity);
  const times = [...selector.printTimes.filter((t) => t > start && t < end), end].map((t) =>
    round(t - start, 12),
  );
  const flow = flowOf(selector, { top: headOf(selector, first), bottom: headOf(selector, last) }, records);
  return {
    version: 1,
    name,
    ...(description && { description }),
    ...rockOf(selector, top),
    ...(layers.length > 0 && { layers }),
    initial: initialOf(selector, withoutHeldNodes(nodes, flow)),
    flow,
    physical: {
      conductivity: `${top.Ks} ${units.length}/${units.time}`,
      porosity: top.ths,
      residualWetting: round(top.thr / top.ths, 10),
      waterContent: true,
      wetting: { density: "1000 kg/m3", viscosity: "1 cP" },
      length: `1 ${units.length}`,
      pressure: `1 ${units.length}H2O`,
      time: units.time,
    },
    column: { halfLength: round(last.depth / 2, 12) },
    times: [...new Set(times)].sort((a, b) => a - b),
  };
}

function accountOf(
  selector: Selector,
  nodes: Node[],
  records: Weather[],
  depths: number[],
  times: number[],
): ReadLine[] {
  const { materials, byContent, model, units } = selector;
  const rate = `${units.length}/${units.time}`;
  const lines: [source: string, meaning: string, unit: string, values: number[]][] = [
    ["Ks", "saturated conductivity", rate, materials.map(({ Ks }) => Ks)],
    [
      "Alfa",
      model === "kosugi" ? "median head" : "α",
      `${model === "kosugi" ? "" : "1/"}${units.length}`,
      materials.map(({ Alfa }) => Alfa),
    ],
    ["x", "depth", units.length, nodes.map(({ depth }) => depth)],
    [
      "h",
      `initial ${byContent ? "water content" : "head"}`,
      byContent ? "" : units.length,
      nodes.map(({ value }) => value),
    ],
    ["Prec", "rain", rate, records.map(({ Prec }) => Prec)],
    [
      "rSoil",
      "potential evaporation",
      rate,
      selector.boundaries.KodTop < 0 ? records.map(({ rSoil }) => rSoil) : [],
    ],
    ["NObs", "depths of the sensors", units.length, depths],
    ["TPrint", "times", units.time, times],
  ];
  return lines.flatMap(([source, meaning, unit, values]) =>
    values.length > 0 ? { source, meaning, unit, range: rangeOf(values) } : [],
  );
}

/** An inverse project has its fitted values, unless it is to keep its first `guesses`. */
export function readInputs(project: Project, { without }: ImportOptions, guesses = false): Inputs {
  const { texts } = project;
  const notes: string[] = [];
  const selector = readSelector(linesOf(project, "SELECTOR.IN", notes));
  const fits = (selector.inverse || guesses) && texts["FIT.IN"] !== undefined;
  const inverse = fits ? readInverse(linesOf(project, "FIT.IN"), selector) : undefined;
  if (guesses) selector.materials = selector.materials.map((own) => inverse?.tie(own) ?? own);
  else if (selector.inverse) {
    const { materials, note } = fittedMaterials(selector, inverse, texts["FIT.OUT"]);
    selector.materials = materials;
    notes.push(note);
  }
  const { nodes, depths, switches } = readProfile(linesOf(project, "PROFILE.DAT"), selector);
  const { TopInf, BotInf, AtmBC, WLayer, KodTop } = selector.boundaries;
  const atmosphere =
    TopInf || BotInf || AtmBC ? readAtmosphere(linesOf(project, "ATMOSPH.IN", notes), selector) : null;
  const records = atmosphere?.records ?? [];
  const description = leaveOut(
    [
      ...selector.switches,
      ...switches,
      ...(atmosphere?.switches ?? []),
      [WLayer && (KodTop !== -1 || atmosphere?.hCritS !== 0), "ponding", "WLayer"],
      [selector.iHyst > 0 && texts["HYSTERESIS.IN"] !== undefined, "branches", "Hysteresis.in"],
    ],
    without,
  );
  const name = (selector.title || project.name).slice(0, 200);
  return {
    name,
    description,
    selector,
    nodes,
    depths,
    records,
    inverse,
    notes: [...(description ? [description] : []), ...notes],
  };
}

/** A HYDRUS-1D project as a scenario, with its surface at x = −halfLength. */
export function importProject(project: Project, options: ImportOptions): Imported {
  const inputs = readInputs(project, options);
  const { selector, nodes, depths, records, notes } = inputs;
  const scenario = scenarioOf(inputs);
  return {
    scenario,
    read: accountOf(selector, nodes, records, depths, scenario.times),
    depths,
    notes: [
      ...notes,
      ...notesOf(selector, nodes, buildModel(scenario)),
      ...endNotes(selector, records, scenario),
      ...(depths.length > 0 ? [`Its observation nodes are the sensors (--depths ${depths.join(",")}).`] : []),
    ],
  };
}
