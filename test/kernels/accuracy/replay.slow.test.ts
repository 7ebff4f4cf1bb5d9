import { describe, expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { LAW_NAMES } from "../../../kernels/physics/hysteresis/index.ts";
import { fieldAt } from "../../../kernels/simulation/solution.ts";
import { runOnCpu } from "../../../kernels/simulation/start.ts";
import { statesAlong } from "../laws/cell.ts";

const rain = (at, flux) => ({ at, top: { type: "flux", flux } });

/** Two showers, the second the lighter, and then a drought: the loop of the one lies within that of the other. */
const storm = (hysteresis, column) => ({
  version: 1,
  flux: { type: "corey", M: 10, nw: 2, nn: 2 },
  capillary: {
    hysteresis,
    imbibition: { type: "vanGenuchten", a: 1, m: 0.6 },
    drainage: { type: "scaled", ratio: 1.8 },
    scanningSlope: 25,
  },
  delta: 0.1,
  initial: { top: 0.3, bottom: 0.3, curve: "drainage" },
  flow: { bottom: { type: "drainage" }, changes: [rain(0, 0.35), rain(1, 0), rain(2, 0.2), rain(2.6, 0)] },
  column: { halfLength: 1, ...column },
  times: [12],
});

/** In S: the adaptive mesh's tolerance. A law hears of a turn that much late, at each of up to four. */
const TOLERANCE = 2.4e-4;
const SLACK = 8 * TOLERANCE;

describe.each([
  ["adaptive", { mesh: "adaptive" }],
  ["uniform", { dx: 0.008 }],
])("on the %s mesh", (_, column) => {
  test.each(LAW_NAMES)("a place's pressure is what %s gives for its path of S", async (law) => {
    const model = buildModel(storm(law, column));
    const solutions = [];
    for await (const solution of runOnCpu(model).solutions(undefined, 1e6)) solutions.push(solution);

    for (const x of [-0.804, -0.3, 0.404]) {
      const turns = [0.3];
      let [extreme, heading, asked] = [0.3, 0, 0];
      for (const { t, grid, S, p } of solutions) {
        const here = fieldAt(grid, S, x);
        if (heading * (here - extreme) > 0) extreme = here;
        else if (Math.abs(here - extreme) > TOLERANCE) {
          if (heading !== 0) turns.push(extreme);
          [extreme, heading] = [here, Math.sign(here - extreme)];
        }
        if (t < asked + 0.25) continue;
        asked = t;
        // The law's pressures at a nearby S, whether the place has gone straight there or has turned first.
        const [wetter, drier] = [here + SLACK, here - SLACK].map((end) =>
          [[end], [extreme, end]].map((leg) => statesAlong(model.rock, [...turns, ...leg]).at(-1).p),
        );
        expect(fieldAt(grid, p, x), `at x = ${x}, t = ${t}`).toBeGreaterThan(Math.min(...wetter));
        expect(fieldAt(grid, p, x), `at x = ${x}, t = ${t}`).toBeLessThan(Math.max(...drier));
      }
      expect(turns.length).toBeGreaterThan(1);
    }
  });
});
