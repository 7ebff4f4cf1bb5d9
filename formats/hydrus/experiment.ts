import {
  bounded,
  fieldParameter,
  FRACTION,
  type Parameter,
  readFree,
  SCALES,
} from "../../kernels/analysis/calibration/parameters.ts";
import { type Known, type Problem, withFree } from "../../kernels/analysis/calibration/problem.ts";
import { nameOfSeries, rootMeanSquare, type Series } from "../../kernels/analysis/measurements/series.ts";
import { InputError } from "../../kernels/errors.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { bisect } from "../../kernels/numbers.ts";
import { mobilitiesOf } from "../../kernels/physics/permeability.ts";
import { parseFormula } from "../../kernels/scenario/formula.ts";
import { curveFromSpec } from "../../kernels/physics/retention/mainCurves.ts";
import type { ImportOptions } from "../data/options.ts";
import { type Inputs, readInputs, scenarioOf } from "./import.ts";
import type { Datum, FreeParameter } from "./inverse.ts";
import { checkMaterial, type Material, parametersOf } from "./materials.ts";
import type { Project } from "./project.ts";
import { rockOf } from "./soils.ts";

// An inverse project as a calibration: its data, their weights, and its parameters under HYDRUS's own names.

const labelOf = ({ selector }: Inputs, { material, name }: FreeParameter): string =>
  selector.materials.length > 1 ? `${name}.${material + 1}` : name;

function parameterOf(inputs: Inputs, free: FreeParameter): Parameter {
  const { name, material } = free;
  const { materials, model } = inputs.selector;
  const given = { field: labelOf(inputs, free), start: materials[material][name] ?? NaN };
  if (name === "l") return { ...given, least: -Infinity, most: Infinity, scale: SCALES.linear(2) };
  if (name.startsWith("th")) return { ...given, least: 0, most: 1, scale: FRACTION };
  const least = name === "n" && model !== "brooksCorey" && model !== "kosugi" ? 1 : 0;
  return { ...given, least, most: Infinity, scale: SCALES.logarithmic(least) };
}

/** With iWeight 1 or 2, HYDRUS divides each type's weights by its count, and by the square of its mean or of its standard deviation. */
function weighted(data: Datum[], iWeight: number): Datum[] {
  const sizes = [...new Set(data.map(({ type }) => type))].map((type) => {
    const values = data.flatMap((own) => (own.type === type ? own.value : []));
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const size = iWeight === 1 ? mean : rootMeanSquare(values.map((value) => value - mean));
    return [type, iWeight === 0 || values.length < 2 ? 1 : values.length * size ** 2 || 1] as const;
  });
  const sizeOf = new Map(sizes);
  return data.map((datum) => ({ ...datum, weight: datum.weight / (sizeOf.get(datum.type) ?? 1) }));
}

type Place = Pick<Series, "quantity" | "spans"> & { t: number; depth?: number };

/** The elements of a subregion, or of the whole column for 0. */
function spansOf({ nodes }: Inputs, subregion: number): [number, number][] {
  if (subregion === 0) return [[0, nodes[nodes.length - 1].depth]];
  const spans: [number, number][] = [];
  nodes.slice(1).forEach((node, n) => {
    if (node.subregion !== subregion) return;
    const continued = spans.at(-1)?.[1] === nodes[n].depth ? spans.pop() : undefined;
    spans.push([continued?.[0] ?? nodes[n].depth, node.depth]);
  });
  if (spans.length === 0)
    throw new InputError("FIT.IN", `has data for subregion ${subregion}, which PROFILE.DAT lacks`);
  return spans;
}

/** What a datum measures, where and when; undefined if a run does not give it. */
function placeOf(inputs: Inputs, { X, type, position }: Datum): Place | undefined {
  const { selector, depths, nodes } = inputs;
  const quantity = type === 1 || type === 12 ? "head" : "theta";
  const t = X - selector.start;
  if (type === 0) return { quantity: position === 1 ? "inflow" : "outflow", t };
  if (type === 3) return { quantity: position === 1 ? "topFlux" : "bottomFlux", t };
  if (type === 2 && position <= 0) return { quantity, t, spans: spansOf(inputs, -position) };
  if (type === 1 || type === 2) {
    if (!(position - 1 in depths))
      throw new InputError("FIT.IN", `has data at observation node ${position}, which PROFILE.DAT lacks`);
    return { quantity, t, depth: depths[position - 1] };
  }
  if (type !== 12 && type !== 13) return undefined;
  return {
    quantity,
    t: selector.printTimes[position - 1] - selector.start,
    depth: Math.min(Math.abs(X), nodes[nodes.length - 1].depth),
  };
}

const PRIORS = { 7: "Alfa", 8: "n", 9: "thr", 10: "ths", 11: "Ks" } as const;

