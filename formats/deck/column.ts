import { InputError } from "../../kernels/errors.ts";
import { clamp, round } from "../../kernels/numbers.ts";
import { curveFromSpec } from "../../kernels/physics/retention/mainCurves.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import type { LayerSpec, Scenario } from "../../kernels/scenario/schema.ts";
import { show, showCount } from "../../kernels/text.ts";
import { activeCells, verticalField } from "./averages.ts";
import { curvesOf, type Reading, type RockCurves } from "./curves.ts";
import type { Deck } from "./deck.ts";
import { leverettOf } from "./leverett.ts";

/** A stretch of a column, with x from the middle of the whole. */
interface Stretch<Value> {
  from: number;
  to: number;
  value: Value;
}

interface Rock extends RockCurves {
  permeability: number;
  porosity: number;
}

export interface Column {
  /** The rock at the top, which is the scenario's own. */
  rock: Rock;
  layers: LayerSpec[];
  halfLength: number;
  /** The x of its cells' faces. */
  faces: number[];
  /** Null where the deck lists no saturations. */
  initial: Scenario["initial"] | null;
}

function joined<Value>(cells: Stretch<Value>[]): Stretch<Value>[] {
  const stretches: Stretch<Value>[] = [];
  for (const cell of cells) {
    const last = stretches.at(-1);
    if (last?.value === cell.value) last.to = cell.to;
    else stretches.push({ ...cell });
  }
  return stretches;
}

/** A field's value in a cell, to the digits that the grid keeps. */
function valueAt({ grid }: Deck, name: string, cell: number): number | undefined {
  const value = grid.fields.get(name)?.[cell] ?? NaN;
  return Number.isNaN(value) ? undefined : round(value, 12);
}

/** Values that the deck leaves in doubt, and that the user has given for the whole column. */
export type Overruled = Record<"permeability" | "porosity", boolean>;

/** Each cell's rock. Cells that are alike share one. A change of cross-section acts as one of K and φ. */
function rocksOf(
  deck: Deck,
  cells: number[],
  vertical: string,
  reading: Reading,
  overruled: Overruled,
): Rock[] {
  const leverett = leverettOf(deck, reading);
  const area = (cell: number): number => (valueAt(deck, "DX", cell) ?? 1) * (valueAt(deck, "DY", cell) ?? 1);
  const known = new Map<string, Rock>();
  return cells.map((cell) => {
    const at = (name: string, usual = NaN): number => valueAt(deck, name, cell) ?? usual;
    const widening = area(cell) / area(cells[0]);
    const permeability = round((overruled.permeability ? 1 : at(vertical)) * widening, 12);
    const pores = overruled.porosity ? 1 : at("PORO") * at("NTG", 1) * at("MULTPV", 1);
    const porosity = round(pores * widening, 12);
    if (cell === cells[0] && porosity > 1 && reading.options.porosity === undefined)
      throw new InputError(
        "physical.porosity",
        `PORO, NTG and MULTPV give the top cell a porosity of ${show(porosity)}, which no rock has`,
      );
    if (!(permeability > 0 && porosity > 0))
      throw new InputError(deck.name, `cell ${cell + 1} needs a permeability and a porosity above 0`);
    const fields = leverett?.fields ?? [];
    const factor =
      leverett?.factor(
        at("PORO"),
        fields.reduce((sum, name) => sum + at(name, at(vertical)), 0) / fields.length,
      ) ?? 1;
    const [drainage, imbibition] = [at("SATNUM", 1), at("IMBNUM", at("SATNUM", 1))];
    const key = [permeability, porosity, factor, drainage, reading.hysteresis && imbibition].join();
    if (known.size > LIMITS.layers) refuseLayers(deck);
    const paired = reading.hysteresis && imbibition !== drainage ? imbibition : undefined;
    const rock = known.get(key) ?? {
      permeability,
      porosity,
      ...curvesOf([drainage, paired], factor, reading),
    };
    known.set(key, rock);
    return rock;
  });
}

function refuseLayers({ name }: Deck): never {
  throw new InputError(
    name,
    `has more than the limit of ${showCount(LIMITS.layers)} layers; choose a drainage table to import one rock`,
  );
}

function layerOf({ from, value: rock }: Stretch<Rock>, own: Rock): LayerSpec {
  const differing = (["flux", "capillary"] as const).filter(
    (key) => JSON.stringify(rock[key]) !== JSON.stringify(own[key]),
  );
  return {
    from,
    permeabilityRatio: round(rock.permeability / own.permeability, 9),
    porosityRatio: round(rock.porosity / own.porosity, 9),
    ...(rock.irreducible !== own.irreducible && { residualWetting: rock.irreducible }),
    ...(rock.maxWetting !== own.maxWetting && {
      residualNonWetting: Number((1 - rock.maxWetting).toFixed(9)),
    }),
    ...Object.fromEntries(differing.map((key) => [key, rock[key]])),
  };
}

