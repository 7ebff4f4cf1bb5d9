// Follows docs/laws.md in a copy of the project: first without the law's twin, and then with it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const COPY = ".cache/recipe";
const PARTS =
  "app cli examples formats kernels library presentation scripts test wgsl workers package.json tsconfig.json vitest.config.ts";

/** Each block of code on the page, by the path that stands before it. */
const blocks = Object.fromEntries(
  [...readFileSync("docs/laws.md", "utf8").matchAll(/(\S+):\n\n```\w+\n([^]*?)```/g)].map((match) =>
    match.slice(1),
  ),
);
const add = (path) => writeFileSync(`${COPY}/${path}`, blocks[path]);
const edit = (path, change) => writeFileSync(`${COPY}/${path}`, change(readFileSync(path, "utf8")));
const run = (tool, ...options) =>
  execFileSync(`${process.cwd()}/node_modules/.bin/${tool}`, options, { cwd: COPY, stdio: "inherit" });

/** Runs the tests that name the law, and returns how many passed. */
function passed(...filters) {
  run(
    "vitest",
    "run",
    "-t",
    "crossing",
    "--reporter=dot",
    "--reporter=json",
    "--outputFile=tests.json",
    ...filters,
  );
  return JSON.parse(readFileSync(`${COPY}/tests.json`, "utf8")).numPassedTests;
}

rmSync(COPY, { recursive: true, force: true });
for (const part of PARTS.split(" ")) cpSync(part, `${COPY}/${part}`, { recursive: true });

add("kernels/physics/hysteresis/crossing.ts");
edit("kernels/physics/hysteresis/index.ts", (source) =>
  `import { crossing } from "./crossing.ts";\n${source}`.replace(
    /(LISTED = \[[^\]]*?)[,\s]*\]/,
    "$1, crossing]",
  ),
);
const table = "test/kernels/laws/branches.test.ts";
edit(table, (source) => source.replace("BRANCHES = [", `$&\n${blocks[table]}`));
run("tsc");
assert(passed("test/kernels/laws", "test/kernels/uniform", "flow/runs", "plane/runs") >= 12);

add("wgsl/laws/crossing.wgsl");
assert.equal(passed("test/browser/gpu", "test/browser/plane"), 2);
rmSync(COPY, { recursive: true });
