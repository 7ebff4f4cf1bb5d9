import { CpuSolver } from "../cpu/solver.ts";
import { messageOf } from "../errors.ts";
import { withFields } from "../model/edit.ts";
import { buildModel } from "../model/model.ts";
import type { LawName, Scenario } from "../model/scenario.ts";
import { Run, setUp, type Setup } from "../run/run.ts";
import type { Backend } from "../run/solver.ts";
import { show } from "../text.ts";
import { GpuError, openGpu, type Gpu } from "./device.ts";
import { GpuSolver } from "./solver.ts";

export type BackendRequest = Backend | "auto";

/** Rounding in the flux is divided by dx. On finer meshes than this, 32-bit floats run out of digits. */
const LEAST_PECLET = 0.002;

/** Small, but across three workgroups, and with a half that must freeze. */
const PROBE: Scenario = {
  version: 1,
  flux: { type: "corey", M: 1, nw: 2, nn: 2 },
  capillary: {
    hysteresis: "play",
    imbibition: { type: "vanGenuchten", a: 3.5, m: 0.92 },
    drainage: { type: "vanGenuchten", a: 5, m: 0.9 },
    scanningSlope: 10,
  },
  initial: { top: 0.8, bottom: 0.1 },
  delta: 0.25,
  tau: 0.01,
  column: { halfLength: 12, dx: 0.02 },
  times: [0.5],
};

async function compareWithCpu(gpu: Gpu, law: LawName): Promise<void> {
  const setup = setUp(buildModel(withFields(PROBE, { "capillary.hysteresis": law })));
  const [expected] = await new Run(setup, new CpuSolver(setup.problem)).finish();
  const [found] = await new Run(setup, await GpuSolver.create(gpu, setup.problem))
    .finish()
    .catch((error: unknown) => {
      throw new GpuError(`the GPU failed its check against the CPU: ${messageOf(error)}`);
    });
  const largest = Math.max(...found.S.map((S, i) => Math.abs(S - expected.S[i])));
  if (!(largest < 1e-3))
    throw new GpuError(`the GPU failed its check against the CPU, by ${show(largest, 2)}`);
}

const checks = new WeakMap<Gpu, Map<LawName, Promise<void>>>();

/** Drivers differ, so each law's shader must match the CPU on a tiny run before it is first trusted. */
function check(gpu: Gpu, law: LawName): Promise<void> {
  const byLaw = checks.get(gpu) ?? new Map<LawName, Promise<void>>();
  const outcome = byLaw.get(law) ?? compareWithCpu(gpu, law);
  checks.set(gpu, byLaw.set(law, outcome));
  return outcome;
}

/** A checked device for this run. "auto" insists on hardware. Throws `GpuError` with the reason otherwise. */
export async function trustedGpu({ plan, problem }: Setup, request: "gpu" | "auto"): Promise<Gpu> {
  const gpu = await openGpu();
  if (gpu.software && request === "auto") throw new GpuError("the only GPU adapter is a software one");
  if (plan.peclet < LEAST_PECLET) throw new GpuError("the mesh is too fine, for this δ, for 32-bit floats");
  await check(gpu, problem.law);
  return gpu;
}
