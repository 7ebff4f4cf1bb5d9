import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { blobSource } from "../../formats/data/source.ts";
import { arraysIn } from "../../formats/results/binary.ts";
import { round } from "../../kernels/numbers.ts";
import { COMPARED } from "../formats/deck/randomDecks.ts";
import { onPath } from "../../scripts/browser.js";

// OPM Flow as a process.

const sourceAt = (path) => blobSource(path, new Blob([readFileSync(path)]));

export function hasFlow() {
  if (!onPath("flow"))
    console.log("  Not run: `flow` is not installed. Debian has it in libopm-simulators-bin.");
  return Boolean(onPath("flow"));
}

/** Runs a deck, and hands `read` the path of its output files, less their endings. Null if Flow gives up. */
export async function inFlow(deck, flags, read) {
  const folder = mkdtempSync(join(tmpdir(), "capillary-flow-"));
  const stem = join(folder, "CASE");
  writeFileSync(`${stem}.DATA`, deck);
  // One process needs no MPI daemon and no fabric, whose start takes far longer than a small deck.
  const env = {
    ...process.env,
    OMPI_MCA_ess_singleton_isolated: "1",
    OMPI_MCA_pml: "ob1",
    OMPI_MCA_btl: "self",
  };
  try {
    const failed = await new Promise((resolve) =>
      execFile(
        "flow",
        [`${stem}.DATA`, "--enable-terminal-output=false", "--threads-per-process=1", ...flags],
        { env },
        resolve,
      ),
    );
    return failed ? null : await read(stem);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What Flow makes of a deck's grid. */
export const initOf = (deck) =>
  inFlow(deck, ["--enable-dry-run=true"], async (stem) => {
    if (!existsSync(`${stem}.INIT`)) return null;
    const arrays = await arraysIn(sourceAt(`${stem}.INIT`), ["PORV", ...COMPARED]);
    if (!COMPARED.every((name) => arrays[name])) return null;
    return {
      active: arrays.PORV.flatMap((volume, cell) => (volume > 0 ? cell : [])),
      ...Object.fromEntries(COMPARED.map((name) => [name, arrays[name].map((value) => round(value, 7))])),
    };
  });
