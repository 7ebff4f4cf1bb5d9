import type { Snapshot } from "../../kernels/simulation/solution.ts";
import type { Backend } from "../../kernels/solvers/solver.ts";
import { LATER_STATE } from "./deferred.ts";
import type { Lab } from "./lab.ts";
import type { Attempt } from "./runner.ts";

export async function finishedRun(lab: Lab): Promise<Attempt> {
  lab.runner.setPaused(false);
  if (lab.attempt?.status === "cancelled" || !lab.runner.outcome) lab.rerun("still");
  await LATER_STATE.loaded?.refinerOf(lab).settled;
  return (await lab.runner.outcome) as Attempt;
}

/** The full-resolution snapshots at the scenario's times, once the run has ended. */
export async function finishedSnapshots(lab: Lab): Promise<{ backend: Backend; snapshots: Snapshot[] }> {
  const { remote, engine } = await finishedRun(lab);
  return {
    backend: engine?.backend ?? "cpu",
    snapshots: (await remote?.ask((worker, id) => worker.snapshots(id))) ?? [],
  };
}
