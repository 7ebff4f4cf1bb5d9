import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { lab, scratchFolder, startLab } from "./command.ts";

const scratch = scratchFolder();
const EXAMPLE = ["calibrate", "examples/probes-in-sand.json", "examples/probes-in-sand.csv"];
const FREE = ["capillary.imbibition.a", "capillary.drainage.a=10:50", "physical.conductivity"].flatMap(
  (field) => ["--free", field],
);

test("the example's fit finds the values that its description gives, and --out is the fitted scenario", () => {
  const { parameters, series, scenario } = JSON.parse(
    lab([...EXAMPLE, ...FREE, "--json", "--out", scratch("fit.json")]).stdout,
  );
  [15.57, 24.43, 2440].forEach((truth, n) =>
    expect(Math.abs(parameters[n].value - truth)).toBeLessThan(parameters[n].high - parameters[n].low),
  );
  expect(series.map(({ count }) => count)).toEqual([40, 40, 40, 40]);
  expect(JSON.parse(readFileSync(scratch("fit.json"), "utf8"))).toEqual(scenario);
});

test("with no --free it says what it read, and only compares", () => {
  const { stdout, stderr } = lab(EXAMPLE);
  expect(stderr).toMatch(/theta at 10 cm +water content θ at a depth of 10/);
  expect(stdout).toMatch(/^series +readings +rms misfit[^]*θ at 22 cm +40/);
});

test("an interrupted fit keeps its best point", async () => {
  const child = startLab([...EXAMPLE, ...FREE, "--laws", "--jobs", "1", "--out", scratch("best.json")]);
  // It speaks once it has read the files, and then takes minutes.
  await once(child.stderr, "data");
  await setTimeout(8000);
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(1);
  expect(JSON.parse(readFileSync(scratch("best.json"), "utf8"))).toMatchObject({ version: 1 });
});

test.each([
  [[...EXAMPLE, "--free", "name"], /--free: "name" is no number/],
  [EXAMPLE.slice(0, 2), /data: are missing/],
])("bad input exits with 2 and the cause (%#)", (args, message) =>
  expect(lab(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) }),
);

test("--quantity says what the columns hold where they name only a depth", () => {
  const text = readFileSync(EXAMPLE[2], "utf8").replaceAll("theta at ", "");
  writeFileSync(scratch("bare.csv"), text);
  const read = (...flags) => lab([...EXAMPLE.slice(0, 2), scratch("bare.csv"), ...flags]).stdout;
  expect(read()).toBe(lab(EXAMPLE).stdout);
  expect(read("--quantity", "S")).toMatch(/S at 22 cm +40/);
});
