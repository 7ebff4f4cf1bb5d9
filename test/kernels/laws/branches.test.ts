import { expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { clamp } from "../../../kernels/numbers.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { halfCurve } from "../../../kernels/physics/rock.ts";
import { example, gap } from "../../support.ts";
import { statesAlong } from "./cell.ts";

// With p_i = 1/S and p_d = 2/S, every scanning curve is a ratio of whole numbers. Each row has a law, a branch of it,
// the pressure at the start, the S at the start and at each turn, and the exact p and −dp/dS at the last.

const [DRAINED, IMBIBED] = [Infinity, -Infinity];
const STEEP = { "capillary.scanningSlope": 40 };
const GENTLE = { "capillary.scanningSlope": 2 };
const TRAPPING = { "flux.trapping": 0.3 };

const BRANCHES = [
  ["none", "wetting", DRAINED, [0.4, 0.5], 2, 4],
  ["none", "drying", DRAINED, [0.4, 0.25], 4, 16],
  ["play", "wetting", DRAINED, [0.4, 0.5], 2, 4],
  ["play", "drying", IMBIBED, [0.5, 0.4], 5, 12.5],

  ["extended-play", "wetting on its line", DRAINED, [0.4, 0.42], 4.2, 40, STEEP],
  ["extended-play", "on to p_i", DRAINED, [0.4, 0.6], 5 / 3, 25 / 9, STEEP],
  ["extended-play", "drying on its line", IMBIBED, [0.5, 0.48], 2.8, 40, STEEP],
  ["extended-play", "on to p_d", IMBIBED, [0.5, 0.4], 5, 12.5, STEEP],
  ["extended-play", "back on a line that it has dragged", DRAINED, [0.4, 0.6, 0.58], 37 / 15, 40, STEEP],
  ["extended-play", "wetting where p_d is the steeper", DRAINED, [0.4, 0.5], 4, 8, GENTLE],
  ["extended-play", "drying where p_i is the steeper", IMBIBED, [0.5, 0.4], 2.5, 6.25, GENTLE],

  // f = u (span + ε)/(span (u + ε)), with ε = 0.1.
  ["killough", "from p_d", DRAINED, [0.4, 0.5], 17 / 6, 11.5],
  ["killough", "mirrored, from p_i", IMBIBED, [0.8, 0.5], 59 / 16, 8.78125],
  ["killough", "from a turn that has moved along p_d", DRAINED, [0.7, 0.4, 0.5], 17 / 6, 11.5],
  ["killough", "from one that has moved along p_i", IMBIBED, [0.3, 0.8, 0.5], 59 / 16, 8.78125],
  ["killough", "retracing", DRAINED, [0.4, 0.9, 0.5], 17 / 6, 11.5],
  ["killough", "from a start nearer to p_d", 290 / 81, [0.45, 0.5], 17 / 6, 11.5],
  ["killough", "from a start nearer to p_i", 11 / 6, [0.75, 0.5], 59 / 16, 8.78125],
  ["killough", "with trapping, whose span is 0.35", DRAINED, [0.4, 0.5], 19 / 7, 83 / 7, TRAPPING],
  ["killough", "past the end of that span", DRAINED, [0.4, 0.8], 5 / 4, 25 / 16, TRAPPING],

  ["lenhard-parker", "first wetting", DRAINED, [0.4, 0.7], 5 / 3, 100 / 27],
  ["lenhard-parker", "first drying", IMBIBED, [0.4, 0.3], 10 / 3, 100 / 9],
  ["lenhard-parker", "drying within a loop", DRAINED, [0.4, 0.5, 0.45], 15 / 4, 18.75],
  ["lenhard-parker", "wetting within a loop", DRAINED, [0.4, 0.5, 0.45, 0.475], 10 / 3, 400 / 27],
  ["lenhard-parker", "once the inner loop has closed", DRAINED, [0.4, 0.5, 0.45, 0.7], 5 / 3, 100 / 27],
  ["lenhard-parker", "once the outer loop has closed", DRAINED, [0.4, 0.5, 0.3], 20 / 3, 200 / 9],
  ["lenhard-parker", "drying from below the entry pressure", DRAINED, [0.4, 0.7, 0.55], 20 / 7, 400 / 49],

  ["kool-parker", "first wetting", DRAINED, [0.4, 0.5], 3, 12],
  ["kool-parker", "first drying", IMBIBED, [0.4, 0.3], 10 / 3, 100 / 9],
  ["kool-parker", "drying after a turn", DRAINED, [0.4, 0.5, 0.45], 10 / 3, 200 / 27],
  ["kool-parker", "wetting after two", DRAINED, [0.4, 0.5, 0.45, 0.5], 11 / 4, 77 / 8],
  ["kool-parker", "wetting to where Land's rule ends it", DRAINED, [0.4, 0.5], 35 / 12, 875 / 72, TRAPPING],
  ["kool-parker", "drying from below the entry pressure", DRAINED, [0.4, 0.7, 0.55], 28 / 11, 560 / 121],
].map(([law, branch, start, path, p, slope, fields]) => ({ law, branch, start, path, p, slope, fields }));

const rockUnder = (hysteresis, fields) =>
  buildModel(
    example("paper-far", {
      capillary: {
        hysteresis,
        imbibition: { type: "brooksCorey", a: 1, lambda: 1 },
        drainage: { type: "scaled", ratio: 2 },
      },
      ...fields,
    }),
  ).rock;

test.each(LAW_NAMES)("%s has its rows", (name) => expect(BRANCHES.map(({ law }) => law)).toContain(name));

test.each(BRANCHES)("$law, $branch", ({ law, start, path, p, slope, fields }) => {
  const rock = rockUnder(law, fields);
  const found = statesAlong(rock, path, start).at(-1);
  // A kernel's tables are straight over each 4,096th of S.
  expect(gap(found.p, p)).toBeLessThan(2e-5);
  expect(gap(found.slope / slope, 1)).toBeLessThan(2e-3);
  if (path.length > 2) return;
  const { imbibition, drainage } = rock.capillary;
  const [from, to] = path;
  const curve = halfCurve(rock, { S: from, p: clamp(start, imbibition(from), drainage(from)) });
  expect(gap(curve(to), p)).toBeLessThan(1e-12);
});
