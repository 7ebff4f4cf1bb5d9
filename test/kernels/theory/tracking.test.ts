import fc from "fast-check";
import { expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { rockAt } from "../../../kernels/model/model.ts";
import { predict, predictProfiles } from "../../../library/index.ts";
import { largestDifference, randomColumn, randomScenario, seeded } from "../../scenarios.ts";
import { columns, distanceOfMeans, example, gap, refusal, withFields } from "../../support.ts";

const last = (scenario) => predictProfiles(scenario).snapshots.at(-1).S;
const steps = (x, S) => ({ profile: { type: "steps", x, S } });
const named = (name) => columns.find((column) => column.name === name).scenario;

test.each(columns)("the limit of $name is the reference's at every time", ({ scenario, S, error }) => {
  const { snapshots } = predictProfiles(scenario);
  expect(snapshots.map(({ t }) => t)).toEqual(scenario.times);
  snapshots.forEach((snapshot, n) => expect(distanceOfMeans(snapshot.S, S[n])).toBeLessThan(2e-3 + error));
});

test("a jump anywhere does what the Riemann solution does at x = 0, under every law", () =>
  fc.assert(
    fc.property(randomScenario, (random) => {
      const { top, bottom } = random.initial;
      const open = { ...random, column: undefined };
      const { waves, notes } = predict(open);
      fc.pre(waves.length > 0 && !notes.some((note) => note.includes("no prediction")));
      const fastest = Math.max(
        ...waves.flatMap((w) => [w.speed ?? w.fromSpeed, w.toSpeed ?? 0]).map(Math.abs),
      );
      const base = { ...open, times: [0.7 / Math.max(fastest, 0.01)], column: { halfLength: 1, dx: 0.005 } };
      const shifted = last({
        ...base,
        // Which side of x = 0 a state is on sets its pressure, so the jump stays there and another is added.
        initial: steps([0, 0.99], [top, bottom, bottom]),
      });
      expect(distanceOfMeans(shifted, last(base))).toBeLessThan(1e-3);
    }),
    seeded(40),
  ));

test("a closed column's limit keeps its mass, and stays in [0, 1]", () =>
  fc.assert(
    fc.property(randomColumn, (random) => {
      const scenario = withFields(random, {
        "column.ends": "closed",
        "column.dx": 0.01,
        times: [0, ...random.times],
      });
      const model = buildModel(scenario);
      const { x, snapshots } = predictProfiles(scenario);
      const [before, after] = snapshots.map(({ S }) =>
        S.reduce((sum, each, i) => sum + 0.01 * each * rockAt(model, x[i]).porosity, 0),
      );
      // The ramps that join a fan's steps move a little of it.
      expect(gap(before, after)).toBeLessThan(1e-3);
      expect(snapshots[1].S.every((S) => S >= 0 && S <= 1)).toBe(true);
    }),
    seeded(40),
  ));

test("the limit has no scale: twice the column does the same in twice the time", () => {
  const small = named("wet-layer");
  const large = withFields(small, {
    "initial.profile.x": small.initial.profile.x.map((x) => 2 * x),
    column: { halfLength: 2, dx: 0.01 },
    times: small.times.map((t) => 2 * t),
  });
  expect(largestDifference(last(small), last(large))).toBeLessThan(1e-9);
});

test("where the wetting phase is the lighter, the column does the same upside down", () => {
  const rising = example("oil-wet", { column: { halfLength: 0.1, dx: 0.001, ends: "closed" } });
  const { wetting, nonWetting } = rising.physical;
  const sinking = withFields(rising, {
    "physical.wetting.density": nonWetting.density,
    "physical.nonWetting.density": wetting.density,
    initial: { top: rising.initial.bottom, bottom: rising.initial.top },
  });
  expect(largestDifference(last(rising), last(sinking).reverse())).toBeLessThan(1e-9);
  const [up, down] = [rising, sinking].map((scenario) => predict(scenario).course.events);
  expect(up.length).toBeGreaterThan(2);
  expect(up.map(({ t, x }) => [t, x])).toEqual(down.map(({ t, x }) => [t, 0 - x]));
});

test("a closed column ends fully segregated, with the light fluid's share on top", () => {
  const { course } = predict(withFields(named("closed-close"), { times: [1e4] }));
  expect(course.final).toHaveLength(2);
  expect(gap(course.final[0].to, -1 + 2 * (1 - 0.45))).toBeLessThan(2e-3);
});

test("a continuous start has the classical limit, and a jump within a formula the paper's", () => {
  const from = (S, hysteresis = "play") =>
    last(
      example("smooth-or-sharp", {
        "initial.profile.S": S,
        "capillary.hysteresis": hysteresis,
        "column.dx": 0.01,
      }),
    );
  const smooth = "0.45 - 0.35*tanh(x/0.001)";
  expect(largestDifference(from(smooth), from(smooth, "none"))).toBeLessThan(1e-12);
  const sharp = from("0.45 - 0.35*sign(x)");
  expect(largestDifference([sharp[199], sharp[200]], [0.8, 0.2])).toBeLessThan(1e-4);
});

test("the course tells when the reflections meet the shocks, and what stands at the end", () => {
  const { course } = predict(named("closed-far"));
  // The front from 0.2 to 0.1 sinks at 0.27769, and the pool's rises at h(0.1)/0.895.
  const meeting = course.events.find(({ type }) => type === "shocksMeet");
  expect(gap(meeting.t, 1 / (0.27769 + 0.011))).toBeLessThan(0.01);
  expect(course.final.map(({ top }) => top.toFixed(2))).toEqual(["0.00", "0.80", "0.20", "0.98"]);
  expect(predict(named("wet-layer")).course.events.map(({ type }) => type)).toContain(
    "stationaryShockVanishes",
  );
  expect(predict(example("paper-far"))).not.toHaveProperty("course");
});

test.each([
  [[0], [0.1], /initial\.profile\.S.* one more/],
  [[0.2, 0.1], [0.1, 0.2, 0.3], /initial\.profile\.x/],
  [[0], [0.1, 1.2], /initial\.profile\.S\.1/],
  [[3], [0.1, 0.2], /initial\.profile\.x\.0.*outside the column/],
])("steps at %j through %j are refused by name", (x, S, message) =>
  expect(refusal(() => predict({ ...named("wet-layer"), initial: steps(x, S) }))).toMatch(message),
);
