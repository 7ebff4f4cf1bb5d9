import { messageOf } from "../../errors.ts";
import { LIMITS } from "../../scenario/limits.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Backend } from "../../solvers/solver.ts";
import { showCount } from "../../text.ts";
import type { Timing } from "./speed.ts";
import { everyCellActive, everyCellOfPlane, leastTimeOf, TOO_LONG } from "./timedRuns.ts";

/** A timing that should take longer than this is skipped, and one that takes twice as long is given up. */
const LONGEST_TIMING_MS = 15_000;

/** Columns and planes in turn, from the smallest. */
const SURVEYED = [1000, 4000, 16_000, 64_000, 250_000, 1_000_000]
  .flatMap((cells) => [[cells, everyCellActive(cells)] as const, [cells, everyCellOfPlane(cells)] as const])
  .concat([[LIMITS.cells, everyCellActive(LIMITS.cells)]]);

type OnProgress = (share: number, rows: Timing[]) => void;

/**
 * Both kernels on each mesh in turn. A kernel leaves off where its next mesh would take too long, or where it fails.
 * Returns a sentence for each reason why one did.
 */
export async function timeEveryMesh(
  time: (
    scenario: Scenario,
    backend: Backend,
    onProgress: OnProgress,
    patienceMs: number,
  ) => Promise<unknown>,
  onProgress: OnProgress,
  signal: AbortSignal,
): Promise<string> {
  /** What was left out, by the reason. */
  const omitted = new Map<string, string[]>();
  /** For each kernel and kind: the last mesh's milliseconds for each cell, or null once it has left off. */
  const paces = new Map<string, number | null>();
  for (const [n, [cells, scenario]] of SURVEYED.entries())
    for (const backend of ["cpu", "gpu"] as const) {
      const subject = `the ${backend.toUpperCase()} on ${scenario.plane ? "planes" : "columns"}`;
      const pace = paces.get(subject);
      if (pace === null) continue;
      const hear: OnProgress = (share, rows) => {
        for (const row of rows) paces.set(subject, leastTimeOf(row) / cells);
        onProgress((n + (backend === "gpu" ? 0.5 : 0) + share / 2) / SURVEYED.length, rows);
      };
      try {
        if (cells * (pace ?? 0) > LONGEST_TIMING_MS) throw new Error(TOO_LONG);
        await time(scenario, backend, hear, 2 * LONGEST_TIMING_MS);
      } catch (error) {
        signal.throwIfAborted();
        paces.set(subject, null);
        const from = pace === undefined ? "" : ` from ${showCount(cells)} cells`;
        const reason = messageOf(error).replace(/\.$/, "");
        omitted.set(reason, [...(omitted.get(reason) ?? []), subject + from]);
      }
    }
  return [...omitted].map(([reason, all]) => `Not timed (${reason}): ${all.join("; ")}.`).join(" ");
}
