import { runNameOf } from "../../kernels/analysis/verification/placement.ts";
import type { Result } from "../../kernels/analysis/verification/report.ts";
import { InputError, messageOf } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import type { ReadLine } from "../data/account.ts";
import { ChoiceError } from "../data/choice.ts";
import { tablesIn } from "../data/open.ts";
import { headersIn } from "../data/sheet.ts";
import { beside, bytesOf, folderOf, nameOf, SIMULATOR_PROFILES, type Source } from "../data/source.ts";
import { unzip } from "../data/zip.ts";
import { openResult, type Reading } from "./open.ts";

// A solver's results among whatever else came with them.

/** What became of a file that may hold results. With a `problem`, it is left out. */
export interface Gathered {
  path: string;
  name: string;
  read: ReadLine[];
  notes: string[];
  result?: Result;
  problem?: string;
  /** Of a table whose columns were not understood. */
  headers: string[];
  /** The answer that the `problem` asks for, and what there is to choose among. */
  asks?: { field: string; choices?: string[] };
}

/** What the user has chosen for single files, by their paths. */
export interface FileAnswers {
  sheets?: Record<string, string>;
  readings?: Record<string, string>;
}

/** What simulators and desktops leave in a folder, and is never a table of results. */
const OTHER =
  /^\.|\.(init|e?grid|smspec|unsmry|esmry|rsm|prt|dbg|infostep|data|inc|in|log|json|md|py|sh|png|pdf|vt[kiu])$/i;

const directoryOf = ({ path }: Source): string => beside(path, ".");

async function unpacked(source: Source): Promise<Source[]> {
  if (!/\.zip$/i.test(source.path)) return [source];
  const entries = unzip(await bytesOf(source, LIMITS.zipBytes), nameOf(source.path));
  return entries.map((entry) => ({ ...entry, path: `${source.path}/${entry.path}` }));
}

async function gatherOne(source: Source, name: string, all: Source[], reading: Reading): Promise<Gathered> {
  const blank = { path: source.path, name, read: [], notes: [], headers: [] };
  try {
    const folder = folderOf(all.filter((other) => directoryOf(other) === directoryOf(source)));
    const { read, notes, ...result } = await openResult(source, name, folder, reading);
    return { ...blank, read, notes, result };
  } catch (error) {
    const field = error instanceof InputError ? error.field : "";
    const unnamed = field === "columns" || field === "average";
    const headers = unnamed ? [...(await tablesIn(source)).sheets.values()].flatMap(headersIn) : [];
    if (error instanceof ChoiceError)
      return { ...blank, problem: `${error.problem}; choose one.`, asks: { field, choices: error.choices } };
    return { ...blank, problem: messageOf(error), headers, asks: { field } };
  }
}

/**
 * Reads each file on its own, so that a stray one blocks no other. Meshes often come under one name, so a name
 * that is not the only one is followed by its folder's.
 */
export async function gatherResults(
  given: Source[],
  removed: string[],
  { sheets = {}, readings = {}, ...reading }: Reading & FileAnswers,
): Promise<Gathered[]> {
  const all = (await Promise.all(given.map(unpacked))).flat();
  const natives = new Set(all.filter(({ path }) => SIMULATOR_PROFILES.test(nameOf(path))).map(directoryOf));
  const files = all.filter(
    (source) =>
      !removed.includes(source.path) &&
      !source.path.includes("__MACOSX/") &&
      (natives.has(directoryOf(source))
        ? SIMULATOR_PROFILES.test(nameOf(source.path))
        : !OTHER.test(nameOf(source.path))),
  );
  const gathered: Gathered[] = [];
  for (const source of files) {
    const own = nameOf(source.path);
    const alike = files.filter(({ path }) => nameOf(path) === own).map(directoryOf);
    const short = new Set(alike.map(nameOf)).size === alike.length;
    const name =
      alike.length > 1 ? `${own} (${short ? nameOf(directoryOf(source)) : directoryOf(source)})` : own;
    const read = gathered.filter(({ result }) => result);
    const runs = new Set([...read, { name }].map((file) => runNameOf(file.name)));
    const full = runs.size > LIMITS.comparedFiles || read.length >= LIMITS.times;
    const problem = `Only ${LIMITS.comparedFiles} files are compared. Remove another to make room.`;
    gathered.push(
      full
        ? { path: source.path, name, read: [], notes: [], headers: [], problem }
        : await gatherOne(source, name, all, {
            ...reading,
            sheet: sheets[source.path],
            positions: readings[source.path],
          }),
    );
  }
  return gathered;
}
