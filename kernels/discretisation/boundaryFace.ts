import { clamp } from "../numbers.ts";
import {
  AT_GIVEN_FLUX,
  AT_MAX_PRESSURE,
  AT_MIN_PRESSURE,
  boundaryBranch,
  type BoundaryCondition,
  INWARD,
  type Side,
} from "../physics/boundaryConditions.ts";
import type { Drive } from "../physics/drive.ts";
import { freeShare, kirchhoffMean, ROUNDED_JUMP, uniformFlux, upwindMobility } from "./faceFlux.ts";
import { CellProperties, type RockTable } from "./rockTable.ts";

/** A linear function for what flows in, with its derivatives by the S and the p of the cell beside the boundary. */
interface Inflow {
  value: number;
  byS: number;
  byP: number;
}

/** In the semi-implicit scheme, a boundary's branch is wrong only if it misstates the inflow by more than this. */
export const INFLOW_TOLERANCE = 1e-12;

const constant = (value: number): Inflow => ({ value, byS: 0, byP: 0 });

/** The cell beside a boundary, beyond its `CellProperties`. */
interface Neighbour {
  p: number;
  /** Its p at the end of the last step. */
  lastP: number;
  /** From its centre to the boundary. */
  distance: number;
  /** Under Richards' equation, how far below p_i the p of a saturated cell is. Negative in any other cell. */
  head: number;
  /** −dp/dS of its law's present branch. It is null in the semi-implicit scheme, which takes no derivative by S. */
  branchSlope: number | null;
}

/** An equal cell at the pressure p. */
export const besideEqualCell = (p: number): Neighbour => ({
  p,
  lastP: p,
  distance: 1 / 2,
  head: -1,
  branchSlope: null,
});

/**
 * The face between a cell and a boundary. What it lets in is piecewise linear in the cell's p, with one branch for the
 * given flux and one for each limit on the pressure, and it takes part in the solver's active-set iteration.
 * WGSL version: wgsl/boundaryFace.wgsl.
 */
export class BoundaryFace {
  private branch = AT_GIVEN_FLUX;
  /** By branch, from `AT_MIN_PRESSURE`, about the cell's pressure `reference`. */
  private readonly inflows = [constant(0), constant(0), constant(0)];
  reference = 0;
  /** The state just outside, at a pressure that the boundary imposes. */
  private readonly outer: CellProperties;

  constructor(
    readonly side: Side,
    rock: RockTable,
    private readonly condition: BoundaryCondition,
    private readonly drive: Drive,
  ) {
    this.outer = new CellProperties(rock);
    this.branch = boundaryBranch(condition, Infinity, -Infinity);
    this.inflows[AT_GIVEN_FLUX + 1] = constant(condition.inflow);
  }

  /** The inflow on the present branch. */
  get active(): Inflow {
    return this.inflows[this.branch + 1];
  }

  /** What comes in once the cell's p is dp from `reference`, and its S has moved by dS. */
  inflow(dp: number, dS = 0, branch = this.branch): number {
    const { value, byS, byP } = this.inflows[branch + 1];
    return value + byS * dS + (byP > 0 ? byP * dp : 0);
  }

  linearise(cell: CellProperties, neighbour: Neighbour): void {
    const { condition, inflows } = this;
    const { total, gravity } = this.drive;
    this.reference = neighbour.p;
    if (condition.kind === "neumann") return;
    if (condition.kind === "freeDrainage") {
      const inward = INWARD[this.side];
      const byS = inward * (total * cell.fractionSlope + gravity * cell.mobilitySlope);
      inflows[AT_GIVEN_FLUX + 1] = { value: inward * uniformFlux(cell, total, gravity), byS, byP: 0 };
      return;
    }
    inflows[AT_MIN_PRESSURE + 1] = this.dirichletInflow(cell, neighbour, AT_MIN_PRESSURE);
    if (!(condition.inflow < 0)) return;
    // A soil that is drier than the limit already gives nothing, and draws nothing in.
    inflows[AT_MAX_PRESSURE + 1] =
      neighbour.lastP >= condition.maxPressure
        ? constant(0)
        : this.dirichletInflow(cell, neighbour, AT_MAX_PRESSURE);
  }

