import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { measured } from "../formats/given.ts";
import { gap } from "../support.ts";
import { COMMAND, lab, scratchFolder } from "./command.ts";

const scratch = scratchFolder();
const CURVES = "SWOF\n0.2 0 1 2\n0.4 0.1 0.45 0.8\n0.6 0.4 0.1 0.4\n0.8 1 0 0.2 /\n";

function deckIncluding(name, included) {
  writeFileSync(scratch(name), `RUNSPEC\nMETRIC\nOIL\nWATER\nPROPS\nINCLUDE\n '${included}' /\n`);
  return scratch(name);
}

test("fit finds the curves that a table was rounded from", () => {
  const { thetaR, thetaS, drainage, imbibition } = JSON.parse(
    lab(["fit", "test/fixtures/data/loam.csv", "--json"]).stdout,
  );
  const found = [thetaR, thetaS, drainage.alpha, drainage.n, imbibition.alpha, imbibition.n];
  [0.05, 0.4, 0.03, 3.2, 0.07, 2.1].forEach((value, n) =>
    expect(gap(found[n] / value, 1)).toBeLessThan(0.005),
  );
});

test.each([[["loam.csv"]], [["ROCK.DATA", "--imbibition", "2"]]])(
  "what import makes of %j runs",
  ([file, ...options]) => {
    const { stdout } = lab(["import", `test/fixtures/data/${file}`, ...options]);
    expect(lab(["run", "-"], stdout)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Case [AB]:/),
    });
  },
);

test("of several samples, one must be chosen by name or number", () => {
  const rows = Object.entries({ east: 2.5, west: 1.8 }).flatMap(([name, n]) =>
    measured([0.05, 0.4, 0.03, n]).map((row) => [name, ...row].join(",")),
  );
  const table = ["sample,head (cm),theta", ...rows].join("\n");
  expect(lab(["fit", "-"], table)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--sample: [^]*east[^]*west/),
  });
  for (const sample of ["west", "2"])
    expect(JSON.parse(lab(["fit", "-", "--json", "--sample", sample], table).stdout).drainage.n).toBeCloseTo(
      1.8,
      3,
    );
});

test("a texture is imported without a file, and a misspelt one is corrected", () => {
  const { drainage, imbibition } = JSON.parse(lab(["import", "--texture", "loam"]).stdout).capillary;
  expect([1 / drainage.a, 1 / imbibition.a]).toEqual([expect.closeTo(0.036, 6), expect.closeTo(0.072, 6)]);
  expect(lab(["import", "--texture", "laom"]).stderr).toMatch(/--texture: .*loam/);
});

test("included files are read beside the deck, in any letter case", () => {
  mkdirSync(scratch("Props"));
  writeFileSync(scratch("Props/Curves.inc"), CURVES);
  const { capillary } = JSON.parse(lab(["import", deckIncluding("A.DATA", "props\\CURVES.INC")]).stdout);
  expect(capillary.imbibition.p).toEqual([2, 0.8, 0.4, 0.2]);
});

test("a deck that includes itself, or a pipe, is refused by name", () => {
  execFileSync("mkfifo", [scratch("pipe.inc")]);
  for (const [included, cause] of [
    ["B.DATA", /cycle: B\.DATA → B\.DATA/],
    ["pipe.inc", /pipe\.inc: .*not a regular file/],
  ])
    expect(lab(["import", deckIncluding("B.DATA", included)])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(cause),
    });
});

test("a grid of 200 MB is read within 300 MB of memory", () => {
  const deck = scratch("LARGE.DATA");
  const block = `${"125.00000 ".repeat(10)}\n`.repeat(10_000);
  writeFileSync(deck, "RUNSPEC\nDIMENS\n200 500 200 /\nMETRIC\nOIL\nWATER\nGRID\nPERMZ\n");
  for (let n = 0; n < 200; n++) appendFileSync(deck, block);
  appendFileSync(deck, `/\nPROPS\n${CURVES}`);
  const report = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";
  const { stdout, stderr } = spawnSync(process.execPath, ["--import", report, COMMAND, "import", deck], {
    encoding: "utf8",
  });
  expect(JSON.parse(stdout).physical.permeability).toBe("125 mD");
  expect(1024 * Number(stderr.trim().split("\n").at(-1))).toBeLessThan(300e6);
});
