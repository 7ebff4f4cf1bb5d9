import { expect, test } from "vitest";
import { propertiesAt, tableOf } from "../../../kernels/discretisation/rockTable.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { example } from "../../support.ts";

const units = { length: 1, speed: 1, time: 1, pressure: 1 };
const table = tableOf(buildModel(example("trapping")).rock, units);

test.each([
  [0.3, 0.1],
  [0.65, 0.2],
  [0.62, 0.6],
  [0.9, 0.6],
])("at S = %s after %s, the slope that limits a step is that of the scanning flux", (S, minSaturation) => {
  const h = (at) => propertiesAt(table, at, minSaturation).mobility;
  expect(propertiesAt(table, S, minSaturation).mobilitySlope).toBeCloseTo(
    (h(S + 1e-3) - h(S - 1e-3)) / 2e-3,
    2,
  );
});
