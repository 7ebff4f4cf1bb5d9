import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeDeck } from "../../../formats/deck/export.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { predict, predictProfiles } from "../../../library/index.ts";
import { FOR_DECKS, PROBLEMS } from "../../problems.ts";
import { example, gap, refusal, withFields } from "../../support.ts";
import { imported } from "../given.ts";

const back = async (scenario, cells) => (await imported(writeDeck(buildModel(scenario), cells))).scenario;
const meanGap = (a, b) => a.reduce((sum, S, i) => sum + Math.abs(S - b[i]), 0) / a.length;

test.each(Object.keys(PROBLEMS))("the manual's exact profile of %s is the limit", (name) => {
  const rows = readFileSync(`docs/benchmarks/${name}.csv`, "utf8").trim().split("\n").slice(1);
  const [{ S }] = predictProfiles(PROBLEMS[name], { observed: PROBLEMS[name].tau > 0 }).snapshots;
  expect(
    meanGap(
      S,
      rows.map((row) => Number(row.split(",")[2])),
    ),
  ).toBeLessThan(1e-9);
});

test.each(FOR_DECKS)("%s comes back from its deck with the same limit", async (name) => {
  const scenario = await back(PROBLEMS[name]);
  expect(scenario).toMatchObject({ times: PROBLEMS[name].times, column: { halfLength: 10, ends: "closed" } });
  expect(gap(buildModel(scenario).scales.time, 1)).toBeLessThan(1e-8);
  const [ours, theirs] = [PROBLEMS[name], withFields(scenario, { "column.dx": 0.05 })].map(
    (own) => predictProfiles(own).snapshots[0].S,
  );
  expect(meanGap(ours, theirs)).toBeLessThan(1e-4);
});

test.each([
  ["1 cm", "h"],
  ["1 ft", "day"],
])("a layered rock with residuals, in units of %s, keeps its numbers", async (length, time) => {
  const scenario = withFields(example("sand"), {
    capillary: {
      hysteresis: "killough",
      imbibition: { type: "brooksCorey", a: 10, lambda: 2 },
      drainage: { type: "scaled", ratio: 2 },
      curvature: 0.2,
    },
    "flux.trapping": 0.2,
    layers: [{ from: 7.3, permeabilityRatio: 0.4, porosityRatio: 0.9 }],
    initial: { top: 0.9, bottom: 0.1, curve: "drainage" },
    "physical.length": length,
    "physical.time": time,
    column: { halfLength: 50, ends: "closed" },
    times: [0.001, 0.003],
  });
  const read = await back(scenario, 37);
  expect(read).toMatchObject({
    times: [0.001, 0.003],
    capillary: { curvature: expect.closeTo(0.2, 7) },
    layers: [{ from: 7.3, permeabilityRatio: 0.4, porosityRatio: 0.9 }],
  });
  const [ours, theirs] = [scenario, read].map(buildModel);
  expect(gap(theirs.rock.flux.h(0.5) / ours.rock.flux.h(0.5), 1)).toBeLessThan(1e-6);
  expect(
    gap(
      (theirs.delta * theirs.rock.capillary.drainage(0.5)) / (ours.delta * ours.rock.capillary.drainage(0.5)),
      1,
    ),
  ).toBeLessThan(1e-6);
  const sides = [scenario, read].map(
    (own) => predict(withFields(own, { layers: undefined, "column.ends": "open" })).interface,
  );
  expect(Math.max(gap(sides[0].above, sides[1].above), gap(sides[0].below, sides[1].below))).toBeLessThan(
    1e-4,
  );
});

test.each([
  [{ tau: 0.01 }, /^tau: /],
  [{ "column.ends": "open" }, /^column.ends: /],
  [{ "capillary.hysteresis": "play" }, /^capillary.hysteresis: .*"play"/],
  [{ "initial.curve": undefined }, /^initial: .*drainage curve/],
  [{ flux: { type: "formula", h: "S*(1-S)" } }, /^flux: /],
  [{ flow: { top: { type: "flux", flux: 0.1 } } }, /^flow: /],
  [{ tau: 0.01, flow: { gravity: 0.5 } }, /^tau: .*flow.gravity: /],
])("what a deck cannot hold is refused by name: %j", (fields, message) =>
  expect(refusal(() => writeDeck(buildModel(withFields(PROBLEMS.killough, fields))))).toMatch(message),
);

test("the two pressure curves meet in the first row, where Flow aligns them", () => {
  const [drainage, imbibition] = [...writeDeck(buildModel(PROBLEMS.killough)).matchAll(/^0 0 1 (\S+)$/gm)];
  expect(imbibition[1]).toBe(drainage[1]);
});

test("a scenario's name cannot add keywords", async () => {
  const { physical } = await back({ ...PROBLEMS.classical, name: "A\nFIELD\nEND" });
  expect(physical.length).toBe("1 m");
});

test("a quick core gets steps of whole seconds, and times under a second apart are refused", () => {
  const quick = (times) =>
    writeDeck(buildModel(withFields(PROBLEMS.classical, { times: times.map((t) => t / 86400) })), 800);
  const steps = [...quick([5, 12]).matchAll(/TSTEP\n(?:(\d+)\*)?(\S+)/g)].map(([, count = 1, days]) => [
    +count,
    86400 * days,
  ]);
  expect(steps).toEqual([4, 1, 6, 1].map((count) => [count, expect.closeTo(1, 9)]));
  expect(steps.every(([, seconds]) => seconds >= 1)).toBe(true);
  expect(refusal(() => quick([5, 5.5]))).toMatch(/^times: Flow counts in whole seconds/);
});

test("a unit system that overrides the deck's own gets a note, and the phases keep their names", async () => {
  const deck = writeDeck(buildModel(PROBLEMS.classical));
  expect((await imported(deck, { unit: "FIELD" })).notes).toContain("The deck says METRIC, but");
  const { notes, scenario } = await imported(deck, { unit: "METRIC" });
  expect(notes).not.toContain("The deck says");
  expect(scenario.physical.nonWetting.name).toBe("oil");
});
