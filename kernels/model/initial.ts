import { recent } from "../cache.ts";
import { InputError } from "../errors.ts";
import { clamp, interpolate, intervalOf, midpoints, type RealFunction } from "../numbers.ts";
import type { State } from "../physics/hysteresis/law.ts";
import { inverseOf, type Curves } from "../physics/retention/mainCurves.ts";
import { checkAscending, checkTable } from "../scenario/checks.ts";
import { parseFormula } from "../scenario/formula.ts";
import type { Scales } from "../scenario/scales.ts";
import type { Scenario } from "../scenario/schema.ts";
import { show } from "../text.ts";

/** The paper's Riemann data: one state above x = 0 and one below. */
export interface Step {
  top: State;
  bottom: State;
}

export interface Initial {
  /** Null for any other profile. */
  step: Step | null;
  /** Of a formula in y, this is the mean across the width, and `saturationAt` the formula itself. */
  saturation: RealFunction;
  saturationAt?: (x: number, y: number) => number;
  /** The pressures asked for, to be kept between each rock's curves. ±Infinity asks for p_d or p_i. */
  topPressure: number;
  bottomPressure: number;
  /** Where the start is given by its pressure: that, which a saturated zone's S does not tell. */
  pressure?: RealFunction;
  /** With it: the S that a rock of these curves has at x. */
  saturationIn?: (curves: Curves, x: number) => number;
  /** Where a table has its rows. */
  kinks: number[];
  /** Where S jumps. Null for a formula, which `jumpsOf` must search. */
  jumps: number[] | null;
}

type Spec = Scenario["initial"];

type ProfileSpec = NonNullable<Spec["profile"]>;
type ByPressure = Extract<ProfileSpec, { type: "pressure" | "hydrostatic" }>;

/** What a start needs to know of its column. */
export interface Setting {
  /** The curves just above and below x = 0, and at any x. */
  beside: Record<keyof Step, Curves>;
  curvesAt(x: number): Curves;
  /** dp/dx at rest. */
  restingSlope: number;
  /** Of a plane. */
  width?: number;
}

function pressureOf(profile: ByPressure, { restingSlope }: Setting, scale: number): RealFunction {
  if (profile.type === "pressure") {
    checkTable("initial.profile", { x: profile.x, p: profile.p });
    return (x) => scale * interpolate(profile.x, profile.p, x);
  }
  if (restingSlope === 0)
    throw new InputError(
      "initial.profile",
      "is hydrostatic, but flow.gravity is 0, so there is no water table",
    );
  return (x) => restingSlope * (x - profile.waterTable);
}

function profileOf(profile: Extract<ProfileSpec, { type: "table" | "steps" }>): RealFunction {
  if (profile.type === "table") {
    checkTable("initial.profile", { x: profile.x, S: profile.S });
    return (x) => interpolate(profile.x, profile.S, x);
  }
  const { x: jumps, S } = profile;
  checkAscending("initial.profile.x", jumps);
  if (S.length !== jumps.length + 1)
    throw new InputError(
      "initial.profile.S",
      `has ${S.length} entries, but needs ${jumps.length + 1}: one more than x`,
    );
  const edges = [-Infinity, ...jumps, Infinity];
  return (x) => S[intervalOf(edges, x)];
}

/** Points across a plane, over which its column's start is the mean. */
const ACROSS = 32;

function formulaOf(text: string, width?: number): Pick<Initial, "saturation" | "saturationAt"> {
  const others: Record<string, number> = width === undefined ? {} : { y: 0, width };
  const { value } = parseFormula(text, "x", "initial.profile.S", others);
  function saturationAt(x: number, y?: number): number {
    if (y !== undefined) others.y = y;
    const S = value(x);
    if (S >= -1e-12 && S <= 1 + 1e-12) return clamp(S, 0, 1);
    const where = `x = ${show(x)}${y === undefined ? "" : `, y = ${show(y)}`}`;
    throw new InputError("initial.profile.S", `must be between 0 and 1, but is ${show(S)} at ${where}`);
  }
  if (width === undefined || !/\by\b/.test(text)) return { saturation: (x) => saturationAt(x) };
  const places = midpoints(0, width, ACROSS);
  const mean = (x: number): number => places.reduce((sum, y) => sum + saturationAt(x, y) / ACROSS, 0);
  // Front tracking asks at the same x in each of its tries.
  const known = recent<number>(100_000);
  return { saturationAt, saturation: (x) => known(x, () => mean(x)) };
}

/** By default, the half that the wetting phase leaves drains, and a start by its pressure is on p_d. */
export function buildInitial(
  spec: Spec,
  setting: Setting,
  { pressure: pressureScale, gravity }: Scales,
): Initial {
  const byPressure = spec.profile?.type === "pressure" || spec.profile?.type === "hydrostatic";
  const own = (["topPressure", "bottomPressure"] as const).find((key) => spec[key] !== undefined);
  if (own && (byPressure || spec.curve))
    throw new InputError(
      `initial.${own}`,
      `contradicts initial.${byPressure ? "profile" : "curve"}; leave it out`,
    );
  const curve = spec.curve ?? (byPressure ? "drainage" : undefined);
  const everywhere = curve && (curve === "drainage" ? Infinity : -Infinity);
  const asked = {
    topPressure: (spec.topPressure ?? everywhere ?? gravity * Infinity) * pressureScale,
    bottomPressure: (spec.bottomPressure ?? everywhere ?? -gravity * Infinity) * pressureScale,
    kinks: spec.profile?.type === "table" || spec.profile?.type === "pressure" ? spec.profile.x : [],
  };
  if (spec.profile) {
    if (spec.top !== undefined || spec.bottom !== undefined) {
      throw new InputError("initial.profile", "takes the place of top and bottom; leave them out");
    }
    const { profile } = spec;
    if (profile.type === "pressure" || profile.type === "hydrostatic") {
      const pressure = pressureOf(profile, setting, pressureScale);
      const saturationIn = (curves: Curves, x: number): number =>
        inverseOf(curves[curve ?? "drainage"])(pressure(x));
      const saturation = (x: number): number => saturationIn(setting.curvesAt(x), x);
      return { step: null, saturation, saturationIn, pressure, jumps: [], ...asked };
    }
    if (profile.type === "formula")
      return { step: null, ...formulaOf(profile.S, setting.width), jumps: null, ...asked };
    const jumps =
      profile.type === "steps" ? profile.x.filter((_, n) => profile.S[n] !== profile.S[n + 1]) : [];
    return { step: null, saturation: profileOf(profile), jumps, ...asked };
  }

  function stateOf(half: "top" | "bottom"): State {
    const S = spec[half];
    if (S === undefined) throw new InputError(`initial.${half}`, "is missing");
    const curves = setting.beside[half];
    const [low, high] = [curves.imbibition(S), curves.drainage(S)];
    const p = asked[`${half}Pressure`];
    // A curve's value, typed to a few digits, counts as on that curve.
    const slack = 1e-4 * Math.abs(p);
    if (curves.imbibition !== curves.drainage && (p < low - slack || p > high + slack)) {
      throw new InputError(
        `initial.${half}Pressure`,
        `must lie between the curves, from ${show(low / pressureScale, 6)} to ${show(high / pressureScale, 6)} at S = ${S}`,
      );
    }
    return { S, p: clamp(p, low, high) };
  }

  const step = { top: stateOf("top"), bottom: stateOf("bottom") };
  return { step, saturation: (x) => (x < 0 ? step.top.S : step.bottom.S), jumps: [0], ...asked };
}
