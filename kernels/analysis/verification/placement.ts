import { InputError } from "../../errors.ts";
import { quote, show } from "../../text.ts";
import { distanceOver } from "./cells.ts";
import type { CellProfile, Placement, Result } from "./report.ts";

// Which way a file's positions run and where they start, and which files are one mesh.

/** A placement is taken if every other lies this many times as far from the run, or gives the same distance to this share. */
const FAR = 4;
const SAME = 0.01;

/**
 * The result in the placement that is far nearer to the lab's own profiles than any other. Throws if there is none.
 * `meansOf` gives those over a file's cells, or null if the lab has none.
 */
export function placed(
  result: Result,
  meansOf: (profile: CellProfile) => Float64Array | null,
  warnings: string[],
): Result {
  const { name, placements = [] } = result;
  if (placements.length < 2) return result;
  const scored = placements.map((placement) => {
    let [distance, length] = [0, 0];
    for (const profile of placement.profiles) {
      const [{ faces, S }, means] = [profile, meansOf(profile)];
      distance += means ? distanceOver(faces, S, means) : 0;
      length += means ? faces[S.length] - faces[0] : 0;
    }
    return { placement, distance, mean: distance / length };
  });
  const [best, ...others] = scored.toSorted((a, b) => a.mean - b.mean);
  const differs = ({ distance }: typeof best): boolean =>
    !(Math.abs(distance - best.distance) <= SAME * best.distance);
  const rivals = others.filter((other) => differs(other) && !(other.mean > FAR * best.mean));
  const usual = scored.find((own) => own.placement.conventional && !differs(own));
  const { meaning, notes, dx, profiles }: Placement = (usual ?? best).placement;
  if (!usual && (rivals.length > 0 || Number.isNaN(best.mean)))
    throw new InputError(
      "positions",
      `${name} does not say which way its positions run or where they start, and no reading is far nearer to the run than the others; ` +
        `choose by name or number: ${placements.map((own, n) => `${n + 1} ${quote(own.meaning)}`).join(", ")}`,
    );
  const next = others.find(differs);
  const why = next
    ? `That is ${show(best.mean, 2)} from the run in the mean of S, and the next reading ${show(next.mean, 2)}.`
    : "The other readings give the same distance.";
  if (!usual || rivals.length > 0) warnings.push(`${name} was read as ${meaning}. ${why} ${notes.join(" ")}`);
  return { ...result, dx, profiles, placements: undefined };
}

/** Files of one run's separate times are named alike but for their digits. */
export const runNameOf = (name: string): string => name.replace(/\d+/g, "#");

/** Joins the files that are named alike, and hold different times on the same cells. */
export function joinedInTime(results: Result[]): Result[] {
  const runs: Result[][] = [];
  const continues = (run: Result[], { name, profiles }: Result): boolean =>
    runNameOf(run[0].name) === runNameOf(name) &&
    String(run[0].profiles[0].faces) === String(profiles[0].faces) &&
    run.every((own) => own.profiles.every(({ t }) => profiles.every((other) => other.t !== t)));
  for (const result of results) {
    const run = runs.find((own) => continues(own, result));
    if (run) run.push(result);
    else runs.push([result]);
  }
  return runs.map((run) => ({
    ...run[0],
    name: run.length > 1 ? `${run[0].name} and ${run.length - 1} more` : run[0].name,
    profiles: run.flatMap(({ profiles }) => profiles).sort((a, b) => a.t - b.t),
  }));
}
