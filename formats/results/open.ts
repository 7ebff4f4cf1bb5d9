import type { Profile } from "../../kernels/analysis/distance.ts";
import { cellsAround } from "../../kernels/analysis/verification/cells.ts";
import type { CellProfile, Result } from "../../kernels/analysis/verification/report.ts";
import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { show } from "../../kernels/text.ts";
import type { ReadLine } from "../data/account.ts";
import { choose } from "../data/choice.ts";
import { tablesIn } from "../data/open.ts";
import { isData, rowsOf } from "../data/sheet.ts";
import { nameOf, startOf, type Folder, type Source } from "../data/source.ts";
import { isEclipseBinary } from "./binary.ts";
import { isNodeFile, readNodeFile } from "./nodes.ts";
import type { Context } from "./quantity.ts";
import { readRestart } from "./restart.ts";
import { readProfiles, type Profiles } from "./table.ts";
import { Thinned } from "./thinned.ts";

// Profiles that others have computed or measured, from any file that may hold them.

export type Reading = Context & { sheet?: string };

interface Account {
  read: ReadLine[];
  notes: string[];
}

async function sampledIn(source: Source, reading: Reading): Promise<Profiles> {
  const { name, sheets } = await tablesIn(source);
  const names = [...sheets.keys()];
  const filled =
    names.length > 1
      ? names.filter((sheet) => rowsOf(sheets.get(sheet) ?? "").some(({ cells }) => isData(cells)))
      : names;
  const text =
    sheets.get(
      choose(
        "sheet",
        reading.sheet,
        reading.sheet === undefined && filled.length === 1 ? filled : names,
        name,
      ),
    ) ?? "";
  if (/^\s*'(SEQNUM|INTEHEAD)/.test(text))
    throw new InputError(name, "is a formatted restart file; run the deck without FMTOUT");
  return (isNodeFile(text) ? readNodeFile : readProfiles)(text, name, reading);
}

async function isRestart(source: Source): Promise<boolean> {
  if (isEclipseBinary(await startOf(source, 4))) return true;
  if (/\.unrst$/i.test(source.path))
    throw new InputError(nameOf(source.path), "does not start as an Eclipse restart file does");
  return false;
}

const initBeside = ({ path }: Source, folder: Folder): Source | null =>
  folder(path.replace(/(\.\w+)?$/, ".INIT"));

/** Another solver's profiles, on its own cells. `name` is what the report calls them. */
export async function openResult(
  source: Source,
  name: string,
  folder: Folder,
  reading: Reading,
): Promise<Result & Account> {
  const { model, halfLength } = reading;
  if (await isRestart(source)) {
    const { profiles, ...account } = await readRestart(source, initBeside(source, folder), reading);
    return { name, dx: (2 * halfLength) / profiles[0].S.length, profiles, ...account };
  }
  const { profiles, read, notes } = await sampledIn(source, reading);
  const kept = new Thinned<CellProfile & { spacing: number }>(model);
  for (const { t = model.endTime, x, S, widths } of profiles) {
    const { faces, first, spacing, kind } = cellsAround(x, widths, halfLength);
    if (faces.length < 2)
      throw new InputError(
        name,
        `lies outside the column, which runs from ${show(-halfLength)} to ${show(halfLength)}`,
      );
    const covered = (faces[faces.length - 1] - faces[0]) / (2 * halfLength);
    notes.push(
      `Its points were taken as ${kind}.`,
      covered < 0.999 ? `It covers only ${show(100 * covered)}% of the column.` : "",
    );
    kept.fit(x.length);
    kept.add({ t, faces, S: Float64Array.from(S.slice(first, first + faces.length - 1)), spacing });
  }
  if (profiles[0].t === undefined)
    notes.push(`It gives no time, so it was taken at the scenario's last, ${show(model.endTime, 6)}.`);
  const all = kept.all();
  if (all.length === 0) throw new InputError(name, "has no time after the start");
  return {
    name,
    dx: all[all.length - 1].spacing,
    profiles: all,
    read,
    notes: [...new Set([...notes, ...kept.notes()])].filter(Boolean),
  };
}

/** One profile, to lay over a run or to start one from: a file's last. */
export async function openProfile(
  source: Source,
  folder: Folder,
  reading: Reading,
): Promise<Profile & Account> {
  const { profiles, read, notes } = (await isRestart(source))
    ? await readRestart(source, initBeside(source, folder), reading)
    : await sampledIn(source, reading);
  const last = profiles[profiles.length - 1];
  const x = "x" in last ? last.x : Array.from(last.S, (_, i) => (last.faces[i] + last.faces[i + 1]) / 2);
  if (profiles.length > 1) notes.push(`Of several times, t = ${last.t} was taken.`);
  const stride = Math.ceil((x.length - 1) / (LIMITS.tableRows - 2));
  if (stride > 1) notes.push(`One row in ${stride} was kept.`);
  const thinned = (values: ArrayLike<number>): number[] =>
    Array.from(values).filter((_, i) => i % stride === 0 || i === x.length - 1);
  return { t: last.t, x: thinned(x), S: thinned(last.S), read, notes };
}
