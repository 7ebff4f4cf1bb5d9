import { type Plan, planRun } from "../discretisation/plan.ts";
import { messageOf } from "../errors.ts";
import { buildModel } from "../model/build.ts";
import { type Model, rocksOf } from "../model/model.ts";
import { type LawName, LAWS } from "../physics/hysteresis/index.ts";
import { longestMemory } from "../physics/hysteresis/law.ts";
import type { Scenario } from "../scenario/schema.ts";
import { type Between, inSlices } from "../slices.ts";
import { GpuError } from "../solvers/gpu/adapter.ts";
import { type Gpu, openGpu } from "../solvers/gpu/device.ts";
import { refuseExcess } from "../solvers/gpu/plane/layout.ts";
import { GpuPlaneSolver, planeFeaturesOf } from "../solvers/gpu/plane/solver.ts";
import { type Features, featuresOf, wgslOf } from "../solvers/gpu/shader.ts";
import { type DeviceSolver, GpuSolver, SOLO_CELLS } from "../solvers/gpu/solver.ts";
import { setUpPlane } from "../solvers/plane/problem.ts";
import { show } from "../text.ts";
import { Run, setUp, type Setup } from "./run.ts";
import { runOnCpu } from "./start.ts";

/** Rounding in the flux is divided by dx. On finer meshes than this, 32-bit floats run out of digits. */
const LEAST_PECLET = 0.002;

/** Small, but with a half that must freeze, and with every feature of the shader. */
function probeScenario(
  { kernel, laws: [first, ...others], layered, traps, settles, flows, richards }: Features,
  cells: number,
): Scenario {
  const capillary = (law: LawName): Scenario["capillary"] => ({
    hysteresis: law,
    imbibition: { type: "vanGenuchten", a: 3.5, m: 0.92 },
    drainage: { type: "vanGenuchten", a: 5, m: 0.9 },
    ...Object.fromEntries(Object.entries(LAWS[law].parameters).map(([name, { usual }]) => [name, usual])),
  });
  return {
    version: 1,
    flux: { type: "corey", M: 1, nw: 2, nn: 2, trapping: traps ? 0.1 : 0 },
    capillary: capillary(first),
    layers: (layered ? [first, ...others] : []).map((law, n) => ({
      from: 0.1 * (n + 1),
      porosityRatio: 0.8,
      capillary: capillary(law),
    })),
    initial: { top: 0.8, bottom: 0.1 },
    delta: 0.25,
    tau: 0.01,
    column: { halfLength: cells / 100, dx: 0.02, ends: settles && !flows ? "closed" : "open" },
    ...(kernel === "plane" && {
      plane: { width: 0.7, interface: "0.1*cos(pi*y/width)" },
      column: { halfLength: 1.8, dx: 0.02 },
    }),
    ...(flows && {
      flow: {
        ...(richards ? { richards } : { total: 0.1 }),
        ...(settles && { top: { type: "flux", flux: 0.3 }, bottom: { type: "pressure", pressure: 4 } }),
      },
    }),
    times: [kernel === "plane" ? 0.001 : 0.02],
  };
}

async function compareWithCpu(gpu: Gpu, features: Features, large: boolean): Promise<number> {
  const model = buildModel(probeScenario(features, large ? SOLO_CELLS + 100 : 600));
  const plan = planRun(model, "gpu");
  const [expected] = await runOnCpu(model, plan).finish();
  const { setup, start } = await prepare(model, plan);
  const [found] = await new Run(setup, await start(gpu)).finish().catch((error: unknown) => {
    throw new GpuError(gpu.failure ?? `the GPU failed its check against the CPU: ${messageOf(error)}`);
  });
  const [ours, theirs] = [expected, found].map((solution) => (solution.plane ?? solution).S);
  const largest = Math.max(...theirs.map((S, i) => Math.abs(S - ours[i])));
  if (!(largest < 1e-3))
    throw new GpuError(`the GPU failed its check against the CPU, by ${show(largest, 2)}`);
  return largest;
}

const checks = new WeakMap<Gpu, Map<string, Promise<number>>>();

/** A device that can take this run. Drivers differ, so each shader must first match the CPU on a tiny one: `selfCheck` is their largest difference in S. */
export async function trustedGpu(plan: Plan, features: Features): Promise<{ gpu: Gpu; selfCheck: number }> {
  const gpu = await openGpu();
  const missing = features.laws.find((law) => !wgslOf(law));
  if (missing) throw new GpuError(`the law "${missing}" has no WGSL version`);
  if (plan.peclet < LEAST_PECLET) throw new GpuError("the mesh is too fine, for this δ, for 32-bit floats");
  const large = features.kernel === "column" && plan.cells > SOLO_CELLS;
  const key = JSON.stringify([features, large]);
  const known = checks.get(gpu) ?? new Map<string, Promise<number>>();
  const checking = known.get(key) ?? compareWithCpu(gpu, features, large);
  checks.set(gpu, known.set(key, checking));
  return { gpu, selfCheck: await checking };
}

/** The shader that a run needs, and how to start its solver. */
async function prepare(
  model: Model,
  plan: Plan,
  between?: Between,
): Promise<{ setup: Setup; features: Features; start(gpu: Gpu): Promise<DeviceSolver> }> {
  if (model.plane) {
    const setup = await inSlices(setUpPlane(model, plan), between);
    return {
      setup,
      features: planeFeaturesOf(setup.problem),
      start: (gpu) => GpuPlaneSolver.create(gpu, setup, between),
    };
  }
  const setup = setUp(model, plan);
  return { setup, features: featuresOf(setup.problem), start: (gpu) => GpuSolver.create(gpu, setup.problem) };
}

/** Starts a run on the GPU alone, or throws `GpuError` with the reason why not. */
export async function runOnGpu(
  model: Model,
  plan: Plan,
  between?: Between,
): Promise<{ run: Run; solver: DeviceSolver; gpu: Gpu; selfCheck: number }> {
  const opened = await openGpu();
  if (model.plane) refuseExcess(opened, plan.cells, plan.columns, longestMemory(rocksOf(model)));
  if (plan.mesh === "adaptive") throw new GpuError("the adaptive mesh has no GPU kernel");
  const { setup, features, start } = await prepare(model, plan, between);
  const { gpu, selfCheck } = await trustedGpu(plan, features);
  const solver = await start(gpu);
  return { run: new Run(setup, solver), solver, gpu, selfCheck };
}
