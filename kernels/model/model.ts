import { InputError } from "../errors.ts";
import { buildCurves } from "./curves.ts";
import { buildFlux, type Flux } from "./flux.ts";
import { buildInitial, type Initial } from "./initial.ts";
import type { Capillary } from "./laws/law.ts";
import { deriveScales, type Scales } from "./scales.ts";
import type { LawName, Scenario } from "./scenario.ts";
import { checkAscending, parseScenario } from "./validate.ts";

/** The medium and its two fluids, apart from any column. */
export interface Fluids {
  flux: Flux;
  capillary: Capillary;
  law: LawName;
}

/** S_t + [h(S)(1 + δ p_x)]_x = 0 with its law and data, in the scenario's own units. x points down. */
export interface Model {
  scenario: Scenario;
  fluids: Fluids;
  initial: Initial;
  delta: number;
  tau: number;
  scales: Scales;
  closed: boolean;
  endTime: number;
}

// Sliders and sweeps mostly keep the fluids. Sharing one object lets later stages cache by identity.
let latest: { key: string; fluids: Fluids } | undefined;

function buildFluids({ flux, capillary }: Scenario, scales: Scales): Fluids {
  const speedScale = scales.length / scales.time;
  const key = JSON.stringify([flux, capillary, scales.M, speedScale, scales.pressure]);
  if (latest?.key === key) return latest.fluids;
  if (capillary.hysteresis === "extended-play" && capillary.scanningSlope === undefined) {
    throw new InputError("capillary.scanningSlope", 'is missing; "extended-play" hysteresis needs it');
  }
  const fluids = {
    flux: buildFlux(flux, scales.M, speedScale),
    capillary: {
      ...buildCurves(capillary, scales.pressure),
      scanningSlope: (capillary.scanningSlope ?? 0) * scales.pressure,
    },
    law: capillary.hysteresis,
  };
  latest = { key, fluids };
  return fluids;
}

/** Validates a scenario and turns it into functions. Throws `InputError`. */
export function buildModel(input: unknown): Model {
  const scenario = parseScenario(input);
  checkAscending("times", scenario.times);
  const endTime = scenario.times[scenario.times.length - 1];
  if (endTime === 0) throw new InputError("times", "needs a time above 0");
  const scales = deriveScales(scenario);
  const fluids = buildFluids(scenario, scales);
  return {
    scenario,
    fluids,
    initial: buildInitial(scenario.initial, fluids.capillary, scales.pressure),
    delta: (scales.delta * scales.length) / scales.pressure,
    tau: scales.tau * scales.pressure * scales.time,
    scales,
    closed: scenario.column?.ends === "closed",
    endTime,
  };
}
