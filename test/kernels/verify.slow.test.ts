import { expect, test } from "vitest";
import { meansOver } from "../../kernels/analysis/verification/cells.ts";
import { predictProfiles, simulate } from "../../library/index.ts";
import { PROBLEMS, verified } from "../problems.ts";
import { gap, withFields } from "../support.ts";

const csv = (t, x, S) => `t,x,S\n${Array.from(x, (own, i) => `${t},${own},${S[i]}`).join("\n")}`;
const onMeshes = async (sizes, make) =>
  Object.fromEntries(await Promise.all(sizes.map(async (size) => [`${size}.csv`, await make(size)])));

/** S_t + [S (1 − S)(1 − S_x/2)]_x = 0. */
const smooth = {
  version: 1,
  flux: { type: "formula", h: "S*(1-S)" },
  capillary: { hysteresis: "none", imbibition: { type: "formula", p: "1-S" } },
  initial: { profile: { type: "formula", S: "0.5-0.3*tanh(x)" } },
  delta: 0.5,
  column: { halfLength: 8 },
  times: [2],
};

/** Heun's method, with central fluxes or with Rusanov's. It shares nothing with the lab. */
function scheme(cells, viscosity) {
  const dx = 16 / cells;
  const x = Array.from({ length: cells }, (_, i) => -8 + (i + 0.5) * dx);
  const h = (S) => S * (1 - S);
  const flux = (a, b) => ((h(a) + h(b)) / 2) * (1 - (0.5 * (b - a)) / dx) - viscosity * (b - a);
  const steps = Math.ceil(2 / (0.5 * dx * dx));
  const euler = (S) =>
    S.map((own, i) => own + ((2 / steps) * (flux(S[i - 1] ?? own, own) - flux(own, S[i + 1] ?? own))) / dx);
  let S = x.map((at) => 0.5 - (0.3 * Math.log(Math.cosh(at + dx / 2) / Math.cosh(at - dx / 2))) / dx);
  for (let n = 0; n < steps; n++) S = euler(euler(S)).map((own, i) => (own + S[i]) / 2);
  return csv(2, x, S);
}

test.each([
  [1, 0.3, [80, 160, 320]],
  [2, 0, [20, 40, 80]],
])("a scheme of order %d is found to have it", async (expected, viscosity, sizes) => {
  const { order, reference, conclusion, files } = await verified(
    smooth,
    await onMeshes(sizes, (cells) => scheme(cells, viscosity)),
  );
  expect(gap(order, expected)).toBeLessThan(0.15);
  expect(reference.settled).toBe(true);
  expect(reference.error).toBeLessThan(files[2].distances[0].run / 10);
  expect(conclusion).toMatch(/^It converges to the lab's run at order/);
  expect(Math.abs(files[0].distances[0].mass)).toBeLessThan(1e-5);
});

test("means over cells are exact, across a jump and beyond the ends", () =>
  expect([...meansOver(Float64Array.of(-2, 0, 2, 5), { x: [-1, 1, 1, 3], S: [0, 1, 0.2, 0.2] })]).toEqual(
    [0.125, 0.475, 0.2].map((S) => expect.closeTo(S, 14)),
  ));

const frozen = withFields(PROBLEMS["frozen-half"], { "column.ends": "open" });

async function runOn(scenario, dx) {
  const { x, snapshots } = await simulate(
    withFields(scenario, { "column.dx": dx, "column.mesh": "uniform" }),
  );
  return csv(15, x, snapshots[0].S);
}

test("a solver that lacks hysteresis is said to converge to the classical solution", async () => {
  const plain = withFields(frozen, { "capillary.hysteresis": "none" });
  const { conclusion, files } = await verified(
    frozen,
    await onMeshes([0.04, 0.02], (dx) => runOn(plain, dx)),
  );
  expect(conclusion).toMatch(/another solution: the classical .* a shock should stand at x = 0/);
  const [{ above, below }] = files[1].distances[0].shocks;
  expect([above.limit, below.limit, above.run]).toEqual([0.8, 0.2, 0.8].map((S) => expect.closeTo(S, 3)));
  expect(gap(above.found, 0.5)).toBeLessThan(0.05);
});

test("a solver with another δ is said to converge to another solution", async () => {
  const other = withFields(frozen, { delta: 0.3 });
  expect((await verified(frozen, await onMeshes([0.04, 0.02], (dx) => runOn(other, dx)))).conclusion).toMatch(
    /another solution: the two finest meshes/,
  );
});

test("the limit with its front moved has that error in position, in mass and in distance", async () => {
  const { x, snapshots } = predictProfiles(frozen);
  const { S } = snapshots[0];
  const front = S.findLastIndex((own) => own > 0.15);
  const moved = S.map((own, i) => (i > front - 5 ? S[i - 4] : own));
  const [exact, shifted] = (
    await verified(frozen, { exact: csv(15, x, S), moved: csv(15, x, moved) })
  ).files.map(({ distances }) => distances[0]);
  expect(exact.limit).toBeLessThan(1e-9);
  expect(gap(exact.fronts[0].found, exact.fronts[0].limit)).toBeLessThan(0.01);
  expect([shifted.fronts[0].found - exact.fronts[0].found, shifted.mass - exact.mass, shifted.limit]).toEqual(
    [0.2, 0.02, 0.02].map((value) => expect.closeTo(value, 8)),
  );
});

test("a file that is as good as the run is told that the run cannot judge it", async () => {
  const { x, snapshots } = await simulate(withFields(smooth, { "column.dx": 0.002 }));
  const coarse = Array.from({ length: 80 }, (_, i) =>
    snapshots[0].S.subarray(100 * i, 100 * i + 100).reduce((sum, S) => sum + S / 100, 0),
  );
  const { reference, warnings } = await verified(smooth, {
    fine: csv(
      2,
      coarse.map((_, i) => (x[100 * i] + x[100 * i + 99]) / 2),
      coarse,
    ),
  });
  expect([reference.settled, warnings.join()]).toEqual([
    false,
    expect.stringMatching(/could not be refined/),
  ]);
});
