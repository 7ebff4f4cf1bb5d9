import { InputError } from "../../errors.ts";
import { round } from "../../numbers.ts";
import { getField, withFields } from "../../scenario/edit.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { splitQuantity } from "../../scenario/quantity.ts";
import { quote, readNumber, show } from "../../text.ts";

// What a calibration varies, and on which scale.

/** Takes a parameter to a variable u in which a change of 1 is large and one of 0.01 small, and back. */
export interface Scale {
  to(value: number): number;
  from(u: number): number;
}

export const SCALES = {
  /** For what lies above `least`, and may span decades. */
  logarithmic: (least = 0): Scale => ({
    to: (value) => Math.log(value - least),
    from: (u) => least + Math.exp(u),
  }),
  linear: (size: number): Scale => ({ to: (value) => value / size, from: (u) => u * size }),
  /** Van Genuchten's m, for which this is ln(n − 1). */
  logit: {
    to: (value) => Math.log(value / (1 - value)),
    from: (u) => 1 / (1 + Math.exp(-u)),
  } satisfies Scale,
};

export interface Parameter {
  field: string;
  start: number;
  /** Either may be infinite. */
  least: number;
  most: number;
  scale: Scale;
  unit?: string;
}

/** Fractions change the flow much more than their size suggests. */
export const FRACTION = SCALES.linear(0.2);
const FRACTIONS = /(porosity|residual\w+|trapping|end|initial\.(top|bottom)|profile\.S\.\d+)$/;
const SIGNED =
  /(^|\.)(l|offset|from|total|gravity|limit|waterTable|(top|bottom)(Pressure|\.flux|\.pressure)|profile\.[xp]\.\d+)$/;

function domainOf(path: string, start: number): Pick<Parameter, "least" | "most" | "scale"> {
  if (path.endsWith(".m")) return { least: 0, most: 1, scale: SCALES.logit };
  if (FRACTIONS.test(path)) return { least: 0, most: 1, scale: FRACTION };
  if (path.endsWith(".l")) return { least: -Infinity, most: Infinity, scale: SCALES.linear(2) };
  if (SIGNED.test(path) || start <= 0)
    return {
      least: SIGNED.test(path) ? -Infinity : 0,
      most: Infinity,
      scale: SCALES.linear(Math.abs(start) || 1),
    };
  return { least: path.endsWith("drainage.ratio") ? 1 : 0, most: Infinity, scale: SCALES.logarithmic() };
}

/** A field's number, and its unit if it is a quantity. NaN if it is neither. */
export function quantityAt(scenario: Scenario, path: string): [number, string] {
  const value = getField(scenario, path);
  if (typeof value !== "string") return [typeof value === "number" ? value : NaN, ""];
  const [number, unit] = splitQuantity(value);
  return [unit ? readNumber(number) : NaN, unit];
}

/** Fields that are joined by + are one parameter, which starts from the first. */
export function fieldParameter(scenario: Scenario, field: string): Parameter {
  const paths = field.split("+");
  for (const path of paths) {
    if (/^(version|times|column|plane)\b|^physical\.(length|pressure)$/.test(path))
      throw new InputError("free", `${path} is no property of the soil or of the flow`);
    if (Number.isNaN(quantityAt(scenario, path)[0]))
      throw new InputError(
        "free",
        `${quote(path)} is ${getField(scenario, path) === undefined ? "not in the scenario" : "no number"}`,
      );
  }
  const [start, unit] = quantityAt(scenario, paths[0]);
  return { field, start, ...domainOf(paths[0], start), ...(unit && { unit }) };
}

/** The parameter within the bounds that are given. A start outside them moves onto them. */
export function bounded(parameter: Parameter, low = -Infinity, high = Infinity): Parameter {
  const [least, most] = [Math.max(low, parameter.least), Math.min(high, parameter.most)];
  if (!(least < most))
    throw new InputError("free", `${parameter.field} has no room between ${show(least)} and ${show(most)}`);
  return { ...parameter, least, most, start: Math.min(Math.max(parameter.start, least), most) };
}

/** Reads PATH or PATH=LOW:HIGH, where either bound may be left out. `named` gives the parameter of a path. */
export function readFree(text: string, named: (field: string) => Parameter): Parameter {
  const [, field, low, high] = /^([^=]+)(?:=([^:]*):([^:]*))?$/.exec(text.trim()) ?? [];
  if (!field) throw new InputError("free", `${quote(text)} should look like flux.m or flux.m=0.2:0.8`);
  const parameter = named(field.trim());
  const [least, most] = [low, high].map((bound) => {
    if (!bound?.trim()) return undefined;
    const [number, unit] = splitQuantity(bound);
    if (Number.isNaN(readNumber(number)) || (unit && unit !== parameter.unit))
      throw new InputError(
        "free",
        `${field}: the bound ${quote(bound)} is no number${parameter.unit ? ` of ${parameter.unit}` : ""}`,
      );
    return readNumber(number);
  });
  return bounded(parameter, least, most);
}

export function withValues(scenario: Scenario, parameters: Parameter[], values: number[]): Scenario {
  const fields = parameters.flatMap(({ field, unit }, n) =>
    field.split("+").map((path) => [path, unit ? `${round(values[n], 8)} ${unit}` : round(values[n], 8)]),
  );
  return withFields(scenario, Object.fromEntries(fields));
}
