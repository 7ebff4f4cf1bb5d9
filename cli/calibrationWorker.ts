import { parentPort, workerData } from "node:worker_threads";
import { outcomeOf } from "../kernels/analysis/calibration/objective.ts";
import type { Series } from "../kernels/analysis/measurements/series.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";

parentPort?.on("message", (scenario: Scenario) => {
  void outcomeOf(scenario, workerData as Series[]).then((outcome) => parentPort?.postMessage(outcome));
});
