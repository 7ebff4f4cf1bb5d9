import { expect, test } from "vitest";
import { ACCURACY, meanGap, onAdaptive, referenceFor, solveWith } from "../../comparisons.ts";
import { crossings } from "../../crossings.ts";

// `npm run bench -- crossings` takes 500 of these, on a finer mesh.
const CROSSINGS = crossings(60).map((scenario, n) => [n, scenario.capillary.hysteresis, scenario]);

test.each(CROSSINGS)(
  "crossing %d, under %s: the two meshes agree within their errors",
  async (_, __, scenario) => {
    const [adaptive, reference] = [await onAdaptive(scenario), await referenceFor(scenario, 600)];
    expect(adaptive.warnings).toEqual([]);
    expect(meanGap(adaptive, reference.completed)).toBeLessThan(ACCURACY + reference.error);
  },
);

// The two share their scheme in x, but a plane has its own steps and an iterative solve. So it gets the same bound.
test.each(CROSSINGS.slice(0, 30))(
  "crossing %d, under %s: a plane without y is its column",
  async (_, __, scenario) => {
    const on = async (cells, plane) => {
      const { setup, solutions } = await solveWith(scenario, { "column.dx": 2 / cells, plane });
      return {
        setup: { ...setup, model: { ...setup.model, plane: null } },
        solutions: [{ ...solutions[0], plane: undefined }],
      };
    };
    const [coarse, column, plane] = [await on(200), await on(400), await on(400, { width: 0.02 })];
    expect(meanGap(plane, column)).toBeLessThan(ACCURACY + 3 * meanGap(coarse, column));
  },
);
