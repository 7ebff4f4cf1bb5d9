// Writes the exact profile and the picture of each problem in docs/benchmarks, with the built command.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const FOLDER = "docs/benchmarks";
const lab = (...args) => execFileSync(process.execPath, ["dist/node/cli.js", ...args]);

for (const file of readdirSync(FOLDER).filter((name) => name.endsWith(".json"))) {
  const stem = `${FOLDER}/${file.replace(/\.json$/, "")}`;
  // With relaxation the exact limit is the derived one. Without it, it is the paper's, which needs no run.
  const limit = JSON.parse(readFileSync(`${stem}.json`, "utf8")).tau > 0 ? ["--observed"] : [];
  writeFileSync(`${stem}.csv`, lab("predict", `${stem}.json`, "--profiles", ...limit));
  lab("run", `${stem}.json`, "--quiet", "--plot", `${stem}.svg`, ...limit);
}
