import { once } from "node:events";
import { existsSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { example } from "../support.ts";
import { lab, scratchFolder, startLab, tableOf } from "./command.ts";

const scratch = scratchFolder();
const file = scratch("base.json");
writeFileSync(
  file,
  JSON.stringify(example("paper-far", { column: { halfLength: 8, dx: 0.02 }, times: [16] })),
);
const sweep = ["sweep", file, "--vary", "initial.top=0.7:1.1:9", "--vary", "capillary.hysteresis=play,none"];
const whole = lab(sweep).stdout;

test("a sweep has a row for each run, and a failed run's row holds its error", () => {
  const rows = tableOf(whole);
  expect(rows.map(({ run }) => run)).toEqual([...Array(18).keys()]);
  expect(rows[4]).toMatchObject({
    "initial.top": 0.8,
    case: "B",
    frozen: "top",
    below: expect.closeTo(0.2, 4),
    error: null,
  });
  expect(rows[5]).toMatchObject({ "capillary.hysteresis": "none", case: "III" });
  expect(rows[17]).toMatchObject({ l1: null, error: "initial.top: must be between 0 and 1, not 1.1" });
});

test("its shards add up to the whole", () => {
  const rows = [1, 2, 3, 4].flatMap((k) => tableOf(lab([...sweep, "--shard", `${k}/4`]).stdout));
  expect(rows.sort((a, b) => a.run - b.run)).toEqual(tableOf(whole));
});

test("killed in the middle of a row, it resumes to the same file", async () => {
  const out = scratch("killed.csv");
  const child = startLab([...sweep, "--out", out, "--jobs", "1"]);
  const exited = once(child, "exit");
  await expect
    .poll(() => existsSync(out) && tableOf(readFileSync(out, "utf8")).length, {
      interval: 5,
      timeout: 60_000,
    })
    .toBeGreaterThan(2);
  child.kill("SIGKILL");
  await exited;
  truncateSync(out, readFileSync(out).length - 9);
  expect(lab([...sweep, "--out", out]).stderr).toMatch(/\d+ were done before/);
  expect(readFileSync(out, "utf8")).toBe(whole);
});

test("it leaves another sweep's file alone", () => {
  writeFileSync(scratch("other.csv"), whole);
  expect(lab([...sweep.with(3, "initial.top=0.6,0.7"), "--out", scratch("other.csv")]).status).toBe(2);
  expect(readFileSync(scratch("other.csv"), "utf8")).toBe(whole);
});

test.each(["0.1:0.3:3", "0.1 cm/min:0.3 cm/min:3", "0.1,0.2,0.3"])(
  "a quantity with a unit is varied over %s",
  (values) => {
    const rows = tableOf(
      lab(["sweep", "examples/dry-sand.json", "--vary", `flow.top.flux=${values}`, "--vary", "times.2=81"])
        .stdout,
    );
    expect(rows.map((row) => [row["flow.top.flux"], row.error])).toEqual(
      [0.1, 0.2, 0.3].map((rate) => [`${rate} cm/min`, null]),
    );
  },
);
