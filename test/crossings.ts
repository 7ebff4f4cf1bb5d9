import fc from "fast-check";
import { LAW_NAMES } from "../kernels/physics/hysteresis/index.ts";
import { between, logBetween } from "./scenarios.ts";

// Seeded scenarios that cross every feature of the model with every other, at a δ that equal cells resolve.
// Each scheme is compared with each other on them. Shared with the browser's tests, so free of Node.

const flux = fc.oneof(
  fc.record({ type: fc.constant("corey"), nw: between(1.5, 4), nn: between(1.5, 4) }),
  fc.record({ type: fc.constant("mualem"), m: between(0.55, 0.9) }),
);

const curves = fc.record({
  imbibition: fc.oneof(
    fc.record({ type: fc.constant("vanGenuchten"), a: between(0.7, 3), m: between(0.55, 0.92) }),
    fc.record({ type: fc.constant("brooksCorey"), a: between(0.7, 3), lambda: between(1.5, 4) }),
  ),
  drainage: fc.record({ type: fc.constant("scaled"), ratio: between(1.1, 2.2) }),
  scanningSlope: logBetween(5, 300),
});

const saturation = between(0.08, 0.92);

const end = fc.oneof(
  fc.constantFrom({ type: "open" }, { type: "closed" }, { type: "drainage" }),
  fc.record({ type: fc.constant("flux"), flux: between(-0.1, 0.25) }),
  fc.record({ type: fc.constant("pressure"), pressure: between(0.5, 6) }),
);

const parts = fc.record({
  law: fc.constantFrom(...LAW_NAMES),
  richards: fc.constantFrom(false, false, true),
  M: logBetween(0.2, 10),
  trapping: fc.oneof(fc.constant(0), fc.constant(0), between(0.05, 0.35)),
  rocks: fc.array(fc.tuple(flux, curves, logBetween(0.4, 2.5), between(0.7, 1.3)), {
    minLength: 3,
    maxLength: 3,
  }),
  boundaries: fc.constantFrom([], [], [], [0], [-0.4], [0.3], [-0.2, 0.4]),
  states: fc.tuple(saturation, saturation, saturation),
  smooth: fc.boolean(),
  curve: fc.constantFrom(undefined, "drainage", "imbibition"),
  delta: logBetween(0.03, 0.2),
  relaxation: fc.oneof(fc.constant(0), logBetween(0.04, 100)),
  gravity: fc.oneof(fc.constant(1), between(0.3, 1)),
  total: fc.oneof(fc.constant(0), between(-0.4, 0.4)),
  ends: fc.tuple(end, end, end),
  reverses: fc.boolean(),
  duration: logBetween(1, 4),
});

function scenarioOf(drawn) {
  const { law, richards, M, trapping, rocks, states, curve, delta, gravity, duration } = drawn;
  const rock = ([flux, curves]) => ({
    flux: { ...flux, ...(!richards && { M }), trapping },
    capillary: { ...curves, hysteresis: law },
  });
  const [top, bottom, later] = drawn.ends;
  const total = richards || drawn.ends.some(({ type }) => type === "closed") ? 0 : drawn.total;
  const reversed = top.type === "flux" ? { ...top, flux: -top.flux / 2 } : later;
  return JSON.parse(
    JSON.stringify({
      version: 1,
      ...rock(rocks[0]),
      layers: drawn.boundaries.map((from, n) => ({
        from,
        permeabilityRatio: rocks[n + 1][2],
        porosityRatio: rocks[n + 1][3],
        ...rock(rocks[n + 1]),
      })),
      initial: drawn.smooth
        ? { profile: { type: "table", x: [-1, 0, 1], S: states }, curve }
        : { top: states[0], bottom: states[1], curve },
      delta,
      tau: drawn.relaxation * delta,
      flow: {
        richards,
        gravity,
        total,
        top,
        bottom,
        changes: drawn.reverses ? [{ at: duration / 2, total: 0 - total, top: reversed }] : [],
      },
      column: { halfLength: 1 },
      times: [duration],
    }),
  );
}

/** The first `count` of them, the same on every machine. */
export const crossings = (count) =>
  fc.sample(parts, { seed: 2009, numRuns: count, unbiased: true }).map(scenarioOf);
