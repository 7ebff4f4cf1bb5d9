import { expect, test } from "vitest";
import { TEXTURES } from "../../formats/data/textures.ts";
import { massError } from "../../kernels/analysis/distance.ts";
import { traps } from "../../kernels/model/model.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import { trustedGpu } from "../../kernels/simulation/startOnGpu.ts";
import { featuresOf } from "../../kernels/solvers/gpu/shader.ts";
import { ACCURACY } from "../comparisons.ts";
import { crossings } from "../crossings.ts";
import { everything, largestDifference } from "../scenarios.ts";
import { rain, soilColumn } from "../soils.ts";
import { againstCpu, onBothKernels, small } from "./support.ts";

const soil = (options, fields = {}) =>
  withFields(soilColumn(TEXTURES.sand, { depth: 20, suction: 15, ...options }), {
    "column.dx": 0.125,
    ...fields,
  });
const { capillary } = small("paper-far");
const storm = { top: rain(2000), changes: [{ at: 0.001, top: rain(-300) }] };
const injected = {
  total: 0.3,
  gravity: 0.5,
  top: { type: "flux", flux: 0.3 },
  bottom: { type: "drainage" },
  changes: [{ at: 0.8, total: -0.2, top: { type: "drainage" }, bottom: { type: "flux", flux: 0 } }],
};

test.each([
  ["a total flux through an open step", small("paper-far", { flow: { total: 0.2 } })],
  [
    "a τ that depends on S, in one layer of two",
    small("paper-far", { tau: 5, layers: [{ from: 0, capillary: { ...capillary, tauFactor: "0.3/S" } }] }),
  ],
  [
    "injection that reverses, through layers that trap",
    { ...everything({ halfLength: 1.5, dx: 0.01 }), flow: injected },
  ],
  [
    "the same in three dispatches",
    { ...everything({ halfLength: 1.5, dx: 0.001 }), flow: injected, times: [0.05] },
  ],
  [
    "a held pressure in a level core",
    small("mcwhorter-sunada", { column: { halfLength: 0.25, dx: 0.002 }, times: [300] }),
  ],
  [
    "a wetting phase that rises",
    small("oil-wet", { times: [0.05], flow: { top: { type: "closed" }, bottom: { type: "drainage" } } }),
  ],
  [
    "a column between pressures that is raised and turned over",
    small("paper-close", {
      flow: {
        gravity: 0,
        top: { type: "pressure", pressure: 3.2 },
        changes: [
          { at: 0.3, gravity: 1 },
          { at: 0.6, gravity: -1 },
        ],
      },
    }),
  ],
  [
    "a soil that is turned over in the rain",
    soil({ flow: { top: rain(300), changes: [{ at: 0.002, gravity: -1 }] }, times: [0.004] }),
  ],
  ["rain that ponds, then a demand that is cut", soil({ flow: storm, times: [0.004] })],
  [
    "that under Kool and Parker's law with trapping",
    soil({ flow: storm, law: "kool-parker", times: [0.004] }, { "flux.trapping": 0.1 }),
  ],
  [
    "a water table",
    soil({ flow: { top: rain(100), bottom: { type: "pressure", pressure: "-5 cmH2O" } }, times: [0.005] }),
  ],
  [
    "a closed soil that fills",
    soil({ flow: { top: rain(2000), bottom: { type: "closed" } }, times: [0.01] }),
  ],
])("the WGSL kernel matches the CPU on %s", async (_, scenario) => {
  const { setup, last, expected } = await againstCpu(scenario);
  const scale = Math.max(...Object.values(expected.passed).map(Math.abs));
  for (const [key, volume] of Object.entries(expected.passed))
    expect(Math.abs(last.passed[key] - volume), key).toBeLessThan(1e-3 * scale);
  expect(Math.abs(massError(setup, last))).toBeLessThan(1e-5 * scale);
  if (setup.model.flow.richards) expect(last.p.at(-1)).toBeCloseTo(expected.p.at(-1), 1);
  await trustedGpu(setup.plan, featuresOf(setup.problem));
});

test.each(crossings(24).map((scenario, n) => [n, scenario.capillary.hysteresis, scenario]))(
  "the WGSL kernel matches the CPU on crossing %d, under %s",
  async (_, __, scenario) => {
    const { setup, last, expected } = await onBothKernels(withFields(scenario, { "column.dx": 0.02 }));
    const gaps = last.S.map((S, i) => Math.abs(S - expected.S[i]));
    expect(gaps.reduce((sum, each) => sum + each) / gaps.length).toBeLessThan(ACCURACY);
    // With trapping the wave speed jumps where a cell turns. Rounding then sets the steps, and a front differs by their error.
    if (!traps(setup.model)) expect(Math.max(...gaps)).toBeLessThan(1e-3);
  },
);

test("the kernels agree where a pressure swings in more nested loops than Lenhard–Parker remembers", async () => {
  const swing = (n) => ({ type: "pressure", pressure: 4.4 + (-0.9) ** n });
  const changes = Array.from({ length: 12 }, (_, n) => ({ at: 0.05 * (n + 1), top: swing(n + 1) }));
  const flow = { gravity: 0, top: swing(0), bottom: { type: "closed" }, changes };
  const column = { halfLength: 0.04, dx: 0.01 };
  const { last, expected } = await againstCpu(
    small("lenhard-parker", { initial: { top: 0.5, bottom: 0.5 }, flow, column, times: [0.64] }),
  );
  expect(largestDifference(last.S, expected.S)).toBeLessThan(2e-4);
});
