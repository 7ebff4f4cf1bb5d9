import { parentPort } from "node:worker_threads";
import type { Scenario } from "../kernels/model/scenario.ts";
import { sweepOutcome } from "../kernels/studies/sweep.ts";

parentPort?.on("message", (scenario: Scenario) => {
  void sweepOutcome(scenario).then((outcome) => parentPort?.postMessage(outcome));
});