/** The value that a material gives for θ or K on its drying curve, or for a prior; undefined for any other datum. */
function predictor({ selector }: Inputs, { X, type }: Datum): ((material: Material) => number) | undefined {
  if (type in PRIORS) return (material) => material[PRIORS[type as keyof typeof PRIORS]];
  if (type !== 5 && type !== 6) return undefined;
  return (material) => {
    const { flux, capillary } = rockOf(selector, material);
    const { imbibition, drainage } = capillary;
    const curve = curveFromSpec(drainage && drainage.type !== "scaled" ? drainage : imbibition, "drainage");
    const S = bisect(0, 1, (own) => curve(own) <= -X);
    if (type === 5) return material.thr + (material.ths - material.thr) * S;
    const relative =
      flux.type === "formula" ? parseFormula(flux.h, "S", "flux.h") : mobilitiesOf(flux, 1, 1).wetting;
    return material.Ks * relative.value(S);
  };
}

export interface Experiment {
  problem: Problem;
  /** Every parameter of its materials, by the name that `free` takes. */
  offered: string[];
  notes: string[];
}

/**
 * From the project's first guesses. `free` may name HYDRUS's parameters and the scenario's fields, and FIT.IN's hold
 * if it is left out. `series` take the place of FIT.IN's data.
 */
export function experimentOf(
  project: Project,
  options: ImportOptions & { free?: readonly string[]; series?: Series[] },
): Experiment {
  const inputs = readInputs(project, options, !options.series);
  const { selector, inverse } = inputs;
  const all = selector.materials.flatMap((_, material) =>
    parametersOf(selector).map((name) => ({ material, name })),
  );
  const named = (field: string): FreeParameter | undefined =>
    all.find((own) => labelOf(inputs, own) === field);
  function withinItsBounds(own: FreeParameter): Parameter {
    const { least, most } =
      inverse?.free.find(({ material, name }) => material === own.material && name === own.name) ?? {};
    return bounded(parameterOf(inputs, own), least, most);
  }
  const first = scenarioOf(inputs);
  const chosen =
    options.free?.map((text) =>
      readFree(text, (field) => {
        const own = named(field);
        return own ? withinItsBounds(own) : fieldParameter(first, field);
      }),
    ) ?? (options.series ? [] : (inverse?.free ?? [])).map(withinItsBounds);
  const parameters = chosen.filter(({ field }) => named(field));
  function materialsAt(values: number[]): Material[] {
    const materials = selector.materials.map((own) => ({ ...own }));
    parameters.forEach(({ field }, n) => {
      const { material, name } = named(field) as FreeParameter;
      materials[material][name] = Number(values[n].toPrecision(8));
    });
    return materials.map((own) => checkMaterial(inverse?.tie(own) ?? own, selector, "the fit"));
  }

  const data = options.series || !inverse ? [] : weighted(inverse.data(), inverse.iWeight);
  const model = buildModel(first);
  const series = new Map<string, Series & { weights: number[] }>();
  const [known, skipped]: [Known[], Datum[]] = [[], []];
  for (const datum of data) {
    const { type, value, weight, position } = datum;
    const [place, predict] = [placeOf(inputs, datum), predictor(inputs, datum)];
    if (predict)
      known.push({
        value,
        weight,
        predict: (values) => predict(materialsAt(values)[Math.max(position, 1) - 1]),
      });
    else if (!place) skipped.push(datum);
    else {
      const { quantity, t, depth, spans } = place;
      const name = spans
        ? `mean θ of ${position === 0 ? "the column" : `subregion ${-position}`}`
        : nameOfSeries(model, quantity, type >= 12 ? { t } : { depth });
      const own = series.get(name) ?? {
        name,
        quantity,
        t: [],
        values: [],
        weights: [],
        ...(depth !== undefined && { depths: [] }),
        ...(spans && { spans }),
      };
      series.set(name, own);
      own.t.push(t);
      own.depths?.push(depth ?? NaN);
      // HYDRUS counts volumes and fluxes upwards.
      own.values.push(type === 0 || type === 3 ? 0 - value : value);
      own.weights.push(weight);
    }
  }
  const readings = options.series
    ? { series: options.series }
    : { series: [...series.values()], weights: [...series.values()].map(({ weights }) => weights), known };
  const problem: Problem = {
    parameters,
    scenarioAt: (values) =>
      scenarioOf({ ...inputs, selector: { ...selector, materials: materialsAt(values) } }),
    ...readings,
  };
  const types = [...new Set(skipped.map(({ type }) => type))].join(", ");
  return {
    problem: withFree(
      problem,
      chosen.filter(({ field }) => !named(field)),
    ),
    offered: all.map((own) => labelOf(inputs, own)),
    notes: [
      ...inputs.notes,
      ...(data.length > 0
        ? ["The data, their weights and the first guesses are FIT.IN's and SELECTOR.IN's."]
        : []),
      ...(skipped.length > 0
        ? [`${skipped.length} of FIT.IN's data, of type ${types}, are not of water, and were left out.`]
        : []),
    ],
  };
}
