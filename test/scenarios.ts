import fc from "fast-check";
import { LAW_NAMES, LAWS } from "../kernels/physics/hysteresis/index.ts";

// Shared by the Node and the browser tests, so free of both.

export const largestDifference = (a, b) =>
  a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

/** The fields that put a scenario under a law, with its usual parameters. */
export const under = (law) => ({
  "capillary.hysteresis": law,
  ...Object.fromEntries(
    Object.entries(LAWS[law].parameters).map(([name, { usual }]) => [`capillary.${name}`, usual]),
  ),
});

/** Evenly spread, which fast-check's doubles are not. */
export const between = (low, high) =>
  fc.integer({ min: 0, max: 1e6 }).map((n) => low + ((high - low) * n) / 1e6);
export const logBetween = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);

export const saturation = fc.oneof(
  { weight: 5, arbitrary: fc.noBias(between(0, 1)) },
  { weight: 1, arbitrary: fc.constantFrom(0, 1, 0.5) },
);

/** Random fluids and states under any law, on a short column. */
export const randomScenario = fc.record({
  version: fc.constant(1),
  flux: fc.oneof(
    fc.record({ type: fc.constant("corey"), M: logBetween(0.05, 50), nw: between(1, 4), nn: between(1, 4) }),
    fc.record({ type: fc.constant("mualem"), M: logBetween(0.1, 50), m: between(0.4, 0.9) }),
  ),
  capillary: fc.record({
    hysteresis: fc.constantFrom(...LAW_NAMES),
    imbibition: fc.oneof(
      fc.record({ type: fc.constant("vanGenuchten"), a: between(0.5, 5), m: between(0.5, 0.95) }),
      fc.record({ type: fc.constant("brooksCorey"), a: between(0.5, 5), lambda: between(1, 5) }),
    ),
    drainage: fc.record({ type: fc.constant("scaled"), ratio: between(1.02, 2.5) }),
    scanningSlope: logBetween(1, 1000),
  }),
  initial: fc.record({ top: saturation, bottom: saturation }),
  delta: fc.constant(0.25),
  tau: fc.constantFrom(0, 0.01, 0.2),
  column: fc.constant({ halfLength: 1.5, dx: 0.01, ends: "closed" }),
  times: fc.constant([2]),
});

const nearEnds = fc.oneof(
  { weight: 2, arbitrary: fc.noBias(between(0, 1)) },
  { weight: 1, arbitrary: fc.constantFrom(0, 1, 0.001, 0.999, 0.01, 0.99) },
);

/** The same in an open column, at any δ and with states up to the very ends. The mesh is left to the lab. */
export const openScenario = fc
  .tuple(randomScenario, nearEnds, nearEnds, logBetween(1e-6, 1), fc.constantFrom(0, 0.04))
  .map(([scenario, top, bottom, delta, ratio]) => ({
    ...scenario,
    initial: { top, bottom },
    delta,
    tau: ratio * delta,
    column: {},
    times: [100],
  }));

/** Three rocks under Killough's law, which trap: all that a kernel can do, in one column. */
export const everything = (column = { halfLength: 6, dx: 0.02 }) => ({
  version: 1,
  flux: { type: "corey", M: 2, nw: 2, nn: 2, trapping: 0.3 },
  capillary: {
    hysteresis: "killough",
    imbibition: { type: "vanGenuchten", a: 3.5, m: 0.92 },
    drainage: { type: "vanGenuchten", a: 5, m: 0.9 },
  },
  layers: [
    { from: -1, permeabilityRatio: 0.5, porosityRatio: 0.7 },
    {
      from: 0.5,
      porosityRatio: 1.3,
      flux: { type: "mualem", M: 2, m: 0.8, trapping: 0.1 },
      capillary: {
        hysteresis: "play",
        imbibition: { type: "brooksCorey", a: 2.5, lambda: 4 },
        drainage: { type: "scaled", ratio: 1.3 },
      },
    },
  ],
  initial: { top: 0.75, bottom: 0.2 },
  delta: 0.25,
  tau: 0.01,
  column,
  times: [1.5],
});

/** The paper's run with a ripple, so that every cell moves and no kernel can skip any. */
export const rippled = (scenario, cells, t) => ({
  ...scenario,
  initial: { profile: { type: "formula", S: "0.45 + 0.3*sin(x)" } },
  column: { halfLength: cells * 0.005, dx: 0.01 },
  times: [t],
});

