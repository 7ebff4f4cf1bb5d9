import fc from "fast-check";
import { TEXTURE_NAMES, TEXTURES } from "../formats/data/textures.ts";
import { sensorAt } from "../kernels/analysis/measurements/sensors.ts";
import { centreOf, centresOf, faceOf } from "../kernels/discretisation/grid.ts";
import { LAW_NAMES } from "../kernels/physics/hysteresis/index.ts";
import { between, logBetween } from "./scenarios.ts";

// Soils under weather, for the tests and the benchmark. Shared with the browser's, so free of Node.

const rockOf = ([, , alpha, n], law = "none") => {
  const curve = (a) => ({ type: "vanGenuchten", a, m: 1 - 1 / n });
  return {
    flux: { type: "mualem", m: 1 - 1 / n },
    capillary:
      law === "none"
        ? { hysteresis: law, imbibition: curve(1 / alpha) }
        : {
            hysteresis: law,
            imbibition: curve(0.5 / alpha),
            drainage: curve(1 / alpha),
            scanningSlope: 20 / alpha,
          },
  };
};

export const rain = (rate) => ({
  type: "flux",
  flux: `${rate} cm/day`,
  ...(rate < 0 && { limit: "1e5 cmH2O" }),
});

/** `soil` is θ_r, θ_s, α, n and K_s, in cm and days. */
export function soilColumn(soil, { depth = 200, suction = 400, law = "none", flow, times }) {
  const [thetaR, thetaS, , , conductivity] = soil;
  return {
    version: 1,
    ...rockOf(soil, law),
    initial: { profile: { type: "pressure", x: [-depth / 2, depth / 2], p: [suction, suction] } },
    flow: { richards: true, bottom: { type: "drainage" }, ...flow },
    physical: {
      conductivity: `${conductivity} cm/day`,
      porosity: thetaS,
      residualWetting: thetaR / thetaS,
      waterContent: true,
      wetting: { density: "1000 kg/m3", viscosity: "1 cP" },
      length: "1 cm",
      pressure: "1 cmH2O",
      time: "day",
    },
    column: { halfLength: depth / 2 },
    times,
  };
}

/** Vanderborght and others (2005): the depth of the front's middle at the first time, and its late speed. */
export const VANDERBORGHT = [
  {
    name: "sand",
    soil: [0.045, 0.43, 0.15, 3, 1000],
    times: [0.1, 0.2, 0.3],
    depth: 42.78,
    speed: 421.41,
    within: 0.002,
  },
  {
    name: "loam",
    soil: [0.08, 0.43, 0.04, 1.6, 50],
    times: [0.2, 0.5, 1],
    depth: 40.04,
    speed: 176.068,
    within: 0.002,
  },
  {
    name: "clay",
    soil: [0.1, 0.4, 0.01, 1.1, 10],
    times: [0.1, 0.2, 0.5],
    depth: 24.2,
    speed: 229.985,
    within: 0.02,
  },
].map((each) => ({
  ...each,
  scenario: soilColumn(each.soil, { flow: { top: rain(100) }, times: each.times }),
}));

/** Rain on about one day in three, and evaporation that follows the seasons. Every day differs from the last. */
export function yearOnLoam(days = 365) {
  const draws = fc.sample(fc.tuple(between(0, 1), between(1e-3, 1)), {
    seed: 365,
    numRuns: days,
    unbiased: true,
  });
  const changes = draws.map(([wet, amount], day) => {
    const demand = (0.25 - 0.2 * Math.cos((2 * Math.PI * day) / 365)) * (0.5 + amount);
    return { at: day, top: rain(wet < 0.35 ? -0.8 * Math.log(amount) : -demand) };
  });
  return soilColumn(TEXTURES.loam, { suction: 100, flow: { changes }, times: [days] });
}

