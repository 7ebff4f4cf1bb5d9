import { InputError, within } from "../errors.ts";
import { clamp, extent, linspace, type RealFunction } from "../numbers.ts";
import type { Rock } from "../physics/rock.ts";
import { parseFormula } from "../scenario/formula.ts";
import type { LensSpec, PlaneSpec, Scenario } from "../scenario/schema.ts";
import { show } from "../text.ts";

export interface Lens extends Pick<LensSpec, "shape" | "x" | "y" | "thickness" | "width"> {
  rock: Rock;
}

/** What a second dimension adds to a column. y runs from 0 to `width`. */
export interface Plane {
  width: number;
  /** How far down the start is moved at y, and the factor on the top's flux there. Noise comes on top of both. */
  offset: RealFunction;
  inflow: RealFunction;
  noise: NonNullable<PlaneSpec["noise"]>;
  /** A later one lies over an earlier. */
  lenses: Lens[];
  /** The furthest from x = 0 that the interface or a lens's centre lies. */
  outermost: number;
}

export function isInside({ shape, x, y, thickness, width }: Lens, atX: number, atY: number): boolean {
  const [down, across] = [(2 * (atX - x)) / thickness, (2 * (atY - y)) / width];
  return shape === "rectangle" ? Math.max(Math.abs(down), Math.abs(across)) < 1 : down ** 2 + across ** 2 < 1;
}

/** The Catmull–Rom spline through even steps, mirrored at the walls so that it meets them squarely. */
function through(values: number[], width: number): RealFunction {
  const last = values.length - 1;
  return (y) => {
    const along = clamp(y / width, 0, 1) * last;
    const n = Math.min(Math.floor(along), last - 1);
    const s = along - n;
    const [a, b, c, d] = [n - 1, n, n + 1, n + 2].map((at) => values[last - Math.abs(last - Math.abs(at))]);
    return b + (s / 2) * (c - a + s * (2 * a - 5 * b + 4 * c - d + s * (3 * (b - c) + d - a)));
  };
}

function functionOf(spec: string | number | number[], width: number, field: string): RealFunction {
  if (Array.isArray(spec)) return through(spec, width);
  const { value } = parseFormula(String(spec), "y", field, { width });
  return (y) => {
    const found = value(y);
    if (!Number.isFinite(found)) throw new InputError(field, `is not a finite number at y = ${show(y)}`);
    return found;
  };
}

function refuseContradictions({ flux, layers = [], column, flow }: Scenario, spec: PlaneSpec): void {
  if (column?.mesh === "adaptive")
    throw new InputError("column.mesh", "is adaptive, but a plane has square cells; leave it out");
  const rocks = [
    ["flux", flux],
    ...layers.map((layer, n) => [`layers.${n}.flux`, layer.flux] as const),
    ...(spec.lenses ?? []).map((lens, n) => [`plane.lenses.${n}.flux`, lens.flux] as const),
  ] as const;
  const formula = rocks.find(([, own]) => own?.type === "formula");
  if (formula && !flow?.richards)
    throw new InputError(formula[0], "is a formula, which has no mobilities, and a plane needs each phase's");
  const fed = [flow, ...(flow?.changes ?? [])].some((period) => period?.top?.type === "flux");
  if (!fed && (spec.inflow !== undefined || spec.noise?.inflow))
    throw new InputError(
      spec.inflow === undefined ? "plane.noise.inflow" : "plane.inflow",
      'varies the flux at the top, but flow.top is never of the type "flux"',
    );
}

export function buildPlane(scenario: Scenario, rockOf: (lens: LensSpec) => Rock): Plane | null {
  const { plane: spec, column } = scenario;
  if (!spec) return null;
  refuseContradictions(scenario, spec);
  const { width, amplitude = 1, noise = {} } = spec;
  const shape = functionOf(spec.interface ?? 0, width, "plane.interface");
  const offset = (y: number): number => amplitude * shape(y);
  const inflow = functionOf(spec.inflow ?? 1, width, "plane.inflow");
  const places = linspace(0, width, 256);
  const [, moved] = extent(places.map((y) => Math.abs(offset(y))));
  const halfLength = column?.halfLength ?? Infinity;
  if (moved >= halfLength)
    throw new InputError("plane.interface", `goes ${show(moved)} from x = 0, beyond column.halfLength`);
  const negative = places.find((y) => inflow(y) < -1e-12);
  if (negative !== undefined)
    throw new InputError("plane.inflow", `must not be negative, but is at y = ${show(negative)}`);
  const lenses = (spec.lenses ?? []).map((lens, n) =>
    within(`plane.lenses.${n}`, () => {
      if (Math.abs(lens.x) - lens.thickness / 2 >= halfLength)
        throw new InputError("x", `is ${show(lens.x)}, which puts the lens beyond column.halfLength`);
      if (Math.abs(lens.y - width / 2) >= (width + lens.width) / 2)
        throw new InputError("y", `is ${show(lens.y)}, which puts the lens outside plane.width`);
      return { ...lens, rock: rockOf(lens) };
    }),
  );
  const outermost = Math.max(moved, ...lenses.map(({ x }) => Math.abs(x)));
  return { width, offset, inflow, noise, lenses, outermost };
}