/** The same cases on every machine, spread evenly. */
export const seeded = (numRuns) => ({ seed: 2020, numRuns, unbiased: true, endOnFailure: true });

const { flux, capillary } = {
  flux: randomScenario.map((scenario) => scenario.flux),
  capillary: randomScenario.map((scenario) => scenario.capillary),
};
/** Up to `most` places in a column of length 2, at least 0.05 apart. */
const places = (most) =>
  fc
    .uniqueArray(fc.integer({ min: -17, max: 17 }), { maxLength: most })
    .map((picks) => picks.map((n) => n / 20).sort((a, b) => a - b));

/** Up to five rocks and four jumps, under one law, with either kind of end. The mesh is left to the lab. */
export const randomColumn = fc
  .record({
    fluxes: fc.array(flux, { minLength: 5, maxLength: 5 }),
    curves: fc.array(capillary, { minLength: 5, maxLength: 5 }),
    ratios: fc.array(fc.tuple(logBetween(0.2, 5), between(0.6, 1.4)), { minLength: 4, maxLength: 4 }),
    trapping: fc.oneof(fc.constant(0), fc.constant(0), between(0.05, 0.35)),
    boundaries: places(4),
    jumps: places(4),
    states: fc.array(saturation, { minLength: 5, maxLength: 5 }),
    ends: fc.constantFrom("open", "closed"),
    delta: logBetween(1e-6, 1e-3),
    ratio: fc.constantFrom(0, 0.04),
    end: logBetween(1, 10),
  })
  .map(({ fluxes, curves, ratios, trapping, boundaries, jumps, states, ends, delta, ratio, end }) => {
    const rock = (n) => ({
      flux: { ...fluxes[n], M: fluxes[0].M, trapping },
      capillary: { ...curves[n], hysteresis: curves[0].hysteresis },
    });
    return {
      version: 1,
      ...rock(0),
      layers: boundaries.map((from, n) => ({
        from,
        permeabilityRatio: ratios[n][0],
        porosityRatio: ratios[n][1],
        ...rock(n + 1),
      })),
      initial: { profile: { type: "steps", x: jumps, S: states.slice(0, jumps.length + 1) } },
      delta,
      tau: ratio * delta,
      column: { halfLength: 1, ends },
      times: [end],
    };
  });

const randomEnd = fc.oneof(
  fc.constantFrom({ type: "open" }, { type: "drainage" }),
  fc.record({ type: fc.constant("flux"), flux: between(-0.1, 0.3) }),
  fc.record({ type: fc.constant("pressure"), pressure: between(0, 6) }),
);
const randomTotal = fc.oneof(fc.constant(0), between(-0.4, 0.4));

/** Such a column with up to three rocks, under any tilt, total flux and ends, which change once. */
export const randomFlow = fc
  .tuple(
    randomColumn,
    randomTotal,
    randomTotal,
    fc.oneof(fc.constant(1), between(0.1, 1)),
    randomEnd,
    randomEnd,
    randomEnd,
  )
  .map(([column, total, later, gravity, top, bottom, next]) => ({
    ...column,
    layers: column.layers.slice(0, 2),
    flow: { total, gravity, top, bottom, changes: [{ at: column.times[0] / 2, total: later, top: next }] },
  }));

/** An open step with relaxation, at δ = 1e-6: any law, total flux and factor on τ, and τ/δ from 0.1 to 100. */
export const relaxingStep = fc
  .record({
    flux: fc.record({
      type: fc.constant("corey"),
      M: logBetween(0.3, 5),
      nw: between(1.5, 3),
      nn: between(1.5, 3),
    }),
    capillary,
    tauFactor: fc.constantFrom(undefined, undefined, "1-S", "S", "0.3/S"),
    top: between(0.05, 0.95),
    bottom: between(0.05, 0.95),
    total: fc.oneof(fc.constant(0), between(-1, 1)),
    ratio: logBetween(0.1, 100),
  })
  .map(({ flux, capillary, tauFactor, top, bottom, total, ratio }) => ({
    version: 1,
    flux,
    capillary: { ...capillary, ...(tauFactor && { tauFactor }) },
    initial: { top, bottom },
    ...(total !== 0 && { flow: { total } }),
    delta: 1e-6,
    tau: 1e-6 * ratio,
    column: { halfLength: 1, mesh: "adaptive" },
    times: [1],
  }));
