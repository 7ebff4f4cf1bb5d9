import { deferredTheory } from "#deferredTheory";
import { expose } from "comlink";
import { pulse } from "../kernels/slices.ts";
import { runEndpoint } from "./runEndpoint.ts";
import type { studyEndpoint } from "./studyEndpoint.ts";

type Studies = typeof studyEndpoint;

/** The studies are loaded when one is first called: the first screen has no need of them. */
function lazy<Name extends keyof Studies>(name: Name) {
  return async (...parameters: Parameters<Studies[Name]>): Promise<Awaited<ReturnType<Studies[Name]>>> => {
    const [{ studyEndpoint }] = await Promise.all([import("./studyEndpoint.ts"), deferredTheory.load()]);
    return Reflect.apply(studyEndpoint[name], undefined, parameters);
  };
}

const endpoint = {
  ping: (): void => undefined,
  ...runEndpoint,
  regimes: lazy("regimes"),
  deltaStudy: lazy("deltaStudy"),
  meshStudy: lazy("meshStudy"),
  thawStudy: lazy("thawStudy"),
  verify: lazy("verify"),
  outcome: lazy("outcome"),
  surveyOnCpu: lazy("surveyOnCpu"),
  surveyOnGpu: lazy("surveyOnGpu"),
  time: lazy("time"),
  crossCheck: lazy("crossCheck"),
};

export type Endpoint = typeof endpoint;

const PULSE_MS = 250;
let lastPulse = 0;
pulse.beat = (): void => {
  if (performance.now() - lastPulse < PULSE_MS) return;
  lastPulse = performance.now();
  // Comlink ignores a message without an id.
  postMessage(null);
};

expose(endpoint);
