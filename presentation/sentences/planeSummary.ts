import { halfOf, spreadOf, widestOf } from "../../kernels/analysis/measurements/halves.ts";
import { faceOf } from "../../kernels/discretisation/grid.ts";
import { extent } from "../../kernels/numbers.ts";
import { withUnit } from "../../kernels/scenario/scales.ts";
import type { Setup } from "../../kernels/simulation/run.ts";
import { layoutOf } from "../../kernels/solvers/plane/layout.ts";
import type { PlaneFields } from "../../kernels/solvers/solver.ts";
import { fluidsOf } from "../terms.ts";

/** A cell has been invaded once its S has made this share of the greatest change that way. */
const INVADED = 0.1;
/** A smaller change in S does not show in the image. */
const FAINT = 0.01;
/** In cells: a front that varies by no more is level. */
const LEVEL = 2;

/** The leading edge of one fluid: for each column of cells, how many rows it has come the way that it goes. */
interface Invasion {
  /** 0 for the wetting fluid, and 1 for the other. */
  fluid: number;
  sinks: boolean;
  rows: number[];
}

function invasionOf(setup: Setup, { S }: PlaneFields, fluid: number): Invasion | null {
  const { model, plan } = setup;
  const { S: start } = layoutOf(setup);
  const gain = (i: number): number => (fluid === 0 ? S[i] - start[i] : start[i] - S[i]);
  let greatest = 0;
  for (let i = 0; i < S.length; i++) greatest = Math.max(greatest, gain(i));
  if (greatest < FAINT) return null;
  const sinks = model.scales.gravity > 0 === (fluid === 0);
  const rows = Array.from({ length: plan.columns }, (_, column) => {
    let come = plan.cells;
    const rowOf = (): number => (sinks ? come - 1 : plan.cells - come);
    while (come > 0 && gain(rowOf() * plan.columns + column) < INVADED * greatest) come--;
    return come;
  });
  return { fluid, sinks, rows };
}

function describeInvasion({ model, plan }: Setup, { fluid, sinks, rows }: Invasion): string {
  const [least, most] = extent(rows);
  // Where the ends drive a plane, its axis counts depth from the top.
  const driven = model.flow.ends === "driven";
  const place = (come: number): string =>
    withUnit(
      faceOf(plan, sinks ? come : plan.cells - come) + (driven ? plan.halfLength : 0),
      model.scales.units?.length,
    );
  const moves = `The ${fluidsOf(model)[fluid]} ${sinks ? "sinks" : "rises"}`;
  const reach = `${driven ? "a depth of" : "x ="} ${place(most)}`;
  if (most - least <= LEVEL) return `${moves} across the whole width, and has reached ${reach}.`;
  const leads = rows.map((come) => 2 * come > least + most);
  const fingers = leads.filter((lead, n) => lead && !leads[n - 1]).length;
  const manner = model.plane?.lenses.length
    ? "round the lenses"
    : fingers > 1
      ? `in ${fingers} fingers`
      : "unevenly";
  return `${moves} ${manner}: it has reached ${reach}${least > 0 ? `, and elsewhere only ${place(least)}` : ""}.`;
}

/** What the second dimension has done, in a sentence. */
export function describePlane(
  setup: Setup,
  fields: PlaneFields,
  spread = spreadOf(fields, setup.plan.columns),
): string {
  const { model } = setup;
  if (widestOf(spread) === 0) return "Nothing varies across the width, so this is the column's own run.";
  const half = halfOf(setup, fields);
  if (half?.freezes) {
    const left = `${Math.floor(100 * half.kept)}% of it is left`;
    return half.kept >= 0.99
      ? `The frozen ${half.side} half survives: ${left}.`
      : `The frozen ${half.side} half thaws: ${left}, and it has lost ${withUnit(half.lost, model.scales.units?.length, 2)} of fluid over each unit of width.`;
  }
  // The story is that of the fluid of which there was less. Under Richards' equation the air only fills what is left.
  const { wetting, other, gained } = fields.volumes;
  const wet = wetting - gained > other + gained;
  const invasion = invasionOf(setup, fields, wet && !model.flow.richards ? 1 : 0);
  return invasion ? describeInvasion(setup, invasion) : "No front has formed.";
}
