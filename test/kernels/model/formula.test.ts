import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../kernels/errors.ts";
import { parseFormula } from "../../../kernels/scenario/formula.ts";
import { seeded } from "../../scenarios.ts";
import { refusal } from "../../support.ts";

const parse = (text) => parseFormula(text, "S", "f");

test.each([
  ["-S^2", -9],
  ["2^S^2", 512],
  ["2^-1", 0.5],
  ["12/S/2", 2],
  ["1 - S - 1", -3],
  ["2 × (S − 1)**2", 8],
  ["max(S, 4) + min(S, 4)", 7],
  ["1e-1*S", 0.3],
  ["cos(pi*S)", -1],
])("%s at S = 3", (text, value) => expect(parse(text).value(3)).toBeCloseTo(value, 12));

test.each([
  "S^S",
  "sqrt(S)*exp(-S)",
  "log(S)/tanh(S)",
  "atan(S)+tan(S)*sin(S)-cos(S)",
  "log10(abs(S))",
  "max(S^2, S)",
])("the slope of %s matches its difference quotient", (text) => {
  const { value, slope } = parse(text);
  expect(slope(0.4)).toBeCloseTo((value(0.4 + 1e-6) - value(0.4 - 1e-6)) / 2e-6, 7);
});

test.each([
  ["constructor(S)", /unknown name/],
  ["sqr(S)", /did you mean "sqrt"/],
  ["0,5*S", /decimals with a point/],
  ["2 S", /expected an operator/],
  ["(S", /ends where "\)"/],
  ["", /the formula ends/],
])("refuses %j", (text, message) => expect(refusal(() => parse(text))).toMatch(message));

test("any text gives a function or an InputError", () => {
  const token = fc.constantFrom(..."S12.()+-*/^, e".split(""), "min", "exp", "__proto__");
  fc.assert(
    fc.property(fc.array(token, { maxLength: 12 }), (tokens) => {
      try {
        return typeof parse(tokens.join("")).value(0.5) === "number";
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    seeded(2000),
  );
});
