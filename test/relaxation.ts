import fc from "fast-check";
import { distancesOf } from "../kernels/analysis/distance.ts";
import { observe } from "../kernels/analysis/observe.ts";
import { buildModel } from "../kernels/model/build.ts";
import { observedModel } from "../kernels/theory/observed.ts";
import { solveTheory } from "../kernels/theory/theory.ts";
import { speedsOf } from "../kernels/theory/waves.ts";
import { relaxingStep, seeded } from "./scenarios.ts";
import { simulateOnCpu, example } from "./support.ts";

/** How near a run must be to its line, on a length of 2. */
export const NEAR = 5e-3;

/** Seeded steps, each timed so that its fastest wave has gone nine tenths of the way to an end. */
export const relaxingSteps = (count) =>
  fc.sample(relaxingStep, seeded(count)).map((scenario) => {
    const { limit, classical } = solveTheory(observedModel(buildModel(scenario)));
    const speeds = [limit, classical].flatMap((each) => each?.waves.flatMap(speedsOf) ?? []);
    return { ...scenario, times: [0.9 / Math.max(...speeds.map(Math.abs))] };
  });

/** How far a run ends from its observed limit, and from the paper's. */
export async function againstLimits(scenario) {
  const { setup, last, warnings } = await simulateOnCpu(scenario);
  const model = observe(setup.model);
  const [observed, paper] = [model, setup.model].map(
    (each) => distancesOf({ ...setup, model: each }, last).limit,
  );
  return { observed, paper, warnings, model, setup, last };
}

/** Richards' equation with k_w = S³, in which 0.35 runs into 0.15. */
export const soilFront = (ratio, fields = {}) =>
  example("no-hysteresis", {
    flux: { type: "formula", h: "S^3" },
    "capillary.imbibition": { type: "vanGenuchten", a: 1, m: 0.85 },
    "capillary.drainage": undefined,
    flow: { richards: true },
    initial: { top: 0.35, bottom: 0.15 },
    delta: 1,
    tau: ratio,
    column: undefined,
    ...fields,
  });
