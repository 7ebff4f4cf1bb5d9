import { cached } from "../../cache.ts";
import { InputError } from "../../errors.ts";
import { bisect, interpolate, intervalOf, linspace, type RealFunction } from "../../numbers.ts";
import { checkTable } from "../../scenario/checks.ts";
import { parseFormula } from "../../scenario/formula.ts";
import type { CurveSpec, Scenario } from "../../scenario/schema.ts";
import { show } from "../../text.ts";
import { CURVES } from "./index.ts";

/** The main capillary curves. Neither rises, and p_i ≤ p_d. Either may be infinite at S = 0 or 1. */
export interface Curves {
  /** p_i(S) */
  imbibition: RealFunction;
  /** p_d(S) */
  drainage: RealFunction;
  /** Remarks for the user on how the curves were read. */
  notes: string[];
}

/** Fitted curves often cross near an end. Within this distance of one, p_i gives way to p_d. */
const FORGIVEN_END = 0.05;
const INTERIOR = linspace(0, 1, 1024).slice(1, -1);

export function curveFromSpec(spec: CurveSpec, field: string): RealFunction {
  if ("a" in spec) {
    const { a, end = 1, offset = 0 } = spec;
    const shape = CURVES[spec.type].shape(spec);
    // Soil that has never been dry can be wetter than the end. A flat curve there would leave it without capillarity.
    return (S) => a * (shape(Math.min(S / end, 1)) - Math.max(S - end, 0)) - offset;
  }
  switch (spec.type) {
    case "table":
      checkTable(field, { S: spec.S, p: spec.p });
      return (S) => interpolate(spec.S, spec.p, S);
    case "formula": {
      const { value } = parseFormula(spec.p, "S", `${field}.p`);
      return (S) => {
        const p = value(S);
        return Number.isNaN(p) && (S === 0 || S === 1) ? value(Math.abs(S - 1e-12)) : p;
      };
    }
    case "scaled":
      throw new InputError(field, "is a multiple of the other curve, so the other must be given in full");
  }
}

/** A `scaled` curve divides negative pressures by its ratio, so that the two curves keep their order. */
function resolve(
  spec: CurveSpec,
  other: CurveSpec | undefined,
  field: string,
  otherField: string,
): RealFunction {
  if (spec.type !== "scaled" || !other) return checked(curveFromSpec(spec, field), spec, field);
  const base = resolve(other, undefined, otherField, field);
  return (S) => {
    const p = base(S);
    return p >= 0 ? p * spec.ratio : p / spec.ratio;
  };
}

function checked(curve: RealFunction, spec: CurveSpec, curveField: string): RealFunction {
  const field = "p" in spec ? `${curveField}.p` : curveField;
  const nodes = spec.type === "table" ? spec.S : INTERIOR;
  let previous = Infinity;
  for (const S of nodes) {
    const p = curve(S);
    if (!Number.isFinite(p)) throw new InputError(field, `is not a finite number at S = ${show(S)}`);
    if (p > previous + 1e-12 * Math.abs(p)) {
      throw new InputError(field, `rises near S = ${show(S)}, but a capillary curve must fall as S grows`);
    }
    previous = p;
  }
  return curve;
}

/** The saturations at which p_i lies above p_d, and whether all are near enough to an end to forgive. */
export function findCrossing(
  imbibition: RealFunction,
  drainage: RealFunction,
): { at: number[]; forgiven: boolean } {
  const at = INTERIOR.filter((S) => {
    const p = drainage(S);
    return imbibition(S) > p + 1e-12 * Math.abs(p);
  });
  return { at, forgiven: at.every(nearEnd) };
}

function nearEnd(S: number): boolean {
  return S < FORGIVEN_END || S > 1 - FORGIVEN_END;
}

/** `pressureScale` turns the curves' values into the scenario's own unit of pressure. */
export function buildCurves(spec: Scenario["capillary"], pressureScale: number): Curves {
  const fields = ["capillary.imbibition", "capillary.drainage"] as const;
  const lower = resolve(spec.imbibition, spec.drainage, fields[0], fields[1]);
  const alone = (curve: RealFunction): Curves => {
    const only = (S: number): number => pressureScale * curve(S);
    return { imbibition: only, drainage: only, notes: [] };
  };
  const none = spec.hysteresis === "none";
  if (none && spec.single !== "drainage") return alone(lower);
  if (!spec.drainage)
    throw new InputError(
      fields[1],
      `is missing; ${none ? "capillary.single" : `"${spec.hysteresis}" hysteresis`} needs it`,
    );
  const upper = resolve(spec.drainage, spec.imbibition, fields[1], fields[0]);
  if (none) return alone(upper);
  const drainage = (S: number): number => pressureScale * upper(S);
  if (spec.crossing)
    return { imbibition: (S) => pressureScale * Math.min(lower(S), upper(S)), drainage, notes: [] };

  const { at, forgiven } = findCrossing(lower, upper);
  if (!forgiven) {
    const S = at.reduce((a, b) => (Math.abs(a - 0.5) < Math.abs(b - 0.5) ? a : b));
    const digits = [3, 4, 6, 9].find((count) => show(upper(S), count) !== show(lower(S), count)) ?? 14;
    throw new InputError(
      fields[1],
      `lies below the imbibition curve at S = ${show(S)} (${show(upper(S), digits)} < ${show(lower(S), digits)}), but must lie above it`,
    );
  }
  const dry = at.findLast((S) => S < 0.5);
  const wet = at.find((S) => S > 0.5);
  const places = [dry && `below S = ${show(dry, 2)}`, wet && `above S = ${show(wet)}`].filter(Boolean);
  return {
    imbibition: (S) => pressureScale * (nearEnd(S) ? Math.min(lower(S), upper(S)) : lower(S)),
    drainage,
    notes: places.map((place) => `The curves cross ${place}; the drainage curve serves for both there.`),
  };
}

/** The S at which a curve has a pressure: 1 at or below its end. A table brackets it, and the secant rule closes in. */
export const inverseOf = cached((curve: RealFunction): RealFunction => {
  const nodes = linspace(0, Math.PI / 2, 1024).map((angle) => Math.sin(angle) ** 2);
  const rising = nodes.map((S) => -curve(S));
  let last = { p: NaN, S: NaN };
  function find(p: number): number {
    if (-p >= rising[nodes.length - 1]) return 1;
    if (-p < rising[0]) return 0;
    const j = intervalOf(rising, -p);
    let [a, b, atA, atB] = [nodes[j], nodes[j + 1], -rising[j] - p, -rising[j + 1] - p];
    for (let round = 0; round < 6 && b >= nodes[j] && b <= nodes[j + 1]; round++) {
      const next = b - (atB * (b - a)) / (atB - atA);
      if (Math.abs(next - b) < 1e-14 && Number.isFinite(atA)) return next;
      [a, atA, b, atB] = [b, atB, next, curve(next) - p];
    }
    return bisect(nodes[j], nodes[j + 1], (S) => curve(S) < p, 42);
  }
  return (p) => (p === last.p ? last : (last = { p, S: find(p) })).S;
});
