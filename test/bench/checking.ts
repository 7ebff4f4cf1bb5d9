import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { writeDeck } from "../../formats/deck/export.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { compareWithFlow, randomDecks } from "../formats/deck/randomDecks.ts";
import { FOR_DECKS, PROBLEMS, restartStep, verified } from "../problems.ts";
import { hasFlow, inFlow, initOf } from "./openFlow.ts";
import { figure, heading } from "./report.ts";

/** Maps on all cores, for work that waits on a process. */
async function inParallel(items, work) {
  const results = [];
  const queue = items.entries();
  const worker = async () => {
    for (const [n, item] of queue) results[n] = await work(item);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  return results;
}

export async function problems() {
  heading("The manual's problems in OPM Flow, on 100, 200 and 400 cells");
  for (const name of hasFlow() ? FOR_DECKS : []) {
    const model = buildModel(PROBLEMS[name]);
    const files = await inParallel([400, 200, 100], async (cells) => [
      `${cells}.UNRST`,
      await inFlow(writeDeck(model, cells), [], (stem) => readFileSync(`${stem}.UNRST`)),
    ]);
    if (files.some(([, bytes]) => !bytes)) {
      console.log(`  ${name}: Flow gave up.`);
      continue;
    }
    const report = await verified(PROBLEMS[name], Object.fromEntries(files));
    const { run, limit } = report.files[0].distances.at(-1);
    figure(`${name}: from the run on 400 cells`, run);
    figure("  from the limit", limit);
    figure("  order", report.order);
    console.log(`    ${report.conclusion} ${report.warnings.join(" ")}`);
  }
}

export async function decks() {
  heading("2,000 random decks against Flow's INIT file");
  if (!hasFlow()) return;
  const outcomes = await inParallel(randomDecks(2000), async (deck) => {
    const theirs = await initOf(deck);
    return theirs ? compareWithFlow(deck, theirs) : "not run";
  });
  const known = { same: "read alike", refused: "refused by the lab", "not run": "refused by Flow" };
  for (const [key, name] of Object.entries(known)) figure(name, outcomes.filter((own) => own === key).length);
  const silent = outcomes.flatMap((own, n) => (own in known ? [] : `deck ${n}, ${own}`));
  figure("silent differences", silent.length, "", ["<=", 0]);
  for (const line of silent.slice(0, 10)) console.log(`    ${line}`);
}

export function restart() {
  heading("A restart file of 1 GB");
  const folder = mkdtempSync(join(tmpdir(), "capillary-restart-"));
  const file = join(folder, "LARGE.UNRST");
  const SWAT = Array.from({ length: 100_000 }, (_, i) => (i < 50_000 ? 0.8 : 0.1));
  const step = restartStep(0, { PRESSURE: SWAT, SWAT });
  const timeAt = step.indexOf("DOUBHEAD") + 24;
  writeFileSync(file, "");
  for (let n = 1, count = Math.ceil(1e9 / step.length); n <= count; n++) {
    step.writeDoubleBE((15 * n) / count, timeAt);
    appendFileSync(file, step);
  }
  const report = `data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))`;
  const args = ["--import", report, "dist/node/cli.js", "verify", "docs/benchmarks/classical.json", file];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  figure("its size", statSync(file).size / 1e6, "MB");
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(stderr);
  figure("peak memory of the whole command", (1024 * Number(/peak (\d+)/.exec(stderr)[1])) / 1e6, "MB", [
    "<=",
    300,
  ]);
}
