// Follows docs/laws.md in a copy of the project: a law without its WGSL version and then with it, and a curve.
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

/** Runs the tests that have this name, and returns how many passed. */
function passed(name, ...filters) {
  run(
    "vitest",
    "run",
    "-t",
    name,
    "--reporter=dot",
    "--reporter=json",
    "--outputFile=tests.json",
    ...filters,
  );
  return JSON.parse(readFileSync(`${COPY}/tests.json`, "utf8")).numPassedTests;
}

rmSync(COPY, { recursive: true, force: true });
for (const part of PARTS.split(" ")) cpSync(part, `${COPY}/${part}`, { recursive: true });

/** Adds a file to a registry, and its rows to a test's table. */
function register(folder, name, test, table) {
  add(`kernels/physics/${folder}/${name}.ts`);
  edit(`kernels/physics/${folder}/index.ts`, (source) =>
    `import { ${name} } from "./${name}.ts";\n${source}`.replace(
      /(LISTED = \[[^\]]*?)[,\s]*\]/,
      `$1, ${name}]`,
    ),
  );
  edit(test, (source) => source.replace(`${table} = [`, `$&\n${blocks[test]}`));
}

register("hysteresis", "crossing", "test/kernels/laws/branches.test.ts", "BRANCHES");
register("retention", "brutsaert", "test/kernels/model/retention.test.ts", "EXACT");
run("tsc");
assert.equal(passed("brutsaert", "test/kernels/model/retention"), 6);
assert(passed("crossing", "test/kernels/laws", "test/kernels/uniform", "flow/runs", "plane/runs") >= 12);

add("wgsl/laws/crossing.wgsl");
assert.equal(passed("crossing", "test/browser/gpu", "test/browser/plane"), 2);
rmSync(COPY, { recursive: true });
