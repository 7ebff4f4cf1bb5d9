import { rockAt, type Model } from "../../kernels/model/model.ts";
import { round } from "../../kernels/numbers.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import type { FlowSpec, PhysicalSpec, Scenario } from "../../kernels/scenario/schema.ts";
import { GRAVITY, readSigned } from "../../kernels/scenario/units.ts";
import { blocksOf } from "../../kernels/simulation/variants/law.ts";

// The fields that give a scenario physical units, or take them away, and leave its problem as it is.

/** Sets M in the scenario's flux and in each layer's own. */
function viscosityRatios(scenario: Scenario, M: number | undefined): Record<string, unknown> {
  const blocks = blocksOf(scenario, "flux").filter(
    (path) => getField(scenario, `${path}.type`) !== "formula",
  );
  return Object.fromEntries(blocks.map((path) => [`${path}.M`, M]));
}

/** The flow block with each flux, pressure and time put through a function. */
function converted(
  flow: FlowSpec | undefined,
  convert: Record<"flux" | "pressure" | "time", (value: never) => unknown>,
): unknown {
  const kinds: Record<string, keyof typeof convert> = {
    total: "flux",
    flux: "flux",
    pressure: "pressure",
    limit: "pressure",
    at: "time",
  };
  return (
    flow &&
    JSON.parse(JSON.stringify(flow), (key, value) =>
      key in kinds ? convert[kinds[key]](value as never) : value,
    )
  );
}

/** A metre of permeable sand with fluids that give the same M, δ and τ, and times to match. */
export function withUnits({ scenario, scales, flow }: Model): Record<string, unknown> {
  const { M, delta, tau } = scales;
  const { richards } = flow;
  const contrast = richards ? 1000 : 200;
  const pascals = round(delta * contrast * GRAVITY, 5);
  const days = (1.49483 * 200) / contrast;
  const physical: PhysicalSpec = {
    permeability: "1000 mD",
    porosity: 0.25,
    wetting: { density: "1000 kg/m3", viscosity: "1 cP" },
    nonWetting: richards ? undefined : { density: "800 kg/m3", viscosity: `${round(1 / M, 5)} cP` },
    length: "1 m",
    pressure: `${pascals} Pa`,
    time: "day",
    relaxation: `${round(tau * pascals * days, 5)} Pa day`,
  };
  return {
    physical,
    delta: undefined,
    tau: undefined,
    ...viscosityRatios(scenario, undefined),
    times: scenario.times.map((t) => round(t * days, 4)),
    flow: converted(scenario.flow, {
      flux: (q: number) => `${round((q * physical.porosity) / days, 6)} m/day`,
      pressure: (p: number) => `${round(p * pascals, 6)} Pa`,
      time: (t: number) => round(t * days, 6),
    }),
  };
}

export function withoutUnits(model: Model): Record<string, unknown> {
  const { scenario, scales } = model;
  const { profile } = scenario.initial;
  const scaled = (x: number | undefined, unit: number): number | undefined => x && round(x / unit, 6);
  return {
    physical: undefined,
    delta: round(scales.delta, 6),
    tau: round(scales.tau, 6),
    ...viscosityRatios(scenario, scales.M < Infinity ? round(scales.M, 6) : undefined),
    ...Object.fromEntries(
      (scenario.layers ?? []).flatMap(({ from, residualWetting, porosityRatio }, n) => [
        [`layers.${n}.from`, scaled(from, scales.length)],
        [
          `layers.${n}.porosityRatio`,
          residualWetting === undefined ? porosityRatio : round(rockAt(model, from).porosity, 6),
        ],
        [`layers.${n}.residualWetting`, undefined],
      ]),
    ),
    ...(profile && "x" in profile && { "initial.profile.x": profile.x.map((x) => scaled(x, scales.length)) }),
    ...(profile?.type === "hydrostatic" && {
      "initial.profile.waterTable": scaled(profile.waterTable, scales.length),
    }),
    flow: converted(scenario.flow, {
      flux: (q: string | 0) =>
        q && scaled(readSigned(q, "conductivity", "flow").si / scales.si.flux, scales.length / scales.time),
      pressure: (p: string | 0) =>
        p && scaled(readSigned(p, "pressure", "flow").si / scales.si.pressure, scales.pressure),
      time: (t: number) => scaled(t, scales.time),
    }),
    "column.halfLength": scaled(scenario.column?.halfLength, scales.length),
    "column.dx": scaled(scenario.column?.dx, scales.length),
    times: scenario.times.map((t) => scaled(t, scales.time)),
  };
}
