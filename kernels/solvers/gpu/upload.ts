import { cached } from "../../cache.ts";
import { INTERVALS } from "../../discretisation/interpolation.ts";
import { propertiesAt, type RockTable } from "../../discretisation/rockTable.ts";
import { boundaryBranch, type BoundaryCondition } from "../../physics/boundaryConditions.ts";
import { LAW_NAMES, PARAMETERS } from "../../physics/hysteresis/index.ts";
import { numbering } from "./layout.ts";
import { type Layouts, Structs, Words } from "./structs.ts";

// What a column and a plane both put on the device.

/** The columns of a rock's table there, and then how many they are. */
export const TABLE = numbering(
  "MOBILITY",
  "IMBIBITION",
  "DRAINAGE",
  "POTENTIAL",
  "WETTING_MOBILITY",
  "NON_WETTING_MOBILITY",
  "RETURNING",
  "TAU_FACTOR",
  "COLUMNS",
);
export const KINDS = numbering("neumann", "atmospheric", "dirichlet", "freeDrainage");

export const greatestPorosity = (rocks: RockTable[]): number =>
  Math.max(...rocks.map(({ porosity }) => porosity));

/** Each column's value at each node, and its rise over the interval that follows. */
const tableFor = cached((rock: RockTable): Float32Array => {
  const table = new Float32Array(2 * TABLE.COLUMNS * INTERVALS);
  for (let j = 0; j < INTERVALS; j++) {
    const cell = propertiesAt(rock, j / INTERVALS, 1);
    const returning = rock.trapped?.returning;
    const columns = [
      [cell.mobility, cell.mobilitySlope],
      [cell.imbibition, -cell.imbibitionSlope],
      [cell.drainage, -cell.drainageSlope],
      [cell.potential, INTERVALS * (cell.potential - Math.fround(cell.potential))],
      [cell.wetting || 0, cell.wettingSlope || 0],
      [cell.nonWetting || 0, cell.nonWettingSlope || 0],
      [returning?.value(cell.S) ?? 0, returning?.slope(cell.S) ?? 0],
      [rock.tauFactor?.value(cell.S) ?? 1, rock.tauFactor?.slope(cell.S) ?? 0],
    ];
    columns.forEach(([value, slope], column) =>
      table.set([value, slope / INTERVALS], 2 * (TABLE.COLUMNS * j + column)),
    );
  }
  return table;
});

export function rockStructs(layouts: Layouts, rocks: RockTable[]): Words {
  const structs = new Structs(layouts.Rock, rocks.length);
  rocks.forEach((rock, n) => {
    const { law, porosity, trapping, peak } = rock;
    const parameters = Object.keys(PARAMETERS).map((name) => rock.parameters[name] ?? 0);
    const own = {
      law: LAW_NAMES.indexOf(law.name),
      pores: porosity / greatestPorosity(rocks),
      trapping,
      parameters,
    };
    structs.set({ ...own, peak: [Math.min(peak.S, 2), peak.mobility], table: tableFor(rock) }, n);
  });
  return structs.words;
}

/** The members of a `BoundaryFace`. */
export function boundaryMembers(condition: BoundaryCondition): Record<string, number | number[]> {
  const { kind, inflow, minPressure, maxPressure } = condition;
  return {
    kind: KINDS[kind],
    branch: boundaryBranch(condition, Infinity, -Infinity),
    inflow,
    pressures: [minPressure, maxPressure],
  };
}
