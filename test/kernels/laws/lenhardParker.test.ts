import { expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { extent, linspace } from "../../../kernels/numbers.ts";
import { halfCurve } from "../../../kernels/physics/rock.ts";
import { example } from "../../support.ts";
import { leadCell } from "./cell.ts";

const { rock } = buildModel(example("lenhard-parker"));
const { drainage, imbibition } = rock.capillary;
const pressuresAlong = (path) => leadCell(rock, path);
const MEMORY_DEPTH = rock.law.memory / 3 - 1;

test("the first scanning curve is the theory's", () => {
  expect(pressuresAlong([0.3, 0.7])[0]).toBeCloseTo(halfCurve(rock, { S: 0.3, p: drainage(0.3) })(0.7), 5);
});

test("nested loops close, and are then forgotten", () => {
  const p = pressuresAlong([0.9, 0.3, 0.8, 0.4, 0.7, 0.5, 0.7, 0.4, 0.8, 0.3, 0.2]);
  expect(p[5]).toBeCloseTo(p[3], 6);
  expect(p[6]).toBeCloseTo(p[2], 6);
  expect(p[7]).toBeCloseTo(p[1], 6);
  expect(p[8]).toBeCloseTo(p[0], 6);
  expect(p[9]).toBeCloseTo(drainage(0.2), 6);
});

test("a loop has an area", () => {
  const [, wetting] = pressuresAlong([0.9, 0.3, 0.5]);
  const [, , drying] = pressuresAlong([0.9, 0.3, 0.8, 0.5]);
  expect(drying - wetting).toBeGreaterThan(0.1);
});

test("past the depth of memory, the path stays between the curves and the outer loops still close", () => {
  const spiral = Array.from({ length: 2 * MEMORY_DEPTH }, (_, n) => 0.55 - (-1) ** n * 0.3 * 0.8 ** n);
  const path = [...spiral, spiral[1], spiral[0]];
  const p = pressuresAlong([0.9, ...path]);
  path.forEach((S, n) => expect(p[n] > imbibition(S) - 1e-6 && p[n] < drainage(S) + 1e-6).toBe(true));
  expect(p.at(-2)).toBeCloseTo(p[1], 6);
  expect(p.at(-1)).toBeCloseTo(p[0], 6);
});

test.each([0, 1])(
  "on its way out of %d more turns than twice its memory, p falls without a jump",
  (extra) => {
    const spiral = Array.from(
      { length: 2 * MEMORY_DEPTH + extra },
      (_, n) => 0.55 - (-1) ** n * 0.3 * 0.9 ** n,
    );
    const out = linspace(spiral.at(-1), spiral[1], 1000);
    const p = pressuresAlong([0.9, ...spiral, ...out]).slice(-out.length);
    const falls = p.slice(1).map((each, n) => p[n] - each);
    // Between these saturations no main curve has a slope of 10, and no scanning curve ten times that.
    expect(extent(falls).map((fall) => fall > 0 && fall < 100 * (out[1] - out[0]))).toEqual([true, true]);
  },
);
