import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import type { Deck } from "../deck/deck.ts";
import { readDeck } from "../deck/include.ts";
import { decodeText, utf16Of } from "../decode.ts";
import { isHydrusInput } from "../hydrus/lines.ts";
import { isProjectFile, openProject, projectAmong, type Project } from "../hydrus/project.ts";
import { choose } from "./choice.ts";
import { bytesOf, folderOf, nameOf, startOf, type Folder, type Source } from "./source.ts";
import type { TextureName } from "./textures.ts";
import { isZip, unzip } from "./zip.ts";

export interface Tables {
  kind: "tables";
  name: string;
  /** A workbook's sheets by name, or the one text of any other file. */
  sheets: Map<string, string>;
}

/** What has been read, before any option is applied. */
export type Data = Tables | Project | { kind: "deck"; deck: Deck } | { kind: "texture"; name: TextureName };

const SNIFFED = 200_000;
const MASTER = /^[ \t]*RUNSPEC(\s|--|$)/im;
const DECK = /^[ \t]*((PROPS|S[WG]OF(LET)?|S(W|G|GW)FN|SLGOF|SOF[23]|GSF)(\s|--|$)|INCLUDE[ \t]*(--.*)?$)/im;

const isPacked = ({ path }: Source): boolean => /\.zip$/i.test(path);

async function textAtStart(source: Source): Promise<string> {
  const bytes = await startOf(source, SNIFFED);
  return new TextDecoder(utf16Of(bytes)).decode(bytes);
}

/** Of files that came together, the one to open: the master of a deck, if there is one. */
async function mainOf(sources: Source[], wanted: string | undefined): Promise<Source> {
  const starts: string[] = [];
  for (const source of sources) {
    const text = await textAtStart(source);
    starts.push(MASTER.test(text) ? "master" : DECK.test(text) ? "part" : "");
  }
  const candidates = [
    sources.filter(({ path }, n) => starts[n] === "master" && /\.data$/i.test(path)),
    sources.filter(({ path }, n) => starts[n] === "master" || (starts[n] && /\.data$/i.test(path))),
    sources.filter((_, n) => starts[n]),
    sources,
  ].find((found) => found.length > 0);
  if (!candidates) throw new InputError("file", "there is no file in this folder or zip");
  const paths = candidates.map(({ path }) => path);
  return candidates[paths.indexOf(choose("file", wanted, paths, "what was given"))];
}

/** The files of a zip, or null if the source is none. */
async function entriesOf(source: Source): Promise<Source[] | null> {
  const name = nameOf(source.path);
  const start = await startOf(source, 4);
  if (start[0] === 0xd0 && start[1] === 0xcf)
    throw new InputError(name, "is an old or encrypted workbook; save it as a plain .xlsx or as CSV");
  return isZip(start) ? unzip(await bytesOf(source, LIMITS.zipBytes), name) : null;
}

/** A workbook, or a file of text. */
export async function tablesIn(source: Source): Promise<Tables> {
  const name = nameOf(source.path);
  const entries = await entriesOf(source);
  if (entries && !entries.some(({ path }) => path === "xl/workbook.xml"))
    throw new InputError(name, "is a kind of document that the lab cannot read; save it as .xlsx or CSV");
  const sheets = entries
    ? await (await import("./workbook.ts")).sheetsOf(entries, name)
    : new Map([[name, decodeText(await bytesOf(source), name)]]);
  return { kind: "tables", name, sheets };
}

/** Reads a table, a workbook, or a deck or a HYDRUS project with its other files from `folder`. A zip may hold any of them. */
export async function openData(source: Source, folder: Folder, wanted?: string): Promise<Data> {
  const name = nameOf(source.path);
  const entries = await entriesOf(source);
  if (entries) {
    if (entries.some(({ path }) => ["xl/workbook.xml", "mimetype", "[Content_Types].xml"].includes(path)))
      return tablesIn(source);
    if (source.unpacked) throw new InputError(name, "is a zip within a zip; unpack it first");
    return openTogether(
      entries.filter((entry) => !isPacked(entry)),
      wanted,
    );
  }
  const text = await textAtStart(source);
  // A table of a measured profile may have that name too.
  if (isProjectFile(source) && (isHydrusInput(text) || !/\.dat$/i.test(name)))
    return openProject(source, folder);
  if (MASTER.test(text) || DECK.test(text)) return { kind: "deck", deck: await readDeck(source, folder) };
  return tablesIn(source);
}

/** Opens files that came together, as from a folder. `wanted` names the main one, where several could be. */
export async function openTogether(all: Source[], wanted?: string): Promise<Data> {
  if (all.length === 1) return openData(all[0], folderOf(all), wanted);
  const sources: Source[] = [];
  for (const source of all.filter(({ path }) => !/(^|\/)(\.[^./]|__MACOSX\/)/.test(path)))
    sources.push(
      ...(isPacked(source) ? unzip(await bytesOf(source, LIMITS.zipBytes), source.path) : [source]),
    );
  const project = projectAmong(sources, wanted);
  if (project.some(({ path }) => /\.in$/i.test(path))) return openProject(project[0], folderOf(project));
  return openData(
    await mainOf(
      sources.filter((source) => !isPacked(source)),
      wanted,
    ),
    folderOf(sources),
  );
}
