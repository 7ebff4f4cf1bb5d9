// Writes the exact profile and the picture of each problem in docs/benchmarks, with the built command.
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";

const FOLDER = "docs/benchmarks";
const lab = (...args) => execFileSync(process.execPath, ["dist/node/cli.js", ...args]);

for (const file of readdirSync(FOLDER).filter((name) => name.endsWith(".json"))) {
  const stem = `${FOLDER}/${file.replace(/\.json$/, "")}`;
  writeFileSync(`${stem}.csv`, lab("predict", `${stem}.json`, "--profiles"));
  lab("run", `${stem}.json`, "--quiet", "--plot", `${stem}.svg`);
}