/** Steps, if S is level over many cells. Otherwise the cells sample something smooth, and each gets two rows of a table. */
function profileOf(
  stretches: Stretch<number>[],
  cells: number,
  notes: string[],
): Scenario["initial"]["profile"] {
  if (stretches.length <= Math.min(LIMITS.jumps, cells / 2))
    return {
      type: "steps",
      x: stretches.slice(1).map(({ from }) => from),
      S: stretches.map(({ value }) => value),
    };
  const stride = Math.ceil((2 * stretches.length) / LIMITS.tableRows);
  if (stride > 1) notes.push(`Of the initial saturations, one in ${stride} was kept.`);
  const kept = stretches.filter((_, n) => n % stride === 0);
  const x = kept.flatMap(({ from, to }) =>
    [1e-4, 1 - 1e-4].map((share) => round(from + share * (to - from), 14)),
  );
  return { type: "table", x, S: kept.flatMap(({ value }) => [value, value]) };
}

/** The paper's step where it is one, and else a profile. The simulators start every cell on its drainage curve. */
function initialOf(
  saturations: Stretch<number>[],
  rocks: Stretch<Rock>[],
  cells: number,
  notes: string[],
): Scenario["initial"] {
  const halves = (stretches: Stretch<unknown>[]): boolean =>
    stretches.slice(1).every(({ from }) => from === 0);
  const step = { top: saturations[0].value, bottom: saturations[saturations.length - 1].value };
  if (rocks.every(({ value }) => value.capillary.hysteresis === "none"))
    return halves(saturations) ? step : { profile: profileOf(saturations, cells, notes) };
  const drainage = ({ value: { capillary } }: Stretch<Rock>, S: number): number =>
    curveFromSpec(capillary.drainage ?? capillary.imbibition, "drainage")(Math.max(S, 1e-9));
  if (halves(saturations) && halves(rocks))
    return {
      ...step,
      topPressure: drainage(rocks[0], step.top),
      bottomPressure: drainage(rocks[rocks.length - 1], step.bottom),
    };
  return {
    ...(halves(saturations) ? step : { profile: profileOf(saturations, cells, notes) }),
    curve: "drainage",
  };
}

/** A deck of 1 × 1 × N cells as a whole. Null if it lacks what that takes. */
export function columnOf(deck: Deck, reading: Reading, overruled: Overruled): Column | null {
  const { grid } = deck;
  const { notes, family } = reading;
  const vertical = verticalField(grid);
  const cells = Array.from({ length: grid.cells }, (_, cell) => cell).filter(activeCells(grid));
  const edges = [0];
  for (const cell of cells) edges.push(edges[edges.length - 1] + (valueAt(deck, "DZ", cell) ?? NaN));
  if (!vertical || !grid.fields.has("PORO") || !(edges[cells.length] > 0)) {
    notes.push(
      "The deck is one column, but lacks its thickness, permeability or porosity, so one rock is taken from it.",
    );
    return null;
  }
  const gap = cells.findIndex((cell, n) => cell !== cells[0] + n);
  if (gap > 0)
    throw new InputError(deck.name, `cell ${cells[0] + gap + 1} is inactive and cuts the column in two`);
  const halfLength = round(edges[cells.length] / 2, 9);
  const x = edges.map(
    (edge) => Number((edge - halfLength).toFixed(clamp(8 - Math.ceil(Math.log10(halfLength)), 0, 20))) + 0,
  );
  const stretchesOf = <Value>(values: Value[]): Stretch<Value>[] =>
    joined(values.map((value, n) => ({ from: x[n], to: x[n + 1], value })));

  const rocks = rocksOf(deck, cells, vertical, reading, overruled);
  const layers = stretchesOf(rocks);
  if (layers.length > LIMITS.layers + 1) refuseLayers(deck);
  const saturations = cells.map((cell, n) => {
    const [water, gas] = ["SWAT", "SGAS"].map((name) => valueAt(deck, name, cell));
    const wetting =
      family.wetting === "oil" || (family.nonWetting === "gas" && water === undefined)
        ? 1 - (gas ?? NaN)
        : (water ?? NaN);
    if (family.nonWetting === "oil" && gas)
      notes.push("The column starts with gas too, which the lab counts as oil.");
    return round((wetting - rocks[n].irreducible) / (rocks[n].maxWetting - rocks[n].irreducible), 9);
  });
  if (saturations.some((S) => S < -1e-6 || S > 1 + 1e-6))
    notes.push("Some cells start outside the range in which both phases flow, and were moved to its end.");
  notes.push(
    `The deck is one closed column of ${showCount(cells.length)} cells. x = 0 is its middle, ${show(halfLength, 6)} ${reading.units.length} below its top. ` +
      `The permeability is ${vertical}, cell by cell, and rock and fluids are incompressible.`,
  );
  return {
    rock: rocks[0],
    layers: layers.slice(1).map((layer) => layerOf(layer, rocks[0])),
    halfLength,
    faces: x,
    initial: saturations.some(Number.isNaN)
      ? null
      : initialOf(stretchesOf(saturations.map((S) => clamp(S, 0, 1))), layers, cells.length, notes),
  };
}
