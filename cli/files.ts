import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import type { Source } from "../formats/data/source.ts";
import { InputError } from "../kernels/errors.ts";
import { chunksOf, readBytes, withFile } from "./io.ts";

const withSlashes = (path: string): string => path.replaceAll(sep, "/");

/** The file that the user names. A pipe can be read only once, so it is kept in memory. */
export function namedSource(path: string): Source {
  const stats = path === "-" ? null : withFile(path, () => statSync(path));
  if (stats?.isFile())
    return { path: withSlashes(resolve(path)), size: stats.size, chunks: () => chunksOf(path) };
  const bytes = readBytes(path);
  return { path: basename(path), size: bytes.length, chunks: () => [bytes] };
}

/** Decks written on Windows need not match the letter case of their files. */
function inAnyCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : inAnyCase(dirname(path));
  if (!folder || !statSync(folder).isDirectory()) return undefined;
  const name = readdirSync(folder).find((own) => own.toLowerCase() === basename(path).toLowerCase());
  return name && existsSync(join(folder, name)) ? join(folder, name) : undefined;
}

/** A file that a deck includes. Anything but a regular file is refused: a pipe or a device might never end. */
export function includedSource(written: string): Source | null {
  return withFile(written, () => {
    const path = inAnyCase(resolve(written));
    if (!path) return null;
    const stats = statSync(path);
    if (!stats.isFile()) throw new InputError(written, "is included by the deck, but is not a regular file");
    return { path: withSlashes(realpathSync(path)), size: stats.size, chunks: () => chunksOf(path) };
  });
}

/** How deep a folder is searched, and the most files that it may hold. */
const FOLDER = { depth: 4, files: 10_000 };

/** The regular files in a folder and in those within it; null if the path is no folder. */
export function sourcesUnder(path: string): Source[] | null {
  if (path === "-" || !withFile(path, () => statSync(path)).isDirectory()) return null;
  const sources: Source[] = [];
  function search(folder: string, depth: number): void {
    for (const name of withFile(folder, () => readdirSync(folder)).sort()) {
      const stats = statSync(join(folder, name), { throwIfNoEntry: false });
      if (name.startsWith(".") || !stats) continue;
      if (stats.isDirectory() && depth < FOLDER.depth) search(join(folder, name), depth + 1);
      else if (stats.isFile()) sources.push(namedSource(join(folder, name)));
      if (sources.length > FOLDER.files)
        throw new InputError(path, "holds more than 10,000 files; name one within it");
    }
  }
  search(path, 0);
  if (sources.length === 0) throw new InputError(path, "is a folder with no file in it");
  // Paths start at the folder's own name, as when it is dropped on the page.
  const above = withSlashes(dirname(resolve(path))).replace(/\/$/, "").length + 1;
  return sources.map((source) => ({ ...source, path: source.path.slice(above) }));
}
