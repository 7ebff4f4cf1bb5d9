import { expect, test } from "vitest";
import { EXAMPLE_NAMES } from "../support.ts";
import { lab, tableOf } from "./command.ts";

/** The case that each example is there to show. */
const CASES = {
  "barrier-under-rain": [null, null],
  "broadbridge-white": [null, null],
  "buckley-leverett": [null, null],
  "co2-chase": [null, null],
  "mcwhorter-sunada": [null, null],
  "rain-on-sand": [null, null],
  "swept-shock": ["B", "top"],
  vanderborght: [null, null],
  "half-survives": ["B", "top"],
  "half-thaws": ["B", "top"],
  "dry-sand": [null, null],
  "plateau-with-hysteresis": ["I", null],
  "relaxation-thaws": ["B", "top"],
  "raised-sand": [null, null],
  "probes-in-sand": [null, null],
  fingers: [null, null],
  "second-rain": [null, null],
  "co2-lenses": [null, null],
  "both-frozen": ["B", "both"],
  "bottom-frozen": ["B", "bottom"],
  "capillary-barrier": ["A", null],
  "co2-breakthrough": ["III", null],
  "five-laws": ["B", null],
  "oil-wet": ["A", null],
  plateaus: ["III", null],
  "rising-plume": [null, null],
  trapping: ["III", null],
  "two-rocks": ["A", null],
  vanishing: ["A", null],
  "case-1": ["I", null],
  "case-2": ["II", null],
  "closed-column": ["B", "top"],
  "co2-brine": ["B", "top"],
  "extended-play": ["B", null],
  "frozen-layer": ["A", null],
  "lenhard-parker": ["B", null],
  "light-on-top": ["stable", null],
  "no-hysteresis": ["III", null],
  overshoot: ["B", "top"],
  "paper-close": ["A", null],
  "paper-far": ["B", "top"],
  reflections: ["B", "top"],
  "smooth-or-sharp": [null, null],
  "two-jumps": [null, null],
  sand: ["B", "top"],
  "three-models-agree": ["A", null],
  "three-models-part": ["B", "top"],
  "water-methane": ["A", null],
  "wet-layer": [null, null],
};

test.each(EXAMPLE_NAMES)("%s shows its case, keeps its mass and lies nearer to its own limit", (name) => {
  const [row] = tableOf(lab(["sweep", `examples/${name}.json`, "--vary", "version=1"]).stdout);
  // With physical units, these columns' names end in one.
  const column = (pattern) => row[Object.keys(row).find((key) => pattern.test(key))];
  expect([row.case, row.frozen, row.error]).toEqual([...CASES[name], null]);
  expect(Math.abs(column(/^mass/))).toBeLessThan(1e-10);
  if (["A", "B"].includes(row.case) && !["closed-column", "capillary-barrier", "two-rocks"].includes(name))
    expect(column(/^l1/)).toBeLessThan(column(/^l1_classical/));
});

test.each([
  ["frozen-layer", true],
  ["sand", true],
  ["paper-close", false],
  ["co2-brine", false],
])("the verdict on %s blames a frozen layer: %s", (name, blamed) => {
  expect(lab(["run", `examples/${name}.json`]).stderr.includes("A layer that froze at the start")).toBe(
    blamed,
  );
});
