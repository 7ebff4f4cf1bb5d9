import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onPath } from "../../scripts/browser.js";
import { CELLS, closedExample, deckOf, DX } from "../peerDeck.ts";
import { simulateOnCpu } from "../support.ts";
import { inTurns, command, figure, heading, spawn } from "./report.ts";

export async function peer() {
  for (const name of ["no-hysteresis", "two-rocks", "trapping"]) {
    heading(`The example ${name} in a closed column (2,000 cells, δ = 0.25, t = 20), against OPM Flow`);
    if (onPath("flow")) await againstFlow(closedExample(name));
    else console.log("  Not run: `flow` is not installed. Debian has it in libopm-simulators-bin.");
  }
}

async function againstFlow(scenario) {
  const folder = mkdtempSync(join(tmpdir(), "capillary-peer-"));
  writeFileSync(join(folder, "COLUMN.DATA"), deckOf(scenario));
  writeFileSync(join(folder, "column.json"), JSON.stringify(scenario));
  let csv;
  const [theirTime, ourTime] = await inTurns(3, [
    () => spawn("flow", [join(folder, "COLUMN.DATA"), "--enable-terminal-output=false"]),
    () => (csv = command("run", join(folder, "column.json"))),
  ]);
  const restart = readFileSync(join(folder, "COLUMN.FUNRST"), "utf8");
  rmSync(folder, { recursive: true });
  const theirs = restart
    .split(/'SWAT\s*'.*\n/)
    .at(-1)
    .trim()
    .split(/\s+/, CELLS)
    .map(Number);
  const ours = String(csv)
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => Number(row.split(",")[2]));
  const fine = (await simulateOnCpu({ ...scenario, column: { ...scenario.column, dx: DX / 8 } })).last.S;
  const converged = ours.map((_, i) => fine.subarray(8 * i, 8 * i + 8).reduce((sum, S) => sum + S / 8, 0));
  const l1 = (a, b) => DX * a.reduce((sum, S, i) => sum + Math.abs(S - b[i]), 0);
  figure(String(spawn("flow", ["--version"])).trim(), theirTime, "s");
  figure("this lab", ourTime, "s");
  figure("as whole processes", theirTime / ourTime, "×", [">=", 10]);
  figure("distance between the two profiles", l1(ours, theirs));
  figure("Flow's distance from the converged profile", l1(theirs, converged));
  figure("this lab's", l1(ours, converged), "", ["<=", l1(theirs, converged)]);
}