  /** Moves one branch towards that which a solve asks for, if the two differ by more than `tolerance`. Says whether it did. */
  update(dp: number, dS: number, tolerance: number): boolean {
    if (this.condition.kind !== "atmospheric") return false;
    const atLimits = [this.inflow(dp, dS, AT_MIN_PRESSURE), this.inflow(dp, dS, AT_MAX_PRESSURE)];
    const wanted = boundaryBranch(this.condition, atLimits[0], atLimits[1]);
    if (!(Math.abs(this.inflow(dp, dS, wanted) - this.inflow(dp, dS)) > tolerance)) return false;
    this.branch += Math.sign(wanted - this.branch);
    return true;
  }

  /**
   * With the boundary at the pressure of this branch, the half cell passes downwards
   *
   *     F = u f + m D + (m_up − m) clamp(D, 0, g),    D = g + Δp/d,
   *
   * where m is Kirchhoff's mean and m_up the upwind mobility. So gravity is upwinded, and a hydrostatic column is still.
   */
  private dirichletInflow(
    cell: CellProperties,
    { p, distance, head, branchSlope }: Neighbour,
    branch: number,
  ): Inflow {
    const { outer, condition } = this;
    const pressure = branch === AT_MIN_PRESSURE ? condition.minPressure : condition.maxPressure;
    const { rock } = cell;
    const inward = INWARD[this.side];
    // Between the main curves, the boundary keeps the cell's own S.
    const imbibed = Math.min(rock.imbibition.inverse(pressure), rock.maxSaturation(cell.minSaturation));
    outer.S =
      cell.S <= imbibed || !rock.hysteretic
        ? imbibed
        : clamp(rock.drainage.inverse(pressure), imbibed, cell.S);
    outer.minSaturation = cell.minSaturation;
    rock.evaluate(outer);

    // The mean is over the whole fall in p, of which the part below p_i lies across saturated rock.
    const unsaturated = kirchhoffMean(cell, outer);
    const [innerHead, outerHead] = [Math.max(head, 0), Math.max(outer.imbibition - pressure, 0)];
    const fall = Math.abs(cell.imbibition - outer.imbibition);
    const whole = fall + innerHead + outerHead;
    const integral = unsaturated.value * fall + cell.mobility * innerHead + outer.mobility * outerHead;
    const mean = whole > 0 ? integral / whole : cell.mainMobility;
    const apart = Math.abs(cell.S - outer.S) >= ROUNDED_JUMP;
    const meanSlope = apart
      ? (Math.sign(cell.S - outer.S) * cell.imbibitionSlope * (cell.mainMobility - mean)) / whole
      : 0;
    const free = p > pressure ? freeShare(cell) : { value: 1, slope: 0 };

    // From here on, every flux points into the column.
    const pull = inward * this.drive.gravity;
    const drive = pull + (p - pressure) / distance;
    const falling = clamp(drive, Math.min(pull, 0), Math.max(pull, 0));
    const drawing = drive - falling;
    const upwind = pull > 0 ? upwindMobility(outer, cell) : upwindMobility(cell, outer);
    const conducting =
      drawing === 0 && falling !== 0 && falling !== pull
        ? upwind.value
        : head >= 0
          ? cell.mobility
          : free.value * mean;
    const total = inward * this.drive.total;
    return {
      value:
        free.value * mean * drawing + upwind.value * falling + total * (total > 0 ? outer : cell).fraction,
      // The mean must not seem to draw fluid into the cell faster than its falling pressure holds it back.
      byS:
        Math.min(free.value * meanSlope * drawing, (conducting / distance) * (branchSlope ?? 0)) +
        free.slope * mean * drawing +
        (pull > 0 ? upwind.bySecond : upwind.byFirst) * falling +
        Math.min(total, 0) * cell.fractionSlope,
      // Along a curve the true derivative is the cell's own h. With less, and no byS, the cell would oscillate from step to step.
      // An inactive limit keeps the secant, which meets the given flux only where p really has reached that limit.
      byP:
        Math.max(conducting, branchSlope === null && branch === this.branch ? cell.mobility : 0) / distance,
    };
  }
}
