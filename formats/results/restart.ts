import { columnFaces } from "../../kernels/analysis/verification/cells.ts";
import type { CellProfile } from "../../kernels/analysis/verification/report.ts";
import { InputError } from "../../kernels/errors.ts";
import type { Model } from "../../kernels/model/model.ts";
import { round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { show, showCount } from "../../kernels/text.ts";
import { rangeOf } from "../data/account.ts";
import { nameOf, type Source } from "../data/source.ts";
import { arraysIn, readArrays, type Sink } from "./binary.ts";
import { conversionNotes, QUANTITIES, sizeOf, snapped, toEffective, type Context } from "./quantity.ts";
import type { Profiles } from "./table.ts";
import { Thinned } from "./thinned.ts";

// Eclipse's and Flow's restart files, unified or one for each time. Only the saturations of the times that are kept stay in memory.

/** Where INTEHEAD has the unit system, and the numbers of cells: along each axis, and active. */
const [UNIT_SYSTEM, SIZE] = [2, 8];
const LAB = 3;
const LENGTHS: Record<number, string> = { 1: "m", 2: "ft", 3: "cm", 4: "m" };

/** Where DOUBHEAD has the dates of the start and of the report, in days. */
const [STARTED, REPORTED] = [160, 161];

/** In LAB units a report's time is in hours, but Flow 2022.10 writes days. Its dates tell which. */
function timeUnitOf(system: number, times: number[]): "h" | "day" {
  return system !== LAB || times[REPORTED] - times[STARTED] > times[0] / 5 ? "day" : "h";
}

const isOfOil = ({ scenario }: Model): boolean => /\boil\b/i.test(scenario.physical?.nonWetting?.name ?? "");

interface Report {
  t: number;
  SWAT?: Float64Array;
  SGAS?: Float64Array;
}

/** How many cells each layer has, and how many layers there are. Inactive cells can be placed only in a column. */
function shapeOf(head: number[], name: string): [perLayer: number, layers: number] {
  const [nx, ny, nz, active] = head.slice(SIZE, SIZE + 4);
  if (!(active >= 2 && active <= nx * ny * nz))
    throw new InputError(name, "has no sizes of a grid in its INTEHEAD");
  if (nx * ny > 1 && (active < nx * ny * nz || nz < 2))
    throw new InputError(
      name,
      `has ${nx} × ${ny} × ${nz} cells, ${showCount(active)} of them active, which is no column`,
    );
  if (active / (nx * ny) > LIMITS.cells)
    throw new InputError(name, `has more than the limit of ${showCount(LIMITS.cells)} layers`);
  return [nx * ny, active / (nx * ny)];
}

/** A restart file has no geometry. The INIT file beside it has, and so has a deck; failing both, the cells are those of an export. */
async function facesOf(
  init: Source | null,
  [perLayer, layers]: number[],
  context: Context,
  perLength: number,
  notes: string[],
): Promise<Float64Array> {
  const { model, halfLength, faces } = context;
  const { DZ } = init ? await arraysIn(init, ["DZ"]) : {};
  if (init && DZ) {
    if (DZ.length !== perLayer * layers)
      throw new InputError(
        nameOf(init.path),
        `has DZ for ${showCount(DZ.length)} cells, and its restart file has ${showCount(perLayer * layers)}`,
      );
    const depths = [0];
    for (let n = 0; n < DZ.length; n += perLayer) {
      if (DZ.slice(n, n + perLayer).some((thickness) => Math.abs(thickness / DZ[n] - 1) > 1e-3))
        throw new InputError(
          nameOf(init.path),
          `has cells of different heights in layer ${depths.length}, which is no column`,
        );
      depths.push(depths[depths.length - 1] + DZ[n] * perLength);
    }
    if (Math.abs(depths[layers] / (2 * halfLength) - 1) > 1e-3)
      throw new InputError(
        nameOf(init.path),
        `has a column of length ${show(depths[layers], 6)}, but the scenario's is ${show(2 * halfLength, 6)}`,
      );
    return Float64Array.from(depths, (depth) => halfLength * ((2 * depth) / depths[layers] - 1));
  }
  if (faces?.length === layers + 1) return Float64Array.from(faces);
  notes.push(
    "There is no INIT file with DZ beside it, so its cells were taken to span the column evenly, with a face at each jump.",
  );
  return Float64Array.from(columnFaces(model, halfLength, layers));
}

export async function readRestart(
  source: Source,
  init: Source | null,
  context: Context,
): Promise<Pick<Profiles, "read" | "notes"> & { profiles: CellProfile[] }> {
  const { model } = context;
  const name = nameOf(source.path);
  const kept = new Thinned<Report>(model);
  let [head, report, hasGas]: [number[], Report | null, boolean] = [[], null, false];
  let dated = true;
  function saturations(key: "SWAT" | "SGAS", length: number, into: Report): Sink {
    const [perLayer, layers] = shapeOf(head, name);
    if (length !== perLayer * layers)
      throw new InputError(
        name,
        `has ${showCount(length)} values of ${key} for ${showCount(perLayer * layers)} cells`,
      );
    kept.fit(layers);
    const means = (into[key] = new Float64Array(layers));
    return (values, first) =>
      values.forEach((S, n) => {
        if (!(Math.abs(S - 0.5) < 0.55))
          throw new InputError(name, `has ${show(S)} in ${key}, which is no saturation`);
        hasGas ||= key === "SGAS" && S > 1e-6;
        means[Math.floor((first + n) / perLayer)] += S / perLayer;
      });
  }
  await readArrays(source, ({ name: key, length }) => {
    if (/^(SEQNUM|INTEHEAD|DOUBHEAD)$/.test(key)) dated = false;
    if (key === "LGR") throw new InputError(name, "has local grids, which the lab does not read");
    if (key === "INTEHEAD") return (values, first) => (head = first === 0 ? values : head);
    if (key === "DOUBHEAD")
      return (times, first) => {
        if (first > 0) return;
        dated = true;
        if (report) kept.add(report);
        const t = round(times[0] * sizeOf(model, "time", timeUnitOf(head[UNIT_SYSTEM], times)), 10);
        // Flow cuts a time down to whole seconds.
        report = { t: snapped(model, t, Math.min(sizeOf(model, "time", "s"), 1e-3 * t)) };
      };
    return report && (key === "SWAT" || key === "SGAS") ? saturations(key, length, report) : undefined;
  });
  if (report && !dated) throw new InputError(name, "is cut short: its last report has no time");
  if (report) kept.add(report);

  const reports = kept.all();
  if (report && reports.length === 0) return { profiles: [], read: [], notes: ["It holds only the start."] };
  // Beside gas, all the liquid wets. But a scenario of water and oil is about SWAT, whatever else there is.
  const aboutGas = context.quantity ? context.quantity === "Sn" : hasGas && !isOfOil(model);
  const key = aboutGas || !reports[0]?.SWAT ? "SGAS" : "SWAT";
  if (!reports[0]?.[key])
    throw new InputError(name, "has no SWAT or SGAS after its start; is it a restart file (UNRST)?");
  const lacking = reports.find((own) => !own[key]);
  if (lacking) throw new InputError(name, `is cut short: it has no ${key} at t = ${show(lacking.t)}`);
  const quantity = key === "SWAT" ? "Sw" : "Sn";
  const shape = shapeOf(head, name);
  const notes = [...conversionNotes(model.scenario, quantity), ...kept.notes()];
  if (hasGas && key === "SWAT") notes.push("It has gas too, which the scenario leaves out.");
  if (shape[0] > 1) notes.push(`Each layer's ${shape[0]} cells were averaged, with equal weights.`);
  const faces = await facesOf(
    init,
    shape,
    context,
    sizeOf(model, "length", LENGTHS[head[UNIT_SYSTEM]]),
    notes,
  );
  const effective = toEffective(model.scenario, quantity, name);
  const values = reports.map((own) => own[key] as Float64Array);
  const read = [
    {
      source: "DOUBHEAD",
      meaning: "time",
      unit: model.scales.units?.time ?? "day",
      range: rangeOf(reports.map(({ t }) => t)),
    },
    {
      source: key,
      meaning: QUANTITIES[quantity],
      unit: "",
      range: rangeOf(values[values.length - 1]),
      option: "quantity",
    },
  ];
  for (const own of values) own.forEach((S, i) => (own[i] = effective(S, (faces[i] + faces[i + 1]) / 2)));
  return { profiles: reports.map(({ t }, n) => ({ t, faces, S: values[n] })), read, notes };
}
