import fc from "fast-check";
import { withFields } from "../kernels/scenario/edit.ts";
import { between, logBetween, randomColumn, randomFlow, under } from "./scenarios.ts";

// Planes that tests and the benchmark share, in Node and in the browser.

const FAR = {
  version: 1,
  flux: { type: "corey", M: 1, nw: 2, nn: 2 },
  capillary: {
    hysteresis: "play",
    imbibition: { type: "vanGenuchten", a: 3.5, m: 0.92 },
    drainage: { type: "vanGenuchten", a: 5, m: 0.9 },
  },
};

/** A tilted interface in a closed box of 4 `columns` × `columns` cells: without hysteresis, or with the far curves. */
export const box = (columns, law = "none", fields = {}) =>
  withFields(FAR, {
    ...under(law),
    initial: { profile: { type: "formula", S: "0.45 - 0.35*tanh((x - cos(pi*y/5))/0.5)" } },
    plane: { width: 5 },
    delta: 0.25,
    tau: law === "none" ? 0 : 0.01,
    column: { halfLength: 10, dx: 5 / columns, ends: "closed" },
    times: [10],
    ...fields,
  });

/** The far curves' step, on a wavy line. */
export const wavy = (amplitude, dx, fields = {}) =>
  withFields(FAR, {
    initial: { top: 0.8, bottom: 0.1 },
    plane: { width: 8, interface: "cos(pi*y/width)", amplitude },
    delta: 1,
    tau: 0.04,
    column: { halfLength: 16, dx },
    times: [30],
    ...fields,
  });

/** Rain on dry sand, 2% uneven. */
export const fingers = (fields = {}) =>
  withFields(
    {
      version: 1,
      flux: { type: "corey", M: 50, nw: 3, nn: 2 },
      capillary: {
        hysteresis: "play",
        imbibition: { type: "vanGenuchten", a: 1, m: 0.85 },
        drainage: { type: "scaled", ratio: 1.8 },
      },
      initial: { top: 0.03, bottom: 0.03, curve: "imbibition" },
      flow: { total: 0.03, top: { type: "flux", flux: 0.03 } },
      plane: { width: 12, inflow: "1 + 0.02*cos(2*pi*y/6)" },
      delta: 1,
      tau: 10,
      column: { halfLength: 20, dx: 0.25 },
      times: [240],
    },
    fields,
  );

/** The least and the greatest depth to which S > 0.1 reaches. */
export function fingerDepths({ columns, dx }, S) {
  const depths = Array(columns).fill(0);
  S.forEach((here, i) => here > 0.1 && (depths[i % columns] = (Math.floor(i / columns) + 1) * dx));
  return [Math.min(...depths), Math.max(...depths)];
}

/** Means of a box's field over 80 × 20 cells. */
export function boxMeans(S) {
  const columns = Math.sqrt(S.length / 4);
  const joined = columns / 20;
  const means = new Float64Array(1600);
  S.forEach((here, i) => {
    means[20 * Math.floor(i / columns / joined) + Math.floor((i % columns) / joined)] += here / joined ** 2;
  });
  return means;
}

/** ∫∫ |a − b| over the width, for two fields on the same cells of a plane of this length. */
export const planeDistance = (a, b, length = 20) =>
  a.reduce((sum, S, i) => sum + (length * Math.abs(S - b[i])) / a.length, 0);

const randomLens = fc.record({
  shape: fc.constantFrom("ellipse", "rectangle"),
  x: between(-0.7, 0.7),
  y: between(0, 0.6),
  thickness: between(0.1, 0.4),
  width: between(0.1, 0.5),
  permeabilityRatio: logBetween(0.001, 10),
  porosityRatio: between(0.5, 1.5),
});

/** Any column, with or without flow, given a width, a wavy start, noise and up to two lenses, on 40 × 12 cells. */
export const randomPlane = fc
  .tuple(
    fc.oneof(randomColumn, randomFlow),
    logBetween(0.01, 0.3),
    between(0, 0.2),
    fc.constantFrom(0, 0, 0.02),
    fc.array(randomLens, { maxLength: 2 }),
  )
  .map(([column, delta, amplitude, saturation, lenses]) =>
    withFields(column, {
      plane: { width: 0.6, interface: "cos(pi*y/width)", amplitude, noise: { saturation }, lenses },
      delta,
      tau: (delta * column.tau) / column.delta,
      "column.dx": 0.05,
    }),
  );
