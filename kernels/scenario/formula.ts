import { InputError } from "../errors.ts";
import type { RealFunction } from "../numbers.ts";
import { quote, suggest } from "../text.ts";
import { LIMITS } from "./limits.ts";

// Formulas arrive in links, so they are parsed into closures and never evaluated as code.
// JavaScript expression parsers read -S^2 as (-S)^2; this one follows mathematics.

/** A function with its exact derivative. */
export interface Differentiable {
  value: RealFunction;
  slope: RealFunction;
}

const FUNCTIONS = new Map<string, Differentiable>([
  ["sqrt", { value: Math.sqrt, slope: (u) => 0.5 / Math.sqrt(u) }],
  ["exp", { value: Math.exp, slope: Math.exp }],
  ["log", { value: Math.log, slope: (u) => 1 / u }],
  ["ln", { value: Math.log, slope: (u) => 1 / u }],
  ["log10", { value: Math.log10, slope: (u) => Math.LOG10E / u }],
  ["sin", { value: Math.sin, slope: Math.cos }],
  ["cos", { value: Math.cos, slope: (u) => -Math.sin(u) }],
  ["tan", { value: Math.tan, slope: (u) => 1 / Math.cos(u) ** 2 }],
  ["atan", { value: Math.atan, slope: (u) => 1 / (1 + u * u) }],
  ["tanh", { value: Math.tanh, slope: (u) => 1 - Math.tanh(u) ** 2 }],
  ["abs", { value: Math.abs, slope: Math.sign }],
  ["sign", { value: Math.sign, slope: () => 0 }],
]);

type Operator = (a: Differentiable, b: Differentiable) => Differentiable;

const constant = (c: number): Differentiable => ({ value: () => c, slope: () => 0 });

const power: Operator = (a, b) => ({
  value: (x) => a.value(x) ** b.value(x),
  slope: (x) => {
    const [u, du, w, dw] = [a.value(x), a.slope(x), b.value(x), b.slope(x)];
    return (du === 0 ? 0 : w * u ** (w - 1) * du) + (dw === 0 ? 0 : u ** w * Math.log(u) * dw);
  },
});

const choose =
  (pick: (u: number, w: number) => number): Operator =>
  (a, b) => ({
    value: (x) => pick(a.value(x), b.value(x)),
    slope: (x) => (pick(a.value(x), b.value(x)) === a.value(x) ? a : b).slope(x),
  });

const OPERATORS: Record<string, Operator> = {
  "+": (a, b) => ({ value: (x) => a.value(x) + b.value(x), slope: (x) => a.slope(x) + b.slope(x) }),
  "-": (a, b) => ({ value: (x) => a.value(x) - b.value(x), slope: (x) => a.slope(x) - b.slope(x) }),
  "*": (a, b) => ({
    value: (x) => a.value(x) * b.value(x),
    slope: (x) => a.slope(x) * b.value(x) + a.value(x) * b.slope(x),
  }),
  "/": (a, b) => ({
    value: (x) => a.value(x) / b.value(x),
    slope: (x) => (a.slope(x) - (a.value(x) * b.slope(x)) / b.value(x)) / b.value(x),
  }),
};

const PAIR_FUNCTIONS = new Map([
  ["min", choose(Math.min)],
  ["max", choose(Math.max)],
  ["pow", power],
]);

function tokenise(text: string): string[] {
  const plain = text.replace(/[−–]/g, "-").replace(/[×·]/g, "*").replaceAll("**", "^").replaceAll("π", "pi");
  return plain.match(/(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|[a-z_]\w*|\S/giu) ?? [];
}

/** Parses a formula in one variable. It reads any `others` whenever it is evaluated. Errors name `field`. */
export function parseFormula(
  text: string,
  variable: string,
  field: string,
  others: Record<string, number> = {},
): Differentiable {
  const tokens = tokenise(text);
  let next = 0;
  let depth = 0;

  function fail(reason: string): never {
    throw new InputError(field, reason);
  }
  function unexpected(wanted: string): never {
    if (next >= tokens.length) fail(`the formula ends where ${wanted} should follow`);
    const hint = tokens[next] === "," ? "; write decimals with a point" : "";
    fail(`expected ${wanted} but found ${quote(tokens[next])}${hint}`);
  }
  function accept(token: string): boolean {
    if (tokens[next] !== token) return false;
    next++;
    return true;
  }
  function expect(token: string): void {
    if (!accept(token)) unexpected(`"${token}"`);
  }
  function chain(operators: string[], operand: () => Differentiable): Differentiable {
    let result = operand();
    while (operators.includes(tokens[next])) result = OPERATORS[tokens[next++]](result, operand());
    return result;
  }
  function sum(): Differentiable {
    return chain(["+", "-"], () => chain(["*", "/"], signedPower));
  }
  function signedPower(): Differentiable {
    if (++depth > LIMITS.formulaDepth)
      fail(`the formula is too deep: it may nest ${LIMITS.formulaDepth} levels`);
    let result: Differentiable;
    if (accept("-")) result = OPERATORS["-"](constant(0), signedPower());
    else if (accept("+")) result = signedPower();
    else {
      result = atom();
      if (accept("^")) result = power(result, signedPower());
    }
    depth--;
    return result;
  }
  function atom(): Differentiable {
    if (accept("(")) return closed(sum());
    const token = tokens[next] ?? "";
    if (/^\.?\d/.test(token)) return constant(Number(tokens[next++]));
    if (!/^[a-z_]/i.test(token)) unexpected(`a number, ${variable} or "("`);
    next++;
    if (token === variable) return { value: (x) => x, slope: () => 1 };
    if (Object.hasOwn(others, token)) return { value: () => others[token], slope: () => 0 };
    if (token === "pi") return constant(Math.PI);
    if (token === "e") return constant(Math.E);
    return call(token);
  }
  function closed(inner: Differentiable): Differentiable {
    expect(")");
    return inner;
  }
  function call(name: string): Differentiable {
    const pair = PAIR_FUNCTIONS.get(name);
    const outer = FUNCTIONS.get(name);
    if (pair) {
      expect("(");
      const first = sum();
      expect(",");
      return pair(first, closed(sum()));
    }
    if (!outer) {
      const known = [variable, ...Object.keys(others), "pi", ...FUNCTIONS.keys(), ...PAIR_FUNCTIONS.keys()];
      fail(`unknown name ${quote(name)} in the formula; ${suggest(name, known)}`);
    }
    expect("(");
    const inner = closed(sum());
    return {
      value: (x) => outer.value(inner.value(x)),
      slope: (x) => {
        const innerSlope = inner.slope(x);
        return innerSlope === 0 ? 0 : outer.slope(inner.value(x)) * innerSlope;
      },
    };
  }

  const formula = sum();
  if (next < tokens.length) unexpected("an operator such as *");
  return formula;
}
