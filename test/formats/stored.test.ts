import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readLink, writeLink } from "../../formats/link.ts";
import { parsePreferences, parseTalk } from "../../formats/session.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { predict } from "../../library/index.ts";
import { randomScenario, seeded } from "../scenarios.ts";
import { refusal } from "../support.ts";

// What users have stored must open in every later release. Add fixtures here; never edit one.
const stored = (name) => readFileSync(`test/fixtures/stored/${name}`, "utf8").trim();
const json = (name) => JSON.parse(stored(name));

test("a scenario of version 1 opens", () =>
  expect(predict(json("scenario-1.json")).interface.below).toBeCloseTo(0.2, 10));

test("so does one with Killough's law on the adaptive mesh", () =>
  expect(predict(json("scenario-1-killough.json")).interface.below).toBeCloseTo(0.195308, 6));

test("so does one with layers and trapping in physical units, whole", () =>
  expect(buildModel(json("scenario-1-layers.json")).scenario).toMatchObject(json("scenario-1-layers.json")));

test("so does one with several steps", () =>
  expect(buildModel(json("scenario-1-steps.json")).initial.jumps).toEqual([-1.7, -1.4]));

test("so does one with rain on a soil, whole", () => {
  const { scenario, flow } = buildModel(json("scenario-1-flow.json"));
  expect(scenario).toMatchObject(json("scenario-1-flow.json"));
  expect(flow.periods.map(({ from }) => from)).toEqual([0, 5]);
});

test("so does a plane, whole", () =>
  expect(buildModel(json("scenario-1-plane.json")).scenario).toMatchObject(json("scenario-1-plane.json")));

test("so does one whose curves cross, end early, and leave the drying one to serve", () => {
  const { scenario, rock } = buildModel(json("scenario-1-curves.json"));
  expect(scenario).toEqual(json("scenario-1-curves.json"));
  // With m = 1/2, van Genuchten's curve has the value a at S = 2^−½.
  expect(rock.capillary.imbibition(Math.SQRT1_2)).toBeCloseTo(5, 12);
  const { capillary } = buildModel({
    ...scenario,
    capillary: { ...scenario.capillary, hysteresis: "play" },
  }).rock;
  expect(capillary.imbibition(0.9 * 2 ** -0.25)).toBeCloseTo(1, 12);
  expect(capillary.imbibition(0.2)).toBe(capillary.drainage(0.2));
});

test.each(["talk-1.json", "talk-1-controls.json", "talk-1-image.json"])("%s opens whole", (name) =>
  expect(parseTalk(json(name))).toEqual(json(name)),
);

test("storage of version 1 opens whole", () => {
  expect(parsePreferences(json("storage-1.json"))).toEqual({
    version: 1,
    theme: "dark",
    talk: json("talk-1.json"),
  });
});

test.each(["link-1", "link-1-plane", "link-1-data", "link-1-machine"])("%s opens whole", (name) =>
  expect(readLink(stored(`${name}.txt`))).toEqual(json(`${name}.json`)),
);

test("a link holds any scenario in under 600 characters, and survives a full stop", () =>
  fc.assert(
    fc.property(randomScenario, (scenario) => {
      const link = writeLink({ version: 1, scenario });
      expect(link.length).toBeLessThan(600);
      expect(readLink(`${link}.`).scenario).toEqual(scenario);
    }),
    seeded(50),
  ));

test("a link that has lost any one character says so", () => {
  const link = stored("link-1.txt");
  const end = link.lastIndexOf(".") - 2;
  for (let at = 3; at < end; at += 7) {
    expect(refusal(() => readLink(link.slice(0, at) + link.slice(at + 1)))).toMatch(/damaged or cut short/);
    expect(refusal(() => readLink(link.slice(0, at)))).toMatch(/damaged or cut short/);
  }
});

test("newer versions ask for a newer lab", () => {
  for (const open of [
    () => readLink("v2.abc"),
    () => parseTalk({ version: 2 }),
    () => parsePreferences({ version: 2 }),
  ]) {
    expect(refusal(open)).toMatch(/newer than .*update Capillary Lab/);
  }
});
