import { parentPort } from "node:worker_threads";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { sweepOutcome } from "../presentation/sweep.ts";

parentPort?.on("message", (scenario: Scenario) => {
  void sweepOutcome(scenario).then((outcome) => parentPort?.postMessage(outcome));
});
