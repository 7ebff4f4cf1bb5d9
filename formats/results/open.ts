import type { Profile } from "../../kernels/analysis/distance.ts";
import { cellsAround } from "../../kernels/analysis/verification/cells.ts";
import type { CellProfile, Placement, Result } from "../../kernels/analysis/verification/report.ts";
import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { show } from "../../kernels/text.ts";
import type { ReadLine } from "../data/account.ts";
import { choose } from "../data/choice.ts";
import { tablesIn } from "../data/open.ts";
import { isData, rowsOf } from "../data/sheet.ts";
import { nameOf, startOf, type Folder, type Source } from "../data/source.ts";
import { openProject } from "../hydrus/project.ts";
import { isEclipseBinary } from "./binary.ts";
import { isSeriesFile, readSeriesFile } from "./hydrusSeries.ts";
import { isNodeFile, readNodeFile } from "./nodes.ts";
import type { Context } from "./quantity.ts";
import { readRestart } from "./restart.ts";
import { readProfiles, type Profiles, type Sampled } from "./table.ts";
import { Thinned } from "./thinned.ts";

// Profiles that others have computed or measured, from any file that may hold them.

export type Reading = Context & { sheet?: string };

interface Account {
  read: ReadLine[];
  notes: string[];
}

export async function textIn(source: Source, reading: Reading): Promise<{ name: string; text: string }> {
  const { name, sheets } = await tablesIn(source);
  const names = [...sheets.keys()];
  const wanted = names.length > 1 ? reading.sheet : undefined;
  const filled =
    names.length > 1
      ? names.filter((sheet) => rowsOf(sheets.get(sheet) ?? "").some(({ cells }) => isData(cells)))
      : names;
  const text =
    sheets.get(choose("sheet", wanted, wanted === undefined && filled.length === 1 ? filled : names, name)) ??
    "";
  if (/^\s*'(SEQNUM|INTEHEAD)/.test(text))
    throw new InputError(name, "is a formatted restart file; run the deck without FMTOUT");
  return { name, text };
}

const profilesIn = (text: string, name: string, reading: Reading): Profiles =>
  (isNodeFile(text) ? readNodeFile : readProfiles)(text, name, reading);

/** With the project that lies beside one of HYDRUS's outputs, if one does. */
async function withProject(source: Source, text: string, folder: Folder, reading: Reading): Promise<Reading> {
  const project = isNodeFile(text) || isSeriesFile(text) ? await openProject(source, folder) : null;
  return project?.texts["SELECTOR.IN"] ? { ...reading, project } : reading;
}

async function isRestart(source: Source): Promise<boolean> {
  if (isEclipseBinary(await startOf(source, 4))) return true;
  if (/\.(unrst|x\d{4})$/i.test(source.path))
    throw new InputError(nameOf(source.path), "does not start as an Eclipse restart file does");
  return false;
}

const initBeside = ({ path }: Source, folder: Folder): Source | null =>
  folder(path.replace(/(\.\w+)?$/, ".INIT"));

function onCells(
  sampled: Sampled[],
  name: string,
  { model, halfLength }: Reading,
): Omit<Placement, "meaning"> {
  const kept = new Thinned<CellProfile & { spacing: number }>(model);
  const notes: string[] = [];
  for (const { t = model.endTime, x, S, widths } of sampled) {
    const { faces, first, spacing, kind } = cellsAround(x, widths, halfLength);
    if (faces.length < 2)
      throw new InputError(
        name,
        `lies outside the column, which runs from ${show(-halfLength)} to ${show(halfLength)}`,
      );
    const covered = (faces[faces.length - 1] - faces[0]) / (2 * halfLength);
    notes.push(`Its points were taken as ${kind}.`);
    if (covered < 0.999) notes.push(`It covers only ${show(100 * covered)}% of the column.`);
    kept.fit(x.length);
    kept.add({ t, faces, S: Float64Array.from(S.slice(first, first + faces.length - 1)), spacing });
  }
  const profiles = kept.all();
  return { dx: profiles.at(-1)?.spacing ?? NaN, profiles, notes: [...new Set([...notes, ...kept.notes()])] };
}

/**
 * Another solver's profiles on its own cells, or its series in time. `name` is what the report calls them.
 * A file of the start alone has neither.
 */
export async function openResult(
  source: Source,
  name: string,
  folder: Folder,
  reading: Reading,
): Promise<Result & Account> {
  const { model, halfLength } = reading;
  if (await isRestart(source)) {
    const { profiles, ...account } = await readRestart(source, initBeside(source, folder), reading);
    return { name, dx: (2 * halfLength) / profiles[0]?.S.length, profiles, ...account };
  }
  const { name: own, text } = await textIn(source, reading);
  const context = await withProject(source, text, folder, reading);
  if (isSeriesFile(text)) return { name, dx: NaN, profiles: [], ...readSeriesFile(text, own, context) };
  const { readings, read, notes, warnings } = profilesIn(text, own, context);
  const placements = readings.map(({ meaning, conventional, profiles }) => ({
    meaning,
    conventional,
    ...onCells(profiles, name, reading),
  }));
  const [{ dx, profiles, meaning, conventional, notes: about }] = placements;
  const open = placements.length > 1 && !conventional;
  if (readings[0].profiles[0].t === undefined)
    notes.push(`It gives no time, so it was taken at the scenario's last, ${show(model.endTime, 6)}.`);
  return {
    name,
    dx,
    profiles,
    warnings,
    ...(placements.length > 1 && { placements }),
    read: read.map((line) =>
      open && line.meaning === meaning ? { ...line, meaning: "a position, which the run will place" } : line,
    ),
    notes: open ? notes : [...notes, ...about],
  };
}

async function likeliestIn(
  source: Source,
  folder: Folder,
  reading: Reading,
): Promise<Account & { profiles: Sampled[] }> {
  const { name, text } = await textIn(source, reading);
  // Measured profiles come with replicates.
  const context = { ...(await withProject(source, text, folder, reading)), average: true };
  const { readings, read, notes } = profilesIn(text, name, context);
  const [{ meaning, conventional, profiles }] = readings;
  if (readings.length > 1 && !conventional)
    notes.push(
      `It was read as ${meaning}, though it could also be ${readings[1].meaning}. A header such as depth or height says which way is up.`,
    );
  return { profiles, read, notes };
}

/** One profile, to lay over a run or to start one from: a file's last. */
export async function openProfile(
  source: Source,
  folder: Folder,
  reading: Reading,
): Promise<Profile & Account> {
  const { profiles, read, notes } = (await isRestart(source))
    ? await readRestart(source, initBeside(source, folder), reading)
    : await likeliestIn(source, folder, reading);
  const last = profiles.at(-1);
  if (!last) throw new InputError(nameOf(source.path), "has no time after the start");
  const x = "x" in last ? last.x : Array.from(last.S, (_, i) => (last.faces[i] + last.faces[i + 1]) / 2);
  if (profiles.length > 1) notes.push(`Of several times, t = ${last.t} was taken.`);
  const stride = Math.ceil((x.length - 1) / (LIMITS.tableRows - 2));
  if (stride > 1) notes.push(`One row in ${stride} was kept.`);
  const thinned = (values: ArrayLike<number>): number[] =>
    Array.from(values).filter((_, i) => i % stride === 0 || i === x.length - 1);
  return { t: last.t, x: thinned(x), S: thinned(last.S), read, notes };
}
