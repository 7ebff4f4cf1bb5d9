import { CpuSolver } from "../cpu/solver.ts";
import { messageOf } from "../errors.ts";
import { LAWS, type LawName } from "../laws/index.ts";
import type { Model } from "../model/model.ts";
import { buildModel } from "../model/validate.ts";
import type { Scenario } from "../model/scenario.ts";
import type { Plan } from "../run/plan.ts";
import type { Problem } from "../run/problem.ts";
import { Run, setUp, type Setup } from "../run/run.ts";
import { show } from "../text.ts";
import { GpuError } from "./adapter.ts";
import { openGpu, type Gpu } from "./device.ts";
import { featuresOf, twinOf, type Features } from "./shader.ts";
import { GpuSolver, SOLO_CELLS } from "./solver.ts";

/** Rounding in the flux is divided by dx. On finer meshes than this, 32-bit floats run out of digits. */
const LEAST_PECLET = 0.002;

/** Small, but with a half that must freeze, and with every feature of the shader. */
function probeScenario(
  { laws: [first, ...others], layered, traps, settles, flows, richards }: Features,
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
    ...(flows && {
      flow: {
        ...(richards ? { richards } : { total: 0.1 }),
        ...(settles && { top: { type: "flux", flux: 0.3 }, bottom: { type: "pressure", pressure: 4 } }),
      },
    }),
    times: [0.02],
  };
}

async function compareWithCpu(gpu: Gpu, features: Features, large: boolean): Promise<void> {
  const setup = setUp(buildModel(probeScenario(features, large ? SOLO_CELLS + 100 : 600)));
  const [expected] = await new Run(setup, new CpuSolver(setup.problem)).finish();
  const solver = await GpuSolver.create(gpu, setup.problem);
  const [found] = await new Run(setup, solver).finish().catch((error: unknown) => {
    throw new GpuError(gpu.failure ?? `the GPU failed its check against the CPU: ${messageOf(error)}`);
  });
  const largest = Math.max(...found.S.map((S, i) => Math.abs(S - expected.S[i])));
  if (!(largest < 1e-3))
    throw new GpuError(`the GPU failed its check against the CPU, by ${show(largest, 2)}`);
}

const checks = new WeakMap<Gpu, Map<string, Promise<void>>>();

/** A device that can take this run. Drivers differ, so each shader must first match the CPU on a tiny one. */
export async function trustedGpu({ plan, problem }: Setup<Problem>): Promise<Gpu> {
  const gpu = await openGpu();
  const features = featuresOf(problem);
  const missing = features.laws.find((law) => !twinOf(law));
  if (missing) throw new GpuError(`the law "${missing}" has no WGSL twin`);
  if (plan.peclet < LEAST_PECLET) throw new GpuError("the mesh is too fine, for this δ, for 32-bit floats");
  const large = plan.cells > SOLO_CELLS;
  const key = JSON.stringify([features, large]);
  const known = checks.get(gpu) ?? new Map<string, Promise<void>>();
  checks.set(gpu, known.set(key, known.get(key) ?? compareWithCpu(gpu, features, large)));
  await known.get(key);
  return gpu;
}

/** Starts a run on the GPU, or throws `GpuError` with the reason why not. */
export async function runOnGpu(model: Model, plan: Plan): Promise<{ run: Run; gpu: Gpu }> {
  await openGpu();
  if (plan.mesh === "adaptive") throw new GpuError("the adaptive mesh has no GPU kernel");
  const setup = setUp(model, plan);
  const gpu = await trustedGpu(setup);
  return { run: new Run(setup, await GpuSolver.create(gpu, setup.problem)), gpu };
}
