import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lab } from "./command.ts";

const folder = mkdtempSync(join(tmpdir(), "verify-"));
const SCENARIO = "docs/benchmarks/trapping.json";
/** What OPM Flow 2022.10 made of that scenario's decks. */
const RESULTS = [100, 200, 400].map((cells) => `test/fixtures/flow-trapping-${cells}.UNRST`);

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test("Flow's results have the same error and order against a scenario and against its deck", () => {
  const deck = saved("A.DATA", lab(["export", SCENARIO, "--deck", "--cells", "100"]).stdout);
  const plot = join(folder, "order.svg");
  const [ours, theirs] = [SCENARIO, deck].map((file) =>
    JSON.parse(lab(["verify", file, ...RESULTS, "--json", "--plot", plot]).stdout),
  );
  expect(ours.files.map(({ file, dx, distances: [{ t }] }) => [file, dx, t])).toEqual(
    RESULTS.map((file, n) => [file, 0.2 / 2 ** n, 15]),
  );
  expect(ours.order).toBeGreaterThan(0.6);
  expect(theirs.order).toBeCloseTo(ours.order, 1);
  expect(readFileSync(plot, "utf8")).toMatch(/from the run: order/);
});

test("the report says what was read, and --tolerance sets the exit status", () => {
  const [loose, tight] = ["1", "0.001"].map((tolerance) =>
    lab(["verify", SCENARIO, RESULTS[0], "--tolerance", tolerance]),
  );
  expect([loose.status, tight.status]).toEqual([0, 1]);
  expect(loose.stderr).toMatch(/SWAT +wetting saturation/);
  expect(loose.stdout).toMatch(/from the run +from the limit[^]*S above x = 0/);
  expect(tight.stderr).toMatch(/above the tolerance of 0.001/);
});

test.each([
  [
    () => ["verify", SCENARIO, saved("CUT.UNRST", readFileSync(RESULTS[0]).subarray(0, -50))],
    /CUT.UNRST: is cut short/,
  ],
  [() => ["verify", SCENARIO, saved("a.csv", "x,Feuchte\n0,0.5\n1,0.4")], /--column: a.csv needs columns/],
  [() => ["export", "examples/paper-far.json", "--deck"], /tau: a deck has no dynamic capillarity/],
  [() => ["export", SCENARIO, "--deck", "--cells", "1e9"], /--cells: /],
])("bad input exits with 2 and the cause (%#)", (args, message) =>
  expect(lab(args())).toMatchObject({ status: 2, stderr: expect.stringMatching(message) }),
);

test("an overlay is compared with the run at its own time", () => {
  const scenario = JSON.parse(readFileSync(SCENARIO, "utf8"));
  const early = saved(
    "early.csv",
    lab(["run", saved("early.json", JSON.stringify({ ...scenario, times: [4] }))]).stdout.replace(
      "t,x,S,",
      "t,x,Feuchte,",
    ),
  );
  const [, distance] = /is (\S+) from \S+ at t = 4\./.exec(
    lab(["run", SCENARIO, "--overlay", early, "--column", "Feuchte=S"]).stderr,
  );
  expect(Number(distance)).toBeLessThan(0.02);
});
