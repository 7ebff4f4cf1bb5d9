import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildModel, rocksBeside } from "../../kernels/model/model.ts";
import { linspace } from "../../kernels/numbers.ts";
import { onPath } from "../../scripts/browser.js";
import { example, simulateOnCpu } from "../support.ts";
import { inTurns, command, figure, heading, spawn } from "./report.ts";

const [CELLS, STEPS, DX] = [2000, 400, 0.02];
/** With K = 1000 mD, φ = 0.25, Δρ = 200 kg/m³, μ = 1 cP and L = 1 m. */
const [REFERENCE_DAYS, REFERENCE_BAR] = [1.49483, 490.33e-5];

const column = { halfLength: 20, dx: DX, ends: "closed" };
const closed = (name) => example(name, { delta: 0.25, tau: 0, column, times: [20] });

function tableOf({ capillary, kn }, trapped = 0) {
  const rows = linspace(0, 1 - trapped, 400).map((S) => [
    S,
    S ** 2,
    trapped ? kn(S, 0) : kn(S, S),
    REFERENCE_BAR * capillary.imbibition(Math.max(S, 1e-4)),
  ]);
  return `${[...rows, ...(trapped ? [[1, 1, 0, 0]] : [])].map((row) => row.join(" ")).join("\n")} /`;
}

function deck(scenario) {
  const { top, bottom } = rocksBeside(buildModel(scenario));
  const trapped = top.capillary.trapping;
  const halves = (upper, lower) => `${CELLS / 2}*${upper} ${CELLS / 2}*${lower} /`;
  const permeability = halves(1000, 1000 * (scenario.layers?.[0].permeabilityRatio ?? 1));
  const pressures = linspace(100, 100 + 40 * 900 * 9.80665e-5, CELLS - 1);
  const step = (20 * REFERENCE_DAYS) / STEPS;
  const keywords = {
    RUNSPEC: "",
    DIMENS: `1 1 ${CELLS} /`,
    OIL: "",
    WATER: "",
    METRIC: "",
    FMTOUT: "",
    UNIFOUT: "",
    TABDIMS: "2 1 500 /",
    ...(trapped && { SATOPTS: "HYSTER /" }),
    START: "1 JAN 2020 /",
    GRID: "",
    DX: `${CELLS}*100 /`,
    DY: `${CELLS}*100 /`,
    DZ: `${CELLS}*${DX} /`,
    TOPS: "1000 /",
    PORO: `${CELLS}*0.25 /`,
    PERMX: permeability,
    PERMY: permeability,
    PERMZ: permeability,
    PROPS: "",
    SWOF: `${tableOf(top)}\n${tableOf(bottom, trapped)}`,
    ...(trapped && { EHYSTR: "0.1 2 1 0 KR /" }),
    DENSITY: "800 1000 1 /",
    PVTW: "100 1 1e-6 1 0 /",
    PVCDO: "100 1 1e-6 1 0 /",
    ROCK: "100 1e-6 /",
    REGIONS: "",
    SATNUM: halves(1, trapped ? 1 : 2),
    ...(trapped && { IMBNUM: halves(2, 2) }),
    SOLUTION: "",
    PRESSURE: `${pressures.join("\n")} /`,
    SWAT: halves(scenario.initial.top, scenario.initial.bottom),
    SCHEDULE: "",
    TSTEP: `${STEPS - 1}*${step} /`,
    RPTRST: `BASIC=2 /\nTSTEP\n${step} /`,
    END: "",
  };
  return Object.entries(keywords)
    .map(([keyword, data]) => `${keyword}\n${data}\n`)
    .join("");
}

export async function peer() {
  for (const name of ["no-hysteresis", "two-rocks", "trapping"]) {
    heading(`The example ${name} in a closed column (2,000 cells, δ = 0.25, t = 20), against OPM Flow`);
    if (onPath("flow")) await againstFlow(closed(name));
    else console.log("  Not run: `flow` is not installed. Debian has it in libopm-simulators-bin.");
  }
}

async function againstFlow(scenario) {
  const folder = mkdtempSync(join(tmpdir(), "capillary-peer-"));
  writeFileSync(join(folder, "COLUMN.DATA"), deck(scenario));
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