/** Rain on a day in four, and a steady demand between: about 150 changes a year, the same each year. */
export function showers(soil, { years = 1, days = 365, law, lower = [] } = {}) {
  const draws = fc.sample(fc.tuple(between(0, 1), between(1e-3, 1)), {
    seed: 365,
    numRuns: days,
    unbiased: true,
  });
  const rates = draws.map(([wet, amount]) => (wet < 0.25 ? -0.9 * Math.log(amount) : -0.25));
  const changes = Array.from({ length: years * days }, (_, at) => ({
    at,
    top: rain(rates[at % days]),
  })).filter(({ at }) => at === 0 || rates[at % days] !== rates[(at - 1) % days]);
  const layers = lower.map(([from, other]) => layerOf(from, other, soil, law));
  return { ...soilColumn(soil, { suction: 100, law, flow: { changes }, times: [years * days] }), layers };
}

const layerOf = (from, soil, upper, law) => ({
  from,
  ...rockOf(soil, law),
  permeabilityRatio: soil[4] / upper[4],
  porosityRatio: soil[1] / upper[1],
  residualWetting: soil[0] / soil[1],
});

export const LOWER_SOILS = [
  [-70, TEXTURES["sandy loam"]],
  [-20, TEXTURES["silt loam"]],
];

const texture = fc.constantFrom(...TEXTURE_NAMES).map((name) => TEXTURES[name]);

/** One or two of the twelve textures, under any law, over any bottom, through up to six spells of weather. */
export const randomStorm = fc
  .record({
    upper: texture,
    lower: fc.option(texture, { freq: 2 }),
    law: fc.oneof(fc.constant("none"), fc.constantFrom(...LAW_NAMES)),
    suction: logBetween(10, 3000),
    bottom: fc.constantFrom(
      { type: "drainage" },
      { type: "closed" },
      { type: "pressure", pressure: "-20 cmH2O" },
    ),
    spells: fc.array(fc.tuple(logBetween(0.02, 2), fc.oneof(logBetween(0.5, 200), between(-1, 0))), {
      minLength: 2,
      maxLength: 6,
    }),
  })
  .map(({ upper, lower, law, suction, bottom, spells }) => {
    let end = 0;
    const changes = spells.map(([lasts, rate]) => ({ at: (end += lasts) - lasts, top: rain(rate) }));
    const scenario = soilColumn(upper, { depth: 100, suction, law, flow: { bottom, changes }, times: [end] });
    return { ...scenario, ...(lower && { layers: [layerOf(-20, lower, upper, law)] }) };
  });

/** The depth at which S first falls through `level`, between the centres of two cells. */
function depthOf({ grid, S }, level) {
  const i = S.findIndex((each) => each <= level);
  const [above, below] = [centreOf(grid, i - 1), centreOf(grid, i)];
  return above + ((below - above) * (S[i - 1] - level)) / (S[i - 1] - S[i]) - faceOf(grid, 0);
}

/** How far a run of one of `VANDERBORGHT` is from its depth and its speed, as shares of them. */
export function frontErrors({ depth, speed, times }, snapshots) {
  const depths = snapshots.map((solution) => depthOf(solution, (solution.S[0] + solution.S.at(-1)) / 2));
  return [depths[0] / depth - 1, (depths[2] - depths[1]) / (times[2] - times[1]) / speed - 1].map(Math.abs);
}

/** The same for Broadbridge and White's S at the surface, but not as shares. */
export const surfaceErrors = ({ model, plan, snapshots }) =>
  snapshots.map(({ grid, S, p }, n) =>
    Math.abs(
      sensorAt(model, { x: centresOf(grid), S, p }, -plan.halfLength).S - [0.392106, 0.618678, 0.79131][n],
    ),
  );

/** And for McWhorter and Sunada's depth of a true saturation of 0.5, and their uptake. */
export const imbibitionErrors = ({ model, last }) =>
  [
    depthOf(last, 0.48 / 0.979) / 0.11377,
    (last.passed.inflow * model.scales.pores) / (2 * 3.848e-4 * Math.sqrt(1000)),
  ].map((ratio) => Math.abs(ratio - 1));
