import { expect, test } from "vitest";
import { buildModel } from "../../../kernels/model/build.ts";
import { setUp } from "../../../kernels/simulation/run.ts";
import { Speedometer } from "../../../kernels/solvers/uniform/speed.ts";
import { startingColumn } from "../../../kernels/solvers/uniform/state.ts";
import { closedExample } from "../../peerDeck.ts";

test.each([
  ["no-hysteresis", 1],
  ["trapping", 4],
])("in %s, a faster wave far from the last is found within %d steps", (name, steps) => {
  const { problem } = setUp(buildModel(closedExample(name)));
  const column = startingColumn(problem);
  const speedometer = new Speedometer(problem.layers, column, problem.gravity);
  column.S.fill(0.3);
  column.minSaturation?.fill(0.3);
  column.mobility.fill(1);
  // Hydrostatic but for one face, where 1 + p_x is the drive.
  const driveAt = (face, drive) => column.p.forEach((_, i) => (column.p[i] = (i > face ? drive : 0) - i));

  driveAt(100, 0.125);
  const slow = speedometer.read();
  expect(slow).toBeGreaterThan(0);
  driveAt(1500, 0.25);
  const readings = Array.from({ length: steps }, () => speedometer.read());
  expect(Math.min(...readings)).toBeGreaterThanOrEqual(slow);
  expect(readings.at(-1)).toBeCloseTo(2 * slow, 12);
});
